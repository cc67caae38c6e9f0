"""What the user has said to `init`, beyond naming a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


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
