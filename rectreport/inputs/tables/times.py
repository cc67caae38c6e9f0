"""Times in many spellings, languages and calendars, and their order."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice

Moment = tuple[float, ...]
"""A year, and then as many of month, day, hour, minute and second as are given."""

MONTHS_IN = {"q": 3, "t": 3, "k": 3, "h": 6, "s": 6, "m": 1, "w": 12 / 53}
YEAR = r"(?P<year>1[5-9]\d\d|2[01]\d\d)"
YEARS = rf"(?:fy ?)?{YEAR}(?:[-/–](?:\d\d){{1,2}})?"
SHORT_FISCAL = r"fy ?'?(?P<year>\d\d)(?:[-/–]\d\d)?"
PERIOD = r"(?P<unit>[qtkhsmw]) ?(?P<count>\d\d?)"
NUMBER_FIRST = r"(?P<count>[1-4]) ?(?P<unit>[qth])"
WORD = r"(?P<word>[^\d\s,/'-]+?)"
CLOCK = re.compile(r"[t ](\d\d?):(\d\d)(?::(\d\d))?[\d.]* ?([ap]m)?(?:z|[+-]\d\d:?\d\d)?$")
SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:fy|cy|yr?|x)? ?{YEAR}(?:s|\.0|[-/–]\d{{4}})?",
        rf"{YEAR}[-/. ] ?(?P<month>0?[1-9]|1[0-2])(?:[-/. ] ?(?P<day>\d\d?)?)?\.?",
        rf"{YEAR}(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)?",
        YEARS,
        SHORT_FISCAL,
        rf"(?P<month>0?[1-9]|1[0-2])[-/. ]{YEAR}",
        *(
            pattern
            for year in (YEARS, SHORT_FISCAL)
            for period in (PERIOD, NUMBER_FIRST)
            for pattern in (rf"{year}[-/.,: ]{{0,3}}{period}", rf"{period}[-/., ]{{0,3}}{year}")
        ),
        r"(?P<count>[1-4])(?P<unit>[qh]) ?'?(?P<year>\d\d)",
        r"(?P<unit>q)(?P<count>[1-4])(?: ?'|[- ])(?P<year>\d\d)",
        r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?(?P<year>\d{4}|\d\d)",
        rf"(?:(?P<day>\d\d?)(?:st|nd|rd|th|er|o)?[-/. ]*(?:de )?)?{WORD}[-/., ']*"
        r"(?:de )?(?P<year>\d{4}|\d\d)",
        rf"{WORD}\.? (?P<day>\d\d?)(?:st|nd|rd|th)?,? {YEAR}",
        rf"{YEAR}[-/. ] ?{WORD}(?:[-/. ](?P<day>\d\d?))?\.?",
    )
]
YEAR_AND_MONTH = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])([0-3]\d)?")
SHORT_ERA = re.compile(r"(?i)[mtshr]\d\d?")
SHORT_SPAN = re.compile(r"(\d\d)[-/–](\d\d)")
YEAR_IN_TEXT = re.compile(
    r"(?<!\d)(?:1[89]|20)\d\d(?:0[1-9]|1[0-2])?(?!\d)(?:年度?|년)?|(?i:fy) ?\d\d(?!\d)"
    r"|(?:昭和|平成|令和|民[國国])(?:\d+|元)年度?"
)
TOKEN = re.compile(r"\d+[月日월일]?|[^\W\d_]+")
TAIWANESE = re.compile(r"(?:[6-9]\d|1\d\d)年.{0,6}")
LONGEST = 60

ABBREVIATING = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "pl")
"""Latin languages whose short months are read too. More would take ordinary words for months."""
LANGUAGES = {
    "LATIN": (*ABBREVIATING, "no", "fi", "cs", "hu", "ro", "tr", "id", "ca"),
    "CYRILLIC": ("ru", "uk", "bg", "sr", "mk", "be", "kk"),
    "GREEK": ("el",),
    "ARABIC": ("ar", "ar_SY", "ar_DZ", "fa", "ur"),
    "HEBREW": ("he",),
    "DEVANAGARI": ("hi", "mr", "ne"),
    "BENGALI": ("bn",),
    "TAMIL": ("ta",),
    "THAI": ("th",),
    "GEORGIAN": ("ka",),
    "ARMENIAN": ("hy",),
    "CJK": ("zh",),
}
TIME_HEADING = re.compile(
    r"(?i)(?<![a-z])(year|quarter|month|week|period[eo]?|time|dat[eao]|datum|stichtag|jahr|ann[ée]e|anno|a[ñn]o"
    r"|fecha|jaar|rok|år)(?![a-z])|年|ปี|год|سال"
)
ERAS = {
    name: start
    for names, start in (
        ("明治 meiji m", 1868),
        ("大正 taisho taishō t", 1912),
        ("昭和 showa shōwa s", 1926),
        ("平成 heisei h", 1989),
        ("令和 reiwa r", 2019),
        ("民國 民国", 1912),
    )
    for name in names.split()
}
ERA = re.compile(
    rf"({'|'.join(it for it in ERAS if len(it) > 1)}|^[mtshr](?=\d+年)) ?(\d{{1,3}}|元)(?!\d)"
)
BUDDHIST_YEAR = re.compile(r"(?<!\d)2[45]\d\d(?!\d)")
BUDDHIST_LEAD = 543
OTHER_CALENDARS = (range(1300, 1480), range(2480, 2600), range(5700, 5820), range(101, 120))
THAI = re.compile("[\u0e00-\u0e7f]")
ORDINALS = {
    word: number
    for number, words in enumerate(
        (
            "i first primer primo primeiro premier erstes 一 上 前",
            "ii second segundo secondo deuxième zweites 二 下 後",
            "iii third tercer terzo terceiro troisième drittes 三",
            "iv fourth cuarto quarto quatrième viertes 四",
        ),
        1,
    )
    for word in words.split()
}
PERIODS = {
    "q": r"quarter|qtr|trimestre|trim|quartal|vierteljahr|vj|kw(?=\.)|kwartaal|kwarta[lł]"
    r"|kvartal|çeyrek|квартал|кв|triwulan|ไตรมาส|季度?|四半期|분기",
    "h": r"half|semestre|semester|halbjahr|halfjaar|полугодие|半期|半年|반기",
    "w": r"week|wk|woche|semaine|semana|settimana|vecka|uge|週|周|주",
}
COUNT = rf"\d\d?|{'|'.join(sorted(ORDINALS, key=len, reverse=True))}"
NAMED_PERIODS = [
    (unit, re.compile(pattern))
    for unit, words in PERIODS.items()
    for pattern in (
        rf"(?<![\da-z])第? ?({COUNT})(?:st|nd|rd|th|er|ème|[eoa°.]|\.o|-?й)? ?(?:{words})(?![a-z])"
        r"\.?(?: (?:of|de|del)\b)?",
        rf"(?:{words})\.? ?({COUNT})(?![\da-z])(?: (?:of|de|del)\b)?",
    )
]
REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"(?<=\d) ?(\*+|\[\w+\]|\([a-z]{1,4}\.?\))$|(?<=\d) [pre]\)?$", ""),  # provisional
        (r"^(?:(?:year|quarter) end(?:ing|ed)|year to|as (?:of|at)|mid|end)[- ]|[末期]$|現在$", ""),
        (r"(?<=\d) fy$", ""),
        (r"^2e\+?0?3$", "2000"),
        (r"^(fiscal|financial) (year )?|^f\.y\. ?", "fy"),
        (r"^(year|jahr|ann[ée]e|año|anno|ano|rok|jaar|năm|tahun) (?=\d{4}$)", ""),
        (r"(?<=\d) ?(г\.?|года?|р\.|року|r\.|jj00)$", ""),
        (r"(?<=\d{4})kw0?(?=[1-4]$)", "q"),  # Statistics Netherlands
        (r"(?<=\d{4})mm(?=\d\d$)", "m"),
        (r"(?<=\d{4})[. ]+([1-4])/4$", r" q\1"),  # Statistics Korea
        (r"^tháng (\d\d?)(?: năm |/)", r"\1/"),
        (r"(\d\d?) ?[-~〜] ?\d\d?月$", r"\1"),
        (r" ?(年度?|년도?|月|월|日|일) ?", " "),
        (r"^(\d{4})[-/. ]+(i{1,3}|iv)$", lambda it: f"{it[1]} q{ORDINALS[it[2]]}"),
        (r"^([a-z]{3})\w*(?:[-–]| to )[a-z]{3,9}(?= \d{4}$)", r"\1"),  # Jan-Mar 2020
    )
]


@lru_cache(maxsize=10_000)
def moment(text: str, day_first: bool = True) -> Moment | None:
    if len(text) > LONGEST or not re.search(r"\d|元年", text):
        return None
    text = _plainly(text)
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
        start = 1 + (int(parts["count"]) - 1) * MONTHS_IN[parts["unit"]]
        return (year, start) if 0 <= start < 13 else None
    month, day = parts.get("month"), parts.get("day")
    if "first" in parts:
        day, month = (parts["first"], parts["second"])[:: 1 if day_first else -1]
    if "word" in parts:
        month = str(_month_number(parts["word"]))
    if (month and not 1 <= int(month) <= 12) or (day and not 1 <= int(day) <= 31):
        return None
    return year, *(int(part) for part in (month, day) if part)


def is_time(text: str) -> bool:
    """Whether it is a time. Digits such as 201005 are more often an amount, so they are not."""
    return not (text.isdigit() and len(text) > 4) and bool(moment(text) or moment(text, False))


def are_times(texts: Collection[str]) -> bool:
    """Whether all are times. Together they may be so in a spelling that is no proof alone."""
    if all(map(is_time, texts)):
        return bool(texts)
    distinct = set(texts)
    is_plain = all(map(YEAR_AND_MONTH.fullmatch, distinct)) or _spelt_out(distinct) is not None
    return len(distinct) > 1 and is_plain


def times_among(texts: Collection[str]) -> set[str]:
    """The headings that are times, on their own or along with the others of their kind."""
    rest = [text for text in texts if not is_time(text)]
    found = set(texts).difference(rest)
    for spelling in (YEAR_AND_MONTH, SHORT_ERA, SHORT_SPAN, TAIWANESE):
        alike = list(filter(spelling.fullmatch, rest))
        found.update(alike if are_times(alike) else ())
    years = sorted(int(it) for it in rest if it.isdecimal() and len(it) < 9)
    if _are_other_years(years) and not found:
        found.update(map(str, years))
    months = [
        it for it in rest if len(rest) > 2 and not found and len(it) < 12 and _month_number(it)
    ]
    return found.union(months if len(months) > 2 else ())


def _are_other_years(years: Sequence[int]) -> bool:
    """Of the Persian, Islamic, Buddhist, Hebrew or Taiwanese calendar, in short steps."""
    is_known = any(all(it in span for it in years) for span in OTHER_CALENDARS)
    return len(years) > 1 and is_known and all(0 < b - a <= 10 for a, b in pairwise(years))


def _spelt_out(texts: Collection[str]) -> dict[str, str] | None:
    """Short years in full, if all are such: 99/00 and 00/01, Japan's H30, Taiwan's 112年."""
    spans = [SHORT_SPAN.fullmatch(text) for text in texts]
    ends = {span[2] for span in spans if span and (int(span[1]) + 1) % 100 == int(span[2])}
    # One year begins where another ends, which ages such as 16-17 and 18-19 do not.
    if len(ends) == len(spans) and not ends.isdisjoint(text[:2] for text in texts):
        return {text: f"FY{text}" for text in texts}
    if all(map(TAIWANESE.fullmatch, texts)):
        return {text: f"民國{text}" for text in texts}
    letters = {text[:1].lower() for text in texts}
    is_late = any(len(text) == 3 for text in texts)  # H1 and R1 could be anything
    if all(map(SHORT_ERA.fullmatch, texts)) and len(letters) > 1 and "h" in letters and is_late:
        return {text: f"{text}年" for text in texts}
    return None


def split_at_time(heading: str) -> tuple[str, str, str] | None:
    """A heading with one time in it, as what comes before the time, the time, and the rest."""
    if is_time(heading):
        return "", heading, ""
    years = list(YEAR_IN_TEXT.finditer(heading[: 5 * LONGEST]))
    if not years:
        return None
    start, end = years[-1].span()
    starts = [word.start() for word in TOKEN.finditer(heading, 0, start)][-3:]
    ends = [word.end() for word in TOKEN.finditer(heading, end)][:4]
    spans = [(a, b) for a in (*starts, start) for b in (end, *ends) if _detail(heading[a:b])[0]]
    spans = [(a, b) for a, b in spans if not re.search(r"\[|\(", heading[a:b])]

    def merit(span: tuple[int, int]) -> tuple[tuple[int, int], bool, int]:
        """The fullest time in the fewest letters, but Q1 2020 and not 1 2020."""
        a, b = span
        splits_word = a < start and heading[a - 1 : a].isalpha()
        return _detail(heading[a:b]), not splits_word, a - b

    first, last = max(spans, key=merit, default=(len(heading), 0))
    if years[0].start() < first:
        return None
    return heading[:first], heading[first:last], heading[last:]


def _detail(time: str) -> tuple[int, int]:
    return len(moment(time) or moment(time, False) or ()), sum(map(str.isdigit, time))


def same_time(first: str, second: str) -> bool:
    def readings(text: str) -> set[Moment]:
        return set(filter(None, [moment(text) or moment(text, False)]))

    return bool(readings(first) & readings(second))


def in_order(texts: Sequence[str], dates: str | None, where: str) -> list[str] | None:
    """These distinct times from first to last, or None if they are not times."""
    if all(re.fullmatch(r"-?\d+(\.\d+)?", text) for text in texts) and not _are_months(texts):
        return sorted(texts, key=float)
    orders, full = [], _spelt_out(texts) or {}
    for day_first in (True, False) if dates is None else (dates == "day-first",):
        moments = {it: found for it in texts if (found := moment(full.get(it, it), day_first))}
        if len(moments) == len(texts):
            orders.append(sorted(texts, key=moments.__getitem__))
    if len(orders) == 2 and orders[0] != orders[1] and "." not in texts[0]:
        example = next(a for a, b in zip(*orders, strict=True) if a != b)
        raise InputError(
            f"{where}: dates such as {quoted(example)} can be read two ways. "
            + advice("Set {dates:day-first} or {dates:month-first}.")
        )
    return orders[0] if orders else _without_years(texts)


def _are_months(numbers: Sequence[str]) -> bool:
    """Whether they are written as 3.2020 or 2020.3 is, so that 2020.10 comes after 2020.9."""
    if all(re.fullmatch(r"\d\d?\.\d{4}", text) for text in numbers):
        return True
    # A spreadsheet that takes 2020.10 for a number writes 2020.1, beside 2020.09.
    return all(re.fullmatch(r"\d{4}\.([1-9]|1[0-2])", text) for text in numbers)


def _without_years(texts: Sequence[str]) -> list[str] | None:
    """Months alone, steps such as `Week 9`, or another calendar's 1402/01."""
    is_year_first = all(re.match(r"\D*\d{3}", text) for text in texts)
    if len({re.sub(r"\d{1,9}", "0", text, count=1 - is_year_first) for text in texts}) == 1:
        return sorted(texts, key=lambda text: [int(n) for n in re.findall(r"\d{1,9}", text)])
    if not all(months := list(map(_month_number, texts))):
        return None
    runs_on = all(b == a % 12 + 1 for a, b in pairwise(months))  # as from April to March
    return list(texts) if runs_on else sorted(texts, key=_month_number)


def _plainly(text: str) -> str:
    """A time in small letters and Western digits and years, with periods written as q1 or h2."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub("[¹²³⁴-⁹]+$", "", text))
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    text = " ".join(text.lower().split())
    if not re.search(r"[^\d.,-]", text):
        return text
    text = ERA.sub(lambda it: str(ERAS[it[1]] - 1 + int(it[2].replace("元", "1"))), text)
    if THAI.search(text):
        text = re.sub(r"พ\.ศ\.|ปี", "", text)
        text = BUDDHIST_YEAR.sub(lambda year: str(int(year[0]) - BUDDHIST_LEAD), text)
    for unit, period in NAMED_PERIODS:
        if found := period.search(text):
            count = ORDINALS.get(found[1], found[1])
            text = f"{text[: found.start()]} {unit}{count} {text[found.end() :]}".strip()
            break
    for pattern, plain in REWRITES:
        text = pattern.sub(plain, text)
    return " ".join(text.split())


def _month_number(word: str) -> int:
    """From 1 to 12, or 0 if the word is no month."""
    script = unicodedata.name(word[:1] or " ", "").partition(" ")[0]
    return _months(script).get(fold(word), 0)


@cache
def _months(script: str) -> dict[str, int]:
    from babel.dates import get_month_names

    names = {"sept": 9}
    for language in reversed(LANGUAGES.get(script, ())):
        is_short_too = script != "LATIN" or language in ABBREVIATING
        for context in ("format", "stand-alone"):
            months = list(get_month_names("wide", context, language).items())
            if is_short_too:
                months += get_month_names("abbreviated", context, language).items()
            names |= {fold(name): number for number, name in months}
    return names
