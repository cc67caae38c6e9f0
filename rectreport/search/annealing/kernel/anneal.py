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
    site_at,
)
from rectreport.search.annealing.kernel.compiling import entry_point, kernel, sources_digest
from rectreport.search.annealing.kernel.contacts import list_contacts, price_segment, segment_cost
from rectreport.search.annealing.kernel.energy import update_fields
from rectreport.search.annealing.kernel.journal import (
    begin_step,
    copy_contacts,
    edit_rect,
    moved_nothing,
    undo_step,
)
from rectreport.search.annealing.kernel.moves import new_two_sided, propose
from rectreport.search.annealing.kernel.pieces import joins_land, label_pieces, parts_land
from rectreport.search.annealing.kernel.records import FRAME_SIDES, Record
from rectreport.search.annealing.kernel.relax import SETTLED, close_patch, open_patch, relax

PATCH = 11
"""How many segments a step relaxes, if it edits no more."""
WIDE_PATCH = 64
SITES_PER_WIDE_PATCH = 12
WANDERING = 0.42
HOPED_RELIEF = 0.45
"""About the most that a move can release, as a share of the energy of what it edits."""
HOPED_CONTACTS = 2.5
"""About the most that it can gain in contacts."""
MENDING = 0.1
"""While land is torn, this share of steps is looked at in case it joins two pieces."""
AS_DRAWN = 1e9


@kernel
def wander(chain: Record, index: int) -> int:
    """A rectangle a short random walk away, so that fillers get their turn."""
    while chance(chain) < WANDERING:
        side = pick(chain, 4)
        segment, far = segment_at(chain, rect_at(chain, index).side[side]), side >> 1
        if segment.count[far] > 0:
            index = segment.members[pick(chain, segment.count[far]), far]
    return index


@kernel
def _contact_change(chain: Record, realism: float) -> float:
    change = 0.0
    for k in range(chain.edited_segments):
        price_segment(chain, chain.edited_segment[k], realism)
        change += segment_cost(chain, segment_at(chain, chain.edited_segment[k]))
        change -= segment_cost(chain, saved_segment_at(chain, k))
    return change


@kernel
def _hoped_relief(chain: Record) -> float:
    relief = 0.0
    for k in range(chain.edited_rects):
        relief += rect_at(chain, chain.edited_rect[k]).energy
    for k in range(chain.edited_segments):
        relief += segment_at(chain, chain.edited_segment[k]).strain
    may_mend = chain.tears > 0 and chance(chain) < MENDING
    return HOPED_RELIEF * relief + chain.tear * may_mend


@kernel
def _try_drawing(chain: Record, allowance: float, realism: float) -> bool:
    """Keep the step if the walls round it can be moved so that it costs at most `allowance`."""
    for k in range(chain.edited_segments):
        saved = saved_segment_at(chain, k)
        copy_contacts(segment_at(chain, chain.edited_segment[k]), saved, saved.kinks)
        list_contacts(chain, chain.edited_segment[k], realism)
    mends = joins_land(chain)
    budget = open_patch(chain, PATCH, FRAME_SIDES) + allowance + chain.tear * mends
    accepted = relax(chain, budget, SETTLED * chain.temperature) and not parts_land(chain)
    close_patch(chain, accepted)
    if not accepted:
        for k in range(chain.edited_segments):
            saved = saved_segment_at(chain, k)
            copy_contacts(saved, segment_at(chain, chain.edited_segment[k]), saved.kinks)
    elif mends:
        label_pieces(chain)
    return accepted


@kernel
def step(chain: Record, site: int) -> None:
    begin_step(chain)
    if propose(chain, wander(chain, site)):
        # Drawing the threshold first lets most moves be dropped before any geometry is solved.
        allowance = -chain.temperature * math.log(1.0 - chance(chain))
        hope = _hoped_relief(chain)
        if allowance + hope + HOPED_CONTACTS > chain.kink_cost * new_two_sided(chain):
            # A random trade-off, so that no order of junctions is forced on every move.
            realism = 1.0 / (chance(chain) ** 2 + 1e-3)
            change = _contact_change(chain, realism)
            is_hopeful = allowance + hope > change and not (change == 0 and moved_nothing(chain))
            if is_hopeful and _try_drawing(chain, allowance - change, realism):
                return
    undo_step(chain)


@kernel
def _settle(chain: Record, site: int) -> None:
    """Relax a wide patch, frame included, so that strain spreads over the map."""
    begin_step(chain)
    edit_rect(chain, wander(chain, site))
    budget = open_patch(chain, WIDE_PATCH, 0)
    close_patch(chain, relax(chain, budget, math.inf))


@kernel
def price_as_drawn(chain: Record) -> None:
    for index in range(chain.segment_capacity):
        price_segment(chain, index, AS_DRAWN)
        list_contacts(chain, index, AS_DRAWN)
    label_pieces(chain)


@kernel
def sweep(chain: Record, steps: int) -> None:
    update_fields(chain)
    settling = pick(chain, min(chain.site_count, SITES_PER_WIDE_PATCH))
    for k in range(chain.site_count):
        site = site_at(chain, k).region
        if k % SITES_PER_WIDE_PATCH == settling:
            _settle(chain, site)
        for _ in range(steps):
            step(chain, site)


def _compile(version: int) -> Callable[[Any, int, int, bool], int]:
    # Numba keys its cache on what a closure captures, hence `version`.
    def run_sweeps(chains: Any, sweeps: int, steps: int, reprice: bool) -> int:
        if reprice:
            price_as_drawn(chains[0])
        else:
            label_pieces(chains[0])  # a partner's steps may have joined or parted some
        for _ in range(sweeps):
            sweep(chains[0], steps)
        return version

    return entry_point(run_sweeps)


run_sweeps = _compile(sources_digest())
"""Run `sweeps` sweeps of `steps` steps a site, after pricing all as drawn if asked."""
