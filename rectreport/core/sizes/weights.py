"""Numbers for the rectangles of a layout, as callers may give them."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rectreport.common.arrays import Floats
from rectreport.common.phrases import listing

Weights = ArrayLike | Mapping[Any, float] | Sequence[Mapping[Any, float]]


def weight_array(names: Sequence[Hashable], weights: Weights, *, blanks: bool = False) -> Floats:
    """One number for each name, or a row of them for each panel. `blanks` allows NaN."""
    if isinstance(weights, Mapping):
        if absent := [] if blanks else [name for name in names if name not in weights]:
            raise ValueError(f"There is no number for {listing(absent)}.")
        if unknown := set(weights) - set(names):
            raise ValueError(f"There is no rectangle called {listing(unknown)}.")
        weights = [weights.get(name, np.nan) for name in names]
    elif isinstance(weights, Sequence) and weights and isinstance(weights[0], Mapping):
        weights = [weight_array(names, panel, blanks=blanks) for panel in weights]
    values = np.asarray(weights, dtype=np.float64)
    if values.ndim not in (1, 2) or values.shape[-1] != len(names) or not values.size:
        raise ValueError(f"Give {len(names)} numbers, or rows of that many; not {values.shape}.")
    sound = (np.isfinite(values) & (values > 0)) | (np.isnan(values) & blanks)
    if not sound.all():
        place = tuple(np.argwhere(~sound)[0])
        raise ValueError(f"{names[place[-1]]} has {values[place]}; sizes are positive and finite.")
    return values
