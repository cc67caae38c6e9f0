"""The contacts of a fitted layout that data could break, as lengths to be kept positive."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Bools, Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.objective.places import land_masses
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import FALSE_CONTACT_GRIP, LIFELINE_GRIP, SEA_GRIP


@dataclass(frozen=True)
class Kinks:
    """Each runs along `axis` from the low side of `starter` to the high side of `ender`."""

    starter: Ints
    ender: Ints
    axis: Ints
    grip: Floats
    is_lifeline: Bools


def find_kinks(layout: Layout, terrain: Terrain) -> Kinks:
    worth = {frozenset((link.first, link.second)): link.worth for link in terrain.links}
    before, after, axis = layout.contacts().T
    start = np.maximum(layout.boxes[before, 1 - axis], layout.boxes[after, 1 - axis])
    segment = layout.numbering.sides[after, axis]
    along = np.lexsort((start, segment))
    walk = np.column_stack([segment, before, after, 1 - axis])[along].tolist()
    rows, grips = [], []
    for last, this, following in zip(walk, walk[1:], walk[2:], strict=False):
        if last[0] != following[0] or last[1] == following[1] or last[2] == following[2]:
            continue
        began = 1 if last[1] != this[1] else 2
        rows.append((this[began], this[3 - began], this[3]))
        rival = frozenset((last[began], following[3 - began]))
        is_false = max(rival) < len(terrain) and rival not in worth
        grips.append(
            SEA_GRIP + worth.get(frozenset(this[1:3]), 0.0) + FALSE_CONTACT_GRIP * is_false
        )
    starter, ender, run = np.array(rows, dtype=np.int64).reshape(-1, 3).T
    ends, contacts = np.column_stack([starter, ender]), np.column_stack([before, after])
    held = lifelines(ends, np.array(grips), contacts, terrain.masses)
    return Kinks(starter, ender, run, np.array(grips) + LIFELINE_GRIP * held, held)


def lifelines(kinks: Ints, grips: Floats, contacts: Ints, masses: Ints) -> Bools:
    """The fewest kinks that keep the land whole if all the others slide apart, firmest first.

    Both `kinks` and `contacts` are pairs of rectangles. Those beyond `masses` are fillers.
    """
    count = max(contacts.max(initial=0) + 1, len(masses))
    masses = np.append(masses, -1 - np.arange(count - len(masses)))
    is_kink = np.isin(np.sort(contacts) @ (count, 1), np.sort(kinks) @ (count, 1))
    pieces = land_masses(count, contacts[np.equal(*masses[contacts].T) & ~is_kink])
    joining = np.flatnonzero(np.equal(*masses[kinks].T) & np.not_equal(*pieces[kinks].T))
    held = np.zeros(len(kinks), bool)
    for kink in joining[np.argsort(-grips[joining], kind="stable")]:
        first, second = pieces[kinks[kink]]
        held[kink] = first != second
        pieces[pieces == second] = first
    return held
