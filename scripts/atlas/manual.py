"""The manual's catalogue of the built-in maps."""

from atlas.recipes import HERE
from rectreport.inputs.atlas.catalogue import builtin_maps, left_out

PAGE = HERE.parents[1] / "site_src" / "atlas.md"
TEXT = """\
<!-- scripts/make_atlas.py writes this page. -->
# Atlas

Every map that comes with rectreport. [Maps](maps.md) says how to use one, and what to do if yours
is not here.

## Built in

The shapes of `us-states` and `us-counties` are the US Census Bureau's. All others are Natural
Earth's, and those of countries' divisions have the corrections of Apache Superset 6.1. *As of* is
the year in which the divisions were current. For 2026, that means that they are those of ISO 3166-2
in February of that year, and that no later reform is known unless a note says so. Outlines are
generalised, and may be older.

| Map | Regions | Groups | As of | Notes |
|---|---|---|---|---|
{built_in}

## Left out

A map that shows former divisions would put today's numbers in the wrong places. These countries
need [a boundary file](maps.md#where-to-get-boundaries), as does any that is in neither table.

| Country | Why the source's map will not do |
|---|---|
{left_out}
"""


def write_page():
    builtin_maps.cache_clear()
    rows = []
    for about in builtin_maps().values():
        groups = ", ".join(f"`{name}`" for name in about.groups)
        count = f"{about.count:,} {about.kind}"
        rows.append(f"| `{about.name}` | {count} | {groups} | {about.vintage} | {about.note} |")
    absent = [f"| {place} | {why} |" for place, why in sorted(left_out().values())]
    PAGE.write_text(TEXT.format(built_in="\n".join(rows), left_out="\n".join(absent)), "utf-8")
