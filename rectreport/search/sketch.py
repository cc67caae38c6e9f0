"""Rectangles for a project that draws each region as one tile, made at once from the tiles.

Nobody sees them, but the lock and `layout.json` have a box for every region. They fill their
frame, since with no sea there is nothing to tune for new numbers.
"""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.objective.guide import aspect_of
from rectreport.realising.panels import realise_project
from rectreport.realising.ranked_walls import on_grid
from rectreport.search.annealing.first_layout import first_sketch

LONGEST_FRAME = 10


def sketched(project: Project, middles: Floats) -> Cartogram:
    """`middles` has each region's place, in tiles."""
    options, count = project.layout, len(middles)
    boxes = np.hstack([middles - 0.5, middles + 0.5]) / np.sqrt(count)
    aspect = options.aspect or float(np.clip(aspect_of(boxes), 1 / LONGEST_FRAME, LONGEST_FRAME))
    sketch = first_sketch(
        boxes[None],
        panel_areas(project.panels[0])[None],
        (aspect, aspect),
        sea=False,
        one_sided=options.guarantee == "universal",
    )
    arrangement = Arrangement(
        on_grid(sketch.layout, sketch.layout.boxes),
        options.guarantee,
        round(aspect, 3),
        regions=tuple(project.geography.index),
        is_sketch=True,
    )
    return realise_project(project, arrangement)
