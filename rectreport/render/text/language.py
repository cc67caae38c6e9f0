"""One locale's way with digits and direction, and reading a `format:`."""

import re
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from babel import Locale, UnknownLocaleError
from babel.numbers import format_compact_decimal

from rectreport.errors import SettingError
from rectreport.render.text.escaping import legal

Grouping = bool | tuple[int, int]
"""The locale's own, none, or the lengths of the last group of digits and of those before it."""

MOST_DECIMALS = 15
INDIAN = re.compile(r",[#0]{2},[#0]{3}$")
D3 = re.compile(
    r"(?P<sign>\+)?(?P<prefix>[$€£¥₹])?(?P<comma>,)?(\.(?P<digits>\d\d?))?"
    r"(?P<trim>~)?(?P<kind>[fds%])?"
)
BRACED = re.compile(r"(?P<prefix>[^{}]*)\{:(?P<inner>[^{}]+)\}(?P<suffix>[^{}]*)")
PICTURE = re.compile(
    r"(?P<sign>\+)?(?P<prefix>[^\d#.{};%]*)(?P<whole>[#0]([#0,]*[#0])?)(\.(?P<fraction>0*#*))?"
    r"(?P<compact>a\b)?(?P<suffix>(?![.,])[^\d#{};]*)"
)
COMPACT_BELOW = 1e15
LAKH = 100_000
EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


@dataclass(frozen=True)
class Format:
    decimals: tuple[int, int] | None = None
    """The fewest and the most; chosen from the numbers if None."""
    grouping: Grouping = True
    signed: bool = False
    percent: bool = False
    figures: int | None = None
    """Significant figures of a compact number such as 1.2M."""
    compact: bool = False
    prefix: str = ""
    suffix: str = ""


def parse_format(text: str) -> Format:
    text = legal(text)
    if text == "compact":
        return Format(compact=True)
    if (braced := BRACED.fullmatch(text)) and (match := D3.fullmatch(braced["inner"])):
        return _from_d3(match, braced["prefix"], braced["suffix"])
    if match := D3.fullmatch(text):
        return _from_d3(match, "", "")
    if match := PICTURE.fullmatch(text):
        return _from_picture(match)
    raise SettingError(
        f"{text!r} is not a number format. Write, for example, ',.1f' or '#,##0.0' for 1,234.5, "
        "'$,.0f' for $1,235, '.0%' for 12%, or 'compact' for 1.2M."
    )


def _from_d3(match: re.Match[str], prefix: str, suffix: str) -> Format:
    kind = match["kind"]
    digits = min(int(match["digits"]), MOST_DECIMALS) if match["digits"] else None
    decimals = None if digits is None or kind == "s" else (0 if match["trim"] else digits, digits)
    return Format(
        decimals=(0, 0) if kind == "d" else decimals,
        grouping=bool(match["comma"]) or kind not in ("f", "d"),
        signed=bool(match["sign"]),
        percent=kind == "%",
        figures=digits if kind == "s" else None,
        compact=kind == "s",
        prefix=prefix + (match["prefix"] or ""),
        suffix=suffix,
    )


def _from_picture(match: re.Match[str]) -> Format:
    fraction = (match["fraction"] or "")[:MOST_DECIMALS]
    percent = match["suffix"].lstrip().startswith("%")
    return Format(
        decimals=(fraction.count("0"), len(fraction)),
        grouping=(3, 2) if INDIAN.search(match["whole"]) else "," in match["whole"],
        signed=bool(match["sign"]),
        percent=percent,
        compact=bool(match["compact"]),
        prefix=match["prefix"],
        suffix=match["suffix"].lstrip()[1:] if percent else match["suffix"],
    )


class Language:
    def __init__(self, name: str) -> None:
        try:
            self.locale = Locale.parse(name.strip().replace("-", "_"))
        except (UnknownLocaleError, ValueError, TypeError):
            raise SettingError(
                f"{name!r} is not a known locale. Write a language code such as en, de or pt-BR."
            ) from None
        self.tag = name.strip().replace("_", "-").split(".")[0].split("@")[0]
        self.right_to_left = self.locale.text_direction == "rtl"
        symbols = self.locale.number_symbols["latn"]
        self.point, self.group = symbols["decimal"], symbols["group"]
        self._grouping = self.locale.decimal_formats[None].grouping
        self._percent = self.locale.percent_formats[None]
        self._currency = self.locale.currency_formats["standard"]
        # Babel takes the zeros of a pattern's negative half for a magnitude, as in Swahili.
        forms = self.locale.compact_decimal_formats["short"]["other"].values()
        self._compact_unsafe = any(";" in form.pattern for form in forms)
        self.counts_in_lakhs = self.multiple(LAKH, "long") == LAKH
        """Whether it has a word for 100,000, as most languages from Pakistan to Laos do."""
        self._compact: dict[tuple[float, int, str], str | None] = {}

    def digits(self, size: float, fewest: int = 0, most: int = 0, grouping: Grouping = True) -> str:
        """A number that is not negative. Halves round up, as they do in a spreadsheet."""
        # Decimals are slow, and are needed only near a half or beyond a double's digits.
        if (scaled := size * 10**most) < 1e11 and abs(scaled % 1 - 0.5) > 1e-3:
            rounded = f"{size:.{most}f}"
        else:
            rounded = f"{EXACT.quantize(Decimal(f'{size:.15g}'), Decimal(1).scaleb(-most)):f}"
        whole, _, fraction = rounded.partition(".")
        fraction = fraction.rstrip("0").ljust(fewest, "0")
        groups: list[str] = []
        length, later = grouping if isinstance(grouping, tuple) else self._grouping
        while grouping and len(whole) > length:
            whole, groups = whole[:-length], [whole[-length:], *groups]
            length = later
        return self.group.join([whole, *groups]) + (self.point + fraction if fraction else "")

    def multiple(self, size: float, length: str = "short") -> float:
        """What `compact` counts this size in: 5,381,733 in millions, or in lakhs, or in 万."""
        forms = self.locale.compact_decimal_formats["long" if length == "long" else "short"]
        power = max((power for power in map(int, forms["other"]) if power <= size), default=None)
        pattern = forms["other"][str(power)].pattern if power else "0"
        return power / 10 ** (pattern.count("0") - 1) if power and pattern != "0" else 1

    def compact(self, size: float, decimals: int, length: str = "short") -> str | None:
        """Such as 1.2M or 1.2 million; None where the language has no such form."""
        if size >= COMPACT_BELOW or self._compact_unsafe:
            return None
        key = (size, decimals, length)
        if key not in self._compact:
            text = format_compact_decimal(
                size,
                format_type="long" if length == "long" else "short",
                locale=self.locale,
                fraction_digits=decimals,
            )
            if self.counts_in_lakhs:  # as in 2,346 crore, with a space that every font has
                text = text.replace("\u202f", " ")
                text = re.sub(r"^\d{4,}", lambda whole: self.digits(int(whole[0])), text)
            self._compact[key] = text if any(map(str.isalpha, text)) else None
        return self._compact[key]

    def directed(self, text: str) -> str:
        """For a picture, whose lines run left to right unless they are told otherwise."""
        return f"\u202b{text}\u202c" if self.right_to_left and text else text

    def percent(self, digits: str) -> str:
        return f"{self._percent.prefix[0]}{digits}{self._percent.suffix[0]}"

    def money(self, digits: str, symbol: str) -> str:
        return f"{self._currency.prefix[0]}{digits}{self._currency.suffix[0]}".replace("¤", symbol)

    def share(self, fraction: float) -> str:
        if 0 < fraction < 0.0001:
            return "<" + self.percent(self.digits(0.01, 2, 2))
        decimals = 2 if 0 < fraction < 0.001 else 1
        return self.percent(self.digits(100 * fraction, decimals, decimals))
