"""Sizes for the regions of a built-in map: people, land, money, equal, and blends of those."""

import csv
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np

import rectreport
from rectreport.common.arrays import Floats
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_roster, usual_ids
from rectreport.objective.flow import Rings

TOWNS = Path(__file__).with_name("town-population.csv")
"""People in each region's towns, from GeoNames (CC BY 4.0). A stand-in for a census."""
EARLIER = Path(__file__).with_name("world-1962.csv")
"""Countries' output (Gapminder, CC BY 4.0) and emissions in 1962, as shares of those in 2007."""
TABLES = Path(__file__).parents[2] / "site_src" / "examples" / "data"
STATES = ("us-states-measures.csv", "fips", "population_2016", "personal_income_2008_musd")
COUNTRIES = ("world-measures.csv", "iso_a3", "population_2020", "gdp_ppp_musd")
CENSUSES = {"us-states": STATES, "europe": COUNTRIES, "world": COUNTRIES}
LEAST_OF_MEDIAN = 0.1
"""The towns' table misses country people. Regions that it misses wholly get half the median."""
BY_DENSITY = {"people": 0.0, "money": 0.15, "everyone": -0.15}
"""Powers of the density. Income per head rises with it, and the share of country people falls."""
VARIATION = 0.3
"""How far a table of something else that people do is taken to differ from their number."""

Measure = str | tuple[str, str]
"""One that `sizes_of` knows, or a column of the census. Two stand for their geometric mean."""


def shapes_of(name: str, **options: object) -> rectreport.Project:
    """The map with one size for all of its regions. The options are those of `map:`."""
    sizes = {"equal": dict.fromkeys(sorted(usual_ids(name)), 1)}
    return rectreport.make_project(name, sizes, map=options, missing="placeholder")


def sizes_of(shapes: rectreport.Project, measure: Measure) -> Floats:
    name, regions = str(shapes.geography.builtin), shapes.geography.regions
    if isinstance(measure, tuple):
        return np.sqrt(sizes_of(shapes, measure[0]) * sizes_of(shapes, measure[1]))
    if measure == "equal":
        return np.ones(len(regions))
    if measure == "land":
        return Rings.of([it.footprint.rings for it in regions if it.footprint]).areas
    if measure == "varied":
        people = sizes_of(shapes, "people")
        return people * np.random.default_rng(0).lognormal(0, VARIATION, len(people))
    if measure.startswith("earlier "):
        return _earlier(shapes, measure.removeprefix("earlier "))
    if name in CENSUSES:
        return _from_a_census(shapes, measure)
    people = np.array([float(_towns(name)[region.id]) for region in regions])
    median = np.median(people[people > 0])
    people = np.where(people > 0, np.maximum(people, LEAST_OF_MEDIAN * median), median / 2)
    density = people / sizes_of(shapes, "land")
    return np.asarray(people * density ** BY_DENSITY[measure])


def _earlier(shapes: rectreport.Project, measure: str) -> Floats:
    """A country that the table lacks is taken to have grown like the rest of its continent."""
    with EARLIER.open(encoding="utf-8") as file:
        known = {row["iso_a3"]: float(row[measure] or "nan") for row in csv.DictReader(file)}
    entries, ids = builtin_roster("world").entries, shapes.geography.index
    shares = np.array([known.get(id, np.nan) for id in ids])
    continents = np.array([entries[id].properties["continent"] for id in ids])
    usual = {
        it: np.nanmedian([*shares[continents == it], np.nanmedian(shares)]) for it in continents
    }
    return sizes_of(shapes, measure) * np.where(
        shares > 0, shares, [usual[it] for it in continents]
    )


@cache
def _towns(name: str) -> Counter[str]:
    """By today's ids. The table has some former ones, and only the regions of the UK's nations."""
    source, people = "uk" if name == "uk-nations" else builtin_maps()[name].family, Counter[str]()
    with TOWNS.open(encoding="utf-8") as file:
        for row in (row for row in csv.DictReader(file) if row["map"] == source):
            key = row["id"]
            if name == "uk-nations":
                key = builtin_roster(source).entries[key].properties["nation"]
            (region,) = builtin_roster(name).matches(key)
            people[region] += int(row["people"])
    return people


def _from_a_census(shapes: rectreport.Project, measure: str) -> Floats:
    """Gaps in the table, mostly small places, are filled in proportion to population."""
    file, key, people, money = CENSUSES[str(shapes.geography.builtin)]
    with (TABLES / file).open(encoding="utf-8") as text:
        rows = {row[key]: row for row in csv.DictReader(text)}
    column = {"people": people, "money": money}.get(measure, measure)
    per_head = np.median([float(r[column]) / float(r[people]) for r in rows.values() if r[column]])
    unlisted = {people: np.quantile([float(row[people]) for row in rows.values()], 0.15)}
    chosen = [rows.get(region.id, unlisted) for region in shapes.geography.regions]
    return np.array([float(r.get(column) or 0) or per_head * float(r[people]) for r in chosen])
