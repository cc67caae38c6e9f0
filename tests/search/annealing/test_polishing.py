import os

import numpy as np
import pytest

import rectreport
from rectreport.objective.weights import UNIVERSAL
from rectreport.search.annealing.mending import polish
from tests import oracle
from tests.samples import BRICKS, feature_collection
from tests.search.annealing.kernel import plain


def polished(seed, trials):
    """A layout that was never cooled, and so has much to mend."""
    random = np.random.default_rng(seed)
    values = {"v": {region: 10 ** random.random() for region in BRICKS}}
    project = rectreport.make_project(feature_collection(BRICKS), values, layout={"seed": seed})
    best, *spares = (plain.chain_for(project, seed + k)[0] for k in range(3))
    best.run(3, 20)
    standings = []
    polish(best, spares, trials, project.layout, lambda _: standings.append(best.standing))
    return best, standings


@pytest.mark.parametrize("seed", range(3))
def test_polishing_mends_a_layout_and_never_undoes_that(seed):
    chain, standings = polished(seed, 30)
    assert standings[-1] < polished(seed, 0)[0].standing
    # The cost is an estimate, which moves a little as the areas settle, but never by a border.
    assert np.diff([cost for *_, cost in standings]).max() < UNIVERSAL.border / 2
    plain.assert_flanks_are_right(chain)
    assert oracle.is_one_sided(chain.sketch().layout.rectangles())


def test_a_kink_outweighs_any_cost_only_where_kinks_must_go():
    values = {"v": dict.fromkeys(BRICKS, 1)}
    project = rectreport.make_project(feature_collection(BRICKS), values)
    straight, kinked = (plain.chain_for(project, 0)[0] for _ in range(2))
    straight.segments["kinks"] = 0
    kinked.become(straight)
    kinked.segments["kinks"][4], kinked.segments["cost"][4] = 1, -1e6
    for kink_cost, better in ((1.0, straight), (0.0, kinked)):
        straight.set(kink_cost=kink_cost)
        kinked.set(kink_cost=kink_cost)
        assert min(straight, kinked, key=lambda chain: chain.standing) is better


def test_the_cores_change_nothing(monkeypatch):
    def boxes(cores):
        monkeypatch.setattr(os, "cpu_count", lambda: cores)
        return polished(0, 10)[0].sketch().boxes.tolist()

    assert boxes(1) == boxes(2)
