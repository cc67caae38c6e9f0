"""Drawing a panel whose values are perimeters."""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing
from rectreport.core.errors import ImpossibleError, PrecisionError
from rectreport.errors import NoLayoutError
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Panel, Project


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
