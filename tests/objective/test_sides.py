"""Wrong sides and strips: how they are counted, and what they cost."""

import numpy as np
import pytest
import shapely

import rectreport
from rectreport.core import Layout
from rectreport.model.cartogram import Arrangement
from rectreport.objective.terrain import contact_prices, survey
from rectreport.pipeline.promises import summary
from tests.samples import feature_collection

LEFT, RIGHT, TOP, BOTTOM = [0, 0, 1, 2], [1, 0, 2, 2], [0, 0, 2, 1], [0, 1, 2, 2]


def pair(a, b, **layout):
    """North is up in both shapes."""
    features = [
        {"type": "Feature", "id": id, "properties": {}, "geometry": shape.__geo_interface__}
        for id, shape in (("a", a), ("b", b))
    ]
    geography = {"type": "FeatureCollection", "features": features}
    return rectreport.make_project(geography, {"v": {"a": 1, "b": 1}}, layout=layout)


def drawn(project, boxes):
    return rectreport.realise(project, Arrangement(Layout.from_rectangles(boxes), "universal", 1.0))


def wrong_places(project):
    """Where b may not be drawn, as seen from a."""
    ways = {"E": [LEFT, RIGHT], "W": [RIGHT, LEFT], "S": [TOP, BOTTOM], "N": [BOTTOM, TOP]}
    return {way for way, boxes in ways.items() if drawn(project, boxes).fidelity.wrong_sides}


@pytest.mark.parametrize(
    ("b", "wrong"),
    [
        (shapely.box(1, 0, 2, 1), "WSN"),
        (shapely.box(0, 1, 1, 2), "EWS"),
        (shapely.box(1, 0.8, 2, 1.8), "WS"),  # to the north-east
        (shapely.box(1, 0.5, 1.2, 9), "WS"),  # far to the north, but across the eastern border
    ],
)
def test_a_side_is_right_if_the_centres_or_the_border_point_that_way(b, wrong):
    assert wrong_places(pair(shapely.box(0, 0, 1, 1), b)) == set(wrong)


def test_an_enclave_or_an_inset_may_lie_on_any_side():
    city = shapely.box(2, 1, 2.5, 1.5)
    assert not wrong_places(pair(shapely.box(0, 0, 3, 3) - city, city))
    squares = shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1)
    assert not wrong_places(pair(*squares, insets={"b": "top-left"}))


def test_the_summary_counts_and_names_them():
    project = pair(shapely.box(0, 0, 1, 1), shapely.box(1, 0, 2, 1))
    assert "1 neighbour on the wrong side (a–b)." in summary(drawn(project, [TOP, BOTTOM]))
    assert "No neighbour on the wrong side." in summary(drawn(project, [LEFT, RIGHT]))


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("side", [3, 12])
def test_a_neighbour_on_the_wrong_side_is_worse_than_none(side, guarantee):
    squares = {f"{x},{y}": (x, y) for x in range(side) for y in range(side)}
    datasets, layout = {"v": dict.fromkeys(squares, 1)}, {"guarantee": guarantee}
    project = rectreport.make_project(feature_collection(squares), datasets, layout=layout)
    west, east = (project.geography.index[id] for id in ("1,1", "2,1"))
    prices = contact_prices(survey(project))
    assert prices[west, east, 0] < 0
    assert np.min([prices[west, east, 1], *prices[east, west]]) > 0
