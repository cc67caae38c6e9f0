"""Times in their usual spellings, and their order."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.regions.names import fold

Moment = tuple[float, ...]
"""A year, and then as many of month, day, hour, minute and second as are given."""

MONTHS_IN = {"q": 3, "t": 3, "k": 3, "h": 6, "s": 6, "m": 1, "w": 12 / 53}
MONTH_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl")
YEAR = r"(?P<year>1[5-9]\d\d|2[01]\d\d)"
PERIOD = r"(?P<unit>[qtkhsmw])(?:uarter|eek)? ?(?P<count>\d\d?)"
CLOCK = re.compile(r"[t ](\d\d?):(\d\d)(?::(\d\d))?[\d.]* ?([ap]m)?(?:z|[+-]\d\d:?\d\d)?$")
SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:fy|yr?|x)? ?{YEAR}(?:s|\.0|年|\*| ?\[\w+\]| ?\(\w\)|[-/–]\d{{4}})?",
        rf"{YEAR}(?:[-/. ]|年)(?P<month>0?[1-9]|1[0-2])(?:[-/. 月](?P<day>\d\d?)?日?)?",
        rf"{YEAR}(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)?",
        rf"(?:fy)? ?{YEAR}[-/–]\d\d",
        rf"(?P<month>0?[1-9]|1[0-2])[-/. ]{YEAR}",
        rf"{YEAR}[-/. ]?{PERIOD}",
        rf"{PERIOD}[-/. ]{YEAR}",
        rf"(?P<count>[1-4])(?P<unit>[qt])[-/. ]?{YEAR}",
        r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?(?P<year>\d{4}|\d\d)",
        r"(?:(?P<day>\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(?:de )?)?(?P<word>[^\W\d]+)[-/., ']*"
        r"(?:de )?(?P<year>\d{4}|\d\d)",
        rf"(?P<word>[^\W\d]+)\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? {YEAR}",
        rf"{YEAR}[-/. ](?P<word>[^\W\d]+)(?:[-/. ](?P<day>\d\d?))?",
    )
]


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    names = {"sept": 9}
    for language in reversed(MONTH_LANGUAGES):
        for width in ("abbreviated", "wide"):
            for context in ("format", "stand-alone"):
                months = get_month_names(width, context, language)
                names |= {fold(name): number for number, name in months.items()}
    return names


@lru_cache(maxsize=10_000)
def moment(text: str, day_first: bool = True) -> Moment | None:
    text = " ".join(text[:60].lower().split())
    time: Moment = ()
    if clock := CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
        text, time = text[: clock.start()], (hour, int(clock[2]), int(clock[3] or 0))
    for spelling in SPELLINGS:
        if (found := spelling.fullmatch(text)) and (date := _date(found.groupdict(), day_first)):
            return date + time if any(time) else date
    return None


def _date(parts: dict[str, str], day_first: bool) -> Moment | None:
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 50 else 1900
    if "unit" in parts:
        return year, 1 + (int(parts["count"]) - 1) * MONTHS_IN[parts["unit"]]
    month, day = parts.get("month"), parts.get("day")
    if "first" in parts:
        day, month = (parts["first"], parts["second"])[:: 1 if day_first else -1]
    if "word" in parts:
        month = str(_months().get(fold(parts["word"]), 0))
    if (month and not 1 <= int(month) <= 12) or (day and not 1 <= int(day) <= 31):
        return None
    return year, *(int(part) for part in (month, day) if part)


def is_time(text: str) -> bool:
    """Whether it is a time. Digits such as 201005 are more often an amount, so they are not."""
    return not (text.isdigit() and len(text) > 4) and bool(moment(text) or moment(text, False))


def same_time(first: str, second: str) -> bool:
    def readings(text: str) -> set[Moment]:
        return set(filter(None, [moment(text) or moment(text, False)]))

    return bool(readings(first) & readings(second))


def in_order(texts: Sequence[str], dates: str | None, where: str) -> list[str] | None:
    """These distinct times from first to last, or None if they are not times."""
    if all(re.fullmatch(r"-?\d+(\.\d+)?", text) for text in texts) and not all(
        re.fullmatch(r"\d\d?\.\d{4}", text) for text in texts
    ):
        return sorted(texts, key=float)
    orders = []
    for day_first in (True, False) if dates is None else (dates == "day-first",):
        moments = {text: found for text in texts if (found := moment(text, day_first))}
        if len(moments) == len(texts):
            orders.append(sorted(texts, key=moments.__getitem__))
    if len(orders) == 2 and orders[0] != orders[1] and "." not in texts[0]:
        example = next(a for a, b in zip(*orders, strict=True) if a != b)
        raise InputError(
            f"{where}: dates such as {quoted(example)} can be read two ways. "
            "Set `dates: day-first` or `dates: month-first`."
        )
    return orders[0] if orders else _without_years(texts)


def _without_years(texts: Sequence[str]) -> list[str] | None:
    """Months alone, or steps such as `Week 9` that differ only in a number."""
    if len({re.sub(r"\d{1,9}", "0", text, count=1) for text in texts}) == 1:
        return sorted(texts, key=lambda text: [int(n) for n in re.findall(r"\d{1,9}", text)])
    if all(fold(text) in _months() for text in texts):
        return sorted(texts, key=lambda text: _months()[fold(text)])
    return None
