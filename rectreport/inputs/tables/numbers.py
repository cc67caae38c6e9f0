"""Numbers as people write them. The decimal mark is decided for a whole column at once."""

import math
import re
import unicodedata
from collections.abc import Iterable

from rectreport.inputs.tables.grid import Cell

MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "nan", "null", "none", "nil", "nd", "n.d.", "n/d", "k.a."}
    | {"x", "(x)", "(na)", "(d)", "(s)", "[x]", "[c]", "[z]", "[u]", "missing", "no data"}
    | {"not available", "unknown", "suppressed", "#n/a", "#nv", "#n/d", "<na>", "\\n"}
)
MISSING_SIGNS = re.compile(r"[-–—−.…:*?/_·•]+|:\s*@?[a-zA-Z]{1,3}")
FLAGS = re.compile(
    r"(\s(?!bn)[bcdefnprsuz]{1,3}|\s?[\[(][a-zA-Z]{1,2}[\])]|\s?[*†‡]{1,3}"
    r"|(\s?\[(?:(?i:note|nb|n) ?)?\d{1,3}\]|\[[a-z]\]){1,4})$"
)
UNIT = (
    r"(?:US|CA|AU|NZ|HK|[ACR])?\$|[€£¥₹₩₽₺₪₫฿₴₦₱%‰]|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK"
    r"|DKK|PLN|CZK|HUF|BRL|kr\.?|zł|Kč|Ft"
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
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    whole = rf"(?:\d+|{thousands}|{lakhs})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def is_missing(text: str) -> bool:
    return text.lower() in MISSING or bool(MISSING_SIGNS.fullmatch(text))


def undress(text: str) -> tuple[str, str]:
    """The signed digits without flags and footnote marks, and any currency or percent sign."""
    if BARE.fullmatch(text):
        return text, ""
    if len(text) > LONGEST:
        return "", ""
    text = " ".join(text.translate(SIGNS).split())
    text = FLAGS.sub("", re.sub(r"^=\"(.*)\"$|^'", lambda found: found[1] or "", text))
    if (zero := ACCOUNTING_ZERO.fullmatch(text)) and (zero[1] or zero[2]) not in "%‰":
        return "0", zero[1] or zero[2]
    text = NO_CENTS.sub(r"\g<1>00", text)
    text = CURRENCY_OUTSIDE.sub(r"(\1", text)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    found = DRESSED.fullmatch(text if text.isascii() else _narrow(text))
    if not found:
        return "", ""
    return found[1] + found[3] + found[4].strip(), found[2] or found[5] or ""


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
