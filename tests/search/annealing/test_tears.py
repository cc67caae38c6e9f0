"""The ways in which a search could end with its land torn."""

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.core import Layout, realise
from rectreport.objective.energy import find_kinks, lifelines
from rectreport.objective.terrain import survey
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing import schedule
from rectreport.search.annealing.mending import mend_tears, straighten_for_good
from tests import oracle
from tests.samples import BRICKS, feature_collection
from tests.search.annealing.kernel import plain


def project_of(squares, **settings):
    values = {"v": dict.fromkeys(squares, 1)}
    return rectreport.make_project(feature_collection(squares), values, **settings)


def pieces_of(layout, regions, boxes=None):
    land = nx.empty_graph(regions)
    land.add_edges_from(it for it in layout.contacts(boxes)[:, :2].tolist() if max(it) < regions)
    return nx.number_connected_components(land)


@pytest.mark.parametrize("seed", range(4))
def test_pieces_with_several_fillers_between_them_are_joined(seed):
    project = project_of({name: (x, 0) for x, name in enumerate("abcdef")})
    start = plain.sketch_of(plain.layout_of("abcABCDdef"))
    chain = plain.chain_for(project, seed, start)[0]
    chain.run(0, 0)
    assert chain.torn_regions.tolist() == [2, 3]
    mend_tears(chain, plain.HOT)
    assert pieces_of(chain.sketch().layout, 6) == 1


@pytest.mark.parametrize("seed", range(3))
def test_kinks_that_outlast_the_cooling_are_straightened(seed):
    chain = plain.chain_for(project_of(BRICKS), seed)[0]
    chain.set(kink_cost=0.0)
    chain.run(5, 20)
    assert not oracle.is_one_sided(chain.sketch().layout.rectangles())
    finishing = schedule.stages(schedule.RAMPS["universal"], schedule.BUDGETS["quick"])[1]
    straighten_for_good(chain, finishing)
    assert oracle.is_one_sided(chain.sketch().layout.rectangles())
    assert pieces_of(chain.sketch().layout, len(BRICKS)) == 1


@pytest.mark.parametrize("seed", range(20))
def test_lifelines_are_the_firmest_kinks_that_keep_the_land_whole(seed):
    random = np.random.default_rng(seed)
    contacts = np.array(nx.gnm_random_graph(24, 60, seed).edges)
    masses = random.integers(2, size=20)  # and four fillers
    kinks = contacts[random.random(len(contacts)) < 0.6][:, ::-1]
    grips = random.random(len(kinks))
    land = nx.Graph()
    for pairs, weights in ((contacts, np.full(len(contacts), 2.0)), (kinks, grips)):
        for (first, second), weight in zip(pairs.tolist(), weights, strict=True):
            if max(first, second) < len(masses) and masses[first] == masses[second]:
                land.add_edge(first, second, weight=weight)
    tree = nx.maximum_spanning_tree(land).edges(data="weight")
    held = kinks[lifelines(kinks, grips, contacts, masses)[1]].tolist()
    assert set(map(frozenset, held)) == {frozenset(it[:2]) for it in tree if it[2] < 2}


def test_the_tuner_holds_a_false_contact_that_land_hangs_by():
    # Only a and d touch across the middle wall, and the guide pulls them apart.
    squares = {name: (x, 0) for x, name in enumerate("abcd")}
    layout = Layout.from_rectangles(
        [(2, 0, 4, 1), (1, 0, 2, 1), (0, 0, 1, 1), (3, 1, 5, 2), (4, 0, 5, 1), (0, 1, 3, 2)]
    )
    terrain = survey(project_of(squares, layout={"guarantee": "fitted"}))
    kinks = find_kinks(layout, terrain)
    assert {*kinks.starter[kinks.is_lifeline], *kinks.ender[kinks.is_lifeline]} == {0, 3}
    areas = np.array([0.1, 0.4, 0.4, 0.1])
    fillers = Tuner.for_fixed_layout(layout, 2.0, terrain).tune(areas, np.array([0.2, 0.6]))
    assert pieces_of(layout, 4, realise(layout, np.append(areas, fillers), aspect=2.0)) == 1
