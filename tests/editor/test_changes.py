"""Drags on random maps, judged from coordinates alone."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import rectreport
from rectreport.editor import changes
from rectreport.editor.history import EditStep
from rectreport.model.rules import Edits
from rectreport.pipeline.lock.use import Settled
from rectreport.realising.memory import Memory
from rectreport.search import Drag
from scripts.ready.measures import shapes_of, sizes_of
from tests import oracle
from tests.search.repair.random_maps import first_layout, maps, panels_of, project_of, regions


@settings(max_examples=20, phases=[Phase.generate])
@given(maps, regions, regions, st.sampled_from([0, 1]))
def test_a_region_dropped_on_another_lands_there_and_all_stays_exact(case, region, host, panel):
    memory, before = first_layout(case)
    then = oracle.centres(before[panel])
    by = then[host] - then[region]
    project = project_of(case)
    now = EditStep.first(Settled(project, project, memory, is_new=True))
    repair = changes.moved(now, Drag((region,), panel, np.array([by.real, by.imag])))
    after = panels_of(repair.cartogram)
    mean_side = len(then) ** -0.5
    for old, new in zip(before, after, strict=True):
        assert abs(oracle.centres(new)[region] - oracle.centres(old)[host]) < 1.2 * mean_side
        kept, moves = oracle.drift({id: old[id] for id in old.keys() - {region}}, new)
        assert kept >= (0.6 if case[2] else 0.35) and np.median(moves) < 0.7 * mean_side


@pytest.mark.parametrize(
    ("region", "by"), [("DE-BE", (-0.2, 0.2)), ("DE-BY", (0.3, 0.1)), ("DE-SL", (0.1, -0.3))]
)
def test_regions_far_from_a_drag_keep_their_shapes(region, by):
    shapes = shapes_of("germany")
    people = dict(zip(shapes.geography.index, sizes_of(shapes, "people").tolist(), strict=True))
    project = rectreport.make_project("germany", {"v": people})
    memory = Memory.of(project, rectreport.find_layout(project), Edits())
    now = EditStep.first(Settled(project, project, memory, is_new=True))
    before = now.boxes[0]
    after = now.then(changes.moved(now, Drag((region,), 0, np.array(by))), "", [region]).boxes[0]
    start = before[project.geography.index[region]]
    changed = [
        (old[2] - old[0]) / (new[2] - new[0])
        for old, new in zip(before, after, strict=True)
        if all(
            min(oracle.overlap(old, spot, axis) for axis in (0, 1)) < -0.1
            for spot in (start, start + np.tile(by, 2))
        )
    ]
    assert len(changed) >= 3 and np.abs(np.log(changed)).max() < np.log(1.25)
