"""Putting files in place all together or not at all, and only over files that a build wrote."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from itertools import count
from pathlib import Path

from rectreport.common.feedback import Feedback
from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.pipeline.staging import replace_together, turn_at

MANIFEST = ".rectreport-files.json"
MAIN_FILES = ("index.html", "multiples.svg", "data.csv", "layout.json")

Changes = dict[Path, bytes | None]
"""The new content of each file, or None to remove it."""


class OverACopy(bytes):
    """New content for a file that holds somebody's work. What it replaces is kept beside it."""


def in_turn(folder: Path, feedback: Feedback) -> AbstractContextManager[None]:
    """A build reads its input within its turn, so that older figures never overtake newer ones."""
    return turn_at(folder, lambda: feedback.note(f"Waiting for another build of {folder}."))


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
            listed = {*written, *_respelt(folder, written, files).values()}
            foreign = [n for n in files if _is_foreign(folder / n, files[n], n in listed)]
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Choose another folder with -o.") from error
    if foreign:
        raise InputError(
            f"{folder} holds {listing(foreign)}, which rectreport did not write and will not "
            "overwrite. Move that away, or choose another folder with -o."
        )


def has_written(folder: Path, name: str) -> bool:
    return os.path.lexists(folder / name) and name in _read_manifest(folder)


def plan_folder(folder: Path, files: Mapping[str, bytes], feedback: Feedback) -> Changes:
    """What must change for `folder` to hold this report and nothing left over from the last."""
    check_destination(folder, files)
    written = _read_manifest(folder)
    changes: Changes = {}
    respelt = _respelt(folder, written, files)
    for name, digests in written.items():
        path, now = folder / name, respelt.get(name, name)
        content = _content(path)
        if not os.path.lexists(path) or (content is not None and _digest(content) in digests):
            changes[path] = None
        elif now in files and content not in (None, files[now]):
            spares = (path.with_stem(f"{path.stem}.edited-{k}") for k in count(1))
            spare = next(it for it in spares if not os.path.lexists(it) or _content(it) == content)
            changes = {spare: content, **changes}
            feedback.note(f"{path} was edited after the last build; that copy is now {spare.name}.")
    changes.update({folder / name: content for name, content in files.items()})
    digests_now = {name: _digest(content) for name, content in sorted(files.items())}
    return {folder / MANIFEST: _manifest(files=digests_now), **changes}


def apply(changes: Changes) -> list[str]:
    """Make the changes together or not at all. The next build can finish what a kill cuts short.

    A manifest is moved in twice: first vouching for the files of both builds, and last as given.
    Returns a sentence on each copy that was kept.
    """
    copies = _copies(changes)
    changes = dict(copies.values()) | changes
    manifests = {path: it for path, it in changes.items() if path.name == MANIFEST and it}
    others = [(path, content) for path, content in changes.items() if path not in manifests]
    interim = [(path, _interim(path.parent, content)) for path, content in manifests.items()]
    steps, homes = [*interim, *others, *manifests.items()], [path.parent for path in manifests]
    replace_together(steps, homes, {copy: path for path, (copy, _) in copies.items()})
    return [f"The old {path.name} is kept as {copy.name}." for path, (copy, _) in copies.items()]


def _copies(changes: Changes) -> dict[Path, tuple[Path, bytes]]:
    """Read at the last moment, since the editor may have saved while a build was drawing.

    Files that are replaced together get one number.
    """
    olds = {}
    for path, new in changes.items():
        try:
            if isinstance(new, OverACopy) and path.is_file() and (old := path.read_bytes()) != new:
                olds[path] = old
        except OSError as error:
            raise InputError(
                f"{path}: cannot keep a copy before replacing it: {error.strerror}. Move it away."
            ) from error
    choices = (
        {path: (path.with_stem(f"{path.stem}.previous-{k}"), old) for path, old in olds.items()}
        for k in count(1)
    )
    return next(
        copies
        for copies in choices
        if all(not os.path.lexists(it) or _content(it) == old for it, old in copies.values())
    )


def _respelt(
    folder: Path, written: Mapping[str, object], files: Mapping[str, bytes]
) -> dict[str, str]:
    """The new names of files whose case alone changes, on a disk that ignores case."""
    by_case, found = {name.casefold(): name for name in files}, {}
    for old in written:
        with suppress(OSError):
            new = by_case.get(old.casefold(), old)
            if new != old and (folder / old).samefile(folder / new):
                found[old] = new
    return found


def _is_foreign(path: Path, content: bytes, is_listed: bool) -> bool:
    if not os.path.lexists(path):
        return False
    return not path.is_file() or (not is_listed and path.read_bytes() != content)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes() if path.is_file() else None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Choose another folder with -o.") from error


def _manifest(**entries: object) -> bytes:
    return json.dumps({"format": 1, **entries}, indent=1).encode() + b"\n"


def _interim(folder: Path, manifest: bytes) -> bytes:
    files = json.loads(manifest)["files"]
    earlier = {
        name: sorted(others)
        for name, digests in _read_manifest(folder).items()
        if (others := digests - {files.get(name)})
    }
    return _manifest(files=files, earlier=earlier) if earlier else manifest


def _read_manifest(folder: Path) -> dict[str, set[str]]:
    """What builds may have left in each file. An unreadable list vouches for nothing."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        listed = {name: set(digests) for name, digests in manifest.get("earlier", {}).items()}
        for name, digest in manifest["files"].items():
            listed.setdefault(name, set()).add(digest)
        return {
            name: digests
            for name, digests in listed.items()
            if not Path(name).anchor and ".." not in Path(name).parts
        }
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def path_from(given: object, caller: str) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{caller}: expected a name or a path, but found {type(given).__name__}.")
    # Unlike Path's own method, this leaves alone a name such as ~$book.xlsx.
    return Path(os.path.expanduser(given))  # noqa: PTH111
