"""What must hold after every step, with the kernel run as plain Python."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.core import Layout
from rectreport.objective.energy import Energy, find_kinks, gradient_of
from rectreport.objective.weights import CLEAR_CHANNEL
from rectreport.search.annealing.kernel import (
    anneal,
    contacts,
    energy,
    journal,
    moves,
    records,
    relax,
)
from rectreport.search.annealing.parallel import shared_out
from tests import oracle
from tests.samples import BRICKS, feature_collection
from tests.search.annealing.kernel import plain

pytestmark = pytest.mark.filterwarnings("ignore:overflow")

# A mainland with a peninsula, which is easily torn off, and an island.
SQUARES = {name: BRICKS[name] for name in ("a0", "a1", "b0", "b1", "c0", "c1")}
SQUARES |= {"neck": (2, 0), "head": (3, 0), "isle": (3.5, -2)}
SEEDS = range(2)


@pytest.fixture
def hasty(monkeypatch):
    """Plain Python is slow, and these properties do not depend on how well a patch is relaxed."""
    monkeypatch.setattr(relax, "MOST_ITERATIONS", 1)
    monkeypatch.setattr(anneal, "PATCH", 3)


def hot_chain(seed, guarantee="universal"):
    random = np.random.default_rng(seed)
    datasets = {panel: {region: 8 ** random.random() for region in SQUARES} for panel in "pqrs"}
    project = rectreport.make_project(
        feature_collection(SQUARES), datasets, layout={"guarantee": guarantee}
    )
    chain, parts = plain.chain_for(project, seed)
    return chain, plain.plain(chain), parts


def state(chain, view):
    segments = [
        (
            *(row[name].tolist() for name in ("axis", "count", "next_unused", "at", "cost")),
            *(row["members"][: row["count"][flank], flank].tolist() for flank in (0, 1)),
            row["contact"][: row["contacts"]].tolist(),
            *(row[name][: row["kinks"]].tolist() for name in ("kink_rects", "kink_grip")),
        )
        for row in chain.segments
    ]
    rects = [chain.rects[name].tolist() for name in ("kind", "side", "next_unused", "energy")]
    return segments, rects, view.unused_rect, view.unused_segment, view.tears


@pytest.mark.parametrize("seed", SEEDS)
def test_every_proposal_leaves_a_tiling_and_can_be_undone(seed):
    chain, view, _ = hot_chain(seed)
    changes = 0
    for turn in range(90):
        before = state(chain, view)
        journal.begin_step(view)
        if moves.propose(view, anneal.wander(view, turn % len(SQUARES))):
            plain.assert_flanks_are_right(chain)
            oracle.assert_tiles(chain.sketch().layout.rectangles())
        changes += state(chain, view) != before
        if turn % 3:
            journal.undo_step(view)
            assert state(chain, view) == before
    assert changes > 45


def pieces(chain, masses):
    pairs = [row["contact"][: row["contacts"]].tolist() for row in chain.segments]
    graph = nx.empty_graph(len(masses))
    on_land = [(a, b) for its in pairs for a, b in its if max(a, b) < len(masses)]
    graph.add_edges_from((a, b) for a, b in on_land if masses[a] == masses[b])
    return nx.number_connected_components(graph)


@pytest.mark.parametrize("seed", SEEDS)
def test_steps_keep_the_books_and_never_tear_land(seed, hasty):
    chain, view, parts = hot_chain(seed)
    masses, accepted = parts.terrain.masses, 0
    view.temperature = 6.0
    for turn in range(60):
        before, tears = state(chain, view), view.tears
        anneal.step(view, turn % len(SQUARES))
        after = state(chain, view)
        accepted += after[1][1] != before[1][1]
        assert view.tears == pieces(chain, masses) - len(set(masses)) <= tears
    assert 3 < accepted < 60
    assert_books_are_kept(chain, view)


@pytest.mark.parametrize("seed", range(6))
def test_long_compiled_runs_do_too(seed):
    chain, _, parts = hot_chain(seed)
    masses, tears = parts.terrain.masses, len(SQUARES)
    chain.set(temperature=3.0)
    for _ in range(40):
        chain.run(1, 20)
        assert chain.tears == pieces(chain, masses) - len(set(masses)) <= tears
        tears = chain.tears
    assert tears == 0
    assert_books_are_kept(chain, plain.view_of(chain))


@pytest.mark.parametrize("seed", range(3))
def test_tolls_drive_kinks_out_and_leave_no_trace_when_lifted(seed):
    def kinks_seen(rise):
        chain, _, _ = hot_chain(seed)
        chain.set(kink_cost=0.0, large_kink=0.0)
        seen = []
        for _ in range(60):
            chain.run(1, 20)
            chain.raise_tolls(rise)
            seen.append(chain.kinks)
        assert_books_are_kept(chain, plain.view_of(chain))
        chain.lift_tolls()
        assert not chain.rects["kink_toll"].any()
        assert_books_are_kept(chain, plain.view_of(chain))
        return sum(seen[30:])

    assert kinks_seen(0.5) < kinks_seen(0.0) / 2


def assert_books_are_kept(chain, view):
    plain.assert_flanks_are_right(chain)
    for rect in view.rects:
        afresh = 0.0 if rect.kind == records.UNUSED else energy.rect_energy(view, rect)
        assert rect.energy == pytest.approx(afresh, abs=1e-9)
    for index, segment in enumerate(view.segments):
        assert segment.strain == pytest.approx(energy.kink_strain(view, segment), abs=1e-9)
        if index >= records.FRAME_SIDES and segment.count[0]:
            pairs = segment.contact[: segment.contacts].tolist()
            afresh = sum(contacts.contact_cost(view, segment, *pair) for pair in pairs)
            sizes = chain.rects["size"][segment.kink_rects[: segment.kinks], 0]
            heft = chain.regions * sizes.prod(axis=1).mean(axis=1)
            afresh += view.large_kink * np.maximum(heft - 1, 0).sum()
            afresh += chain.rects["kink_toll"][segment.kink_rects[: segment.kinks]].sum()
            assert segment.cost == pytest.approx(afresh)
            assert (segment.kinks > 0) == (min(segment.count[0], segment.count[1]) > 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_refused_step_changes_nothing(seed, monkeypatch, hasty):
    chain, view, _ = hot_chain(seed)
    view.temperature, before, tried = 50.0, state(chain, view), []
    monkeypatch.setattr(anneal, "parts_land", lambda chain: not tried.append(chain))
    for turn in range(15):
        anneal.step(view, turn % len(SQUARES))
        assert state(chain, view) == before
    assert tried


def total_energy(view):
    rects = [rect for rect in view.rects if rect.kind != records.UNUSED]
    strains = [energy.kink_strain(view, segment) for segment in view.segments]
    return sum(energy.rect_energy(view, rect) for rect in rects) + sum(strains)


def kernel_gradient(view, rows):
    for unknown, row in enumerate(rows, 1):
        view.segments[row].unknown = unknown
    view.gradient[:] = 0
    total_energy(view)
    return np.array(view.gradient[1 : len(rows) + 1]) / records.LANES


@pytest.mark.parametrize("seed", SEEDS)
def test_gradients_match_finite_differences(seed):
    chain, view, _ = hot_chain(seed, "fitted")
    view.area_guard, view.tilt[:] = 5.0, [[3.0], [-2.0]]
    chain.rects["area"][: len(SQUARES)] *= 1.5
    rows = np.flatnonzero(chain.segments["count"].sum(axis=1))
    gradient, at = kernel_gradient(view, rows), chain.segments["at"]
    assert chain.segments["strain"].sum() > 0
    for direction in np.random.default_rng(seed).normal(size=(6, *gradient.shape)):
        ends = []
        for length in (1e-7, -2e-7):
            at[rows, 0] += length * direction
            ends.append(total_energy(view))
        at[rows, 0] += 1e-7 * direction
        assert (ends[0] - ends[1]) / 2e-7 == pytest.approx((gradient * direction).sum(), rel=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tuner_has_the_kernels_energy_and_gradient(seed):
    chain, view, parts = hot_chain(seed, "fitted")
    # One drawing in every lane, so that there is one order of junctions for both to find.
    at = chain.segments["at"]
    at[:] = at[..., :1]
    at[4:] += np.random.default_rng(seed).normal(scale=1e-6, size=(len(at) - 4, 1, 1))
    anneal.price_as_drawn(view)
    boxes = chain.sketch().boxes[0]
    layout = Layout.from_rectangles(boxes)
    numbering, kinks = layout.numbering, find_kinks(layout, parts.terrain)
    rows = np.zeros(numbering.count, int)
    rows[numbering.sides] = chain.rects["side"][: len(layout)]
    assert len(kinks.grip) == chain.kinks > 0
    energies, gradients, view.tilt[:] = [], [], [[3.0], [-2.0]]
    for lane, springs in enumerate(parts.springs):
        given = numbering, springs, kinks, parts.weights, chain.aspect
        tuners = Energy(*given, view.area_stiffness, view.kink_stiffness)
        rest_areas = chain.rects["rest_area"][: len(SQUARES), 0, lane]
        terms = tuners.terms(numbering.coordinates(boxes), rest_areas)
        terms += tuners.tilted(numbering.coordinates(boxes), np.array([3.0, -2.0]))
        energies.append(
            sum(it.energy.sum() for it in terms) - springs.area @ springs.anchor @ [3, -2]
        )
        gradients.append(gradient_of(terms, numbering.count) / records.LANES)
    assert np.mean(energies) == pytest.approx(total_energy(view))
    assert np.transpose(gradients) == pytest.approx(kernel_gradient(view, rows), abs=1e-8)


@pytest.mark.parametrize(
    ("picture", "is_channel"), [("abXcd", True), ("Xabcd", False), ("abXYc ddddd", False)]
)
def test_a_hairline_costs_only_between_two_shores(picture, is_channel, monkeypatch):
    monkeypatch.setattr(energy, "THINNEST", 1e-3)  # so few regions are far wider than a channel
    squares = {name: (k, 0) for k, name in enumerate("abcd")}
    project = rectreport.make_project(feature_collection(squares), {"v": dict.fromkeys(squares, 1)})
    layout, energies = plain.layout_of(picture), []
    for price in (0.0, 3.0):
        chain, parts = plain.chain_for(project, start=plain.sketch_of(layout), hairline=price)
        left, _, right, _ = chain.rects["side"][len(squares)]
        chain.segments["at"][right] = chain.segments["at"][left] + CLEAR_CHANNEL / 2
        given = layout.numbering, parts.springs[0], find_kinks(layout, parts.terrain), parts.weights
        at = layout.numbering.coordinates(chain.sketch().boxes[0])
        terms = Energy(*given, 1.0, 1.0, 1.0).terms(at, parts.springs[0].area)
        energies.append([total_energy(plain.plain(chain)), sum(it.energy.sum() for it in terms)])
    assert np.subtract(*energies[::-1]) == pytest.approx([3.0 / 4 * is_channel] * 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tilt_brings_the_centre_of_mass_to_the_guides(seed):
    def offset(centring):
        chain, _, parts = hot_chain(seed)
        chain.set(centring=centring, area_stiffness=20.0)
        chain.run(400, 0)
        boxes, springs = chain.drawing()[0][0], parts.springs[0]
        return np.hypot(*springs.area @ ((boxes[:, :2] + boxes[:, 2:]) / 2 - springs.anchor))

    assert offset(0.1) < offset(0.0) / 5


def test_the_compiled_kernel_does_what_the_plain_one_does():
    (compiled, _, _), (chain, view, _) = hot_chain(0), hot_chain(0)
    compiled.run(1, 2)
    anneal.price_as_drawn(view)
    anneal.sweep(view, 2)
    assert compiled.record["random"][0] == view.random
    assert (compiled.rects["side"] == chain.rects["side"]).all()
    assert np.allclose(compiled.segments["at"], chain.segments["at"])
    assert (hot_chain(0)[0].rects["side"] != chain.rects["side"]).any()


@pytest.mark.parametrize("seed", range(4))
def test_two_halves_fit_together_in_either_order(seed):
    squares = {f"{x}-{y}": (x + y % 2 / 2, y) for x in range(9) for y in range(7)}
    random = np.random.default_rng(seed)
    values = {region: 8 ** random.random() for region in squares}
    project = rectreport.make_project(feature_collection(squares), {"v": values})
    results = []
    for order in (1, -1):
        chains = [plain.chain_for(project, seed + k)[0] for k in (0, 10)]
        for angle in range(6):
            before = chains[0].rects["side"].copy()
            with shared_out(*chains, angle):
                for chain in chains[::order]:
                    chain.run(2, 20)
                alone = chains[0].rects["side"].copy()
            assert (before != alone).any() and (alone != chains[0].rects["side"]).any()
            plain.assert_flanks_are_right(chains[0])
            oracle.assert_tiles(chains[0].sketch().layout.rectangles())
        results.append(chains[0].sketch().boxes)
    assert np.array_equal(*results)


def test_a_tear_that_two_halves_make_between_them_is_counted():
    # Either half may cut a ring, since the land still hangs together through the other.
    ring = {f"{x}-{y}": (x, y) for x in range(9) for y in range(9) if {x, y} & {0, 8}}
    project = rectreport.make_project(feature_collection(ring), {"v": dict.fromkeys(ring, 1)})
    (first, parts), (second, _) = (plain.chain_for(project, seed) for seed in (0, 1))
    counted, true = [], []
    for angle in range(60):
        with shared_out(first, second, angle):
            for chain in (first, second):
                chain.set(temperature=3.0)
                chain.run(2, 20)
        first.run(0, 0)
        counted.append(first.tears)
        true.append(pieces(first, parts.terrain.masses) - 1)
    assert counted == true
    assert (0, 1) in pairwise(true)
