"""The same room for each of several panels: a row of a grid, a series' files, or a morph."""

from collections.abc import Sequence

from rectreport.common.paths import number
from rectreport.render.scene.views import View
from rectreport.render.svg import typeset
from rectreport.render.svg.drawing import Pen
from rectreport.render.svg.elements import Element

CAPTION_GAP = 12


class Stage:
    def __init__(
        self, pen: Pen, views: Sequence[View], width: float = 0, *, bare: bool = False
    ) -> None:
        """The map is centred in any greater `width`.

        `bare` gives an estimate, without the words on the picture, which take long to place.
        """
        self.pen, self.views, self.width = pen, views, width or pen.width
        said = {view: pen.series.captioned(view) if pen.series else view for view in views}
        self._captions = {view: typeset.caption(pen, said[view], self.width) for view in views}
        self._notes = {view: typeset.notes(pen, view, self.width) for view in views}
        self._said = {view: typeset.narration(pen, view, self.width) for view in views}
        if bare:
            rows = [[edge * pen.zoom for edge in view.land_rows] for view in views]
        else:
            rows = [[pen.overlay(view).top, pen.overlay(view).bottom] for view in views]
        rows = [[edge * pen.magnification for edge in row] for row in rows]
        above = max(caption.height for caption in self._captions.values()) + CAPTION_GAP
        self._shift = above - min(top for top, _ in rows)
        self._foot = self._shift + max(bottom for _, bottom in rows)
        self._end = self._foot + max(notes.height for notes in self._notes.values())
        self.height = self._end + max(said.height for said in self._said.values())

    def words(self, view: View, name: str) -> list[Element]:
        below = [self._notes[view].at(0, self._foot, f"{name}-notes")] * bool(view.notes)
        below += [self._said[view].at(0, self._end, f"{name}-text")] * bool(view.narration)
        return [self._captions[view].at(0, 0, f"{name}-caption"), *below]

    def picture(self, elements: Sequence[Element], name: str) -> Element:
        scale = self.pen.magnification
        if scale != 1:
            elements = [Element("g", elements, transform=f"scale({number(scale, 5)})")]
        return shifted(elements, (self.width - self.pen.width * scale) / 2, self._shift, name)

    def level(self, y: float) -> float:
        """How far down the stage this height of the canvas lies."""
        return self._shift + y * self.pen.zoom * self.pen.magnification

    def panel(self, view: View, name: str) -> list[Element]:
        return [*self.words(view, name), self.picture(self.pen.panel(view, name), f"{name}-map")]


def shifted(elements: Sequence[Element], x: float, y: float, name: str) -> Element:
    return Element("g", elements, id=name, transform=f"translate({number(x)} {number(y)})")
