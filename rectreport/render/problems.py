"""Turning a setting that cannot be used into a message that says where it is."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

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


def suggestion(given: str, known: Iterable[str]) -> str:
    choices = list(known)
    close = get_close_matches(given, choices, n=1)
    if close:
        return f"Did you mean {close[0]!r}?"
    return f"Choose from {', '.join(choices[:12])}{', …' if len(choices) > 12 else '.'}"
