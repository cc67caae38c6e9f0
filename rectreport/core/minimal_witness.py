"""Cutting a witness down to size."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Part = TypeVar("Part")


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
