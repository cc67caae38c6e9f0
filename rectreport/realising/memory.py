"""What is remembered of a picture: its layout, the sizes that it drew, and the editor's choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.model.cartogram import Arrangement, all_areas
from rectreport.model.project import Panel, Project
from rectreport.model.rules import Edits
from rectreport.model.sizes import ROUGHLY, SMALLEST_AREA, panel_areas
from rectreport.realising.fillers import SEA_WITHOUT_TUNINGS, values_digest

OWN_PANEL_FIRST = 0.02
"""How much nearer another panel's sizes must be to be preferred to those of the same id."""
GUESSES = np.geomspace(1e-4, 0.4, 13)
GUESSED_SINGLY = 5
PANELS_COMPARED = 4


@dataclass(frozen=True)
class Precedent:
    """The remembered panel to go by for some numbers."""

    fillers: Floats
    shares: Floats | None
    """None if its sizes were not stored."""
    distance: float
    """The share of the land that would have to change hands, or infinity if that is unknown."""


@dataclass(frozen=True, eq=False)
class Memory:
    arrangement: Arrangement
    shares: Mapping[str, Floats]
    """By panel, where known: each region's share of the land."""
    edits: Edits = field(default_factory=Edits)

    @classmethod
    def of(cls, project: Project, arrangement: Arrangement, edits: Edits) -> "Memory":
        return cls(arrangement, {panel.id: panel_areas(panel) for panel in project.panels}, edits)

    def in_order(self, ids: Sequence[str]) -> "Memory":
        """With the same regions in another order."""
        old = self.arrangement
        if old.regions == tuple(ids):
            return self
        rows = self.rows_of(ids)
        boxes = np.vstack([old.layout.boxes[rows], old.layout.boxes[len(ids) :]])
        pieces = old.pieces and tuple(np.argsort(rows)[list(old.pieces)].tolist())
        layout = Layout.from_rectangles(boxes)
        arrangement = replace(old, layout=layout, regions=tuple(ids), pieces=pieces)
        return Memory(arrangement, {id: it[rows] for id, it in self.shares.items()}, self.edits)

    def as_stored(self, project: Project) -> Arrangement | None:
        """The arrangement for a project of the same regions. None if it has new numbers."""
        arrangement = self.in_order(list(project.geography.index)).arrangement
        if len(arrangement.layout) == len(arrangement.regions):
            return arrangement
        seen = {tuning.digest: tuning for tuning in arrangement.tunings}
        digests = {panel.id: values_digest(project, panel) for panel in project.panels}
        if not seen.keys() >= set(digests.values()):
            return None
        tunings = tuple(replace(seen[digest], panel=id) for id, digest in digests.items())
        return replace(arrangement, tunings=tunings)

    def rows_of(self, ids: Sequence[str]) -> Ints:
        """Each id's rectangle, or -1."""
        row = {id: k for k, id in enumerate(self.arrangement.regions)}
        return np.array([row.get(id, -1) for id in ids])

    def precedent(self, panel: Panel, rows: Ints) -> Precedent:
        """The stored panel of the nearest sizes. `rows` has each of its regions' rectangles."""
        stored = {tuning.panel: np.array(tuning.fillers) for tuning in self.arrangement.tunings}
        if panel.id in stored and panel.id not in self.shares:
            return Precedent(stored[panel.id], None, np.inf)
        count = len(self.arrangement.layout) - len(self.arrangement.regions)
        usual = np.full(count, SEA_WITHOUT_TUNINGS / max(count, 1))
        if stored:
            usual = np.exp(np.log(list(stored.values())).mean(axis=0))
        if not self.shares:
            return Precedent(usual, None, np.inf)
        areas = panel_areas(panel)[rows >= 0]
        known = np.array(list(self.shares.values()))[:, rows[rows >= 0]]
        distances = np.abs(known / known.sum(axis=1)[:, None] - areas / areas.sum()).sum(axis=1) / 2
        ids = list(self.shares)
        best = int((distances - OWN_PANEL_FIRST * (np.array(ids) == panel.id)).argmin())
        return Precedent(stored.get(ids[best], usual), self.shares[ids[best]], distances[best])

    def areas_for(self, project: Project) -> Floats:
        """Each panel's areas and then its tuning, with the regions that are gone as they were."""
        count, rows = len(self.arrangement.regions), self.rows_of(list(project.geography.index))
        present, gone = rows[rows >= 0], np.delete(np.arange(count), rows[rows >= 0])
        areas = np.zeros((len(project.panels), len(self.arrangement.layout)))
        for its, panel in zip(areas, project.panels, strict=True):
            precedent, sizes = self.precedent(panel, rows), panel_areas(panel)[rows >= 0]
            its[present], its[count:] = sizes / sizes.sum(), precedent.fillers
            if precedent.shares is not None:
                its[gone] = precedent.shares[gone] / precedent.shares[present].sum()
        unknown = np.flatnonzero((areas[:, gone] == 0).any(axis=1))
        if len(unknown):
            areas[np.ix_(unknown, gone)] = self._guess(areas[unknown[:PANELS_COMPARED]], gone)
        return _land_as_one(areas, count)

    def drawn(self, areas: Floats) -> Floats:
        layout, aspect = self.arrangement.layout, self.arrangement.aspect
        land, tuning = np.split(
            np.maximum(areas, SMALLEST_AREA), [len(self.arrangement.regions)], axis=-1
        )
        return realise(
            layout, all_areas(self.arrangement, land, tuning), aspect=aspect, tolerance=ROUGHLY
        )

    def _guess(self, areas: Floats, gone: Ints) -> Floats:
        """Sizes that no lock recorded: those that put its walls most nearly in its own order."""
        layout, count = self.arrangement.layout, len(self.arrangement.regions)
        numbering = layout.numbering

        def ranks(boxes: Floats) -> Ints:
            by_axis = np.split(numbering.coordinates(boxes), [numbering.vertical])
            return np.concatenate([at.argsort().argsort() for at in by_axis])

        def disorder(sizes: Floats) -> float:
            areas[:, gone] = sizes
            drawn = self.drawn(_land_as_one(areas, count))
            mean = (drawn / drawn.max(axis=(1, 2), keepdims=True)).mean(axis=0)
            return float(np.abs(ranks(mean) - ranks(layout.boxes)).sum())

        best = min((np.full(len(gone), size / len(gone)) for size in GUESSES), key=disorder)
        for k in range(len(gone) if 1 < len(gone) <= GUESSED_SINGLY else 0):
            is_this = np.arange(len(gone)) == k
            best = min((np.where(is_this, size, best) for size in GUESSES), key=disorder)
        return best


def _land_as_one(areas: Floats, regions: int) -> Floats:
    land = areas[:, :regions]
    return np.hstack([land / land.sum(axis=1, keepdims=True), areas[:, regions:]])
