"""What a lock file holds, and checking that it does. Project files pass the same validator."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from rectreport.common.grids import GridName
from rectreport.errors import InputError
from rectreport.inputs.context import Place
from rectreport.inputs.settings.convert import convert
from rectreport.model.cartogram import ColourSlots
from rectreport.model.presentation import PartyList
from rectreport.model.project import TILE_METHOD, Guarantee, LayoutOptions
from rectreport.model.rules import Edits

FORMAT, PLAIN_FORMAT = 4, 3
"""A lock has the newest only if it needs it, so that others stay readable by an earlier release."""
REMEDY = "Restore it from version control, or build with --relayout to replace it."
SIZES = (1e-12, 1e12)
SLOTS = (0, 10**6)
COORDINATES = (0, 2**31)

Box = tuple[int, int, int, int]


@dataclass(frozen=True)
class Fingerprint:
    borders: str
    layout: LayoutOptions
    overridden: Mapping[str, Any] = field(default_factory=dict)
    by_category: bool | None = None
    """Whether the project was coloured by category, so that `colours` has its categories."""


@dataclass(frozen=True)
class LockedPanel:
    values: str
    fillers: tuple[float, ...]
    shares: tuple[float, ...] = ()
    missing: tuple[str, ...] | None = None
    """The regions that had no value. It came with format 3."""
    pieces: tuple[float, ...] = ()
    total: float | None = None
    """Of its sizes. Earlier releases pass over this key, and their locks keep their rules."""


@dataclass(frozen=True)
class Lock:
    """The other fields with defaults, here and above, came with format 2."""

    fingerprint: Fingerprint
    guarantee: Guarantee
    aspect: float
    elongation: float | None
    regions: Mapping[str, Box]
    fillers: tuple[Box, ...]
    held: tuple[tuple[str, str], ...]
    panels: Mapping[str, LockedPanel]
    borders: tuple[tuple[str, ...], ...] | None = None
    """Each is a region and then some of its neighbours."""
    colours: ColourSlots = field(default_factory=ColourSlots)
    edits: Edits = field(default_factory=Edits)
    tiles: Mapping[str, str | Mapping[str, tuple[int, ...]]] = field(default_factory=dict)
    """By panel. It came with format 3, and `tiles.py` reads and writes it."""
    pieces: tuple[tuple[str, Box], ...] = ()
    """Each further rectangle of a notched layout, after its region. It came with format 4."""
    party_list: PartyList = "general"
    """Earlier releases pass over this key, so it needed no new format."""
    tile_method: int = 1
    """How its tiles are laid, or would be. Earlier releases pass over this key too."""
    grid: GridName = "squares"
    """This and the keys after it came with format 4."""
    tile_file: str = ""
    """The digest of the cells in the file that its tiles came from, if they did."""
    sketch: bool = False
    """Whether its rectangles only stand in for tiles."""

    @property
    def has_totals(self) -> bool:
        return any(panel.total for panel in self.panels.values())

    def tiles_of(self, panel: str) -> Mapping[str, tuple[int, ...]]:
        entry = self.tiles.get(panel, {})
        entry = self.tiles.get(entry, {}) if isinstance(entry, str) else entry
        return {} if isinstance(entry, str) else entry


def parse_lock(path: Path, content: bytes | None = None) -> Lock:
    """Raises InputError if the lock is damaged or comes from a later version."""
    document = _document(path, content)
    known = {key.name: document[key.name] for key in fields(Lock) if key.name in document}
    errors: list[str] = []
    lock: Lock = convert(known, Lock, Place(""), errors)
    if errors:
        raise damaged(path, errors[0].removeprefix(": ").removesuffix(" Add it."))
    _check_ranges(lock, path)
    return lock


def lock_if_sound(path: Path) -> Lock | None:
    try:
        return parse_lock(path)
    except InputError:
        return None


def damaged(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: the lock is damaged ({cause.rstrip('.')}). {REMEDY}")


def _document(path: Path, content: bytes | None) -> dict[str, Any]:
    try:
        document = json.loads(content or path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot read the lock: {error.strerror}. {REMEDY}") from error
    except (ValueError, RecursionError) as error:
        raise damaged(path, f"it is not JSON: {error}") from error
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is int and version > FORMAT:
        raise InputError(
            f"{path}: this lock has format {version}, from a newer rectreport; this one reads "
            f"up to format {FORMAT}. Upgrade rectreport, or build with --relayout to replace it."
        )
    if version not in range(1, FORMAT + 1):
        raise damaged(path, "it has no format version")
    return dict(document)


def _check_ranges(lock: Lock, path: Path) -> None:
    if not lock.regions or not all(lock.borders or ()):
        raise damaged(path, "`regions` or a row of `borders` is empty")
    if not 1 <= lock.tile_method <= TILE_METHOD:
        raise damaged(path, f"tile_method: expected a number from 1 to {TILE_METHOD}")
    for key, numbers, (least, most) in (
        ("aspect", [lock.aspect], SIZES),
        ("elongation", [] if lock.elongation is None else [lock.elongation], SIZES),
        *((f"panels.{id_}.fillers", it.fillers, SIZES) for id_, it in lock.panels.items()),
        *((f"panels.{id_}.shares", it.shares, SIZES) for id_, it in lock.panels.items()),
        ("colours", [*lock.colours.regions.values(), *lock.colours.categories.values()], SLOTS),
        *((f"regions.{id_}", box, COORDINATES) for id_, box in lock.regions.items()),
        *((f"panels.{id_}.pieces", it.pieces, SIZES) for id_, it in lock.panels.items()),
        *(("pieces", box, COORDINATES) for _, box in lock.pieces),
        *(("fillers", box, COORDINATES) for box in lock.fillers),
    ):
        if numbers and not least <= min(numbers) <= max(numbers) <= most:
            raise damaged(path, f"{key}: expected numbers from {least:g} to {most:g}")
