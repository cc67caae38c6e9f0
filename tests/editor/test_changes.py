"""Drags on random maps, judged from coordinates alone."""

import numpy as np
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from rectreport.editor import changes
from rectreport.editor.steps import Step
from rectreport.pipeline.lock.use import Settled
from rectreport.search import Drag
from tests import oracle
from tests.search.repair.random_maps import first_layout, maps, panels_of, project_of, regions


@settings(max_examples=20, phases=[Phase.generate])
@given(maps, regions, regions, st.sampled_from([0, 1]))
def test_a_region_dropped_on_another_lands_there_and_all_stays_exact(case, region, host, panel):
    memory, before = first_layout(case)
    then = oracle.centres(before[panel])
    by = then[host] - then[region]
    project = project_of(case)
    now = Step.first(Settled(project, project, memory, is_new=True))
    repair = changes.moved(now, Drag((region,), panel, np.array([by.real, by.imag])))
    after = panels_of(repair.cartogram)
    mean_side = len(then) ** -0.5
    for old, new in zip(before, after, strict=True):
        assert abs(oracle.centres(new)[region] - oracle.centres(old)[host]) < 1.2 * mean_side
        kept, moves = oracle.drift({id: old[id] for id in old.keys() - {region}}, new)
        assert kept >= (0.6 if case[2] else 0.35) and np.median(moves) < 0.7 * mean_side
