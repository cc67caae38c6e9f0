"""Reading a `format:`, in d3's and Python's notation or a spreadsheet's."""

import re
from dataclasses import dataclass

from rectreport.render.problems import SettingError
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
