"""The shares into which a panel's regions are divided, and their colours."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rectreport.colour.colours import WHITE, ink_on, luminance, mix
from rectreport.model.project import Panel
from rectreport.render.text.escaping import one_line

DARK_REMAINDER, LIGHT_REMAINDER = "#6f747b", "#cfd2d6"
TIE = "#e3d9bf"
"""On a true map, for a region in which two parts are the largest."""
MIXED = "mixed"
"""Under a label, light and dark parts, on which no one ink can be read."""
PALER = 0.5


@dataclass(frozen=True)
class Share:
    """One part, or the remainder, in every region."""

    label: str
    fill: str
    values: Sequence[float | None]
    fractions: list[float]
    fills: list[str]
    """Paler where the region's category is another of the parts."""


def shares_of(
    panel: Panel,
    colours: Mapping[str, str],
    leading: Sequence[str] | None,
    other: str | None,
    other_fill: str | None = None,
) -> list[Share]:
    """`leading` is each region's category colour, and `other` the label of any remainder."""
    if not panel.parts:
        return []
    named: list[tuple[str, str, Sequence[float | None]]] = [
        (one_line(part.label), colours[part.label], part.values) for part in panel.parts
    ]
    fills = [fill for _, fill, _ in named]
    if other is not None:
        # One ink should do for a label that lies across all the parts.
        grey = DARK_REMAINDER if ink_on(fills[0]) == WHITE and not leading else LIGHT_REMAINDER
        named.append((other, other_fill or grey, panel.remainders))
    # Rounded parts can add up to a little more than their whole.
    wholes = [
        whole and max(whole, math.fsum(filter(None, parts)))
        for whole, *parts in zip(panel.values, *(it.values for it in panel.parts), strict=True)
    ]
    return [
        Share(
            label,
            fill,
            values,
            [(v or 0) / whole if whole else 0 for v, whole in zip(values, wholes, strict=True)],
            [
                paler(fill) if lead in fills and fill in fills and lead != fill else fill
                for lead in leading or [fill] * len(values)
            ],
        )
        for label, fill, values in named
    ]


def largest_fill(shares: Sequence[Share], region: int, parts: int) -> str:
    """Only the first `parts` can tie. The remainder is nobody's."""
    most = max(share.fractions[region] for share in shares)
    fills = [share.fill for share in shares[:parts] if share.fractions[region] == most]
    return TIE if most and len(fills) > 1 else [*fills, shares[-1].fill][0]


def ground_of(shares: Sequence[Share], region: int) -> str:
    """The darkest of the region's parts, or MIXED. Nothing if it has none."""
    fills = [share.fills[region] for share in shares if share.fractions[region]]
    if len({ink_on(fill) == WHITE for fill in fills}) > 1:
        return MIXED
    return min(fills, key=luminance, default="")


def paler(fill: str) -> str:
    return mix(fill, WHITE, PALER)
