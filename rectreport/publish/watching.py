"""Noticing that a project's files have changed."""

from collections.abc import Iterable
from pathlib import Path

from rectreport.inputs import files_named
from rectreport.pipeline.lock.storing import lock_path

Stamps = dict[Path, tuple[int, int] | None]
"""Each file's time and size, or None if it is not there."""


def stamps(paths: Iterable[Path]) -> Stamps:
    return {path: _stamp(path) for path in paths}


def project_stamps(project: Path) -> Stamps:
    """Found without loading the project, so that a broken one is watched as well."""
    return stamps([project, lock_path(project)]) | stamps(files_named(project))


def has_changed(known: Stamps) -> bool:
    return stamps(known) != known


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
