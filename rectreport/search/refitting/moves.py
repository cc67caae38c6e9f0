"""Random moves from one one-sided layout to another."""

from collections.abc import Sequence
from random import Random

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import centres_of, gaps_between
from rectreport.objective.terrain import Link
from rectreport.search.refitting.walls import FRAME_SIDES, Walls

STRETCH, FLOOD, DRAIN, SWAP = 0.3, 0.42, 0.76, 0.83
"""The chance of each move or an earlier one. The rest are rejoins."""
CROSSING, FLOODING = 0.3, 0.45
"""Likewise, for the ways to make a segment one-sided. The rest are stretches."""
WANDERING = 0.4
LONGER_RUN = 0.4
FOLLOWING_UP = 0.35
MOST_FOLLOW_UPS = 5
CLOSING_UP = 0.7
"""The chance that a region which moves away leaves no sea behind."""

NEAREST = 3
"""An island is put beside one of this many regions."""
OTHER_SIDE = 0.15
ACROSS_A_BORDER, ACROSS_THE_SEA = 0.25, 0.5
"""The chance that a region is lined up with what faces its host, and not with the host."""
SEA_TO_STRANGERS, SEA_TO_NEIGHBOURS, SEA_BEHIND, SEA_BESIDE, MORE_SEA = 0.7, 0.05, 0.8, 0.5, 0.25
"""The chance of a new filler at one side of a region that is put in, by what lies there."""


class Mover:
    def __init__(self, links: Sequence[Link], guide: Floats, random: Random) -> None:
        self._regions, self._chance = len(guide), random.random
        self._homes: list[list[tuple[int, int]]] = [[] for _ in guide]
        """For each region, those that it should lie beside, best first, and at which side."""
        for link in sorted(links, key=lambda it: -it.worth):
            self._homes[link.second].append((link.first, side := int(link.costs.argmin())))
            self._homes[link.first].append((link.second, side ^ 2))
        self._neighbours = [{it for it, _ in homes} for homes in self._homes]
        gaps, centres = gaps_between(guide[:, None], guide), centres_of(guide)
        for island in (k for k, homes in enumerate(self._homes) if not homes):
            near = np.hypot(*np.maximum(gaps[island], 0).T).argsort(kind="stable")
            for host in near[near != island][:NEAREST].tolist():
                axis = int(gaps[island, host].argmax())
                is_after = bool(centres[island, axis] > centres[host, axis])
                self._homes[island].append((host, axis + 2 * is_after))

    def moved(self, old: Walls, site: int) -> Walls | None:
        """A copy after a few moves near one rectangle, unless they leave it two-sided."""
        walls, chance = old.copy(), self._chance
        while True:
            side = int(chance() * 4)
            if chance() < WANDERING:
                site = self._one_of(walls.facing(site, side) or [site])
            elif self._move(walls, site, side):
                return self._followed_up(walls)

    def added(self, old: Walls) -> Walls | None:
        """The same, after putting in the last region, which `old` lacks."""
        walls = old.copy()
        walls.insert(self._regions - 1)
        self._put_in(walls, self._regions - 1)
        return self._followed_up(walls)

    def _followed_up(self, walls: Walls) -> Walls | None:
        chance, kink = self._chance, walls.two_sided()
        for _ in range(MOST_FOLLOW_UPS):
            if kink:
                self._straighten(walls, *kink)
            elif walls.edited and chance() < FOLLOWING_UP:
                segment, axis = walls.edited[int(chance() * len(walls.edited))]
                if rects := walls.having(segment, side := axis + 2 * (chance() < 0.5)):
                    self._move(walls, self._one_of(rects), side)
            else:
                break
            kink = walls.two_sided()
        if kink:
            return None
        walls.join_fillers(self._regions)
        return walls

    def _move(self, walls: Walls, rect: int, side: int) -> bool:
        kind, segment = self._chance(), walls.sides[side][rect]
        if kind < STRETCH:
            if segment < FRAME_SIDES:
                return False
            own, facing = walls.flank(segment, side), walls.flank(segment, side ^ 2)
            walls.stretch(own, facing, side, self._chance() < 0.5)
        elif kind < FLOOD:
            walls.flood(self._run_around(walls, rect, side), side)
        elif kind < DRAIN:
            return rect >= self._regions and _drained(walls, rect, side)
        elif rect >= self._regions or not self._homes[rect]:
            return False
        elif kind < SWAP:
            if segment < FRAME_SIDES:
                return False
            walls.swap(rect, self._one_of(walls.facing(rect, side)))
        else:
            walls.insert(gap := len(walls))
            walls.swap(rect, gap)
            self._put_in(walls, rect)
            if self._chance() < CLOSING_UP:
                _drained(walls, gap, side)
        return True

    def _put_in(self, walls: Walls, region: int) -> None:
        """Wedge it in by one of its homes, with sea round it so that it need not be a sliver."""
        chance, homes, neighbours = self._chance, self._homes[region], self._neighbours[region]
        host, side = homes[int(chance() ** 2 * len(homes))]
        if chance() < OTHER_SIDE:
            side = int(chance() * 4)
        is_across = chance() < (ACROSS_A_BORDER if host in neighbours else ACROSS_THE_SEA)
        if is_across and (facing := walls.facing(host, side)):
            host, side = self._one_of(facing), side ^ 2
        walls.wedge(region, self._run_around(walls, host, side), side)
        for turn in (side, side ^ 2, side ^ 1, side ^ 3):
            facing = walls.facing(region, turn)
            if facing and facing[0] < self._regions:
                odds = SEA_TO_STRANGERS if neighbours.isdisjoint(facing) else SEA_TO_NEIGHBOURS
            elif turn == side and len(facing) > 1:
                odds = SEA_BEHIND
            else:
                odds = SEA_BESIDE if (turn ^ side) & 1 else MORE_SEA
            if chance() < odds:
                walls.flood([region], turn)

    def _straighten(self, walls: Walls, segment: int, axis: int) -> None:
        chance = self._chance
        before, after = walls.flank(segment, axis + 2), walls.flank(segment, axis)
        if (kind := chance()) < CROSSING:
            cut = 1 + int(chance() * (len(before) - 1))
            level = (cut - chance()) / (len(before) - 1)
            other = min(1 + int(level * (len(after) - 1)), len(after) - 1)
            walls.cross(before[cut:], after[other:], axis)
        elif kind < FLOODING:
            walls.flood(after, axis)
        elif len(before) + chance() - 0.5 < len(after):
            walls.stretch(before, after, axis + 2, chance() < 0.5)
        else:
            walls.stretch(after, before, axis, chance() < 0.5)

    def _run_around(self, walls: Walls, rect: int, side: int) -> list[int]:
        flank = walls.flank(walls.sides[side][rect], side)
        first = last = flank.index(rect)
        while first > 0 and self._chance() < LONGER_RUN:
            first -= 1
        while last + 1 < len(flank) and self._chance() < LONGER_RUN:
            last += 1
        return flank[first : last + 1]

    def _one_of(self, rects: list[int]) -> int:
        return rects[int(self._chance() * len(rects))]


def _drained(walls: Walls, filler: int, first_side: int) -> bool:
    for side in range(first_side, first_side + 4):
        if walls.can_drain(filler, side & 3):
            walls.drain(filler, side & 3)
            return True
    return False
