"""Characters that the font lacks, for resvg, which would change the whole line's font for one.

A browser finds each missing character for itself, so the SVG files and pages need none of this.
"""

import re
import string
import unicodedata
from functools import cached_property, partial
from itertools import groupby
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from rectreport.render.text.fonts import Stack
from rectreport.render.text.metrics import Ruler

RIGHT_TO_LEFT = "Arial, Tahoma, 'DejaVu Sans', 'Noto Sans Arabic', 'Noto Sans Hebrew'"
JAPANESE = "'Noto Sans CJK JP', 'Hiragino Sans', 'Yu Gothic', Meiryo"
CHINESE = "'Noto Sans CJK SC', 'PingFang SC', 'Microsoft YaHei', 'WenQuanYi Micro Hei'"
OTHERS = "'DejaVu Sans', 'Noto Sans', 'Arial Unicode MS', 'Segoe UI Symbol'"
SHIFTS = {"<sub>": -0.14, "<super>": 0.32}
"""In ems of the line."""
SMALL_FIGURE = 0.68
FAMILY = re.compile(r'font-family="([^"]*)"')
TEXT = re.compile(r"<text\b.*?</text>", re.DOTALL)


class Face:
    """The font for some of a picture's text, with the carried files that may fill its gaps."""

    def __init__(self, ruler: Ruler, stack: Stack, shifts: bool = True) -> None:
        self.ruler, self._stack, self._shifts = ruler, stack, shifts

    @cached_property
    def has_all_ascii(self) -> bool:
        plain = string.ascii_letters + string.digits + string.punctuation
        return not any(self.kind(char, bold) for char in plain for bold in (False, True))

    def kind(self, char: str, bold: bool = False) -> str:
        """Empty if the font's main file draws it. Otherwise what does: another carried file, by
        its quoted name; the font's own figure, shifted by a key of SHIFTS; or "lacking"."""
        main, name = self._stack.main, self._stack.name_for(char, bold)
        is_own = name == main.family if main else self.ruler.has(char)
        if is_own or unicodedata.category(char) in ("Cf", "Zs"):
            return ""
        if name:
            return f"'{name}'"
        tag = unicodedata.decomposition(char).partition(" ")[0]
        plain = unicodedata.normalize("NFKC", char)
        is_shifted = self._shifts and tag in SHIFTS and all(map(self.ruler.has, plain))
        return tag if is_shifted else "lacking"


def with_stand_ins(svg: str, body: Face, heading: Face, last_resort: str, language: str) -> str:
    """`last_resort` must be installed or carried, since it ends each list of stand-ins."""

    def mend(found: re.Match[str]) -> str:
        family = FAMILY.search(found[0].partition(">")[0])
        face = heading if family and family[1] != last_resort else body
        if found[0].isascii() and face.has_all_ascii:
            return found[0]
        text = ElementTree.fromstring(found[0])
        # Labels take their anchor from their group, and are the only texts there with none.
        before = svg[svg.rfind("<g ", 0, found.start()) : found.start()].partition(">")[0]
        anchor = text.get("text-anchor", "middle" if 'text-anchor="middle"' in before else "start")
        _Line(text, face, f", {last_resort}", language).mend(anchor)
        return ElementTree.tostring(text, encoding="unicode")

    return TEXT.sub(mend, svg)


class _Line:
    def __init__(self, text: Element, face: Face, last_resort: str, language: str) -> None:
        self._text, self._face, self._last_resort = text, face, last_resort
        self._size, self._language = float(text.attrib["font-size"]), language

    def mend(self, anchor: str) -> None:
        text, whole = self._text, "".join(self._text.itertext())
        kinds = {char: self._face.kind(char, self._is_bold(text)) for char in whole}
        lacking = "".join(char for char in whole if kinds[char] == "lacking")
        has_letters = any(c.isalpha() and kinds[c] not in ("lacking", *SHIFTS) for c in whole)
        if lacking and (_runs_leftwards(whole) or not has_letters):
            text.set("font-family", self._stand_in(lacking))
        elif _runs_leftwards(whole):
            # Such a line cannot be cut into runs, so it is all set in the file that has its script.
            if family := next((kinds[c] for c in whole if c.isalpha() and _runs_leftwards(c)), ""):
                text.set("font-family", family + self._last_resort)
        elif any(kinds.values()):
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
            bold = self._is_bold(span)
            width += self._size * self._face.ruler.width(span.text or "", bold)
            for kind, chars in groupby(span.text or "", partial(self._face.kind, bold=bold)):
                weight = "bold" if bold else "normal"
                run = Element("tspan", {"y": row[0].attrib["y"], "font-weight": weight})
                run.text = "".join(chars)
                if kind in SHIFTS:
                    run.text = unicodedata.normalize("NFKC", run.text)
                    run.set("font-size", f"{self._size * SMALL_FIGURE:.2f}")
                    run.set("baseline-shift", f"{self._size * SHIFTS[kind]:.2f}")
                elif kind == "lacking":
                    run.set("font-family", self._stand_in(run.text))
                elif kind:
                    run.set("font-family", kind + self._last_resort)
                runs.append(run)
        share = {"start": 0, "middle": 0.5, "end": 1}[anchor]
        runs[0].set("x", f"{float(row[0].attrib['x']) - share * width:.2f}")
        return runs

    def _is_bold(self, span: Element) -> bool:
        return (span.get("font-weight") or self._text.get("font-weight")) == "bold"

    def _stand_in(self, chars: str) -> str:
        if _runs_leftwards(chars):
            return RIGHT_TO_LEFT + self._last_resort
        if any(unicodedata.east_asian_width(char) in "WF" for char in chars):
            lists = (CHINESE, JAPANESE) if self._language == "zh" else (JAPANESE, CHINESE)
            return ", ".join(lists) + self._last_resort
        return OTHERS + self._last_resort


def _runs_leftwards(text: str) -> bool:
    return any(unicodedata.bidirectional(char) in ("R", "AL", "RLE") for char in text)
