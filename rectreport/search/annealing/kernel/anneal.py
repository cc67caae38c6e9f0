"""Sweeps of Metropolis steps, with relaxation of wider patches between them."""

import math
from collections.abc import Callable
from typing import Any

from rectreport.search.annealing.kernel.access import (
    chance,
    pick,
    rect_at,
    saved_segment_at,
    segment_at,
)
from rectreport.search.annealing.kernel.compiling import entry_point, kernel, sources_digest
from rectreport.search.annealing.kernel.contacts import price_segment, segment_cost
from rectreport.search.annealing.kernel.fields import update_fields
from rectreport.search.annealing.kernel.journal import (
    begin_step,
    edit_rect,
    moved_nothing,
    undo_step,
)
from rectreport.search.annealing.kernel.moves import propose
from rectreport.search.annealing.kernel.patch import close_patch, open_patch
from rectreport.search.annealing.kernel.records import FRAME_SIDES, PATCH_CAPACITY, UNUSED, Record
from rectreport.search.annealing.kernel.relax import SETTLED, relax

PATCH = 6
"""How many segments a step relaxes, if it edits no more."""
WIDE_PATCH = PATCH_CAPACITY - 4
REGIONS_PER_WIDE_PATCH = 24
AS_DRAWN = 1e9


@kernel
def _random_rect(chain: Record) -> int:
    while True:
        index = pick(chain, chain.rect_capacity)
        if rect_at(chain, index).kind != UNUSED:
            return index


@kernel
def _contact_change(chain: Record) -> float:
    # A random trade-off, so that no order of junctions is forced on every move at a segment.
    realism = 1.0 / (chance(chain) ** 2 + 1e-3)
    change = 0.0
    for k in range(chain.edited_segments):
        price_segment(chain, chain.edited_segment[k], realism)
        change += segment_cost(chain, segment_at(chain, chain.edited_segment[k]))
        change -= segment_cost(chain, saved_segment_at(chain, k))
    return change


@kernel
def _hoped_relief(chain: Record) -> float:
    """About the most energy that a move can release: that of what it edits."""
    relief = 0.0
    for k in range(chain.edited_rects):
        relief += rect_at(chain, chain.edited_rect[k]).energy
    for k in range(chain.edited_segments):
        relief += segment_at(chain, chain.edited_segment[k]).strain
    return 0.5 * relief


@kernel
def _step(chain: Record) -> None:
    begin_step(chain)
    if not propose(chain, _random_rect(chain)):
        undo_step(chain)
        return
    # Drawing the threshold first lets most moves be dropped before any geometry is solved.
    change = _contact_change(chain)
    allowance = -chain.temperature * math.log(1.0 - chance(chain)) - change
    accepted = False
    if allowance + _hoped_relief(chain) > 0 and not (change == 0 and moved_nothing(chain)):
        budget = open_patch(chain, PATCH, FRAME_SIDES) + allowance
        accepted = relax(chain, budget, SETTLED * chain.temperature)
        close_patch(chain, accepted)
    if not accepted:
        undo_step(chain)


@kernel
def _settle(chain: Record) -> None:
    """Relax wide patches, frame included, so that strain spreads over the map."""
    for _ in range(1 + chain.regions // REGIONS_PER_WIDE_PATCH):
        begin_step(chain)
        edit_rect(chain, _random_rect(chain))
        budget = open_patch(chain, WIDE_PATCH, 0)
        close_patch(chain, relax(chain, budget, math.inf))


def _compile(version: int) -> Callable[[Any, int, int, bool], int]:
    # Numba keys its cache on what a closure captures, hence `version`.
    def run_sweeps(chains: Any, sweeps: int, steps: int, reprice: bool) -> int:
        chain = chains[0]
        if reprice:
            for index in range(chain.segment_capacity):
                price_segment(chain, index, AS_DRAWN)
        for _ in range(sweeps):
            update_fields(chain)
            _settle(chain)
            for _ in range(steps):
                _step(chain)
        return version

    return entry_point(run_sweeps)


run_sweeps = _compile(sources_digest())
"""Run `sweeps` sweeps of `steps` steps, after pricing every segment as drawn if asked."""
