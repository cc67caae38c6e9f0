"""Tables that give a region in two columns: a county and its state, or a territory and its own."""

import re
from itertools import product

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.inputs.starter.key_match import KeyMatch
from rectreport.inputs.starter.rows import COLUMNS_TRIED
from rectreport.inputs.starter.sheets import Source
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.table import DataTable

STATE_HEADING = re.compile(r"(?i)state|^st(name|fp|usps)?$")
COUNTY_HEADING = re.compile(r"(?i)county|cty|parish|admin2|^name$")


def by_state_and_county(source: Source, about: BuiltinMap, table: DataTable) -> list[KeyMatch]:
    """The first pair of columns that fits. Numbers come first: Utah's total is not Utah County."""
    states, counties = (
        [k for k, name in enumerate(table.names) if heading.search(name)][:3]
        for heading in (STATE_HEADING, COUNTY_HEADING)
    )
    pairs = [pair for pair in product(states, counties) if pair[0] != pair[1]]
    for pair in sorted(pairs, key=lambda it: -sum(is_numeric(table, k) for k in it)):
        match = _by_pair(source, about, [table.names[k] for k in pair])
        if match.matched and match.is_sure:
            return [match]
    return []


def with_territories(source: Source, match: KeyMatch) -> KeyMatch:
    """Greenland's row may say Denmark, and have its own name in a column that is mostly blank."""
    table, roster = match.table, builtin_roster(match.about.name)
    countries = table.texts(match.column)
    for k, name in enumerate(table.names[:COLUMNS_TRIED]):
        if k != match.column and "" in table.texts(k) and not is_numeric(table, k):
            pairs = {it for it in zip(table.texts(k), countries, strict=True) if all(it)}
            if any(
                roster.matches(", ".join(it)) not in ((), roster.matches(it[1])) for it in pairs
            ):
                return _by_pair(source, match.about, [name, table.names[match.column]])
    return match


def _by_pair(source: Source, about: BuiltinMap, names: list[str]) -> KeyMatch:
    roster = builtin_roster(about.name)
    joined = source.open(roster, names)
    column = len(joined.names) - 1
    meanings = {text: (text,) if text in roster.entries else () for text in joined.texts(column)}
    return KeyMatch(about, joined, column, meanings)
