"""An arrangement by annealing, for any map or graph."""

import numpy as np

from rectreport.common.arrays import Floats, Ints
from rectreport.common.feedback import Feedback
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Project
from rectreport.model.sizes import ROUGHLY, SMALLEST_AREA, most_unlike, panel_areas, unlikeness
from rectreport.objective.guide import frame_aspects
from rectreport.objective.places import tears_in
from rectreport.objective.springs import springs_for
from rectreport.objective.terrain import Terrain
from rectreport.realising.fillers import rounded, values_digest
from rectreport.realising.grid import on_grid, with_strips
from rectreport.realising.tuner import Tuner
from rectreport.search.annealing import schedule
from rectreport.search.annealing.annealer import Annealer
from rectreport.search.annealing.kernel.records import LANES
from rectreport.search.annealing.start import Sketch, first_sketch

STRIP_AREA = 1e-3
MOST_REGIONS = 8000


def annealed_arrangement(project: Project, terrain: Terrain, feedback: Feedback) -> Arrangement:
    if (count := len(project.geography.regions)) > MOST_REGIONS:
        raise InputError(
            f"{project.path or 'the project'}: the search takes at most {MOST_REGIONS:,} regions, "
            f"not {count:,}. Use `merge` or `include` to draw fewer."
        )
    options = project.layout
    areas = np.maximum([panel_areas(panel) for panel in project.panels], SMALLEST_AREA)
    chosen = most_unlike(areas, LANES)
    lanes = areas[chosen]
    guides = np.array([terrain.guide.boxes(lane) for lane in lanes])
    springs = [springs_for(terrain, lane) for lane in lanes]
    aspects, budget = frame_aspects(guides, options.aspect), schedule.BUDGETS[options.effort]
    annealer = Annealer(terrain, springs, aspects, options, feedback)
    start = first_sketch(guides, lanes, aspects, sea=options.sea, one_sided=False)
    chain = annealer.run(start, budget)
    if options.guarantee == "universal" and chain.kinks and not options.sea:
        start = first_sketch(guides, lanes, aspects, sea=False, one_sided=True)
        chain = annealer.run(start, budget, always_one_sided=True)
    aspect = options.aspect or round(chain.aspect, 3)
    one_sided = options.guarantee == "universal"
    layout, fillers = settled_on_grid(chain.sketch(), lanes, terrain.masses, aspect, one_sided)
    tunings = []
    if fillers.size:
        tuner = Tuner.for_fixed_layout(layout, aspect, terrain)
        for panel, its_areas in zip(project.panels, areas, strict=True):
            # Blending the lanes by likeness keeps the fillers smooth along a series.
            nearness = 1 / (unlikeness(lanes, its_areas) + 1e-12)
            blend = np.exp(np.average(np.log(fillers), axis=0, weights=nearness))
            tuned = rounded(tuner.tune(its_areas, blend))
            tunings.append(Tuning(panel.id, values_digest(project, panel), tuned))
    return Arrangement(layout, options.guarantee, aspect, tuple(tunings))


def settled_on_grid(
    sketch: Sketch, lanes: Floats, masses: Ints, aspect: float, one_sided: bool
) -> tuple[Layout, Floats]:
    """The layout as true areas draw it, and its fillers' areas in each lane."""
    sea = sketch.boxes[:, lanes.shape[1] :]
    fillers = np.maximum((sea[..., 2:] - sea[..., :2]).prod(axis=2), SMALLEST_AREA)
    layout = sketch.layout
    drawn = realise(layout, np.hstack([lanes, fillers]), aspect=aspect, tolerance=ROUGHLY)
    layout = on_grid(layout, (drawn / drawn.max(axis=(1, 2), keepdims=True)).mean(axis=0))
    if tears_in(layout.contacts(), masses):
        # True areas can slide apart the one contact that a peninsula hangs by. The tuner pulls
        # it back only if the layout still has it.
        layout = min(layout, _as_searched(sketch), key=lambda it: tears_in(it.contacts(), masses))
    if one_sided and not layout.is_one_sided:
        layout = with_strips(layout)
        strips = np.full((LANES, len(layout) - len(sketch.layout)), STRIP_AREA)
        fillers = np.hstack([fillers, strips])
    return layout, fillers


def _as_searched(sketch: Sketch) -> Layout:
    """It is drawn again from its own areas, since springs may leave a thin filler inside out."""
    boxes = sketch.boxes.mean(axis=0)
    areas = np.maximum(np.maximum(boxes[:, 2:] - boxes[:, :2], 0).prod(axis=1), SMALLEST_AREA)
    return on_grid(sketch.layout, realise(sketch.layout, areas, tolerance=ROUGHLY))
