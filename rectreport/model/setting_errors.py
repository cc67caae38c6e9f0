"""Turning a setting that cannot be used into a message that says where it is."""

from collections.abc import Iterator
from contextlib import contextmanager

from rectreport.errors import InputError
from rectreport.model.project import Project


class SettingError(Exception):
    """The cause and the fix, from code that does not know which key it was given."""


@contextmanager
def setting(project: Project, key: str) -> Iterator[None]:
    """Report a SettingError under the project's file and this key."""
    try:
        yield
    except SettingError as error:
        place = f"{project.path}: " if project.path else ""
        raise InputError(f"{place}{key}: {error}") from None
