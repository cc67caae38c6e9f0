"""Drawing a panel whose values are perimeters."""

import numpy as np
from numpy.typing import NDArray

from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Panel, Project


def realise_perimeter_panel(project: Project, arrangement: Arrangement, panel: Panel) -> NDArray[np.float64]:
    raise NotImplementedError
