"""Repairs of random maps, judged from coordinates alone."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from rectreport import search
from rectreport.common.feedback import Feedback
from rectreport.model.rules import rules_of
from tests import oracle
from tests.search.repair.random_maps import (
    IDS,
    MAPS,
    first_layout,
    maps,
    panels_of,
    project_of,
    regions,
)


def repaired(project, memory):
    wish = search.Wish(new_rules=frozenset(rules_of(project.layout)))
    repair = search.repaired(project, memory, wish, Feedback(), promptly=True)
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
