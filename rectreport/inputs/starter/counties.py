"""Tables that give a US county in two columns: its state, and its name or number."""

import re
from itertools import product

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.maps.builtin import builtin_roster
from rectreport.inputs.starter.key_match import KeyMatch
from rectreport.inputs.starter.sheets import Source
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.table import Table

STATE_HEADING = re.compile(r"(?i)state|^st(name|fp|usps)?$")
COUNTY_HEADING = re.compile(r"(?i)county|cty|parish|admin2|^name$")


def by_state_and_county(source: Source, about: BuiltinMap, table: Table) -> list[KeyMatch]:
    """The first pair of columns that fits. Numbers come first: Utah's total is not Utah County."""
    states, counties = (
        [k for k, name in enumerate(table.names) if heading.search(name)][:3]
        for heading in (STATE_HEADING, COUNTY_HEADING)
    )
    pairs = [pair for pair in product(states, counties) if pair[0] != pair[1]]
    for pair in sorted(pairs, key=lambda it: -sum(is_numeric(table, k) for k in it)):
        roster = builtin_roster(about.name)
        joined, known = source.open(roster, [table.names[k] for k in pair]), roster.entries
        column = len(joined.names) - 1
        meanings = {text: (text,) if text in known else () for text in joined.texts(column)}
        if any(meanings.values()) and (match := KeyMatch(about, joined, column, meanings)).is_sure:
            return [match]
    return []
