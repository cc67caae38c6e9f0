"""A layout for a project, and the project's panels realised on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.layout import Layout
from rectreport.model.geography import Pair
from rectreport.model.project import Guarantee, Panel, Project
from rectreport.model.shapes import Shapes


@dataclass(frozen=True)
class Tuning:
    """The filler areas that suit one panel's numbers."""

    panel: str
    digest: str
    """Identifies the numbers, so that new ones are noticed."""
    fillers: tuple[float, ...]
    """Each filler's area as a share of all the land. Before them, in a notched layout, is each
    piece's area over that of its region's main rectangle."""


@dataclass(frozen=True)
class Arrangement:
    """A layout with its frame and fillers: what the search finds and the lock stores.

    Get one from `find_layout` and pass it to `realise`. Its fields may change between releases.

    Examples:
        >>> rooms = nx.Graph([("hall", "study")])
        >>> project = rectreport.make_project(rooms, {"now": {"hall": 4, "study": 12}})
        >>> isinstance(rectreport.find_layout(project), rectreport.Arrangement)
        True
    """

    layout: Layout
    """The regions in the project's order, then any pieces, then the fillers."""
    guarantee: Guarantee
    aspect: float
    """The frame's width over its height."""
    tunings: tuple[Tuning, ...] = ()
    """Empty if there are no fillers."""
    held: tuple[Pair, ...] = ()
    """Borders that held for the numbers it was found for, without being guaranteed."""
    elongation: float | None = None
    """The regions' typical long side over short side for those numbers."""
    regions: tuple[str, ...] = ()
    """The ids of the regions that it was found for."""
    pieces: tuple[int, ...] | None = None
    """If it is notched, the region of each rectangle that is neither a main one nor a filler."""
    is_sketch: bool = False
    """Whether no search made it, because each region is drawn as one tile and it is never seen."""
    lock: bytes = field(default=b"", init=False, compare=False, repr=False)
    """Its lock, once it has been handed to a Python caller, who may hand it back. `replace` leaves
    it behind, since it would no longer describe the other fields."""

    @property
    def owners(self) -> Ints:
        """Each rectangle's region. That of a filler is the number of regions."""
        land = [*range(len(self.regions)), *(self.pieces or ())]
        return np.array(land + [len(self.regions)] * (len(self.layout) - len(land)))


def all_areas(arrangement: Arrangement, land: Floats, tuning: Floats) -> Floats:
    """Every rectangle's, from the regions' and a tuning's numbers, for one panel or more."""
    if not arrangement.pieces:
        return np.concatenate([land, tuning], axis=-1)
    owners = list(arrangement.pieces)
    ratios, sea = np.split(tuning, [len(owners)], axis=-1)
    wholes = np.ones(land.shape)
    np.add.at(wholes.T, owners, ratios.T)
    mains = land / wholes
    return np.concatenate([mains, mains[..., owners] * ratios, sea], axis=-1)


def tuning_of(arrangement: Arrangement, areas: Floats) -> Floats:
    """The numbers that would give its rectangles these areas."""
    owners, count = list(arrangement.pieces or ()), len(arrangement.regions)
    land, sea = np.split(areas, [count + len(owners)])
    return np.append(land[count:] / land[owners], sea / land.sum())


def with_lock(arrangement: Arrangement, lock: bytes) -> Arrangement:
    object.__setattr__(copy := replace(arrangement), "lock", lock)
    return copy


@dataclass(frozen=True, eq=False)
class Realisation:
    panel: Panel
    boxes: Floats
    """Left, top, right and bottom of each region, then of each filler. The frame starts at 0, 0.

    All area panels have one frame. A zero or missing value has a small placeholder.
    """
    error: float
    """The worst relative error of an area or perimeter."""


@dataclass(frozen=True)
class Fidelity:
    """What became of each true border, and which contacts are not borders."""

    guaranteed: tuple[Pair, ...]
    """Kept for any data at all."""
    holding: tuple[Pair, ...]
    """Kept in all of these panels, though other data might break them."""
    lost: tuple[Pair, ...]
    false_contacts: tuple[Pair, ...]
    wrong_sides: tuple[Pair, ...] = ()
    """Neighbours on a map that touch, in some panel, on a side where the map does not have them."""


@dataclass(frozen=True)
class ColourSlots:
    """Places in the palette from an earlier build, kept so that colours outlast a change."""

    regions: Mapping[str, int] = field(default_factory=dict)
    """By id."""
    categories: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Cartogram:
    project: Project
    arrangement: Arrangement
    realisations: tuple[Realisation, ...]
    shapes: tuple[Shapes, ...]
    """What is drawn for each panel: its rectangles, or whatever takes their place."""
    fidelity: Fidelity
    """Of what is drawn."""
    colours: ColourSlots = field(default_factory=ColourSlots)
    """Those that an earlier build gave, and that this one keeps."""
