"""Closing the gaps that absent regions leave in a layout, with NumPy alone."""

from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.errors import LayoutError
from rectreport.core.layouts.layout import Layout
from rectreport.objective.places import tears_in
from rectreport.objective.prices import PRICE_UNIT, contact_prices
from rectreport.objective.terrain import Terrain


class Gaps:
    def __init__(self, terrain: Terrain, one_sided: bool) -> None:
        self._terrain, self._one_sided = terrain, one_sided
        self._prices = contact_prices(terrain)

    def judge(self, layout: Layout, boxes: Floats | None = None) -> tuple[int, float]:
        """The tears, and roughly what the kernel would charge for the contacts."""
        regions, contacts = len(self._terrain), layout.contacts(boxes)
        first, second, axis = contacts.T
        first, second = np.minimum(first, regions), np.minimum(second, regions)
        # A side counts once, however many fillers it meets.
        cells = np.unique((first * (regions + 1) + second) * 2 + axis)
        cost = PRICE_UNIT * self._prices.ravel()[cells].sum()
        return tears_in(contacts, self._terrain.masses), float(cost)

    def closed(self, layout: Layout, gaps: Iterable[Hashable]) -> Layout:
        """Without those of the fillers named in `gaps` that the map is better without.

        While land is torn, any other filler may go too.
        """
        verdict, gaps = self.judge(layout), set(gaps)
        is_changing = bool(gaps)
        while is_changing:
            is_changing = False
            for name in layout.names[len(self._terrain) :]:
                if name not in gaps and not verdict[0]:
                    continue
                for smaller in _collapses(layout, layout.names.index(name)):
                    if self._one_sided and not smaller.is_one_sided:
                        continue
                    new = self.judge(smaller)
                    if new <= verdict and (name in gaps or new[0] < verdict[0]):
                        layout, verdict, is_changing = smaller, new, True
        return layout


def _collapses(layout: Layout, rect: int) -> Iterator[Layout]:
    """Each way for the rectangles along one whole side of `rect` to spread over it."""
    sides = layout.numbering.sides
    names = layout.names[:rect] + layout.names[rect + 1 :]
    for side in range(4):
        wall = sides[rect, side]
        if wall in layout.numbering.frame or (sides[:, side] == wall).sum() > 1:
            continue
        boxes = layout.boxes.copy()
        boxes[sides[:, side ^ 2] == wall, side ^ 2] = boxes[rect, side ^ 2]
        try:
            yield Layout.from_rectangles(np.delete(boxes, rect, axis=0), names)
        except LayoutError:  # four rectangles would meet
            continue
