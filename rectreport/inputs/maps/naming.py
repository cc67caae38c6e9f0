"""Which properties of a map's features are their ids, names and other codes."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rectreport.common.phrases import listing
from rectreport.errors import InputError
from rectreport.inputs.maps.features import Feature
from rectreport.inputs.reading import Place, Reading
from rectreport.inputs.regions.territory import find_property, property_names
from rectreport.inputs.remedies import advice, guessed
from rectreport.inputs.settings.keys import MapKeys
from rectreport.inputs.tables.grid import text_of

Columns = Mapping[str, list[str]]

ID_LIKE = (r"id", r"geoid\d*|fips|code|iso.*", r".*(code|cd|_id)")
NAME_LIKE = (r"name|nom|nombre|nome|naam", r".*(name|naam|nm).*|na|gen|label|admin")
CODE_LIKE = re.compile(
    r".*(id|cd|cod\w*|fips\w*|fp|key|nr|no|num(ber)?|insee\w*|kod\w*|_n3)[\d_]*|(id|cd|cve|nr)_.*"
    r"|ags|ars|rs|bfs.*|istat|teryt|state|county",
    re.IGNORECASE,
)
MEASUREMENT = re.compile(
    r".*(area|leng|perim|sqmi|sq_?km|km2|hectare|acres).*|[ax]?(land|water)\d*|shape_.*"
    r"|.*(lat|lon|lng)(itude|g)?\d*|[xy]",
    re.IGNORECASE,
)
ROW_NUMBER = re.compile(r"(ogc_|cartodb_)?[fgo]?id|object_?id.*|index|cat", re.IGNORECASE)
PLACEHOLDER = re.compile(
    r"-0*(1|9+)|0+|9{2,}|[-.?_]+|x{2,}|z{2,}|#?n/?a|n\.a\.|nan|<?null>?|none|unknown|tbd",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Naming:
    columns: Columns
    ids: list[str]
    """Blank for a feature that has none."""
    names: list[str]
    id_property: str | None
    """None for the features' own ids."""
    name_property: str | None
    is_guessed: bool
    codes: list[str]
    """Properties with whole numbers that a table may use in place of a guessed id."""

    def of(self, feature: Feature) -> tuple[str, str]:
        """The id and name of a feature that was not among those that were named."""
        id = feature.properties.get(self.id_property) if self.id_property else feature.id
        name = text_of(feature.properties.get(self.name_property or ""))
        return "" if text_of(id) == "-99" else text_of(id), name


def name_features(
    features: Sequence[Feature], keys: MapKeys, source: str, place: Place, reading: Reading
) -> Naming:
    columns = {
        name: [text_of(feature.properties.get(name)) for feature in features]
        for name in property_names(features)[:500]
    }
    if isinstance(keys.name, str) and keys.name != "id":
        name_property: str | None = find_property(keys.name, list(columns), place / "name")
    elif name_property := _likeliest(columns, NAME_LIKE, 0.3):
        reading.guesses.append(
            guessed(f"{source}: names are the property {name_property!r}", "name")
        )
    names = columns[name_property] if name_property else [""] * len(features)
    own, id_property = [text_of(feature.id) for feature in features], None
    if keys.id is not None and (keys.id != "id" or "id" in columns or not any(own)):
        id_property = find_property(keys.id, list(columns), place / "id")
    elif not any(own):
        id_property = _guessed_id(columns) or name_property
        if id_property is None:
            raise InputError(
                f"{source}: its features have no ids. "
                + advice("Set {id} to a property that tells them apart; it has ")
                + f"{listing(columns) or 'none'}."
            )
        reading.guesses.append(guessed(f"{source}: ids are the property {id_property!r}", "id"))
    ids = _without_placeholders(columns[id_property] if id_property else own, names)
    codes = [] if keys.id else [name for name, it in columns.items() if _is_code(name, it, ids)]
    return Naming(columns, ids, names, id_property, name_property, keys.id is None, codes)


def is_measurement(name: str, column: Sequence[str]) -> bool:
    if not all(re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) for text in column if text):
        return False
    has_fractions = any(re.fullmatch(r"-?\d+\.\d+(e.*)?", text) for text in column)
    return not CODE_LIKE.fullmatch(name) and (has_fractions or bool(MEASUREMENT.fullmatch(name)))


def _guessed_id(columns: Columns) -> str | None:
    if name := _likeliest(columns, (*ID_LIKE, *NAME_LIKE), 0.6):
        return name
    anything = _likeliest(columns, [".*"], 0.6)
    if anything is None or not _is_quantity(anything, columns[anything]):
        return anything
    others = {name: it for name, it in columns.items() if not _is_quantity(name, it)}
    real = {name: it for name, it in others.items() if not ROW_NUMBER.fullmatch(name)}
    is_distinct = len(set(columns[anything])) == len(columns[anything])
    found = _likeliest(real, [".*"], 0.9) or _likeliest(others, [".*"], 0.9)
    return found or (anything if is_distinct else None)


def _is_quantity(name: str, column: Sequence[str]) -> bool:
    """A measurement, or by its name a count."""
    is_count = re.search(r"pop|total|count$|value|votes", name, re.IGNORECASE)
    return is_measurement(name, column) or bool(is_count and "".join(column).isdigit())


def _likeliest(columns: Columns, patterns: Sequence[str], least: float) -> str | None:
    for pattern in patterns:
        distinct = {
            name: len(set(column) - {""}) / len(column)
            for name, column in columns.items()
            if re.fullmatch(pattern, name, re.IGNORECASE)
        }
        if distinct and max(distinct.values()) >= least:
            return max(distinct, key=distinct.__getitem__)
    return None


def _without_placeholders(ids: list[str], names: list[str]) -> list[str]:
    """Natural Earth writes -99 for a country with no code, which must not merge them all.

    Other such marks can be real codes, so they count only where several names have one.
    """
    holders: dict[str, set[str]] = {}
    for k, (id, name) in enumerate(zip(ids, names, strict=True)):
        if PLACEHOLDER.fullmatch(id):
            holders.setdefault(id, set()).add(name or (str(k) if id[0] == "-" else ""))
    marks = {"-99", *(id for id, its in holders.items() if len(its) > 1)}
    return ["" if id in marks else id for id in ids]


def _is_code(name: str, column: list[str], ids: list[str]) -> bool:
    numbers = {text for text in column if text.isascii() and text.isdigit()}
    if column == ids or len(numbers) < 0.9 * len(set(ids)):
        return False
    return bool(CODE_LIKE.fullmatch(name)) or any(text[0] == "0" != text for text in numbers)
