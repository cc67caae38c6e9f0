"""Repairs of random maps, judged from coordinates alone."""

import json
from functools import cache

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import rectreport
from rectreport.render.exports.datafiles import layout_json
from rectreport.search.repair.memory import Edits, Memory
from rectreport.search.repair.plan import Request
from rectreport.search.repair.repairing import PROMPT, Repairer
from rectreport.search.repair.rules import rules_of
from tests import oracle

COUNT = 30
MAPS = [(0, "universal", True), (1, "fitted", True), (2, "universal", False), (3, "fitted", False)]
IDS = [f"r{k}" for k in range(COUNT)]
maps, regions = st.sampled_from(MAPS), st.sampled_from(IDS)


def project_of(case, without=(), **rules):
    seed, guarantee, sea = case
    random = np.random.default_rng(seed)
    points = shapely.multipoints(random.random((COUNT, 2)) * (1500, 1000))
    cells = shapely.get_parts(shapely.voronoi_polygons(points))
    cells = shapely.intersection(cells, shapely.box(0, 0, 1500, 1000))
    features = [
        {"type": "Feature", "id": id, "properties": {}, "geometry": cell.__geo_interface__}
        for id, cell in zip(IDS, cells, strict=True)
        if id not in without
    ]
    sizes = shapely.area(cells) * random.lognormal(0, 0.25, (2, COUNT))
    datasets = {
        f"p{k}": {id: size for id, size in zip(IDS, its.tolist(), strict=True) if id not in without}
        for k, its in enumerate(sizes)
    }
    layout = {"guarantee": guarantee, "sea": sea, "effort": "quick", **rules}
    geography = {"type": "FeatureCollection", "features": features}
    return rectreport.make_project(geography, datasets, layout=layout)


@cache
def first_layout(case):
    project = project_of(case)
    report = rectreport.realise(project)
    return Memory.of(project, report.arrangement, Edits()), panels_of(report)


def panels_of(cartogram):
    layout = json.loads(layout_json(cartogram))
    oracle.assert_sound(layout)
    if not cartogram.project.layout.sea:
        assert not oracle.boxes_of(layout["panels"][0], "filler")
    return [oracle.boxes_of(panel, "region") for panel in layout["panels"]]


def repaired(project, memory):
    request = Request(new_rules=frozenset(rules_of(project.layout)))
    repair = Repairer(project, memory, print).repaired(request, PROMPT)
    return repair, panels_of(repair.cartogram)


@settings(max_examples=12, phases=[Phase.generate])
@given(maps, st.sets(regions, min_size=1, max_size=3))
def test_regions_can_go_and_come_back(case, gone):
    memory, before = first_layout(case)
    repair, fewer = repaired(project_of(case, gone), memory)
    _, again = repaired(project_of(case), repair.memory)
    assert set(fewer[0]) == set(IDS) - gone and set(again[0]) == set(IDS)
    for old, new in ((before, fewer), (fewer, again)):
        kept, moves = oracle.drift(old[0], new[0])
        # Without sea to take up the difference, every wall has to give a little.
        assert kept >= (0.8 if case[2] else 0.5)
        assert np.median(moves) < (0.02 if case[2] else 0.1)


@settings(max_examples=16, phases=[Phase.generate])
@given(maps, st.integers(0, 1000), st.sampled_from(["apart", "north_of", "east_of", "keep"]))
def test_a_rule_between_neighbours_comes_to_hold_in_every_panel(case, choice, kind):
    memory, before = first_layout(case)
    borders = [(it.first, it.second) for it in project_of(case).geography.borders]
    lost = [pair for pair in borders if frozenset(pair) not in oracle.touching(before[0])]
    pairs = lost if kind == "keep" and lost else borders
    a, b = pairs[choice % len(pairs)]
    rule = {kind: [[a, b]]} if kind in ("keep", "apart") else {"place": [{"region": a, kind: b}]}
    _, after = repaired(project_of(case, **rule), memory)
    for boxes in after:
        lead = oracle.centres(boxes)[a] - oracle.centres(boxes)[b]
        touch = frozenset((a, b)) in oracle.touching(boxes)
        holds = {"keep": touch, "apart": not touch, "north_of": lead.imag < 0}
        assert holds.get(kind, lead.real > 0)
    assert oracle.drift(before[0], after[0])[0] >= 0.6


@pytest.mark.parametrize("case", MAPS)
def test_a_rule_that_already_holds_changes_nothing(case):
    memory, before = first_layout(case)
    west, *_, east = sorted(IDS, key=lambda id: before[0][id][0])
    _, after = repaired(project_of(case, place=[{"region": west, "west_of": east}]), memory)
    assert after == before
