"""The contacts of a fitted layout that data could break, as lengths to be kept positive."""

from dataclasses import dataclass

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.core.layouts.layout import Layout
from rectreport.objective.terrain import Terrain
from rectreport.objective.weights import FALSE_CONTACT_GRIP, SEA_GRIP


@dataclass(frozen=True)
class Kinks:
    """Each runs along `axis` from the low side of `starter` to the high side of `ender`."""

    starter: Ints
    ender: Ints
    axis: Ints
    grip: Floats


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
    return Kinks(starter, ender, run, np.array(grips))
