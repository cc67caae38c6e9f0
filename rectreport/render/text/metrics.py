"""How wide text is, and where it may break."""

import json
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

KERNING_ALLOWANCE = 1.02
OTHER_FONT_ALLOWANCE = 1.22
"""Verdana Bold, about the widest face in use for text, over Arial Bold."""
OTHER_FONT_HEIGHT = 1.37
"""From the top of a line to its bottom in Noto Sans and Open Sans, about the tallest in use."""
ARIAL_HEIGHT = 1.15
MONOSPACE_EM = 0.62
EM_BY_SCRIPT = {"ARABIC": 0.75, "THAI": 0.75, "LAO": 0.75, "ARMENIAN": 0.85, "DEVANAGARI": 0.85}
UNKNOWN_EM = 1.15
WIDE_EM = 1.02
EMOJI_EM = 1.3
RAISED_EM = 0.5
HAN, KATAKANA = "[\u4e00-\u9fff々]", "[\u30a1-\u30fa\u30fc]"
KINDS_OF_PLACE = (
    "民主共和[国國]|(?<!民主)共和[国國]|[首酋]長[国國]|酋长国|合[衆众眾][国國]|王[国國]|連邦|联邦|聯邦"
    "|自治[区區州県县縣]|特[别別]行政[区區]|諸島|群[岛島]|地[方区區]|특별자치[도시]|특별시|광역시"
)
WORD_BREAK = re.compile(
    r"(?<=[ \-–/・·＝、，。])(?=[^ ])|(?<=[^ ])(?=（)|(?<=[\u3040-\u9fff])(?=\()"
    # Chinese and Japanese have no spaces. Their names part where the script changes between two
    # words, after "and", and before a word such as "republic".
    f"|(?<={HAN}{{2}})(?={KATAKANA}{{2}})|(?<={KATAKANA}{{2}})(?={HAN}{{2}})"
    f"|(?<=および)|(?<={HAN}{{3}}[和及])(?<!共和)(?={HAN}{{3}})|(?<=\\w{{2}})(?={KINDS_OF_PLACE})"
)
PROSE_BREAK = re.compile(
    rf"(?<=[ \-–/・、，。])(?=[^ ])|(?<={HAN}|[\u3040-\u30ff])(?=[\u4e00-\u9fff])"
)
"""Running text in those languages may break within a word."""


@dataclass(frozen=True)
class Ruler:
    """Measures in ems. It errs wide for scripts and fonts that the table does not cover."""

    font: str | None = None
    """The font-family list, unless it is the default."""
    carried: Callable[[str, bool], float | None] | None = None
    """A character's width, plain or bold, in a font that travels with the report."""
    carried_height: float | None = None
    _known: dict[tuple[str, bool], float] = field(default_factory=dict, compare=False)

    def width(self, text: str, bold: bool = False) -> float:
        if (text, bold) not in self._known:
            self._known[text, bold] = self._measure(text, bold)
        return self._known[text, bold]

    @property
    def height(self) -> float:
        """Of one line, from the font's ascent to its descent."""
        return self.carried_height or (ARIAL_HEIGHT if self.font is None else OTHER_FONT_HEIGHT)

    def has(self, char: str) -> bool:
        """Whether the font has a character. An installed font is taken to be like the default."""
        return (
            char in _widths("regular")
            if self.carried is None
            else self.carried(char, False) is not None
        )

    def _measure(self, text: str, bold: bool) -> float:
        if carried := self.carried:
            own = (carried(char, bold) or _guess(char) for char in text)
            return sum(own) * KERNING_ALLOWANCE
        table = _widths("bold" if bold else "regular")
        widths = [table[char] if char in table else _guess(char) for char in text]
        if self.font is None:
            return sum(widths) * KERNING_ALLOWANCE
        if re.search("mono|courier|consolas|menlo|code", self.font, re.IGNORECASE):
            return sum(max(width, MONOSPACE_EM) for width in widths)
        return sum(widths) * OTHER_FONT_ALLOWANCE

    def wrap(self, text: str, room: float, bold: bool = False, is_name: bool = False) -> list[str]:
        """Fill lines of `room` ems, cutting any word that is longer than a line."""
        lines = [""]
        for word in (WORD_BREAK if is_name else PROSE_BREAK).split(text):
            for piece in list(word) if self.width(word.rstrip(), bold) > room else [word]:
                if lines[-1] and self.width((lines[-1] + piece).rstrip(), bold) > room:
                    lines.append("")
                lines[-1] += piece
        return [line.strip() for line in lines if line.strip()]

    def wrappings(self, name: str) -> list[tuple[str, ...]]:
        """The name on one line, then as evenly as it goes on two and on three."""
        cuts = [match.start() for match in WORD_BREAK.finditer(name) if match.start() < len(name)][
            :12
        ]
        found: list[tuple[str, ...]] = [(name,)]
        in_two: list[tuple[str, ...]] = [(name[:cut], name[cut:]) for cut in cuts]
        in_three: list[tuple[str, ...]] = [
            (name[:a], name[a:b], name[b:]) for a in cuts for b in cuts if a < b
        ]
        for options in filter(None, (in_two, in_three)):
            best = min((tuple(map(str.strip, lines)) for lines in options), key=self._widest)
            if self._widest(best) < 0.85 * self._widest(found[-1]):
                found.append(best)
        return found

    def _widest(self, lines: tuple[str, ...]) -> float:
        return max(map(self.width, lines))


@cache
def _widths(weight: str) -> dict[str, float]:
    table = json.loads(Path(__file__).with_name("widths.json").read_bytes())[weight]
    return {char: int(width) / 1000 for width, chars in table.items() for char in chars}


@cache
def _guess(char: str) -> float:
    category = unicodedata.category(char)
    if category in ("Mn", "Me", "Cf"):
        return 0.0
    if unicodedata.decomposition(char).startswith(("<sub>", "<super>")):
        return RAISED_EM
    if category == "So":
        return EMOJI_EM
    if unicodedata.east_asian_width(char) in "WF":
        return WIDE_EM
    return EM_BY_SCRIPT.get(unicodedata.name(char, "?").split()[0], UNKNOWN_EM)
