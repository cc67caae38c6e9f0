"""The search on small maps and graphs, judged from coordinates alone."""

import json
import os

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rectreport
from rectreport.core import Layout
from rectreport.realising.ranked_walls import on_grid, with_strips
from rectreport.render.datafiles import layout_json
from tests import oracle
from tests.core import brute
from tests.samples import BRICKS, feature_collection

CHESSBOARD = {f"{x}{y}": (x, y) for x in range(4) for y in range(4)}
ISLANDS = {"north": (0, 5), "south": (0, 0), "east": (6, 2), "far": (40, 30)}


def values(regions, seed=0, span=10):
    random = np.random.default_rng(seed)
    return {region: float(span ** random.random()) for region in regions}


def solved(squares, datasets=None, **layout):
    datasets = datasets or {"a": values(squares), "b": values(squares, 1)}
    project = rectreport.make_project(
        feature_collection(squares), datasets, layout={"effort": "quick", **layout}
    )
    return checked(rectreport.realise(project))


def checked(report):
    """Sound, and with every border and false contact reported as it is drawn."""
    oracle.assert_sound(json.loads(layout_json(report)))
    drawn = [oracle.touching(report.boxes(panel)) for panel in report.panels]
    geography, fidelity = report.project.geography, report.fidelity
    borders = {frozenset((border.first, border.second)) for border in geography.borders}
    assert set(map(frozenset, fidelity.guaranteed + fidelity.holding)) == borders.intersection(
        *drawn
    )
    assert set(map(frozenset, fidelity.lost)) == borders - borders.intersection(*drawn)
    allowed = borders | set(map(frozenset, geography.touches))
    assert set(map(frozenset, fidelity.false_contacts)) == set.union(*drawn) - allowed
    return report


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("sea", [True, False])
@pytest.mark.parametrize(
    "squares", [BRICKS, CHESSBOARD, ISLANDS, *(dict(list(BRICKS.items())[:n]) for n in (1, 2, 3))]
)
def test_any_map_gets_a_valid_layout(squares, sea, guarantee):
    report = solved(squares, sea=sea, guarantee=guarantee)
    assert sea or len(report.arrangement.layout) == len(squares)


@settings(max_examples=15)
@given(
    st.integers(2, 14),
    st.floats(0, 1),
    st.integers(0, 1000),
    st.sampled_from([1, 1e3, 1e6]),
    st.booleans(),
)
def test_any_graph_gets_a_valid_layout(count, density, seed, span, sea):
    graph = nx.gnp_random_graph(count, density, seed)
    project = rectreport.make_project(
        graph, {"v": values(graph, seed, span)}, layout={"effort": "quick", "sea": sea}
    )
    report = checked(rectreport.realise(project))
    assert sea or len(report.arrangement.layout) == count


def test_fitted_bricks_keep_every_border_and_their_places():
    report = solved(BRICKS, {"v": values(BRICKS, span=2)}, guarantee="fitted")
    assert (report.fidelity.lost, report.fidelity.false_contacts) == ((), ())
    boxes = report.boxes("v")
    assert boxes["a0"][0] < boxes["a3"][0] and boxes["a0"][1] < boxes["c0"][1]


def test_islands_stay_apart():
    assert solved(ISLANDS).fidelity.false_contacts == ()


def test_a_lost_border_can_be_demanded():
    lost = solved(BRICKS).fidelity.lost[0]
    assert lost in solved(BRICKS, keep=[list(lost)]).fidelity.guaranteed


def test_borders_that_cannot_all_be_kept_are_named():
    graph = nx.complete_graph("abcde")
    layout = {"effort": "quick", "keep": [list(edge) for edge in graph.edges]}
    with pytest.raises(rectreport.NoLayoutError, match=r"keeps [a-e]–[a-e]"):
        rectreport.realise(rectreport.make_project(graph, {"v": values(graph)}, layout=layout))


def test_balance_trades_borders_for_shapes():
    """Any one search can be lucky, so each side is the sum of several."""
    data = [{"v": values(CHESSBOARD, seed, span=100)} for seed in range(5)]
    shapes, borders = ([solved(CHESSBOARD, it, balance=lean) for it in data] for lean in (0, 1))
    assert sum(len(it.fidelity.lost) for it in borders) < sum(
        len(it.fidelity.lost) for it in shapes
    )
    thinness = [sum(it.arrangement.elongation for it in side) for side in (shapes, borders)]
    assert thinness[0] < thinness[1]


def test_a_build_says_when_fitted_would_keep_many_more_borders(caplog):
    caplog.set_level("INFO", "rectreport")
    graph = nx.complete_graph("abcdef")
    for guarantee, hints in (("fitted", 0), ("universal", 1)):
        layout = {"effort": "quick", "guarantee": guarantee}
        rectreport.realise(rectreport.make_project(graph, {"v": values(graph)}, layout=layout))
        assert caplog.text.count("`guarantee: fitted` would keep more") == hints


def test_the_frame_has_the_aspect_asked_for():
    boxes = solved(BRICKS, aspect=0.5).realisations[0].boxes
    assert boxes[:, 2].max() / boxes[:, 3].max() == pytest.approx(0.5)


@pytest.mark.parametrize("corner", ["top-left", "bottom-right"])
def test_an_inset_lies_apart_in_its_corner(corner):
    squares = BRICKS | {"far": (60, 60)}
    boxes = solved(squares, {"v": dict.fromkeys(squares, 1)}, insets={"far": corner}).boxes("v")
    assert not any("far" in pair for pair in oracle.touching(boxes))
    centres = {region: np.add(box[:2], box[2:]) for region, box in boxes.items()}
    offset = centres["far"] - np.mean(list(centres.values()), axis=0)
    assert (np.sign(offset) == (-1 if corner == "top-left" else 1)).all()


def test_the_seed_decides_and_the_cores_do_not(monkeypatch):
    def layout(cores, seed):
        monkeypatch.setattr(os, "cpu_count", lambda: cores)
        return layout_json(solved(BRICKS, seed=seed))

    assert layout(1, 0) == layout(4, 0) != layout(4, 1)


def test_fillers_change_smoothly_along_a_series():
    first, last = values(BRICKS), values(BRICKS, 1)
    steps = np.linspace(0, 1, 21)
    rows = [
        {"id": r, "year": 2000 + k, "v": first[r] + t * (last[r] - first[r])}
        for k, t in enumerate(steps)
        for r in BRICKS
    ]
    report = solved(BRICKS, [{"id": "v", "data": rows, "key": "id", "time": "year", "value": "v"}])
    boxes = np.array([realisation.boxes for realisation in report.realisations])
    assert boxes.shape[1] > len(BRICKS)
    assert np.abs(np.diff(boxes, axis=0)).max() < 0.08 * boxes.max()


@given(st.integers(4, 30), st.integers(0, 1000))
def test_strips_make_any_layout_one_sided(count, seed):
    layout = Layout.from_rectangles(brute.random_boxes(count, seed))
    rectangles = with_strips(on_grid(layout, layout.boxes)).rectangles()
    oracle.assert_tiles(rectangles)
    assert oracle.is_one_sided(rectangles)
