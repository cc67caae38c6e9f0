"""Characters that the font lacks, for resvg, which would change the whole line's font for one.

A browser finds each missing character for itself, so the SVG files and pages need none of this.
"""

import re
import unicodedata
from itertools import groupby
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rectreport.render.scene.theme import Look
from rectreport.render.text.metrics import Ruler

RIGHT_TO_LEFT = "Arial, Tahoma, 'DejaVu Sans', 'Noto Sans Arabic', 'Noto Sans Hebrew'"
JAPANESE = "'Noto Sans CJK JP', 'Hiragino Sans', 'Yu Gothic', Meiryo"
CHINESE = "'Noto Sans CJK SC', 'PingFang SC', 'Microsoft YaHei', 'WenQuanYi Micro Hei'"
OTHERS = "'DejaVu Sans', 'Noto Sans', 'Arial Unicode MS', 'Segoe UI Symbol'"
SHIFTS = {"<sub>": -0.14, "<super>": 0.32}
"""In ems of the line."""
SMALL_FIGURE = 0.68
TEXT = re.compile(r"<text\b.*?</text>", re.DOTALL)


def with_stand_ins(svg: str, look: Look, language: str) -> str:
    """`look.font` must be installed or carried, since it ends each list of stand-ins."""

    def mend(found: re.Match[str]) -> str:
        if found[0].isascii() and all(map(look.ruler.has, "A0")):
            return found[0]
        text = ElementTree.fromstring(found[0])
        ruler = look.heading_ruler if "font-family" in text.attrib else look.ruler
        # Labels take their anchor from their group, and are the only texts there with none.
        before = svg[svg.rfind("<g ", 0, found.start()) : found.start()].partition(">")[0]
        anchor = text.get("text-anchor", "middle" if 'text-anchor="middle"' in before else "start")
        _Line(text, ruler, f", {look.font}", language).mend(anchor)
        return ElementTree.tostring(text, encoding="unicode")

    return TEXT.sub(mend, svg)


class _Line:
    def __init__(self, text: Element, ruler: Ruler, last_resort: str, language: str) -> None:
        self._text, self._ruler, self._last_resort = text, ruler, last_resort
        self._size, self._language = float(text.attrib["font-size"]), language

    def mend(self, anchor: str) -> None:
        text, whole = self._text, "".join(self._text.itertext())
        lacking = "".join(char for char in whole if self._kind(char) == "lacking")
        has_letters = any(char.isalpha() and not self._kind(char) for char in whole)
        if lacking and (_runs_leftwards(whole) or not has_letters):
            text.set("font-family", self._stand_in(lacking))
        elif any(map(self._kind, whole)):
            spans = list(text) or [Element("tspan", {key: text.attrib[key] for key in "xy"})]
            spans[0].text, text.text = spans[0].text or text.text, None
            rows: list[list[Element]] = []
            for span in spans:
                rows += [[]] * ("x" in span.attrib)
                rows[-1].append(span)
            text[:] = [run for row in rows for run in self._runs(row, anchor)]
            text.set("text-anchor", "start")
            text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")

    def _runs(self, row: list[Element], anchor: str) -> list[Element]:
        """A span with a `y` is set by itself, and carries on from the one before."""
        runs, width = [], 0.0
        for span in row:
            weight = span.get("font-weight") or self._text.get("font-weight") or "normal"
            width += self._size * self._ruler.width(span.text or "", weight == "bold")
            for kind, chars in groupby(span.text or "", self._kind):
                run = Element("tspan", {"y": row[0].attrib["y"], "font-weight": weight})
                run.text = "".join(chars)
                if kind in SHIFTS:
                    run.text = unicodedata.normalize("NFKC", run.text)
                    run.set("font-size", f"{self._size * SMALL_FIGURE:.2f}")
                    run.set("baseline-shift", f"{self._size * SHIFTS[kind]:.2f}")
                elif kind:
                    run.set("font-family", self._stand_in(run.text))
                runs.append(run)
        share = {"start": 0, "middle": 0.5, "end": 1}[anchor]
        runs[0].set("x", f"{float(row[0].attrib['x']) - share * width:.2f}")
        return runs

    def _kind(self, char: str) -> str:
        """Empty if the font has it. A raised or lowered figure can be made from the font's own."""
        if self._ruler.has(char) or unicodedata.category(char) in ("Cf", "Zs"):
            return ""
        tag = unicodedata.decomposition(char).partition(" ")[0]
        plain = unicodedata.normalize("NFKC", char)
        return tag if tag in SHIFTS and all(map(self._ruler.has, plain)) else "lacking"

    def _stand_in(self, chars: str) -> str:
        if _runs_leftwards(chars):
            return RIGHT_TO_LEFT + self._last_resort
        if any(unicodedata.east_asian_width(char) in "WF" for char in chars):
            lists = (CHINESE, JAPANESE) if self._language == "zh" else (JAPANESE, CHINESE)
            return ", ".join(lists) + self._last_resort
        return OTHERS + self._last_resort


def _runs_leftwards(text: str) -> bool:
    return any(unicodedata.bidirectional(char) in ("R", "AL", "RLE") for char in text)
