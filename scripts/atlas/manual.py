"""The manual's catalogue of the built-in maps."""

from atlas.recipes import HERE
from rectreport.inputs.atlas.catalogue import builtin_maps, left_out
from rectreport.inputs.atlas.regions import builtin_roster

PAGE = HERE.parents[1] / "site_src" / "atlas.md"
TEXT = """\
<!-- scripts/make_atlas.py writes this page. -->
# Atlas

These are the maps that come with rectreport. To use one, put its name in your project, as in
`map: germany`. [Maps](maps.md) explains how to draw part of a map, and what to do if yours is not
here.

## Built in

Check that a map has the same regions as your table. *As of* is the year in which its divisions were
current. Where that is 2026, they match the ISO 3166-2 list of February 2026, and no later reform is
known unless a note mentions one. *Groups* are what you can give to [`groups`](styling.md#groups).

The shapes of the US maps come from the US Census Bureau. The others come from Natural Earth, with
Apache Superset 6.1's corrections to the divisions of every country but India. The outlines are
simplified, and may be older than the list of divisions.

| Map | Regions | Groups | As of | Notes |
|---|---|---|---|---|
{built_in}

## Other lists of codes

On these maps, a statistics office numbers the regions differently from ISO, so one number can
mean two regions: {clashing}.
rectreport knows both lists, and [works out which](tables.md#codes-that-look-alike) a table uses.

## Left out

These countries have no built-in map, mostly because the freely available one is out of date and
would put today's numbers in the wrong places. For them, and for any country that is in neither
table, you can [download a map](downloading.md).

| Country | What is wrong with the available map |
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
    clashing = ", ".join(
        f"`{name}`"
        for name in builtin_maps()
        if any(scheme.startswith("national") for scheme in builtin_roster(name).by_scheme)
    )
    text = TEXT.format(built_in="\n".join(rows), clashing=clashing, left_out="\n".join(absent))
    PAGE.write_text(text, "utf-8")
