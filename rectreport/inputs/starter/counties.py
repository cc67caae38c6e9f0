"""Tables that give a US county in two columns: its state, and its name or number."""

import re
from itertools import product
from pathlib import Path

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.reading import Place
from rectreport.inputs.settings.keys import TableKeys
from rectreport.inputs.starter.key_match import KeyMatch
from rectreport.inputs.tables.amounts import is_numeric
from rectreport.inputs.tables.library import Library
from rectreport.inputs.tables.table import Table

STATE_HEADING = re.compile(r"(?i)state|^st(name|fp|usps)?$")
COUNTY_HEADING = re.compile(r"(?i)county|cty|parish|admin2|^name$")


def by_state_and_county(
    path: Path, about: BuiltinMap, library: Library, table: Table
) -> list[KeyMatch]:
    """The first pair of columns that fits. Numbers come first: Utah's total is not Utah County."""
    states, counties = (
        [k for k, name in enumerate(table.names) if heading.search(name)][:3]
        for heading in (STATE_HEADING, COUNTY_HEADING)
    )
    pairs = [pair for pair in product(states, counties) if pair[0] != pair[1]]
    for pair in sorted(pairs, key=lambda it: -sum(is_numeric(table, k) for k in it)):
        keys = TableKeys(file=str(path), key=tuple(table.names[k] for k in pair))
        joined, known = library.open(keys, Place("init")), library.roster.entries
        column = len(joined.names) - 1
        meanings = {text: (text,) if text in known else () for text in joined.texts(column)}
        if any(meanings.values()) and (match := KeyMatch(about, joined, column, meanings)).is_sure:
            return [match]
    return []
