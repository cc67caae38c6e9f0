"""Rounding as a spreadsheet does it, with halves going up."""

from decimal import ROUND_HALF_UP, Context


def significant(value: float, figures: int) -> float:
    return float(Context(max(figures, 1), ROUND_HALF_UP).create_decimal(f"{value:.15g}"))
