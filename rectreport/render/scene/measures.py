"""A figure as readers get it: its title, and its numbers in words for regions and groups."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rectreport.colour.values import Categories
from rectreport.model.figures import Bound, Figures, Numbers, figures_of, has_whole
from rectreport.model.formula import Tree
from rectreport.model.project import Panel, Project
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import Language
from rectreport.render.text.numerals import Numerals

LACKS = "*"


@dataclass(frozen=True, eq=False)
class Measure:
    title: str
    numerals: Numerals
    figures: Figures
    bounds: Callable[[Panel | None], Sequence[Bound]]
    """For each drawn panel. What it is given is as for `Figures.bound`."""
    name: str = ""
    """The dataset's id, if it is no more than that."""

    def bound(self, place: int) -> Bound:
        return self._bounds[place]

    def row(self, place: int) -> Numbers:
        return self._rows[place]

    @cached_property
    def _bounds(self) -> Sequence[Bound]:
        return self.bounds(None)

    @cached_property
    def _rows(self) -> list[Numbers]:
        return list(map(self.figures.row, self._bounds))

    def texts(self, place: int) -> list[str]:
        """In full, and empty for a region that has no figure."""
        return ["" if it is None else self.numerals.full(it) for it in self.row(place)]

    def has_whole(self, place: int) -> bool:
        return has_whole(self.bound(place))

    def whole(self, place: int, members: Sequence[int] | None = None) -> float | None:
        is_known = self.has_whole(place)
        return self.figures.whole(self.bound(place), members).value if is_known else None

    def overall(self, place: int) -> str:
        """With a mark if some regions lack what it needs."""
        if (whole := self.whole(place)) is None:
            return ""
        mark = LACKS * bool(self.figures.whole(self.bound(place)).lacking)
        return self.numerals.with_unit(self.numerals.total(whole)) + mark


def measure_of(
    project: Project,
    tree: Tree,
    pattern: str | None,
    known: Mapping[str, Numerals],
    language: Language,
) -> Measure:
    """`known` has each dataset's numerals. A dataset on its own is written as it is elsewhere."""
    figures = figures_of(project)

    def bounds(given: Panel | None) -> list[Bound]:
        return [figures.bound(tree, panel.step, given) for panel in project.panels]

    own = figures.series(tree[1])[-1] if tree[0] == "id" else None
    if own and not pattern:
        numerals = known[own.dataset]
    else:
        numbers = (number for bound in bounds(None) for number in figures.row(bound))
        numerals = Numerals(language, numbers, own.unit if own else "", pattern, is_derived=True)
    title = one_line(own.title if own else "")
    return Measure(title, numerals, figures, bounds, tree[1] if own else "")


def ranks_of(values: Numbers | Categories) -> list[int]:
    """From 1, for the largest or the first in the alphabet. A blank has 0."""
    if any(isinstance(value, str) for value in values):
        names = sorted({str(value) for value in values if value}, key=str.casefold)
        places = {name: place for place, name in enumerate(names, 1)}
        return [places[str(value)] if value else 0 for value in values]
    numbers = [None if value is None else float(value) for value in values]
    known = sorted(number for number in numbers if number is not None)
    return [0 if n is None else len(known) - bisect_right(known, n) + 1 for n in numbers]
