"""The flow and the guide, against Shapely and against cases whose answer is known."""

import networkx as nx
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import rectreport
from rectreport.common.boxes import centres_of
from rectreport.model.sizes import panel_areas
from rectreport.objective.flow import Rings, flowed
from rectreport.objective.guide import aspect_of
from rectreport.objective.terrain import survey
from tests.samples import BRICKS, feature_collection


def rings_of(polygons):
    turned = map(shapely.geometry.polygon.orient, polygons)
    return Rings.of([[np.array(r.coords) for r in (p.exterior, *p.interiors)] for p in turned])


def guide_of(geography, values, **layout):
    project = rectreport.make_project(geography, {"v": values}, layout=layout)
    boxes = survey(project).guide.boxes(panel_areas(project.panels[0]))
    return dict(zip(project.geography.index, boxes, strict=True))


@given(st.integers(0, 1000))
def test_areas_centres_and_paint_agree_with_shapely(seed):
    points = np.random.default_rng(seed).uniform(2, 14, (8, 2))
    polygon = shapely.convex_hull(shapely.multipoints(points))
    rings = rings_of([polygon]).subdivided(0.7)
    assert rings.areas == pytest.approx([polygon.area])
    assert rings.moments()[0][0] == pytest.approx(polygon.centroid.coords[0])
    x, y = np.mgrid[:16, :16]
    cover = shapely.area(shapely.intersection(polygon, shapely.box(x, y, x + 1, y + 1)))
    assert np.abs(rings.painted(np.array([3.0]), 16, lines=20) - 3 * cover).max() < 0.15


def test_a_rectangles_spread_has_its_proportions():
    _, (spread,) = rings_of([shapely.box(5, 5, 11, 7)]).moments()
    assert spread == pytest.approx(np.array([6, 2]) / np.sqrt(12))


@pytest.mark.parametrize("seed", range(3))
def test_the_flow_gives_each_region_its_share_without_overlaps(seed):
    shares = 30 ** np.random.default_rng(seed).random(len(BRICKS))
    shares /= shares.sum()
    bent = flowed(rings_of([shapely.box(x, y, x + 1, y + 1) for x, y in BRICKS.values()]), shares)
    shapes = [shapely.Polygon(bent.points.T[bent.ring == k]) for k in range(len(BRICKS))]
    assert shapely.area(shapes) == pytest.approx(shares, rel=0.03)
    assert shapely.union_all(shapely.make_valid(shapes)).area == pytest.approx(1, abs=0.01)


def test_a_city_too_small_for_the_grid_still_makes_room_for_itself():
    city = shapely.box(0.999, 0.499, 1.001, 0.501)
    rings = rings_of([city, shapely.box(0, 0, 2, 1) - city])
    assert flowed(rings, np.array([0.3, 0.7])).areas == pytest.approx([0.3, 0.7], abs=0.02)


def test_for_land_area_the_guide_is_the_map():
    boxes = guide_of(feature_collection(BRICKS), dict.fromkeys(BRICKS, 1))
    true = np.array(list(BRICKS.values())) * (1, -1) / np.sqrt(len(BRICKS))
    drawn = centres_of(np.array([boxes[name] for name in BRICKS]))
    assert np.abs(drawn - (true - true.mean(axis=0))).max() < 0.04


def test_a_far_island_comes_near_and_keeps_its_bearing():
    squares = BRICKS | {"far": (30, -20)}
    boxes = guide_of(feature_collection(squares), dict.fromkeys(squares, 1))
    far = boxes.pop("far")
    gaps = far[:2] - np.max(list(boxes.values()), axis=0)[2:]
    assert (gaps > -0.1).all() and (gaps < 0.4).all()


@pytest.mark.parametrize("corner", ["top-left", "top-right", "bottom-left", "bottom-right"])
def test_insets_overlap_nothing(corner):
    insets = dict.fromkeys(("b1", "b2"), corner)
    boxes = guide_of(feature_collection(BRICKS), dict.fromkeys(BRICKS, 1), insets=insets)
    shapes = {name: shapely.box(*box) for name, box in boxes.items()}
    for inset in insets:
        assert [name for name in shapes if shapes[name].intersects(shapes[inset])] == [inset]
        outward = (1 if "right" in corner else -1, 1 if "bottom" in corner else -1)
        assert (np.sign(centres_of(boxes["b1"])) == outward).all()


def test_the_guide_takes_the_aspect_asked_for():
    boxes = guide_of(feature_collection(BRICKS), dict.fromkeys(BRICKS, 1), aspect=0.5)
    assert aspect_of(np.array(list(boxes.values()))) == pytest.approx(0.5)


def test_a_graphs_guide_keeps_the_order_of_its_drawing():
    boxes = guide_of(nx.path_graph("abcde"), dict(zip("abcde", (1, 9, 1, 3, 1), strict=True)))
    assert abs(np.sign(np.diff([centres_of(boxes[name])[0] for name in "abcde"])).sum()) == 4


def test_an_island_too_small_to_see_does_not_widen_the_frame():
    squares = BRICKS | {"isle": (-3, 1)}
    wests = [
        guide_of(feature_collection(squares), dict.fromkeys(BRICKS, 1) | {"isle": value})
        for value in (1e-5, 0.1)
    ]
    speck, island = (min(it[name][0] for name in BRICKS) - it["isle"][0] for it in wests)
    assert 0 < speck < island / 2
