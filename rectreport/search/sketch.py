"""Rectangles made at once, for a project that draws each region as one tile.

Nobody sees them, but the lock and `layout.json` have a box for every region. They fill their
frame, since with no sea there is nothing to tune for new numbers.
"""

from dataclasses import replace

import numpy as np

from rectreport.model.cartogram import Arrangement, Cartogram
from rectreport.model.project import Project
from rectreport.model.sizes import panel_areas
from rectreport.model.tiles import is_laid_directly
from rectreport.objective.guide import PAGE_ASPECTS
from rectreport.objective.places import places_of
from rectreport.realising.panels import realise_project
from rectreport.realising.ranked_walls import on_grid
from rectreport.search.annealing.first_layout import first_sketch


def needs_no_search(project: Project) -> bool:
    options = project.layout
    return is_laid_directly(project) and options.shapes == "rectangles" and not options.exact


def sketched(project: Project) -> Cartogram:
    options, places = project.layout, places_of(project, project.geography.border_indices)
    width, height = np.ptp(places, axis=0) + 1e-150
    aspect = options.aspect or round(float(np.clip(width / height, *PAGE_ASPECTS)), 3)
    half = max(width, height) / np.sqrt(4 * len(places))
    layout = first_sketch(
        np.hstack([places - half, places + half])[None],
        panel_areas(project.panels[0])[None],
        (aspect, aspect),
        sea=False,
        one_sided=options.guarantee == "universal",
    ).layout
    found = Arrangement(on_grid(layout, layout.boxes), options.guarantee, aspect, is_sketch=True)
    return realise_project(project, replace(found, regions=tuple(project.geography.index)))
