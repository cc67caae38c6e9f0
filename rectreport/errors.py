"""What can go wrong, and the exit status that each kind gives the command."""


class RectreportError(Exception):
    """A failure whose message is meant for the user: the file, the place, the cause, the fix."""

    exit_status = 2


class InputError(RectreportError):
    """A project, table, map, lock, option or output folder cannot be used as it is."""


class NoLayoutError(RectreportError):
    """The layout asked for does not exist, or was not found within its budget."""

    exit_status = 3
