"""The figures that follow from a what-if's panel, for the browser to work out again.

templates/script/what-if/figures.js does that.
"""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from rectreport.model.figures import Bound, adds_up, panels_in
from rectreport.model.formula import OF_A_REGION, OF_THE_MAP
from rectreport.model.project import Panel
from rectreport.render.html.table import Fact
from rectreport.render.scene.measures import Measure
from rectreport.render.scene.quoting import Slot
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View


def derived_figures(scene: Scene, view: View, facts: Sequence[Fact]) -> dict[str, Any]:
    """Empty if there is nothing to keep true but the sizes and the winners."""
    look, quoter, shading = scene.project.presentation, scene.style.quoter, scene.style.shading
    listed = _Listed(scene, view.panel)
    found: dict[str, Any] = {}
    if shading and shading.scale and (figure := listed.place_of(shading.measure)) is not None:
        found["colour"] = {"figure": figure, **asdict(shading.scale)}
    if look.label_value is not None:
        is_lead = look.label_value == "colour" and bool(look.colour.leads)
        found["label"] = {"figure": listed.place_of(quoter.labelled), "isLead": is_lead}
    if look.tooltip:
        pieces = quoter.pieces(look.tooltip, look.open, OF_A_REGION)
        found["tooltip"] = [
            it if isinstance(it, str) else listed.slot(it) | {"texts": quoter.column(it, look.open)}
            for it in pieces
        ]
    elif changing := {
        place: {"figure": figure, "isRanked": fact.is_ranked}
        for place, fact in enumerate(facts)
        if (figure := listed.place_of(fact.measure)) is not None or fact.is_part
    }:
        found["facts"] = changing
    texts = (look.title, look.description, look.notes, look.source)
    slots = (it for text in texts for it in quoter.pieces(text, look.open, OF_THE_MAP))
    if quoted := {it.text: listed.slot(it)["figure"] for it in slots if isinstance(it, Slot)}:
        found["quoted"] = quoted
    if view.panel.formula and not view.panel.adds_up:
        found["isRate"] = True
    words = {word: scene.style.words.table[word] for word in ("total", "overall", "labelled")}
    return found and found | {"figures": listed.figures, "words": words}


class _Listed:
    """The measures that depend on one panel."""

    def __init__(self, scene: Scene, panel: Panel) -> None:
        self._panel, self._place = panel, scene.project.presentation.open
        self._parts = {f"{panel.id}.{part.column}": k for k, part in enumerate(panel.parts)}
        self._places: dict[Measure, int | None] = {}
        self.figures: list[dict[str, Any]] = []

    def slot(self, slot: Slot) -> dict[str, Any]:
        return {"figure": self.place_of(slot.measure), "word": slot.word}

    def place_of(self, measure: Measure | None) -> int | None:
        if measure and measure not in self._places:
            bound, self._places[measure] = measure.bounds(self._panel)[self._place], None
            if any(it and it.id in (self._panel.id, *self._parts) for it in panels_in(bound)):
                self._places[measure] = len(self.figures)
                self.figures.append(
                    {
                        "tree": self._tree(bound),
                        "style": measure.numerals.outline(),
                        "title": measure.title,
                        "unit": measure.numerals.unit_after("") * bool(measure.name),
                        "hasWhole": measure.has_whole(self._place),
                        "addsUp": adds_up(bound),
                    }
                )
        return self._places[measure] if measure else None

    def _tree(self, bound: Bound) -> list[Any]:
        kind, *operands = bound
        if kind != "values":
            return [kind, *(operands if kind == "number" else map(self._tree, operands))]
        if (panel := operands[0]) is None:
            return ["number", None]
        own = "size" if panel.id == self._panel.id else self._parts.get(panel.id)
        others = panel.elsewhere.figures if panel.elsewhere else ()
        return ["values", [*panel.figures, *others], own, panel.adds_up]
