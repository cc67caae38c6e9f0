"""Telling which texts are times, and putting them in order."""

from rectreport.inputs.tables.times.moments import (
    are_times,
    in_order,
    is_time,
    moment,
    same_time,
    split_at_time,
    times_among,
)
from rectreport.inputs.tables.times.words import TIME_HEADING

__all__ = [
    "TIME_HEADING",
    "are_times",
    "in_order",
    "is_time",
    "moment",
    "same_time",
    "split_at_time",
    "times_among",
]
