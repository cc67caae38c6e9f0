"""The price of every contact that could be, as one table for the kernel to look up."""

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Floats
from rectreport.objective.sides import directions
from rectreport.objective.terrain import Terrain

PRICE_UNIT = 1 / 256
"""Prices are whole numbers of this, in two bytes, since a large map has millions of pairs."""
ROWS_AT_ONCE = 128


def contact_prices(terrain: Terrain) -> NDArray[np.int16]:
    """At [a, b, axis], for b just right of (0) or below (1) a. The last a and b are any filler."""
    count, places, straits = len(terrain), terrain.places, terrain.strait_costs
    weights, hefts = terrain.weights, np.maximum(terrain.sizes, 1.0)
    table = np.zeros((count + 1, count + 1, 2), np.int16)
    for first in range(0, count, ROWS_AT_ONCE):
        rows = slice(first, min(first + ROWS_AT_ONCE, count))
        cosines = directions(places - places[rows, None])
        heft = np.minimum(hefts[rows, None, None], hefts[:, None])
        prices = weights.false_contact + heft * (straits[rows, None, 2:] + straits[:, :2])
        table[rows, :count] = _in_units(prices + weights.false_direction * (1 - cosines) ** 2)
    if terrain.links:
        firsts, seconds = np.array([(link.first, link.second) for link in terrain.links]).T
        costs = _in_units(np.array([link.costs for link in terrain.links]))
        table[firsts, seconds], table[seconds, firsts] = costs[:, 2:], costs[:, :2]
    sea = _in_units(terrain.sea_costs)
    table[:count, count], table[count, :count] = sea[:, 2:], sea[:, :2]
    return table


def _in_units(prices: Floats) -> NDArray[np.int16]:
    limits = np.iinfo(np.int16)
    return np.clip(np.rint(prices / PRICE_UNIT), limits.min, limits.max).astype(np.int16)
