"""Reaching a chain's tables from the one pointer that every kernel is passed.

Passing the arrays themselves would copy dozens of words at each call. `Chain` owns the arrays and
writes their addresses into the record. Run as plain Python, the record holds the arrays instead.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import from_dtype
from numba.core import types
from numba.extending import lower_builtin, type_callable

from rectreport.search.annealing.kernel import records
from rectreport.search.annealing.kernel.compiling import kernel
from rectreport.search.annealing.kernel.lanes import Lanes, load
from rectreport.search.annealing.kernel.records import Record


def _table(field: str, row_type: np.dtype[Any]) -> Callable[[Record, int], Record]:
    row = from_dtype(row_type)
    offset = records.CHAIN.fields[field][1]  # type: ignore[index]

    def row_at(chain: Record, index: int) -> Record:
        if index < 0:
            raise IndexError(f"row {index} of {field}")
        return getattr(chain, field)[index]

    @type_callable(row_at)
    def _type(_context: Any) -> Any:
        return lambda chain, index: row

    @lower_builtin(row_at, types.Record, types.Integer)
    def _lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = context.get_value_type(row)
        byte = builder.bitcast(values[0], context.get_value_type(types.voidptr))
        where = builder.gep(byte, [context.get_constant(types.int64, offset)])
        index = context.cast(builder, values[1], signature.args[1], types.int64)
        return builder.gep(builder.load(builder.bitcast(where, pointer.as_pointer())), [index])

    return row_at


rect_at = _table("rects", records.RECT)
segment_at = _table("segments", records.SEGMENT)
saved_segment_at = _table("saved_segments", records.SEGMENT)
border_at = _table("borders", records.BORDER)
price_at = _table("prices", records.PRICE)
site_at = _table("sites", records.REGION)
queue_at = _table("queue", records.REGION)


@kernel
def side_at(chain: Record, rect: Record, side: int) -> Lanes:
    """The coordinate of one side of a rectangle."""
    return load(segment_at(chain, rect.side[side]).at, 0)


@kernel
def flank_of(side: int) -> int:
    """The flank that a rectangle is on, of the segment at its `side`."""
    return 1 - (side >> 1)


@kernel
def chance(chain: Record) -> float:
    """A uniform number in [0, 1), from a 64-bit linear congruential generator's top bits."""
    chain.random = chain.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(chain.random >> np.uint64(11)) * 2.0**-53


@kernel
def pick(chain: Record, choices: int) -> int:
    return int(chance(chain) * choices)
