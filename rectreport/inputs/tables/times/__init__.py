"""Telling which texts are times, and putting them in order."""

from rectreport.inputs.tables.times.moments import are_times, in_order, is_time, moment, same_time

__all__ = ["are_times", "in_order", "is_time", "moment", "same_time"]
