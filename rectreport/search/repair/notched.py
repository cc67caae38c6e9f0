"""Changing a notched layout in one place: the pieces there are melted, and all the others held."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import areas_of, centres_of, gaps_between
from rectreport.common.feedback import Feedback
from rectreport.core.areas import realise
from rectreport.model.cartogram import Arrangement, all_areas
from rectreport.model.project import Project
from rectreport.model.sizes import ROUGHLY
from rectreport.objective.notches import milder, owners_now
from rectreport.objective.terrain import survey
from rectreport.realising.fillers import tunings_for
from rectreport.realising.memory import Memory
from rectreport.search.annealing.schedule import SweepBudget
from rectreport.search.notched import annealer
from rectreport.search.notched.chain import Chain, Contacts
from rectreport.search.notched.kernel import OWNER, UNIT
from rectreport.search.notched.reach import with_crossings, without_detours
from rectreport.search.notched.start import whole_numbers

BUDGET = SweepBudget(chains=4, stages=30, sweeps=100, finishing_stages=4)
OTHERS = SweepBudget(chains=10, stages=16, sweeps=70, finishing_stages=3)
REACHES = (1, 2, 3)
"""How many neighbours away the layout may change. The next is tried only if a fault is left."""
WHOLE_GAP = 4
"""A new region takes all of a piece of sea that is up to this many times its size."""


class Site:
    """A remembered layout as pieces of the project's present regions, laid over their guide."""

    def __init__(self, project: Project, memory: Memory, released: Collection[str] = ()) -> None:
        """The `released` are taken out, and put in again as if they were new."""
        self._project, self._terrain = project, survey(project)
        self._aims = aims = annealer.typical_aims(project, self._terrain)
        old, index, sea = memory.arrangement, project.geography.index, len(aims.areas)
        land, tuning = np.split(
            np.exp(np.log(memory.areas_for(project)).mean(axis=0)), [len(old.regions)]
        )
        sizes = all_areas(old, milder(land / land.sum()), tuning)
        boxes = realise(old.layout, sizes, aspect=old.aspect, tolerance=ROUGHLY)
        places = np.array([sea if id in released else index.get(id, sea) for id in old.regions])
        owners = owners_now(old, places.tolist(), aims)
        present, is_land = places[places < sea], np.append(places < sea, False)[old.owners]
        boxes *= np.sqrt(aims.areas[present].sum() / sizes[is_land].sum())
        wanted = np.average(centres_of(aims.boxes[present]), axis=0, weights=aims.areas[present])
        drawn = np.average(centres_of(boxes[is_land]), axis=0, weights=sizes[is_land])
        self._corner = (UNIT * (wanted - drawn)).astype(np.int64)
        self._pieces = np.c_[whole_numbers(old.layout, UNIT * boxes), owners]
        self._added = np.setdiff1d(np.arange(sea), present).tolist()
        for region in self._added:
            self._plant(region)

    def _plant(self, region: int) -> None:
        """Puts a new region in the gap among its neighbours, or else in the nearest of them."""
        aims, pieces, sea = self._aims, self._pieces, len(self._aims.areas)
        links = aims.links[aims.is_border]
        neighbours = np.setdiff1d(links[(links == region).any(axis=1)], [region])
        is_near, boxes = np.isin(pieces[:, OWNER], neighbours), pieces[:, :OWNER].astype(float)
        pairs = Contacts.of(pieces).pairs
        pairs = np.vstack([pairs, pairs[:, ::-1]])
        meetings = np.unique(
            np.c_[pairs[:, 0], pieces[pairs[:, 1], OWNER]][is_near[pairs[:, 1]]], axis=0
        )
        met = np.bincount(meetings[:, 0], minlength=len(pieces)) + 0.5 * (pieces[:, OWNER] == sea)
        wanted = UNIT * aims.boxes[region] - np.tile(self._corner, 2)
        distances = gaps_between(boxes, np.tile(centres_of(wanted), 2)).max(axis=1)
        host = np.lexsort((distances, -met * (is_near | (pieces[:, OWNER] == sea))))[0]
        self._pieces = np.vstack(
            [np.delete(pieces, host, axis=0), _carved(pieces[host], wanted, region, sea)]
        )

    def repaired(self, unsettled: Collection[str], feedback: Feedback) -> Arrangement | None:
        """The least change that mends most. None if a new layout would surely do better."""
        index, first = self._project.geography.index, self._first(feedback)
        kept = (set(map(index.__getitem__, pair)) for pair in self._project.layout.keep)
        changed = {index[id] for id in unsettled if id in index}
        changed = changed.union(*(it for it in kept if tuple(sorted(it)) in first.lost))
        seeds = {*self._added, *changed}
        # A fault that is far from the change was past mending when the layout was found.
        old = {pair for pair in first.lost | first.false if seeds.isdisjoint(pair)}
        owed = {it for it in first.lost if changed >= set(it) or set(it) & set(self._added)}
        seeds = seeds.union(annealer.kinked_regions(first), *(first.lost | first.false) - old)
        tried = [first] * (not seeds)
        for reach in REACHES if seeds else ():
            chains = self._melted(seeds - {first.sea}, reach, BUDGET, feedback)
            tried += [it for it in chains if not (it.kinks or it.lost & owed) and it.false <= old]
            if any(it.lost <= old for it in tried):
                break
        return self._finished(min(tried, key=lambda it: len(it.lost))) if tried else None

    def _first(self, feedback: Feedback) -> Chain:
        """The pieces as they stand. The aims give up those far exclaves' borders that they lack."""
        (first,) = self.chains(0, 1, feedback)
        self._aims = with_crossings(without_detours(self._project, first), first)
        return self.chains(0, 1, feedback)[0]

    def others(self, regions: Collection[str], seed: int) -> Iterator[Arrangement]:
        """The best first. Some may be alike."""
        places = [self._project.geography.index[id] for id in regions]
        first = self._first(Feedback())
        for chain in self._melted(places, 1, OTHERS, Feedback(), seed):
            if not chain.kinks and chain.lost <= first.lost and chain.false <= first.false:
                yield self._finished(chain)

    def _melted(
        self,
        regions: Collection[int],
        reach: int,
        budget: SweepBudget,
        feedback: Feedback,
        seed: int = 0,
    ) -> list[Chain]:
        chains = self.chains(seed + reach, budget.chains, feedback)
        is_free = annealer.neighbourhood(self._pieces, regions, chains[0].sea, reach)
        annealer.side_by_side(
            lambda chain, tick: annealer.melt(chain, is_free, tick, budget), chains
        )
        return sorted(chains, key=lambda it: it.cost)

    def chains(self, seed: int, count: int, feedback: Feedback) -> list[Chain]:
        return annealer.chains_for(self._aims, self._pieces, self._corner, seed, count, feedback)

    def _finished(self, chain: Chain) -> Arrangement:
        found = annealer.arrangement_of(self._project, chain.pieces)
        return replace(found, tunings=tunings_for(self._project, found, self._terrain))


def _carved(host: Ints, wanted: Floats, region: int, sea: int) -> Ints:
    """A piece, cut so that the region has a box inside it that is near the one wanted."""
    if host[OWNER] == sea and areas_of(host[:OWNER].astype(float)) < WHOLE_GAP * areas_of(wanted):
        return np.append(host[:OWNER], region)[None]
    low, high, owner = host[:2], host[2:OWNER], host[OWNER]
    margin = (high - low) // 4 * (owner != sea)
    reach = np.minimum((wanted[2:] - wanted[:2]) / 2, (high - low) // 4)
    middle = centres_of(wanted).clip(low + margin + reach, high - margin - reach)
    (x0, y0), (x1, y1) = (middle - reach).astype(int), (middle + reach).astype(int)
    rest = [
        (low[0], low[1], x0, high[1]),
        (x1, low[1], *high),
        (x0, low[1], x1, y0),
        (x0, y1, x1, high[1]),
    ]
    return np.array(
        [
            (x0, y0, x1, y1, region),
            *((*it, owner) for it in rest if it[0] < it[2] and it[1] < it[3]),
        ]
    )
