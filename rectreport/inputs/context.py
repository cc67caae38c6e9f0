"""What every reader is handed: the place of a key, and what the load has found so far."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from pathlib import Path

from rectreport.common.phrases import QUOTED_LENGTH
from rectreport.errors import InputError
from rectreport.inputs.cells import CellGrid
from rectreport.inputs.remedies import Message, as_lines, errors_worded, guessed, message_of

Steps = tuple[str | int, ...]

ERRORS_SHOWN = 30


@dataclass(frozen=True)
class Place:
    """A key in the project file. `place / "key"` is the key below it."""

    source: str
    lines: Mapping[Steps, int] = field(default_factory=dict)
    steps: Steps = ()

    def __truediv__(self, step: str | int) -> "Place":
        return replace(self, steps=(*self.steps, step))

    @property
    def line(self) -> int | None:
        """Its line, or that of the nearest key above it that is in the file."""
        prefixes = (self.steps[:end] for end in range(len(self.steps), -1, -1))
        return next((self.lines[steps] for steps in prefixes if steps in self.lines), None)

    def __str__(self) -> str:
        where = f"{self.source}, line {self.line}" if self.line else self.source
        keys = ".".join(step[:QUOTED_LENGTH] for step in self.steps if isinstance(step, str))
        return f"{where}: {keys}" if keys else where


@dataclass(frozen=True)
class Remembered:
    """What the project's lock knows."""

    regions: Collection[str] = ()
    categories: Collection[str] = ()
    awaits_panels: bool = True
    """The earliest locks were drawn without a panel for a time that has no figures yet."""


@dataclass
class Reading:
    folder: Path
    """What the project's paths are relative to."""
    files: list[Path] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    local_names: Mapping[str, str] = field(default_factory=dict)
    """By id, what the regions are called in the project's language."""
    has_tally: bool = False
    """Then a region with no category is undecided, and no fault."""
    tables: Mapping[str, CellGrid] = field(default_factory=dict)
    """Tables that came as Python objects, by the names that stand for their files."""
    is_live: bool = False
    """Then a blank is a result still to come, and no fault."""
    keeps_blanks: bool = True
    """Whether a region may lack a value and stay on the map, unless its dataset says not."""
    filled: Collection[str] = ()
    """The ids of the regions that have a value, once the datasets are read."""
    remembered: Callable[[], Remembered] = Remembered
    """Only a live project asks, since a lock takes time to read."""
    slips: dict[tuple[str, str], str] = field(default_factory=dict)
    """As in `Project`."""
    word: Callable[[Message], str] = str
    """How the front end puts its notes and warnings."""

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep an InputError for later, so that the user sees every problem at once."""
        try:
            yield
        except InputError as error:
            self.errors.append(message_of(error))

    @contextmanager
    def section(self, name: str, keys: type) -> Iterator[None]:
        """Remedies that are found meanwhile belong under `name`, if they are among its `keys`."""
        own = [key.name for key in fields(keys)]
        lists = (self.guesses, self.notes, self.warnings, self.errors)
        starts = list(map(len, lists))
        try:
            with errors_worded(lambda message: message.within(name, own)):
                yield
        finally:
            for said, start in zip(lists, starts, strict=True):
                said[start:] = [Message(it).within(name, own) for it in said[start:]]

    def guess(self, fact: str, key: str) -> None:
        self.guesses.append(guessed(fact, key))

    def worded(self, messages: Iterable[str]) -> tuple[str, ...]:
        return tuple(self.word(Message(it)) for it in dict.fromkeys(messages))

    def stop_if_failed(self) -> None:
        fail_with(self.errors)


def fail_with(errors: Iterable[str]) -> None:
    """Raise these as one error, if there are any."""
    distinct = list(dict.fromkeys(errors))
    if len(distinct) > ERRORS_SHOWN:
        distinct[ERRORS_SHOWN:] = [f"… and {len(distinct) - ERRORS_SHOWN:,} more problems."]
    if distinct:
        raise InputError(as_lines(distinct))
