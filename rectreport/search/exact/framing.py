"""The frame for a layout that has no fillers."""

import numpy as np

from rectreport.core.errors import PrecisionError
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas

ASPECTS = (0.8, 2.0)


def best_aspect(project: Project, layout: Layout) -> float:
    """The project's own, or the one within reason that makes the rectangles most nearly square."""
    if project.layout.aspect:
        return project.layout.aspect
    try:
        boxes = realise(
            layout, [panel_areas(panel) for panel in project.panels[:4]], tolerance=1e-2
        )
    except PrecisionError:
        return 1.0
    extents = boxes[..., 2:] - boxes[..., :2]
    tallness = np.exp(np.log(extents[..., 1] / extents[..., 0]).mean())
    return round(float(np.clip(tallness, *ASPECTS)), 3)
