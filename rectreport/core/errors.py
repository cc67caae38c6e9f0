"""Refusals, each with the evidence for it, and cutting that evidence down to size."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Literal, TypeVar

Fault = Literal["disconnected", "kuratowski", "separating-triangle", "face", "corners"]

Part = TypeVar("Part")


class LayoutError(ValueError):
    """The rectangles leave a gap, overlap, or meet four at a point.

    In the paper: section 2 defines a layout.

    Examples:
        >>> core.Layout.from_rectangles([(0, 0, 1, 1), (2, 0, 3, 1)])
        Traceback (most recent call last):
        rectreport.core.errors.LayoutError: ...
    """


class NotProperError(ValueError):
    """The graph has no rectangular dual. In the paper: section 2 defines a proper graph.

    Args:
        message: The reason, in words.
        kind: `disconnected`, `kuratowski`, `separating-triangle`, `face` or `corners`.
        vertices: The vertices of a part of the graph that shows the fault.
        edges: That part's edges.

    Examples:
        >>> try:
        ...     core.check_proper(nx.cycle_graph(5))
        ... except core.NotProperError as error:
        ...     print(error.kind, sorted(error.vertices))
        face [0, 1, 2, 3, 4]
    """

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
    """No drawing has these perimeters. In the paper: section 5 shows that this can happen.

    Args:
        message: The reason, in words.
        regions: Rectangles whose perimeters alone already conflict.

    Examples:
        >>> pair = core.Layout.from_rectangles({"a": (0, 0, 1, 1), "b": (1, 0, 2, 1)})
        >>> try:
        ...     core.realise_perimeters(pair, {"a": 1}, frame=(2, 1))
        ... except core.ImpossibleError as error:
        ...     print(error.regions)
        ('a',)
    """

    def __init__(self, message: str, regions: Iterable[Hashable] = ()) -> None:
        super().__init__(message)
        self.regions = tuple(regions)


class PrecisionError(ArithmeticError):
    """Floating point cannot hold the drawing, though it exists (Lemma 2 in the paper).

    Args:
        message: The reason, in words.
        error: The relative error that was reached.

    Examples:
        >>> pair = core.Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)])
        >>> core.realise(pair, [1, 1e-30])
        Traceback (most recent call last):
        rectreport.core.errors.PrecisionError: ...
    """

    def __init__(self, message: str, error: float = float("inf")) -> None:
        super().__init__(message)
        self.error = error


class BudgetError(RuntimeError):
    """A search stopped early, which says nothing about whether a solution exists.

    In the paper: Theorems 5 and 6 bound the searches, which can take exponential time.

    Examples:
        >>> core.find_one_sided_dual(nx.wheel_graph(7), method="extreme-sets", budget=1)
        Traceback (most recent call last):
        rectreport.core.errors.BudgetError: ...
    """


def shrink(parts: Sequence[Part], suffice: Callable[[list[Part]], bool]) -> list[Part]:
    """A sublist that suffices but has no part to spare, found by dropping ever smaller runs."""
    kept, run = list(parts), len(parts)
    while run > 1:
        run = (min(run, len(kept)) + 1) // 2 or 1
        start = 0
        while start < len(kept):
            rest = kept[:start] + kept[start + run :]
            if suffice(rest):
                kept = rest
            else:
                start += run
    return kept
