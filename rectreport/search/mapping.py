"""An arrangement by annealing, for any map or graph."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.errors import InputError
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.search.annealer import anneal
from rectreport.search.fillers import rounded, values_digest
from rectreport.search.grid import on_grid, with_strips
from rectreport.search.kernel.records import LANES
from rectreport.search.terrain import survey
from rectreport.search.tuner import Tuner
from rectreport.search.weights import weights_for

Floats = NDArray[np.float64]

SMALLEST_AREA = 1e-8
STRIP_AREA = 1e-3
MOST_REGIONS = 8000


def annealed_arrangement(project: Project, progress: Callable[[float], None]) -> Arrangement:
    if (count := len(project.geography.regions)) > MOST_REGIONS:
        raise InputError(
            f"{project.path or 'the project'}: the search takes at most {MOST_REGIONS:,} regions, "
            f"not {count:,}. Use `merge` or `include` to draw fewer."
        )
    options, weights = project.layout, weights_for(project)
    terrain = survey(project, weights)
    areas = np.maximum([panel_areas(panel) for panel in project.panels], SMALLEST_AREA)
    lanes = areas[_most_unlike(areas, LANES)]
    chain = anneal(terrain, lanes, weights, options, progress)
    if options.guarantee == "universal" and chain.kinks and not options.sea:
        chain = anneal(terrain, lanes, weights, options, progress, always_one_sided=True)
    sketch = chain.sketch()
    aspect = options.aspect or round(chain.aspect, 3)
    sea = sketch.boxes[:, len(terrain) :]
    fillers = np.maximum((sea[..., 2:] - sea[..., :2]).prod(axis=2), SMALLEST_AREA)
    layout = Layout.from_sides(sketch.sides)
    drawn = realise(layout, np.hstack([lanes, fillers]), aspect=aspect, tolerance=1e-3)
    layout = on_grid(layout, (drawn / drawn.max(axis=(1, 2), keepdims=True)).mean(axis=0))
    if options.guarantee == "universal" and not layout.is_one_sided:
        layout = with_strips(layout)
        strips = len(layout) - len(sketch.sides)
        fillers = np.hstack([fillers, np.full((LANES, strips), STRIP_AREA)])
    tunings = []
    if fillers.size:
        tuner = Tuner(layout, aspect, terrain, weights)
        for panel, its_areas in zip(project.panels, areas, strict=True):
            nearness = 1 / (_unlikeness(lanes, its_areas) + 1e-12)
            start = np.exp(np.average(np.log(fillers), axis=0, weights=nearness))
            tuned = rounded(tuner.tune(its_areas, start))
            tunings.append(Tuning(panel.id, values_digest(project, panel), tuned))
    return Arrangement(layout, options.guarantee, aspect, tuple(tunings))


def _unlikeness(panels: Floats, areas: Floats) -> Floats:
    return np.asarray((np.log(panels / areas) ** 2).mean(axis=1))


def _most_unlike(areas: Floats, count: int) -> list[int]:
    """`count` panels that span the rest, with repeats if there are too few."""
    chosen = [int(_unlikeness(areas, np.exp(np.log(areas).mean(axis=0))).argmax())]
    distance = _unlikeness(areas, areas[chosen[0]])
    while len(chosen) < count and distance.max() > 0:
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, _unlikeness(areas, areas[chosen[-1]]))
    return (chosen * count)[:count]
