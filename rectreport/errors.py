"""What can go wrong, and the exit status that each kind gives the command."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rectreport.model.project import Project


class RectreportError(Exception):
    """A failure whose message is meant for the user: the file, the place, the cause, the fix.

    Attributes:
        exit_status: What the command exits with.

    Examples:
        >>> try:
        ...     rectreport.load("nowhere.yaml")
        ... except rectreport.RectreportError as error:
        ...     print(error.exit_status, "nowhere.yaml" in str(error))
        2 True
    """

    exit_status = 2


class InputError(RectreportError):
    """A project, table, map, lock, option or output folder cannot be used as it is.

    Examples:
        >>> rectreport.make_project("us-states", {"debt": {"CA": -1}})
        Traceback (most recent call last):
        rectreport.errors.InputError: ...
    """


class NoLayoutError(RectreportError):
    """The layout asked for does not exist, or was not found within its budget.

    Examples:
        Five rooms in a ring leave a hole, so no layout has exactly their contacts.

        >>> ring, sizes = nx.cycle_graph("abcde"), {"v": dict.fromkeys("abcde", 1)}
        >>> rectreport.find_layout(rectreport.make_project(ring, sizes, layout={"exact": True}))
        Traceback (most recent call last):
        rectreport.errors.NoLayoutError: ...
    """

    exit_status = 3


class SettingError(Exception):
    """The cause and the fix, from code that does not know which key it was given."""


@contextmanager
def setting(project: "Project", key: str) -> Iterator[None]:
    """Report a SettingError under the project's file and this key."""
    try:
        yield
    except SettingError as error:
        place = f"{project.path}: " if project.path else ""
        raise InputError(f"{place}{key}: {error}") from None
