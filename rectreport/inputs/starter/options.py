"""The flags of `init`: what the user has said with them, and remedies worded as flags."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from shlex import quote
from typing import Any, Literal

from rectreport.common.phrases import listing
from rectreport.inputs.remedies import Message, Remedy, as_keys


@dataclass(frozen=True)
class InitOptions:
    map: str | None = None
    """A built-in map's name, or a map file."""
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The rows to keep."""
    sum: bool = False
    """Whether to add up the rows of one region and time."""
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    locale: str | None = None
    """The report's language."""
    within: str | None = None
    """The part of the map to draw."""

    def command_for(self, table: Path) -> str:
        """That which draws it with these flags, short of the map."""
        given = {"sheet": self.sheet, "decimal": self.decimal, "locale": self.locale}
        flags = [_as_flag(key, it) for key, it in given.items() if it]
        flags += [_as_flag("where", {name: list(its)}) for name, its in self.where.items()]
        return " ".join(["rectreport build", quote(str(table)), *flags, *["--sum"] * self.sum])


def for_command(message: Message) -> str:
    """An error of `init`, which has written no project whose keys could be set."""
    text = message.worded(lambda remedy: _as_flags(remedy) or as_keys(remedy))
    flagless = (key for it in message.remedies if not _as_flags(it) for key in it.settings)
    if keys := listing(f"`{key}`" for key in dict.fromkeys(flagless)):
        text += (
            f" There is no flag for {keys}: that takes a project file. "
            "In an empty folder, `rectreport init` writes one. Give it your `map`, `file` and "
            "`value`, and build that."
        )
    return text


def _as_flags(remedy: Remedy) -> str:
    flags = [_as_flag(key, value) for key, value in remedy.settings.items()]
    return " ".join(flags) if all(flags) else ""


def _as_flag(key: str, value: Any) -> str:
    if key == "aggregate":
        return "--sum" if value == "sum" else ""
    if key not in ("map", "within", "where", "decimal", "sheet", "locale"):
        return ""
    if value is None:
        return f"--{key}"
    if key == "where":
        return " ".join(
            f"--where {quote(f'{column}={text}')}" if text is not ... else "..."
            for column, texts in value.items()
            for text in (texts if isinstance(texts, list) else ["VALUE" if texts is ... else texts])
        )
    # Given only its name, `init` finds a map's other keys for itself.
    return f"--{key} {quote(value['builtin'] if isinstance(value, Mapping) else value)}"
