from random import Random

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.model.sizes import panel_areas
from rectreport.objective.terrain import survey
from rectreport.search.refitting.beam import BeamSearch
from rectreport.search.refitting.moves import Mover
from rectreport.search.refitting.walls import Walls
from tests import oracle

SEATS = {"DEU": 96, "FRA": 81, "ITA": 76, "ESP": 61, "BEL": 22, "AUT": 20, "IRL": 14}
COUNT = len(SEATS)


@pytest.fixture(scope="module")
def part():
    project = rectreport.make_project("europe", {"v": SEATS})
    return project, survey(project), panel_areas(project.panels[0])


def in_a_row():
    return Walls.of(Layout.from_rectangles([(k, 0, k + 1, 1) for k in range(COUNT)]))


def wandering(part, seed, steps):
    """Layouts that random moves lead to, whatever they cost."""
    (_, terrain, areas), random, walls = part, Random(seed), in_a_row()
    mover = Mover(terrain.links, terrain.guide.boxes(areas), random)
    for _ in range(steps):
        moved = mover.moved(walls, random.randrange(len(walls)))
        if moved and len(moved) <= 3 * COUNT:
            yield (walls := moved)


@pytest.mark.parametrize("seed", range(3))
def test_every_move_leaves_a_one_sided_layout(part, seed):
    for walls in wandering(part, seed, 300):
        assert set(np.ravel(walls.sides)) == set(range(len(walls) + 3))
        boxes = dict(enumerate(Layout.from_sides(np.transpose(walls.sides)).boxes.tolist()))
        oracle.assert_tiles(boxes)
        assert oracle.is_one_sided(boxes)


def test_each_tear_is_priced(part):
    project, terrain, areas = part
    pricing = BeamSearch(terrain, areas, range(COUNT), np.random.default_rng(0)).pricing
    mainland, seen = set(nx.Graph(project.geography.border_indices)), set()
    for walls in wandering(part, 0, 150):
        boxes = Layout.from_sides(np.transpose(walls.sides)).boxes[:COUNT].tolist()
        drawn = nx.empty_graph(COUNT)
        drawn.add_edges_from(map(tuple, oracle.touching(dict(enumerate(boxes)))))
        seen.add(tears := nx.number_connected_components(drawn.subgraph(mainland)) - 1)
        cost = pricing.contacts(np.array([walls.sides]))[0]
        assert np.floor(cost / terrain.weights.tear + 0.25) == tears
    assert len(seen) > 2


def test_rounds_lower_the_cost_and_draw_what_exact_areas_would(part):
    _, terrain, areas = part
    search = BeamSearch(terrain, areas, range(COUNT), np.random.default_rng(0))
    first = search.begun(in_a_row())
    last = search.improved(first, 20)
    assert last.costs[0] < first.costs[0] / 4
    walls, (widths, heights) = last.layouts[0], last.measures[:2, 0]
    boxes = realise(
        Layout.from_sides(np.transpose(walls.sides)),
        np.append(areas, (widths * heights)[COUNT : len(walls)]),
        aspect=widths[-1] / heights[-1],
    )
    assert (boxes[:COUNT, 2] - boxes[:COUNT, 0]) == pytest.approx(widths[:COUNT], rel=0.05)
