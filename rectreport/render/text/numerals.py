"""Numbers and their units as readers see them, in the project's locale."""

import math
import re
import statistics
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from rectreport.common.rounding import significant
from rectreport.errors import SettingError
from rectreport.render.text.escaping import one_line
from rectreport.render.text.language import LAKH, MOST_DECIMALS, Format, Language, parse_format

MINUS, LEFT_TO_RIGHT_MARK = "−", "\u200e"
COMPACT_FROM = 1e4
WORDS_FROM, LONG_TOTAL = 1e6, 1e9
THREE_FIGURES_FROM = 1e7
PLAIN_FROM, PLAIN_BELOW = 1e-9, 1e18
MAGNITUDE = re.compile(
    r"mill?i[oóaö]|milh|milj|[br]illi|thousand|tausend|000|[千万萬億亿兆]|млн|тыс"
    r"|\b(lakhs?|crores?|cr)\b|(\brs|inr|₹)\W+(in )?lacs?\b|लाख|करोड|कोटी|हज़?ार|লাখ|কোটি"
    r"|\b(mil|mille|milliers|mio|mrd|mn|bn|[kmb](usd|eur|gbp))\b|[$€£] ?[kmb]\b|\b[kmb] ?[$€£]",
    re.IGNORECASE,
)
"""A unit such as "million dollars", after which "1.2M" would mislead."""
UNSPACED = re.compile("[\u3040-\u9fff]")
"""Chinese and Japanese put no space before a unit."""
IRREGULAR = {
    "people": "person", "children": "child", "men": "man", "women": "woman", "feet": "foot",
    "lives": "life", "calves": "calf", "wolves": "wolf", "diagnoses": "diagnosis",
    "calories": "calorie", "movies": "movie", "crises": "crisis", "news": "news", "gas": "gas",
    "series": "series", "species": "species",
}  # fmt: skip
ENDINGS = (
    (r"(?<=.[^aeiou])ies", "y"),
    (r"(?<=ss|sh|ch)es|(?<=x)es|(?<=ato|ado|ano|ero)es", ""),
    (r"(?:(?<=\bbus|\bgas)|(?<=virus|bonus|ampus|ensus))es", ""),
    (r"(?<=[a-z]{2})(?<![sui])s", ""),
    (r"(?<=[A-Z]{2})s", ""),
    (r"(?<=[a-z]{3})men", "man"),
)
QUALIFIER = re.compile(r" (of|per|in|for|at|by|from|with|on|to|under|over|aged) |[(,/]", re.I)
"""What follows one of these is not the thing that is counted: tonnes of goods."""
WORD = re.compile(r"[^\W\d_]+")


class Numerals:
    """Writes the numbers of one measure alike."""

    def __init__(
        self,
        language: Language,
        values: Iterable[float | None],
        unit: str,
        pattern: str | None,
        multiplier: float = 1,
        singular: str = "",
        *,
        signed: bool = False,
        is_derived: bool = False,
    ) -> None:
        self._in_words, self._is_derived, self._has_signs = multiplier > 1, is_derived, signed
        self._language = language
        self._words_from = LAKH if language.counts_in_lakhs else WORDS_FROM
        self._compact_from = LAKH if language.counts_in_lakhs else COMPACT_FROM
        self._chosen = bool(pattern)
        self._format = parse_format(pattern) if pattern else Format(signed=signed)
        self.unit = one_line(unit)
        self._one = one_line(singular) or one_of(self.unit, language)
        self._scaled = bool(MAGNITUDE.search(self.unit))
        if self._scaled and multiplier > 1:
            raise SettingError(
                f"`multiplier` and the unit {self.unit!r} would both count the multiple. "
                "Give the plain unit, such as $ or people."
            )
        factor = 100 if self._format.percent else 1
        usual = _usual_decimals([factor * abs(value) for value in values if value])
        self._decimals = self._format.decimals or (usual, usual)
        self.symbolic = self.unit == "%" or _is_currency(self.unit)
        """Whether the unit is written as part of every number."""

    def full(self, value: float) -> str:
        """Digits that a multiplier added are not known, so such a number is given in words."""
        return self._spoken(value, self._words_from if self._in_words else math.inf)

    def total(self, value: float) -> str:
        return self._spoken(value, self._words_from if self._in_words else LONG_TOTAL)

    def _spoken(self, value: float, least: float) -> str:
        plain = abs(value) < least or self._chosen or self._scaled
        style = (
            self._format if plain else Format(compact=True, figures=3, signed=self._format.signed)
        )
        return self._write(value, style, *self._decimals, "short" if plain else "long")

    def brief(self, value: float) -> str:
        """For a label."""
        if self._chosen:
            return self.full(value)
        compact = abs(value) >= self._compact_from and not self._scaled
        decimals = min(self._decimals[1], _decimals_for(abs(value), 3))
        return self._write(value, replace(self._format, compact=compact), decimals, decimals)

    def round(self, value: float, length: str = "short") -> str:
        """For a key or a legend, where the number is round and needs no trailing zeros."""
        large = abs(value) >= (self._words_from if length == "long" else self._compact_from)
        compact = large and not (self._scaled or self._format.suffix or self._format.percent)
        style = replace(self._format, compact=compact, decimals=(0, 6), figures=None)
        return self._write(value, style, 0, _decimals_for(abs(value), 6), length)

    def outline(self) -> dict[str, object]:
        """Enough for a page's script to write other numbers much as these are."""
        style = self._format
        before, after = self._dressed("\0", style).split("\0")
        is_plain = self._scaled or (self._chosen and not style.compact)
        return {
            "before": style.prefix + before,
            "after": after + style.suffix,
            "factor": 100 if style.percent else 1,
            "decimals": self._decimals[0],
            **({"signed": True} if style.signed else {}),
            **({"isFixed": True} if style.decimals else {}),
            "compactFrom": None if is_plain else self._compact_from,
        }

    def for_key(self, value: float) -> str:
        """An area has no sign."""
        return self.with_unit(self.round(value, "long").replace("+", "", self._has_signs))

    def with_unit(self, text: str) -> str:
        return text + self.unit_after(text)

    def unit_after(self, text: str) -> str:
        """With the space before it."""
        if self.symbolic or not self.unit:
            return ""
        unit = self._one if text == "1" else self.unit
        return " " * (not UNSPACED.match(unit)) + unit

    def _write(
        self, value: float, style: Format, fewest: int, most: int, length: str = "short"
    ) -> str:
        size = abs(value) * (100 if style.percent else 1)
        if size and style.decimals is None and size < 10**-most:
            most = _decimals_for(size, 2)
        text = self._shortened(size, style, length) if style.compact else None
        if size and not PLAIN_FROM <= size < PLAIN_BELOW and not self._chosen:
            lead, power = f"{size:e}".split("e")
            text = f"{self._language.digits(float(lead), 0, 2)}e{int(power)}"
        text = self._dressed(
            text or self._language.digits(size, fewest, most, style.grouping), style
        )
        sign = MINUS if value < 0 else "+" if value > 0 and style.signed else ""
        if self._is_derived and size * 10**most < 0.5:  # it is rounded to nothing
            sign = ""
        if sign and self._language.right_to_left:
            sign = LEFT_TO_RIGHT_MARK + sign
        return f"{sign}{style.prefix}{text}{style.suffix}"

    def _dressed(self, digits: str, style: Format) -> str:
        if style.percent or self.unit == "%":
            return self._language.percent(digits)
        if self.symbolic and self.unit not in style.prefix + style.suffix:
            return self._language.money(digits, self.unit)
        return digits

    def _shortened(self, size: float, style: Format, length: str) -> str | None:
        language = self._language
        if language.counts_in_lakhs:
            # Their abbreviations soon grow cryptic, as in 2.35KCr, and the words are short.
            length = "long"
        if style.decimals:
            return language.compact(size, style.decimals[1], length)
        whole_digits = len(str(int(size / language.multiple(size, length))))
        # 4.86M is finer than a label needs, and 4.9M is narrower; 1.4B would hide too much.
        figures = style.figures or (2 if whole_digits == 1 and size < THREE_FIGURES_FROM else 3)
        if not (self._chosen and style.figures):
            # A zero before the point would look significant: 5,381,733 is 538万, not 540万.
            figures = max(figures, whole_digits)
        return language.compact(significant(size, figures), 6, length)


def _decimals_for(size: float, figures: int) -> int:
    if not size:
        return 0
    return min(max(figures - 1 - math.floor(math.log10(size)), 0), MOST_DECIMALS)


def _usual_decimals(sizes: list[float]) -> int:
    """As many as the numbers have, up to four figures of a typical one."""
    most = _decimals_for(statistics.median(sizes), 4) if sizes else 0
    for decimals in range(most):
        if all(math.isclose(round(size, decimals), size, rel_tol=1e-12) for size in sizes):
            return decimals
    return max(most - 1, 0) if most > 2 else most


def _is_currency(unit: str) -> bool:
    """Such as €, $ or R$."""
    match = re.fullmatch(r"[A-Z]{0,2}(.)", unit)
    return bool(match and unicodedata.category(match[1]) == "Sc" and not MAGNITUDE.search(unit))


def one_of(unit: str, language: Language) -> str:
    if language.locale.language == "en":
        return _in_english(unit)
    # Other languages' endings cannot be guessed. In brackets, the unit need not agree.
    inflects = language.locale.plural_form(1) != "other"
    words = WORD.findall(unit)
    return f"({unit})" if inflects and any(len(word) > 3 for word in words) else unit


def _in_english(unit: str) -> str:
    """The last plural before any qualifier is the noun: electoral votes, seats won."""
    counted = QUALIFIER.split(unit)[0]
    for word in reversed(list(WORD.finditer(counted))):
        if one := _singular(word[0]):
            return unit[: word.start()] + one + unit[word.end() :]
    return unit


def _singular(word: str) -> str | None:
    if one := IRREGULAR.get(word.lower()):
        return one.title() if word.istitle() else one
    if not (re.search("[aeiouy]", word) or word[:-1].isupper()):
        return None  # a symbol, such as Mbps
    for ending, instead in ENDINGS:
        if found := re.search(f"(?:{ending})$", word):
            return word[: found.start()] + instead
    return None
