"""The `groups:` key: which continent, state or party each region belongs to."""

from rectreport.errors import InputError
from rectreport.inputs.reading import Place
from rectreport.inputs.regions.names import Roster
from rectreport.inputs.remedies import advice
from rectreport.inputs.settings.keys import GroupKeys
from rectreport.inputs.styling.columns import Columns
from rectreport.inputs.tables.library import Library
from rectreport.model.presentation import Grouping


def read_groups(
    keys: str | GroupKeys | None, place: Place, roster: Roster, library: Library
) -> Grouping | None:
    if keys is None:
        return None
    at = place if isinstance(keys, str) else place / "column"
    keys = GroupKeys(column=keys) if isinstance(keys, str) else keys
    if keys.column is None and keys.values is None:
        raise InputError(f"{place}: expected a `column` or `values` to group by.")
    merged = {id: entry.members for id, entry in roster.drawn.items()}
    ids = [*merged, *(member for members in merged.values() for member in members)]
    found = Columns(keys, [(keys.column if keys.values is None else None, at)], ids, place, library)
    found.refuse_changes(
        found.columns[0],
        lambda name: (
            "A region has one group: " + advice("choose a time with {where}.", where={name: ...})
        ),
    )
    names = dict(zip(ids, found.categories(found.columns[0]), strict=True))
    for id, members in merged.items():
        if names[id] is None and len(theirs := {names[member] for member in members}) == 1:
            names[id] = theirs.pop()
    if not any(names[id] for id in merged):
        raise InputError(f"{at}: it is blank for every region. Choose another column.")
    return Grouping(tuple(names[id] for id in merged), keys.title)
