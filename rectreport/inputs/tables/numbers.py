"""Numbers as people write them. The decimal mark is decided for a whole column at once."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rectreport.inputs.cells import Cell

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "nd", "n.d.", "n/d", "k.a."}
    | {"x", "(x)", "(na)", "(d)", "(s)", "[x]", "[c]", "[z]", "[u]", "missing", "no data"}
    | {"not available", "unknown", "suppressed", "#n/a", "#nv", "#n/d", "<na>", "\\n"}
)
MISSING_SIGNS = re.compile(r"[-–—−.…:*?/_·•]+|:\s*@?[a-zA-Z]{1,3}")
FLAGS = re.compile(
    r"(\s(?!bn)[bcdefnprsuz]{1,3}|\s?[\[(][a-zA-Z]{1,2}[\])]|\s?[*†‡]{1,3}"
    r"|\s\(?\d{1,2}\))$"
)
RAISED = "[¹²³⁰⁴-⁹⁽⁾ªºʰ-ʸˡ-ˣᴬ-ᵛᶜᶠᶻⁱⁿ]"
FOOTNOTES = re.compile(
    rf"(\s?\[(?:(?i:note|nb|n) ?)?(\d{{1,3}}|[a-zA-Z])(,\w{{1,3}})*\]|\s?{RAISED}[,)]?){{1,6}}$"
    rf"|^({RAISED}[,)]?\s?){{1,6}}"
)
POWER_OF_TEN = re.compile(r"(?<![\d.,])10[¹²³⁰⁴-⁹]")
POWERS = {
    2: "hundreds?",
    3: "thousands?|tausend|tsd|milliers?|migliaia|milhares|duizend|tusental|tys|тыс"
    "|千|천|हज़ार|हजार",
    4: "万|萬|만",
    5: "lakhs?|lacs?|लाख",
    6: "millions?|mn|mln|mio|millionen|millones|milioni|milhões|miljoen|miljoner|млн"
    "|百万|百萬|백만",
    7: "crores?|(?-i:[Cc]r)|करोड़",
    8: "億|亿|억",
    9: "billions?|bn|mrd|mld|milliarden?|milliards?|miliardi|miljard|млрд|十億",
    12: "trillions?|billionen|兆",
}
"""The words for each power of ten."""
SCALE_WORD = re.compile(
    "|".join(rf"(?P<e{power}>(?:{words})(?![a-zà-ÿа-я]))" for power, words in POWERS.items()),
    re.IGNORECASE,
)
SCALED = re.compile(r"(.*?\d) ?([^\d%‰]+)")
LETTERS = {"k": 3, "m": 6, "b": 9, "tn": 12}
"""Powers only beside a currency sign. Alone they are as often metres, flags or parts of codes."""
UNIT = (
    r"(?:US|CA|AU|NZ|HK|[ACR])?\$|[€£¥₹₩₽₺₪₫฿₴₦₱%‰]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK"
    r"|DKK|PLN|CZK|HUF|BRL|kr\.?|Rs\.?|zł|Kč|Ft"
)
DRESSED = re.compile(rf"([-+]?) ?({UNIT})? ?([-+]?)([\d.,][\d.,' ]*?(?:[eE][-+]?\d+)?) ?({UNIT})?")
ACCOUNTING_ZERO = re.compile(rf"({UNIT}) ?[-—]{{1,2}}|[-—]{{1,2}} ?({UNIT})")
CURRENCY_OUTSIDE = re.compile(rf"^({UNIT}) ?\(")
NO_CENTS = re.compile(rf"(?<=\d)([.,])[-—]{{1,2}}(?= ?({UNIT})?$)")
SIGNS = str.maketrans({"−": "-", "–": "-", "－": "-", "’": "'", "_": "'", "٫": ".", "٬": "'"})
BARE = re.compile(r"[0-9][0-9.,]*")
LONGEST = 400


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<mark>[{group} '])(?:\d{{3}}(?P=mark))*\d{{3}}"
    lakhs = rf"[1-9]\d{{0,2}}(?:[{group}]\d\d)+[{group}]\d{{3}}"
    whole = rf"(?:\d+|{thousands}|{lakhs})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(text: str) -> bool:
    if text[-1:] == "]" and len(text) < LONGEST and text.lower() not in MISSING:
        text = FOOTNOTES.sub("", text)
    return text.lower() in MISSING or bool(MISSING_SIGNS.fullmatch(text))


def undress(text: str) -> tuple[str, str]:
    """The signed digits without flags and footnote marks, and any currency or percent sign.

    A word such as `lakh` becomes an exponent.
    """
    if BARE.fullmatch(text):
        return text, ""
    if len(text) > LONGEST:
        return "", ""
    text = " ".join(text.translate(SIGNS).split())
    text = re.sub(r"^=\"(.*)\"$|^'", lambda found: found[1] or "", text).removesuffix("/-")
    if not POWER_OF_TEN.search(text):
        text = FOOTNOTES.sub("", text)
    text, exponent = _without_scale(text)
    text = FLAGS.sub("", text)
    if (zero := ACCOUNTING_ZERO.fullmatch(text)) and (zero[1] or zero[2]) not in "%‰":
        return "0", zero[1] or zero[2]
    text = NO_CENTS.sub(r"\g<1>00", text)
    text = CURRENCY_OUTSIDE.sub(r"(\1", text)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = DRESSED.fullmatch(text if text.isascii() else _narrow(text))
    if not found:
        return "", ""
    return found[1] + found[3] + found[4].strip() + exponent, found[2] or found[5] or ""


def power_of(words: str) -> int:
    """The power of ten that the words in it come to, as 12 for `lakh crore`."""
    return sum(int(str(found.lastgroup)[1:]) for found in SCALE_WORD.finditer(words))


def has_scale_word(text: str) -> bool:
    return not BARE.fullmatch(text) and "e" in undress(text)[0] and not re.search(r"\de", text)


def _without_scale(text: str) -> tuple[str, str]:
    if not (found := SCALED.fullmatch(text)):
        return text, ""
    number, words = found.groups()
    if words.lower() in LETTERS and re.match(rf"[-+]?({UNIT})", number):
        return number, f"e{LETTERS[words.lower()]}"
    if not SCALE_WORD.match(words):
        return text, ""
    return f"{number} {SCALE_WORD.sub('', words).strip(' .')}".strip(), f"e{power_of(words)}"


def _narrow(text: str) -> str:
    """Full-width digits and marks as ordinary ones. Superscripts must not become digits."""
    return "".join(unicodedata.normalize("NFKC", c) if c > "\uff00" else c for c in text)


def parse(digits: str, decimal: str) -> float | None:
    """The number, or None if the digits cannot be one with this decimal mark."""
    if not PATTERNS[decimal].fullmatch(digits):
        return None
    number = float(digits.translate(TO_PLAIN[decimal])) + 0.0
    return number if math.isfinite(number) else None


def is_number(text: str) -> bool:
    """Whether it is one with either decimal mark."""
    digits = undress(text)[0]
    return parse(digits, ".") is not None or parse(digits, ",") is not None


def evidence(cells: Iterable[Cell]) -> tuple[dict[str, str], str | None]:
    """For each decimal mark a cell that needs it, and a cell that reads differently either way."""
    needs: dict[str, str] = {}
    doubtful = None
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and ("." in cell or "," in cell):
            digits, _ = undress(cell)
            point, comma = parse(digits, "."), parse(digits, ",")
            if (point is None) != (comma is None):
                needs.setdefault("," if point is None else ".", cell)
            elif point != comma:
                doubtful = doubtful or cell
    return needs, doubtful
