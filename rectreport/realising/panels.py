"""Drawing a project's panels on its layout."""

from dataclasses import replace

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.core.areas import realise
from rectreport.core.errors import ImpossibleError, PrecisionError
from rectreport.errors import InputError, NoLayoutError
from rectreport.model.cartogram import Arrangement, Cartogram, Realisation, all_areas
from rectreport.model.project import Panel, Project
from rectreport.model.sizes import panel_areas
from rectreport.realising.fillers import tunings_for
from rectreport.realising.judging import fidelity_of
from rectreport.realising.ranked_walls import on_grid
from rectreport.shapes.rectangles import Rectangles

FRAME_WIDTH = 1000.0
TOLERANCE = 1e-7


def realise_project(project: Project, arrangement: Arrangement) -> Cartogram:
    ids = tuple(region.id for region in project.geography.regions)
    if arrangement.regions not in ((), ids):
        raise InputError(
            "This layout was found for other regions, or for these in another order. "
            "Call find_layout on this project."
        )
    fillers = [tuning.fillers for tuning in tunings_for(project, arrangement)]
    realisations = tuple(
        _realise_panel(project, arrangement, panel, fillers[k] if fillers else ())
        for k, panel in enumerate(project.panels)
    )
    return as_rectangles(project, arrangement, realisations)


def as_rectangles(
    project: Project, arrangement: Arrangement, realisations: tuple[Realisation, ...]
) -> Cartogram:
    layout, count = arrangement.layout, len(project.geography.regions)
    shapes = tuple(Rectangles.of(layout, it.panel, it.boxes, count) for it in realisations)
    if arrangement.pieces is not None:
        from rectreport.shapes.notched import Notched

        shapes = Notched.of_panels(shapes, arrangement.pieces)
    return Cartogram(project, arrangement, realisations, shapes, fidelity_of(project, shapes))


def drawn_for_a_lock(project: Project, found: Arrangement) -> Cartogram:
    """The panels realised, with an arrangement that has all that a lock stores."""
    ids = tuple(region.id for region in project.geography.regions)
    found = replace(found, layout=on_grid(found.layout, found.layout.boxes), regions=ids)
    drawn = realise_project(project, found)
    found = replace(found, held=drawn.fidelity.holding, elongation=round(elongation(drawn), 3))
    return replace(drawn, arrangement=found)


def elongation(cartogram: Cartogram) -> float:
    """The geometric mean of the regions' long side over short side, in the worst panel."""
    boxes = np.array([shapes.rooms for shapes in cartogram.shapes])
    extents = boxes[..., 2:] - boxes[..., :2]
    return float(np.exp(np.abs(np.log(extents[..., 0] / extents[..., 1])).mean(axis=1).max()))


def _realise_panel(
    project: Project, arrangement: Arrangement, panel: Panel, fillers: tuple[float, ...]
) -> Realisation:
    try:
        if panel.measure == "perimeter":
            boxes = realise_perimeter_panel(project, arrangement, panel)
            boxes *= FRAME_WIDTH / boxes[:, 2].max()
        else:
            areas = all_areas(arrangement, panel_areas(panel), np.array(fillers))
            boxes = realise(arrangement.layout, areas, aspect=arrangement.aspect)
            frame = FRAME_WIDTH / np.array([1.0, arrangement.aspect])
            boxes = boxes / np.tile(boxes[:, 2:].max(axis=0), 2) * np.tile(frame, 2)
        if not (error := _size_error(panel, boxes, arrangement.pieces or ())) <= TOLERANCE:
            raise PrecisionError(f"Rounding leaves a relative error of {error:.1e}.")
    except (PrecisionError, ValueError) as fault:
        known = [value for value in panel.sizes if value]
        raise InputError(
            f"{project.path or 'the project'}: panel {panel.id}, with values from "
            f"{min(known):g} to {max(known):g}, cannot be drawn exactly. {fault} "
            "Leave out or merge the smallest regions."
        ) from fault
    return Realisation(panel, boxes, error)


def _size_error(panel: Panel, boxes: Floats, pieces: tuple[int, ...]) -> float:
    values = np.array([value or 0.0 for value in panel.sizes])
    known = np.flatnonzero(values)
    owners = [*range(len(values)), *pieces]
    extents = boxes[: len(owners), 2:] - boxes[: len(owners), :2]
    sizes = extents.sum(axis=1) if panel.measure == "perimeter" else extents.prod(axis=1)
    drawn = np.bincount(owners, sizes)[known]
    scales = drawn / (values[known] / values.max())
    return float(np.abs(scales / np.median(scales) - 1).max())


def wanted_perimeters(panel: Panel, rectangles: int) -> Floats:
    """Fillers and regions without a value are left free."""
    wanted = np.full(rectangles, np.nan)
    wanted[: len(panel.values)] = [value or np.nan for value in panel.values]
    return wanted


def realise_perimeter_panel(project: Project, arrangement: Arrangement, panel: Panel) -> Floats:
    """With the layout's own contacts if it can be done, and else with any."""
    from rectreport.core.perimeters import can_have_perimeters, realise_perimeters

    layout = arrangement.layout
    wanted = wanted_perimeters(panel, len(layout))
    try:
        equivalent = project.layout.exact or can_have_perimeters(layout, wanted)
    except PrecisionError:
        equivalent = False
    try:
        return realise_perimeters(layout, wanted, aspect=arrangement.aspect, equivalent=equivalent)
    except ImpossibleError as error:
        regions = project.geography.regions
        names = [regions[layout.names.index(name)].name for name in error.regions]
        raise NoLayoutError(
            f"{project.path or 'the project'}: panel {panel.id} is impossible on this layout: the "
            f"perimeters of {listing(names, most=12)} conflict. Unlike areas, not all perimeters "
            "can be drawn. Change one of these values, or try --relayout with another --seed."
        ) from error
