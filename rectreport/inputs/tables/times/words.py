"""The words for times in many languages and calendars, and their plain English equivalents."""

import re
import unicodedata
from functools import cache

from rectreport.inputs.regions.names import fold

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


def plainly(text: str) -> str:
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


def month_number(word: str) -> int:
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
