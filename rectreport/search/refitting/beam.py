"""A beam search: each round tries moves on the few best layouts so far, and keeps the best few."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from random import Random

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.objective.terrain import Terrain
from rectreport.search.refitting.moves import Mover
from rectreport.search.refitting.pricing import Pricing
from rectreport.search.refitting.walls import NONE, Walls

WIDTH = 12
MOVES_EACH, MOST_MOVES = 12, 160
"""How many are tried in a round: for each region, and in all."""
PLACES_PER_MOVE = 1.5
"""A round that adds a region tries this many times more."""
SHARES_DRAWN = (0.4, 0.16)
"""Of those, the share that is drawn roughly, and the share that is then drawn better."""
STEPS, FIRST_STEPS = 3, 10
HEAT = 0.5
CONTACT_LUCK = 3.0
"""A move that spoils the contacts by about this much may still be drawn."""


@dataclass(frozen=True)
class Beam:
    layouts: list[Walls]
    measures: Floats
    contacts: Floats
    costs: Floats


class BeamSearch:
    """Among the layouts of the `placed` regions, in that order."""

    def __init__(
        self, terrain: Terrain, areas: Floats, placed: Sequence[int], random: np.random.Generator
    ) -> None:
        self.pricing, self._random = Pricing(terrain, areas, placed), random
        self._moves = min(MOVES_EACH * len(placed), MOST_MOVES)
        guide = terrain.guide.boxes(areas)[list(placed)]
        self._mover = Mover(self.pricing.links, guide, Random(random.random()))

    def begun(self, walls: Walls) -> Beam:
        sides, start = _stacked([walls])[:, :4], np.ones((4, 1, len(walls) + 1))
        start[..., : self.pricing.regions] = self.pricing.guide
        energy, measures = self.pricing.drawn(sides, start, FIRST_STEPS)
        contacts = self.pricing.contacts(sides)
        return Beam([walls], measures, contacts, contacts + energy)

    def grown(self, beam: Beam) -> Beam:
        """With the last region, which these layouts lack."""
        parents = self._random.integers(
            len(beam.layouts), size=round(PLACES_PER_MOVE * self._moves)
        ).tolist()
        children = [(it, self._mover.added(beam.layouts[it])) for it in parents]
        return self._best_of(beam, children, 0)

    def improved(self, beam: Beam, rounds: int) -> Beam:
        for _ in range(rounds):
            parents = self._random.integers(len(beam.layouts), size=self._moves)
            troubles = self.pricing.troubles(_stacked(beam.layouts)[:, :4], beam.measures)
            odds = troubles.cumsum(axis=1)[parents]
            sites = (odds < self._random.random((self._moves, 1)) * odds[:, -1:]).sum(axis=1)
            children = [
                (parent, self._mover.moved(beam.layouts[parent], site))
                for parent, site in zip(parents.tolist(), sites.tolist(), strict=True)
            ]
            elders = [(k, it.copy()) for k, it in enumerate(beam.layouts)]
            beam = self._best_of(beam, [*elders, *children], len(elders))
        return beam

    def _best_of(self, beam: Beam, tried: list[tuple[int, Walls | None]], elders: int) -> Beam:
        """Each is given with its parent's place. The first `elders` are unchanged."""
        layouts = [it for _, it in tried if it is not None]
        parents = np.array([parent for parent, it in tried if it is not None])
        table, pricing = _stacked(layouts), self.pricing
        contacts, luck = pricing.contacts(table[:, :4]), self._random.gumbel(size=len(layouts))
        costs = contacts - beam.contacts[parents] - CONTACT_LUCK * luck
        costs[:elders] = -np.inf
        # The frame is the last column, which is also where NONE points.
        origins = np.pad(table[:, 4], ((0, 0), (0, 1)), constant_values=NONE)
        measures = beam.measures[:, parents[:, None], origins]
        measures[..., :-1][:, table[:, 4] == NONE] = 0
        if not elders:
            measures[..., pricing.regions - 1] = pricing.guide[..., -1]
        left = np.arange(len(layouts))
        for share in SHARES_DRAWN:
            best = costs.argsort(kind="stable")[: ceil(share * len(tried))]
            left = left[best]
            most = max(len(layouts[k]) for k in left)
            start = measures[:, best][..., [*range(most), -1]]
            energies, measures = pricing.drawn(table[left, :4, :most], start, STEPS)
            costs = contacts[left] + energies
        best = (costs - HEAT * luck[left]).argsort(kind="stable")
        best = np.append(costs.argmin(), best)
        # Layouts with the same contacts count as one, or the best would crowd out the rest.
        firsts = np.unique(contacts[left[best]].round(6), return_index=True)[1]
        best = best[np.sort(firsts)[:WIDTH]]
        kept = left[best]
        return Beam([layouts[k] for k in kept], measures[:, best], contacts[kept], costs[best])


def _stacked(layouts: Sequence[Walls]) -> Ints:
    """For each layout, its sides and then its origins, filled up with NONE."""
    most, numbers = max(map(len, layouts)), list[int]()
    for walls in layouts:
        padding = [NONE] * (most - len(walls))
        for column in (*walls.sides, walls.origins):
            numbers += column
            numbers += padding
    return np.fromiter(numbers, np.int64, len(numbers)).reshape(len(layouts), 5, most)
