"""Replacing several files at once, by way of scratch folders beside them, one build at a time."""

import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from rectreport.common.signals import stops_deferred
from rectreport.errors import InputError

SCRATCH = re.compile(r"\.rectreport-\w{8}")
STAGED = re.compile(r"\d+\.(new|old)|in-use")
IN_USE, TURN = "in-use", ".rectreport-writing"
SECONDS_BETWEEN_TRIES = 0.05


@dataclass(frozen=True)
class _Move:
    path: Path
    fresh: Path | None
    backup: Path


def replace_together(
    steps: Sequence[tuple[Path, bytes | None]],
    homes: Sequence[Path],
    originals: Mapping[Path, Path] | None = None,
) -> None:
    """Write every file's new content, then move each in, in order; on a failure, move them back.

    None removes a file. Files anywhere under one of `homes` share a scratch folder there. A copy
    gets the rights of the file that `originals` gives for it.
    """
    for folder in {*homes, *(path.parent for path, _ in steps)}:
        clear_abandoned(folder)
    with stops_deferred() as heed_stops, ExitStack() as cleanup, ExitStack() as undo:
        scratch: dict[Path, Path] = {}
        moves: list[_Move] = []
        planned: dict[Path, bytes | None] = {}
        # Where case is ignored, removing Votes.svg removes votes.svg too.
        removed = {str(path).casefold() for path, content in steps if content is None}
        for number, (path, content) in enumerate(steps):
            heed_stops()
            with _naming(path):
                if path.is_symlink() and not any(home in path.parents for home in homes):
                    path = Path(os.path.realpath(path))
                stays = content is not None and str(path).casefold() not in removed
                if stays and content == (planned.get(path) or _present(path)):
                    continue
                home = _home(path, homes)
                if home not in scratch:
                    _make_folder(home, undo=cleanup)
                    scratch[home] = cleanup.enter_context(_scratch_folder(home))
                fresh = None
                if content is not None:
                    fresh = scratch[home] / f"{number}.new"
                    fresh.write_bytes(content)
                    _inherit_rights((originals or {}).get(path, path), fresh)
                moves.append(_Move(path, fresh, scratch[home] / f"{number}.old"))
                planned[path] = content
        for move in moves:
            heed_stops()
            with _naming(move.path):
                _move_in(move, undo)
            if move.fresh is None and move.path.parent not in homes:
                _remove_if_empty(move.path.parent)
        undo.pop_all()


@contextmanager
def turn_at(folder: Path, waiting: Callable[[], None]) -> Iterator[None]:
    """Keeps other builds out of a folder. If one is there first, this calls `waiting` and waits."""
    with ExitStack() as stack:
        has_waited = False
        while True:
            try:
                _make_folder(folder, undo=stack)
                stack.enter_context(_in_use(folder / TURN, is_temporary=True))
            except BlockingIOError:
                if not has_waited:
                    waiting()
                has_waited = True
                time.sleep(SECONDS_BETWEEN_TRIES)
                continue
            except OSError:  # if there is anything to write, that will say what is wrong
                pass
            break
        yield


def clear_abandoned(folder: Path) -> None:
    """Remove the scratch folders that killed builds left here, but not those of running ones."""
    found = []
    with suppress(OSError):
        found = [path for path in folder.iterdir() if SCRATCH.fullmatch(path.name)]
    for scratch in found:
        with suppress(OSError):
            is_ours = all(STAGED.fullmatch(path.name) for path in scratch.iterdir())
            if is_ours and not scratch.is_symlink():
                with _in_use(scratch / IN_USE):
                    _empty(scratch)
                shutil.rmtree(scratch)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot write: {error.strerror}. "
            "Nothing was changed; mend that or choose another folder with -o."
        ) from error


def _present(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None


def _inherit_rights(old: Path, new: Path) -> None:
    with suppress(OSError):
        shutil.copymode(old, new)
        if sys.platform != "win32":
            os.chown(new, -1, old.stat().st_gid)


def _home(path: Path, homes: Sequence[Path]) -> Path:
    """A folder on the same disk as the file, since only there is a move all or nothing."""
    for home in homes:
        if home in path.parents and (
            not path.parent.exists() or path.parent.stat().st_dev == home.stat().st_dev
        ):
            return home
    return path.parent


@contextmanager
def _scratch_folder(home: Path) -> Iterator[Path]:
    # Not `tempfile`, whose folders are private: on Windows their files stay so after a move.
    with ExitStack() as stack:
        while True:
            scratch = home / f".rectreport-{os.urandom(4).hex()}"
            scratch.mkdir()
            stack.callback(shutil.rmtree, scratch, ignore_errors=True)
            # Another build may take it for abandoned in the moment before it is marked.
            with suppress(BlockingIOError, FileNotFoundError):
                stack.enter_context(_in_use(scratch / IN_USE))
                break
        yield scratch


@contextmanager
def _in_use(mark: Path, *, is_temporary: bool = False) -> Iterator[None]:
    """Hold a lock that ends with the process. Raises BlockingIOError if another holds it."""
    with ExitStack() as stack:
        if sys.platform == "win32":  # where an open file cannot be removed
            try:
                mark.unlink(missing_ok=True)
            except PermissionError as error:
                raise BlockingIOError from error
            try:
                file = mark.open("xb")
            except FileExistsError as error:
                raise BlockingIOError from error
            if is_temporary:
                stack.callback(_remove, mark)
            stack.enter_context(file)
        else:
            import fcntl

            file = stack.enter_context(mark.open("ab"))
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise
            except OSError:  # some network disks have no locks
                pass
            try:
                is_in_place = os.path.samestat(os.fstat(file.fileno()), mark.stat())
            except FileNotFoundError:
                is_in_place = False
            if not is_in_place:  # its last holder removed it just now
                raise BlockingIOError
            if is_temporary:
                stack.callback(_remove, mark)
        yield


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _empty(scratch: Path) -> None:
    for path in scratch.iterdir():
        _remove(path)  # except the open mark, on Windows


def _move_in(move: _Move, undo: ExitStack) -> None:
    _make_folder(move.path.parent, undo)
    existed = move.path.exists()
    if existed:
        try:
            move.backup.hardlink_to(move.path)  # takes no room on a disk that is nearly full
        except OSError:
            shutil.copy2(move.path, move.backup)
    undo.callback(_restore, move.path, move.backup if existed else None)
    if move.fresh is None:
        move.path.unlink(missing_ok=True)
    else:
        move.fresh.replace(move.path)


def _make_folder(folder: Path, undo: ExitStack) -> None:
    if not folder.exists():
        _make_folder(folder.parent, undo)
        folder.mkdir(exist_ok=True)
        undo.callback(_remove_if_empty, folder)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _restore(path: Path, backup: Path | None) -> None:
    with suppress(OSError):
        if backup is None:
            path.unlink()
        else:
            path.parent.mkdir(exist_ok=True)
            backup.replace(path)
