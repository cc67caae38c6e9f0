"""The map that `init` has chosen for a table, and the column that names its regions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rectreport.inputs.atlas.catalogue import BuiltinMap
from rectreport.inputs.region_names import Roster
from rectreport.inputs.starter.sheets import Source
from rectreport.inputs.tables.key_lookup import Meanings, look_up
from rectreport.inputs.tables.table import DataTable


@dataclass(frozen=True)
class Choice:
    map: dict[str, Any]
    """The project's `map` key."""
    roster: Roster
    source: Source
    table: DataTable
    key: str | list[str]
    reason: str
    about: BuiltinMap | None = None
    aliases: dict[str, str] = field(default_factory=dict)
    remarks: Sequence[str] = ()

    @cached_property
    def meanings(self) -> Meanings:
        """The ids that each key could mean."""
        table = self.table
        column = table.names.index(self.key) if isinstance(self.key, str) else len(table.names) - 1
        keys = dict.fromkeys(filter(None, table.texts(column)))
        return look_up(keys, table.names[column], self.roster).meanings

    @cached_property
    def regions(self) -> set[str]:
        """Those on the map that surely have a row."""
        return {ids[0] for ids in self.meanings.values() if len(ids) == 1} & self.roster.wanted
