"""Refusals, each with the evidence for it."""

from collections.abc import Hashable, Iterable
from typing import Literal

Fault = Literal["disconnected", "kuratowski", "separating-triangle", "face", "corners"]


class LayoutError(ValueError):
    """The rectangles are not a rectangular layout."""


class NotProperError(ValueError):
    """The graph has no rectangular dual. `vertices` and `edges` are the witness of `kind`."""

    def __init__(
        self,
        message: str,
        kind: Fault = "disconnected",
        vertices: Iterable[Hashable] = (),
        edges: Iterable[tuple[Hashable, Hashable]] = (),
    ) -> None:
        super().__init__(message)
        self.kind, self.vertices, self.edges = kind, tuple(vertices), tuple(edges)


class ImpossibleError(ValueError):
    """No drawing has these perimeters. Those of `regions` alone already conflict."""

    def __init__(self, message: str, regions: Iterable[Hashable] = ()) -> None:
        super().__init__(message)
        self.regions = tuple(regions)


class PrecisionError(ArithmeticError):
    """Floating point cannot hold the drawing. `error` is the relative error reached."""

    def __init__(self, message: str, error: float = float("inf")) -> None:
        super().__init__(message)
        self.error = error


class BudgetError(RuntimeError):
    """A search stopped early, which says nothing about whether a solution exists."""
