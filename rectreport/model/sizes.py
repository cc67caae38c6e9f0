"""From a panel's values to the sizes that are drawn."""

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.project import Panel

PLACEHOLDER_OF_MEDIAN = 0.1
PLACEHOLDERS_AT_MOST = 0.05


def panel_areas(panel: Panel) -> Floats:
    """Each region's share of the land, with a small placeholder for zero and missing values."""
    values = np.array([value or 0.0 for value in panel.values], dtype=np.float64)
    values /= values.max()
    blank = values <= 0
    if blank.any():
        typical = PLACEHOLDER_OF_MEDIAN * np.median(values[~blank])
        values[blank] = min(typical, PLACEHOLDERS_AT_MOST * values.sum() / blank.sum())
    if panel.measure == "perimeter":
        values **= 2
    return values / values.sum()
