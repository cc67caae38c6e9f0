"""Remake rectreport/data/atlas, and the manual's catalogue of it.

usage: make_atlas.py CLDR_SUBDIVISIONS

The argument is CLDR 41's common/subdivisions folder, which Debian's unicode-cldr-core installs in
/usr/share/unicode/cldr. The script needs `pip install ".[atlas]"`. Locks depend on the maps' ids
and borders, so a map that has been released must not change.
"""

import csv
import json
import sys

import shapely
from atlas import naming
from atlas.counties import EDITIONS, counties
from atlas.manual import write_page
from atlas.recipes import OWN_FILES, all_recipes, read_yaml, source_countries
from atlas.shapes import place_insets, regions_of, write_shapes
from atlas.table import RegionTable
from babel import Locale

from rectreport.inputs.atlas.catalogue import FOLDER
from rectreport.inputs.atlas.regions import builtin_entries

ISO_VINTAGE = "2026"
"""The year of the ISO 3166-2 list that the regions are checked against."""
LEAST_TRANSLATED = 0.5
"""A map is translated only if CLDR has this share of its names, lest it be in two languages."""
RARE = ("former_ids", "schemes")
"""The columns that are written only for the maps that use them."""
CORRECTED = ", as corrected in Apache Superset 6.1"
COUNTRIES = Locale("en").territories


def write_json(path, content):
    path.write_text(json.dumps(content, ensure_ascii=False, indent=0) + "\n", "utf-8")


def write_map(name, shapes, rows):
    write_shapes(FOLDER / f"{name}.topo.json", shapes)
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        columns = [it for it in rows[0] if it not in RARE or any(row[it] for row in rows)]
        writer = csv.DictWriter(file, columns, extrasaction="ignore", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def translate(names_in, prefix, cldr, translations):
    most = len(names_in("en"))
    for language in cldr.keys() - {"en"}:
        names = naming.display_names(names_in(language))
        if len(names) >= LEAST_TRANSLATED * most:
            translations.setdefault(language, {}).update({prefix + k: v for k, v in names.items()})


def group_of(rule, recipe, shapes, tables):
    """Each region's group, as its spellings with the name first."""
    if isinstance(rule, dict):
        return {code: name.split("|") for name, codes in rule.items() for code in codes.split()}
    if rule == "parents":
        upper = {code: recipe.parent(code) or code for code in shapes}
        table = tables.get(f"{recipe.name}-regions") or RegionTable(
            type(recipe)(recipe.name, recipe.source, recipe.country, recipe.prefix),
            set(upper.values()),
            {},
            tables[recipe.name].cldr,
        )
    else:
        table = tables[rule]
        wholes = {k: shapely.multipolygons(v) for k, v in regions_of(table.recipe)[0].items()}
        upper = {
            code: min(wholes, key=lambda k: wholes[k].distance(parts[0].representative_point()))
            for code, parts in shapes.items()
        }
    rows = dict(zip(table.codes, table.rows(), strict=True))
    return {
        code: [rows[k]["name"], rows[k]["id"], rows[k]["short"], *rows[k]["aliases"].split("|")]
        for code, k in upper.items()
    }


def country_maps(cldr, translations):
    recipes = list(all_recipes())
    found = {recipe.name: regions_of(recipe) for recipe in recipes}
    tables = {it.name: RegionTable(it, *found[it.name], cldr) for it in recipes}
    for recipe in recipes:
        shapes, table, prefix = found[recipe.name][0], tables[recipe.name], recipe.prefix
        rows, groups = list(table.rows()), {}
        for property, rule in recipe.groups.items():
            spellings = group_of(rule, recipe, shapes, tables)
            groups[property] = {
                its[0]: "|".join(filter(None, its[1:])) for its in spellings.values()
            }
            for code, row in zip(table.codes, rows, strict=True):
                row[property] = spellings[code][0]
        corners = place_insets(shapes, recipe.insets)
        write_map(recipe.name, {prefix + code: its for code, its in shapes.items()}, rows)
        translate(table.in_cldr, prefix, cldr, translations)
        yield (
            recipe.name,
            {
                "place": COUNTRIES[recipe.country],
                "country": recipe.country,
                "kind": recipe.kind or naming.plural(table.type),
                "count": len(rows),
                "languages": table.languages,
                "source": "Natural Earth admin-1" + CORRECTED * (recipe.source not in OWN_FILES),
                "vintage": recipe.vintage or ISO_VINTAGE,
                "note": recipe.note,
                "groups": groups,
                "insets": {prefix + code: corner for code, corner in corners.items()},
                "optional": [prefix + code for code in recipe.optional.split()],
                **({"edition_of": recipe.edition_of} if recipe.edition_of else {}),
            },
        )


def county_map(name):
    source, own = EDITIONS[name]
    shapes, rows, corners = counties(source)
    write_map(name, shapes, rows)
    states = [it for it in builtin_entries("us-states") if it.name in {r["state"] for r in rows}]
    return {
        "place": COUNTRIES["US"],
        "country": "US",
        "kind": "counties",
        "count": len(rows),
        **own,
        "groups": {"state": {it.name: "|".join((it.id, *it.aliases)) for it in states}},
        "insets": corners,
        "optional": [row["id"] for row in rows if row["state"] == "Puerto Rico"],
        "divides": "us-states",
        "heading": "count(?!r)",
        "numbered_under": "fips|geo_?id|county",
        "long_numbers": r"\d{5}|0?500000US\d{5}",
    }


def main(folder):
    cldr, translations = naming.read_cldr(folder), {}
    (FOLDER / "names").mkdir(parents=True, exist_ok=True)
    maps = dict(country_maps(cldr, translations)) | {name: county_map(name) for name in EDITIONS}
    states = {entry.id: f"us{entry.short.lower()}" for entry in builtin_entries("us-states")}
    translate(
        lambda language: {id: cldr[language][k] for id, k in states.items() if k in cldr[language]},
        "US-",
        cldr,
        translations,
    )
    for language, names in translations.items():
        if names:
            write_json(FOLDER / "names" / f"{language}.json", dict(sorted(names.items())))
    countries = source_countries()
    left_out = {countries[source]: why for source, why in read_yaml("left_out.yaml").items()}
    left_out["LV"] = "No public-domain boundaries of it were to be had."
    left_out = {code: [COUNTRIES[code], why] for code, why in sorted(left_out.items())}
    write_json(FOLDER / "index.json", {"maps": maps, "left_out": left_out})
    write_page()


if __name__ == "__main__":
    main(sys.argv[1])
