"""Numbers as people write them, and a column as amounts, with one decimal mark for all of it."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import SAMPLE_ROWS, Cell, Continued, Percent, Unsaved, text_of
from rectreport.inputs.context import Reading, fail_with
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.tables.table import DataTable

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
    3: "thousands?|tausend|tsd|milliers?|migliaia|milhares|duizend|tusental|ribu|tys|тыс"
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
TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}

MARKS = {".": ".", ",": ",", "point": ".", "comma": ","}
FAULTS_SHOWN = 5
LARGEST = 1e300
PERCENT_FORMAT = re.compile(r"^[^{}]*%[^{}]*$|%\}")
"""In `{:.1f}%` the sign is only a suffix."""

MARK_NAMES = {".": "point", ",": "comma"}


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<mark>[{group} '])(?:\d{{3}}(?P=mark))*\d{{3}}"
    lakhs = rf"[1-9]\d{{0,2}}(?:[{group}]\d\d)+[{group}]\d{{3}}"
    whole = rf"(?:\d+|{thousands}|{lakhs})"
    return re.compile(rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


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


@lru_cache(maxsize=50_000)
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


def read_amounts(
    table: DataTable,
    column: int,
    rows: Mapping[int, str],
    keys: TableKeys,
    reading: Reading,
    signed: bool = False,
) -> dict[int, float | None]:
    """The number in each of these rows, which are given with their keys for the messages."""
    cells, name = table.cells(column), quoted(table.names[column])
    decimal = MARKS[keys.decimal] if keys.decimal else decimal_mark(table, column, reading)
    amounts: dict[int, float | None] = {}
    units: dict[str, int] = {}
    faults: list[str] = []
    for row, key in rows.items():
        cell = cells[row]
        if isinstance(cell, Unsaved | Continued) or _is_marked_missing(cell, keys):
            amounts[row] = None
            continue
        amount, unit = _amount(cell, decimal)
        if unit == "%" and amount is not None and _wants_fractions(keys, cell):
            amount = float(cell) if isinstance(cell, Percent) else float(f"{amount / 100:.15g}")
        amounts[row] = amount
        if unit or amount:
            units.setdefault(unit, row)
        if amount is None or not math.isfinite(amount):
            fault = f"which is not a number with a decimal {MARK_NAMES[decimal]}. "
            fault += advice("Correct it, set {decimal}, or list it in {missing_marks}.")
        elif amount < 0 and not signed:
            fault = advice(
                "and a size cannot be negative. Correct it, list it in {missing_marks}, "
                "draw gains and losses with {signed:true}, or show this column with {colour}."
            )
        else:
            continue
        faults.append(f"{table.at(row)}: {name} for {key} is {quoted(text_of(cell))}, " + fault)
    if len(faults) > FAULTS_SHOWN:
        more = len(faults) - FAULTS_SHOWN
        faults[FAULTS_SHOWN:] = [f"{table.source}: {name} has {more:,} more such cells."]
    if len(signs := [unit for unit in units if unit]) > 1:
        faults.append(f"{table.at(units[signs[1]])}: {name} mixes {' and '.join(signs)}. Use one.")
    if "%" in units and "" in units:
        faults.extend(_percent_faults(table, column, rows, units[""], keys))
    fail_with(faults)
    _report_workbook_cells(table, column, rows, reading)
    return amounts


def figure_of(cell: Cell, decimal: str, keys: TableKeys) -> float | None:
    """A cell's number as it is shown, or None if it is missing or cannot be read."""
    if isinstance(cell, Unsaved | Continued) or _is_marked_missing(cell, keys):
        return None
    amount = _amount(cell, decimal)[0]
    return amount if amount is not None and abs(amount) < LARGEST else None


def is_percentage(cell: Cell) -> bool:
    return _amount(cell, ".")[1] == "%"


def _is_marked_missing(cell: Cell, keys: TableKeys) -> bool:
    if isinstance(cell, str) and is_missing(cell):
        return True
    return bool(keys.missing_marks) and text_of(cell) in keys.missing_marks


def _amount(cell: Cell, decimal: str) -> tuple[float | None, str]:
    if isinstance(cell, str):
        digits, unit = undress(cell)
        return parse(digits, decimal), unit
    return (cell.points, "%") if isinstance(cell, Percent) else (cell, "")


def _wants_fractions(keys: TableKeys, cell: Cell) -> bool:
    """Whether 12.5% is to be 0.125, as it is for a `format` that multiplies by 100."""
    if PERCENT_FORMAT.search(getattr(keys, "format", None) or ""):
        return True
    breaks = getattr(keys, "breaks", ())
    are_fractions = bool(breaks) and max(map(abs, breaks)) < 1 and not getattr(keys, "unit", "")
    return are_fractions and isinstance(cell, Percent)


def _percent_faults(
    table: DataTable, column: int, rows: Iterable[int], bare: int, keys: TableKeys
) -> Iterator[str]:
    """A bare 0.4 among percentages could be 0.4% or 40%."""
    cells = table.cells(column)
    marked = [cells[row] for row in rows if is_percentage(cells[row])]
    if any(isinstance(cell, Percent) != _wants_fractions(keys, cell) for cell in marked):
        yield (
            f"{table.at(bare)}: {quoted(table.names[column])} mixes {text_of(cells[bare])} with "
            f"percentages such as {text_of(marked[0])}. Write or format them all one way."
        )


def _report_workbook_cells(
    table: DataTable, column: int, rows: Mapping[int, str], reading: Reading
) -> None:
    cells, name = table.cells(column), quoted(table.names[column])
    if unsaved := [row for row in rows if isinstance(cells[row], Unsaved)]:
        said = (
            f"{table.at(unsaved[0])}: {name} has a formula with no saved result for "
            f"{listing(dict.fromkeys(rows[row] for row in unsaved))}. Open the workbook in a "
            "spreadsheet, recalculate it and save it."
        )
        if len(unsaved) == len(rows):
            raise InputError(said)
        reading.warnings.append(said)
    merged = [
        row for row in rows if isinstance(cells[row], Continued) and is_number(str(cells[row]))
    ]
    if shared := [row for row in merged if rows.get(row - 1) != rows[row]]:
        reading.warnings.append(
            f"{table.at(shared[0])}: {name} for {listing(rows[row] for row in shared)} is merged "
            "with the cell above, and counts only there. Give each region a value of its own."
        )


def is_numeric(table: DataTable, column: int) -> bool:
    if column in table.key_parts:
        return False
    texts = [text for text in table.texts(column)[:SAMPLE_ROWS] if not is_missing(text)]
    return 2 * sum(isinstance(text, Unsaved) or is_number(text) for text in texts) > len(texts)


def decimal_mark(table: DataTable, column: int, reading: Reading) -> str:
    cells, name = table.cells(column), quoted(table.names[column])
    needs, doubtful = evidence(cells)
    if len(needs) == 2:
        raise InputError(
            f"{table.at(cells.index(needs[',']))}: {name} mixes two styles of number, "
            f"{quoted(needs[','])} and {quoted(needs['.'])}. Write them all one way."
        )
    if needs:
        [(mark, example)] = needs.items()
        if mark == "," or doubtful:
            said = f"{name} has a decimal {MARK_NAMES[mark]}, going by {quoted(example)}"
            reading.guess(f"{table.source}: {said}", "decimal")
        return mark
    if doubtful is None:
        return "."
    elsewhere, _ = evidence(cell for row in table.body.rows[:SAMPLE_ROWS] for cell in row)
    settled = next(iter(elsewhere)) if len(elsewhere) == 1 else None
    chosen = settled or table.body.usual_decimal
    at, digits = table.at(cells.index(doubtful)), undress(doubtful)[0]
    if chosen is None:
        raise InputError(
            f"{at}: {quoted(doubtful)} in {name} could be {text_of(parse(digits, '.'))} or "
            f"{text_of(parse(digits, ','))}. "
            + advice("Set {decimal:point} for the first or {decimal:comma} for the second.")
        )
    said = f"{at}: {quoted(doubtful)} in {name} is read as {text_of(parse(digits, chosen))}"
    (reading.guesses if settled else reading.notes).append(guessed(said, "decimal"))
    return chosen
