"""HexJSON as its specification words it, with none of rectreport's code."""

import math
import random
from itertools import combinations, product

import numpy as np

LAYOUTS = ["odd-r", "even-r", "odd-q", "even-q"]
APART = math.sqrt(3) / 2


def picture(document):
    """Each hex's centre on a screen, with neighbours 1 apart."""
    parity, axis = document["layout"].split("-")
    found = {}
    for key, it in document["hexes"].items():
        shove = 0.5 * ((abs(it[axis]) % 2 == 1) == (parity == "odd"))
        right, up = (
            (it["q"] + shove, it["r"] * APART)
            if axis == "r"
            else (it["q"] * APART, it["r"] + shove)
        )
        found[key] = right, -up
    return found


def is_same(first, second):
    """Whether two pictures differ only in where they start."""
    if first.keys() != second.keys():
        return False
    return np.ptp([np.subtract(first[key], second[key]) for key in first], axis=0).max() < 0.002


def touching(centres):
    pairs = combinations(centres, 2)
    return {frozenset((a, b)) for a, b in pairs if math.dist(centres[a], centres[b]) < 1.01}


def scattered(layout, seed, count=14):
    """Hexes that start anywhere, on either side of 0."""
    rng = random.Random(seed)
    left, low = (rng.choice([-7, -4, -3, -2, 0, 1, 5001, -90002]) for _ in "qr")
    places = rng.sample(list(product(range(left, left + 5), range(low, low + 5))), count)
    hexes = {f"H{k}": {"n": f"Seat {k}", "q": q, "r": r} for k, (q, r) in enumerate(places)}
    return {"layout": layout, "hexes": hexes}
