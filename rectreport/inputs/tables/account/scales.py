"""What a table says that its figures count in: thousands, lakh, millions."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal

from rectreport.common.phrases import listing, quoted
from rectreport.errors import InputError
from rectreport.inputs.cells import Percent, Shortened, text_of
from rectreport.inputs.region_names import fold
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import DatasetKeys
from rectreport.inputs.tables.account.joined import Joined
from rectreport.inputs.tables.numbers import SCALE_WORD, UNIT, has_scale_word, power_of
from rectreport.inputs.tables.times import is_time

SCALE_COLUMNS = (
    "scalarfactor", "facteurscalaire", "unitmult", "unitmultiplier", "powercode", "scalefactor",
    "scale", "magnitude",
)  # fmt: skip
"""Statistics Canada's, SDMX's, the OECD's and the IMF's."""
UNIT_COLUMNS = ("unit", "units", "uom", "unitofmeasure", "einheit", "unite", "unidad")
PLAIN_SCALES = ("", "0", "unit", "units", "unites", "ones", "0units")
CLAUSE = re.compile(r"[(\[（]|[,;:：] |[)\]）：]")
LEAD = re.compile(
    rf"(?:.*?(?<!\d) )??((?:in|en|em|w|в|x|×) ?)?(?:(?:current|constant) )?((?:{UNIT}) ?)?(?:in )?",
    re.IGNORECASE,
)
THOUSANDS = re.compile(r"(?<![\d.,])(?:1|['’‘]?(?=000))((?:[ ,.']?000){1,3})s?(?![\d+-]|[,.]\d)")
NOT_A_SCALE = re.compile(
    r"[/<>≥≤%‰]|\b(per|pro|je|par|pour|por|cada|na|на|over|under|above|below|than|least|top|über"
    r"|unter|ab)\b|当たり|あたり|每|당",
    re.IGNORECASE,
)
RATE = re.compile(r"\b(rate|ratio|taux|tasa)\b|率", re.IGNORECASE)
SCALED_LABEL = re.compile(
    r"(?i)mill?i[oóaö]|milh|milj|[br]illi|000|\b(mil|mille|[kmb](usd|eur|gbp))\b"
    r"|[$€£] ?[kmb]\b|\b[kmb] ?[$€£]|\([kmb]\)"
)
LETTER = re.compile(r"(?i)(?<=[$€£(])[kmb]\b|\b[kmb](?=usd|eur|gbp| ?[$€£])")
BARE_UNIT = re.compile(r"(\w+s of|\w+(?<!s)) \w+(,|$)")
LETTER_WORDS = {"k": "thousand", "m": "million", "b": "billion"}
PREFIXED_UNIT = re.compile(r"\b(k|[KMGT](?![a-z]{2}))[A-Za-z]{0,2}\b|^[mb]$|[}f] ?[kKmMbB]$")


@dataclass(frozen=True)
class Scale:
    power: int
    because: str


def times_ten(value: float, power: int) -> float:
    """In binary, 1.1 times a million is not 1,100,000."""
    return float(Decimal(repr(float(value))).scaleb(power))


def stated_power(heading: str) -> int:
    """3 for `Population (thousands)` or `Sales, $000`, but 0 for `Deaths per million`."""
    if len(heading) > 300 or RATE.search(heading):
        return 0
    for k, clause in enumerate(CLAUSE.split(heading.replace("_", " "))):
        clause = clause.strip()
        word = next((it for it in SCALE_WORD.finditer(clause) if _starts_word(it)), None)
        if not (found := word or THOUSANDS.search(clause)):
            continue
        before, after = clause[: found.start()], clause[found.end() :]
        lead = LEAD.fullmatch(before)
        if not lead or NOT_A_SCALE.search(before) or after.startswith("-"):
            continue
        is_set_apart = bool(lead[1] or lead[2]) or (k > 0 and not before)
        if word:
            is_plain = len(word[0]) > 3 and re.fullmatch(
                r"| [a-z$€£].*" if not before else "", after
            )
            if is_set_apart or is_plain:
                return power_of(
                    word[0] + " " + " ".join(filter(SCALE_WORD.fullmatch, after.split()))
                )
        elif is_set_apart or found[0][0] in "'’‘":
            return found[1].count("0")
    return 0


def _starts_word(found: re.Match[str]) -> bool:
    return not found.string[: found.start()][-1:].isalpha()


def scales_of(
    joined: Joined, keys: DatasetKeys, rows: Collection[int]
) -> dict[int, Mapping[int, Scale]]:
    """By column and row, the scale to apply. A project that names a scale itself gets none."""
    by_row, by_column = _by_row(joined, keys, rows), _by_heading(joined)
    stated = {*by_row.values(), *by_column.values()}
    if not stated:
        _mention_units(joined, keys, rows)
        return {}
    powers, source = {it.power for it in stated}, joined.table.source
    first = min(stated, key=lambda it: (it.power, it.because))
    # A title sets no scale, but figures that it rightly describes are left to match it.
    told = _titles_power(joined, keys)
    if keys.multiplier is not None or _is_labelled(keys) or told in powers:
        if len(powers) > 1 or 0 < len(by_row) < len(rows):
            joined.reading.warnings.append(
                f"{source}: its figures are on several scales, as {first.because}, but the project "
                "gives them one. "
                + advice("Remove {multiplier}, and the scale from {unit} and {title}.")
            )
        elif keys.multiplier not in (None, 1, 10**first.power):
            joined.reading.warnings.append(
                f"{source}: {first.because}, but `multiplier` is {keys.multiplier:,.15g}. Correct "
                "it, or remove it."
            )
        elif keys.multiplier is None:
            said = f"{source}: {first.because}, and as readers are told so, nothing is multiplied"
            joined.reading.guess(said, "multiplier")
        return {}
    if told:
        joined.reading.warnings.append(
            f"{source}: {first.because}, but the title of {quoted(keys.id)} gives another scale. "
            + advice("Correct the {title}, or set {multiplier}.")
        )
    scales: dict[int, Mapping[int, Scale]] = {}
    for k in joined.columns:
        its = dict.fromkeys(rows, by_column[k]) | by_row if k in by_column else by_row
        scales[k] = {row: it for row, it in its.items() if not _is_in_full(joined, row, k)}
    if any(scales.values()):
        factors = listing(f"{10**power:,}" for power in sorted(powers))
        said = f"{source}: figures are multiplied by {factors}, as {first.because}"
        joined.reading.notes.append(guessed(said, "multiplier"))
    return scales


def _is_in_full(joined: Joined, row: int, column: int) -> bool:
    cell = joined.cell(row, column)
    if isinstance(cell, str):
        return "%" in cell or has_scale_word(cell)
    return isinstance(cell, Shortened | Percent)


def _titles_power(joined: Joined, keys: DatasetKeys) -> int:
    """The scale that a title tells readers of. `Thousands flee` tells of none."""
    steps = keys.columns.values() if isinstance(keys.columns, Mapping) else keys.columns or ()
    headings = {fold(joined.table.names[k]) for k in joined.columns}
    for title in (keys.title or keys.id, *steps):
        spelt = LETTER.sub(lambda it: f" {LETTER_WORDS[it[0].lower()]} ", title)
        is_unit = fold(title) in headings or BARE_UNIT.match(title)
        if power := stated_power(spelt if is_unit else f"a {spelt}"):
            return power
    return 0


def _is_labelled(keys: DatasetKeys) -> bool:
    """Whether the unit or the format tells readers a scale."""
    labels = f"{keys.unit} ; {keys.format or ''}"
    words = (it for it in SCALE_WORD.finditer(labels) if _starts_word(it) or not it[0].isascii())
    is_prefixed = PREFIXED_UNIT.search(keys.unit) or PREFIXED_UNIT.search(keys.format or "")
    return bool(any(words) or SCALED_LABEL.search(labels) or is_prefixed)


def _by_heading(joined: Joined) -> dict[int, Scale]:
    table, found = joined.table, {}
    for k in joined.columns:
        for heading in (table.names[k], *sorted(table.other_names[k], key=len)):
            if power := stated_power(heading):
                found[k] = Scale(power, f"the heading says {quoted(heading)}")
                break
    bare = [k for k in joined.columns if k not in found]
    if list(found) == [min(joined.columns)] and all(is_time(table.names[k]) for k in bare):
        return dict.fromkeys(joined.columns, *found.values())  # a unit that spans the columns
    return found


def _by_row(joined: Joined, keys: DatasetKeys, rows: Collection[int]) -> dict[int, Scale]:
    table = joined.table
    for k, name in enumerate(table.names):
        if fold(name) not in SCALE_COLUMNS or k in joined.columns or k == joined.join.key:
            continue
        texts, is_sure = table.texts(k), fold(name) in SCALE_COLUMNS[:5]
        scales = {}
        for text in {texts[row] for row in rows}:
            power = int(text) if is_sure and re.fullmatch(r"1?\d", text) else _power_in(text)
            if power:
                scales[text] = Scale(power, f"{quoted(name)} is {quoted(text)}")
            elif is_sure and fold(text) not in PLAIN_SCALES and keys.multiplier is None:
                raise InputError(
                    f"{table.at(texts.index(text))}: {quoted(name)} is {quoted(text)}, which is "
                    "not a known scale. " + advice("Set {multiplier}.")
                )
        if scales:
            return {row: scales[texts[row]] for row in rows if texts[row] in scales}
    return {}


def _power_in(text: str) -> int:
    if text.lower() in ("tens", "dizaines"):
        return 1
    tens = re.match(r"(?i)(ten|hundred)s? (of )?(?=\w)", text)
    return (1 + (tens[1].lower() != "ten") if tens else 0) + stated_power(
        f"({text[tens.end() if tens else 0 :]})"
    )


def _mention_units(joined: Joined, keys: DatasetKeys, rows: Collection[int]) -> None:
    """A title or a column of units may not be about these figures, so its scale is only said."""
    table = joined.table
    units = {
        text: 3 if re.search(r"(^|_)THS", text) else _power_in(re.sub(r"^\w+_(?=MIO)", "", text))
        for k, name in enumerate(table.names)
        if fold(name) in UNIT_COLUMNS and k not in joined.columns
        for text in sorted({text_of(joined.cell(row, k)) for row in rows} - {""})
    }
    if len(set(units.values())) > 1:
        joined.reading.warnings.append(
            f"{table.source}: the rows count in different units: {listing(map(quoted, units))}. "
            + advice("Convert them to one, or choose one with {where}.")
        )
        return
    stated = units | {title: stated_power(title) for title in table.titles}
    text = next((text for text, power in stated.items() if power), None)
    if (
        text
        and keys.multiplier is None
        and not _is_labelled(keys)
        and _titles_power(joined, keys) != stated[text]
    ):
        joined.reading.notes.append(
            f"{table.source}: it says {quoted(text)}, and the figures are drawn as they stand. "
            "If that is their scale, set " + advice("{multiplier}.", multiplier=10 ** stated[text])
        )
