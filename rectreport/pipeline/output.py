"""Putting files in place all together or not at all, and only over files that a build wrote."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import listing
from rectreport.errors import InputError

MANIFEST = ".rectreport-files.json"
MAIN_FILES = ("index.html", "multiples.svg", "data.csv", "layout.json")

Changes = dict[Path, bytes | None]
"""The new content of each file, or None to remove it."""


def check_destination(folder: Path, files: Mapping[str, bytes] | None = None) -> None:
    """Refuse a folder where the report would replace somebody else's file."""
    try:
        blocker = next((path for path in (folder, *folder.parents) if path.exists()), folder)
        if not blocker.is_dir():
            raise InputError(f"{blocker} is a file, not a folder. Choose another folder with -o.")
        written = _read_manifest(folder)
        if files is None:
            # Without the new content, only a folder that holds no report at all can be judged.
            has_report = written or (folder / "layout.json").exists()
            foreign = [] if has_report else [n for n in MAIN_FILES if os.path.lexists(folder / n)]
        else:
            foreign = [n for n in files if _is_foreign(folder / n, files[n], n in written)]
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Choose another folder with -o.") from error
    if foreign:
        raise InputError(
            f"{folder} holds {listing(foreign)}, which rectreport did not write and will not "
            "overwrite. Move that away, or choose another folder with -o."
        )


def plan_folder(folder: Path, files: Mapping[str, bytes], feedback: Feedback) -> Changes:
    """What must change for `folder` to hold this report and nothing left over from the last."""
    check_destination(folder, files)
    written = _read_manifest(folder)
    changes: Changes = {}
    for name, digest in written.items():
        path = folder / name
        if not path.is_file():
            continue
        content = path.read_bytes()
        if _digest(content) == digest:
            changes[path] = None
        elif name in files and content != files[name]:
            spares = (path.with_stem(f"{path.stem}.edited-{k}") for k in count(1))
            spare = next(spare for spare in spares if not os.path.lexists(spare))
            changes[spare] = content
            feedback.note(f"{path} was edited after the last build; that copy is now {spare.name}.")
    listing = {name: _digest(content) for name, content in sorted(files.items())}
    changes.update({folder / name: content for name, content in files.items()})
    manifest = json.dumps({"format": 1, "files": listing}, indent=1).encode() + b"\n"
    # The manifest goes first, so that a build killed halfway still knows its own files.
    return {folder / MANIFEST: manifest, **changes}


def apply(changes: Changes) -> None:
    """Write everything beside its destination, then move it in; on any failure, move it back."""
    try:
        with ExitStack() as cleanup, ExitStack() as undo:
            moves = _stage(changes, cleanup)
            for path, fresh, backup in moves:
                undo.callback(_restore, path, backup)
                if fresh is None:
                    path.unlink()
                else:
                    fresh.replace(path)
            undo.pop_all()
    except OSError as error:
        raise InputError(
            f"{error.filename2 or error.filename or next(iter(changes))}: cannot write: "
            f"{error.strerror}. Nothing was changed; mend that or choose another folder with -o."
        ) from error


def _stage(changes: Changes, cleanup: ExitStack) -> list[tuple[Path, Path | None, Path | None]]:
    scratch: dict[Path, Path] = {}
    moves = []
    for number, (path, content) in enumerate(changes.items()):
        if content is not None and path.is_file() and path.read_bytes() == content:
            continue
        if path.parent not in scratch:
            _make_folder(path.parent, cleanup)
            scratch[path.parent] = Path(tempfile.mkdtemp(prefix=".rectreport-", dir=path.parent))
            cleanup.callback(shutil.rmtree, scratch[path.parent], ignore_errors=True)
        fresh = backup = None
        if content is not None:
            fresh = scratch[path.parent] / f"{number}.new"
            fresh.write_bytes(content)
        if path.exists():
            backup = Path(shutil.copy2(path, scratch[path.parent] / f"{number}.old"))
        moves.append((path, fresh, backup))
    return moves


def _make_folder(folder: Path, cleanup: ExitStack) -> None:
    if not folder.exists():
        _make_folder(folder.parent, cleanup)
        folder.mkdir(exist_ok=True)
        cleanup.callback(_remove_if_empty, folder)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _restore(path: Path, backup: Path | None) -> None:
    with suppress(OSError):
        if backup is None:
            path.unlink()
        else:
            backup.replace(path)


def _is_foreign(path: Path, content: bytes, is_listed: bool) -> bool:
    if not os.path.lexists(path):
        return False
    return not path.is_file() or (not is_listed and path.read_bytes() != content)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _read_manifest(folder: Path) -> dict[str, str]:
    """The files that the last build wrote. An unreadable list vouches for nothing."""
    try:
        listed = json.loads((folder / MANIFEST).read_bytes())["files"].items()
        return {
            name: digest
            for name, digest in listed
            if not Path(name).is_absolute() and ".." not in Path(name).parts
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}
