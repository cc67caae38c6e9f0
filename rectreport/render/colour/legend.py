"""What a colouring comes to: each region's fill, what it stands for, and the legend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

NO_COLOUR = "#c3c5c8"


@dataclass(frozen=True)
class Swatch:
    fill: str
    label: str
    kind: str = ""
    """`zero` or `missing`, for their outlines, or `changed`, for its hatching."""


@dataclass(frozen=True)
class Legend:
    title: str = ""
    steps: tuple[str, ...] = ()
    ticks: tuple[str, ...] = ()
    """The numbers between the steps."""
    swatches: tuple[Swatch, ...] = ()


@dataclass(frozen=True)
class Shading:
    fills: tuple[Sequence[str], ...]
    """For each panel, one for each region."""
    readings: tuple[Sequence[str], ...]
    """What each of those colours stands for."""
    legend: Legend
    categories: Mapping[str, Swatch] = field(default_factory=dict)
    """By their names in the data, in the legend's order."""
