"""Floors that a quick search on real maps clears at any seed, judged from coordinates alone.

They lie well below the usual result, which `benchmarks/` measures: they catch a broken search.
"""

from functools import cache
from pathlib import Path

import pytest

import rectreport
from benchmarks.quality import quality

CASES = Path(__file__).parents[3] / "benchmarks" / "cases"
FLOORS = {
    "universal": {"likeness": 0.42, "borders": 0.7, "cracks": 0.25, "median aspect": 3.3},
    "fitted": {"likeness": 0.52, "borders": 0.9, "cracks": 0.2, "median aspect": 2.7},
}


@cache
def case(name):
    return rectreport.load(CASES / f"{name}.yaml")


@pytest.mark.parametrize("guarantee", FLOORS)
@pytest.mark.parametrize(("name", "seed"), [("us", 11), ("europe", 12)])
def test_a_quick_search_looks_like_its_map(name, seed, guarantee):
    project, floors = case(name), FLOORS[guarantee]
    layout = rectreport.find_layout(project, guarantee=guarantee, effort="quick", seed=seed)
    figures = quality(rectreport.realise(project, layout))
    assert figures["tears"] == 0
    assert figures["strays"] <= 3
    assert figures["likeness"] > floors["likeness"]
    assert figures["borders"] > floors["borders"] * len(project.geography.borders)
    assert figures["cracks"] < floors["cracks"]
    assert figures["median aspect"] < floors["median aspect"]
