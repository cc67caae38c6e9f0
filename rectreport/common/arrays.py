"""Short names for the kinds of NumPy array that the project passes around, and a helper."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def weighted_quantile(values: Floats, weights: Floats, share: float) -> float:
    """As `np.quantile` gives with `weights`, which needs NumPy 2."""
    order = np.argsort(values)
    return float(values[order[np.searchsorted(weights[order].cumsum(), share * weights.sum())]])
