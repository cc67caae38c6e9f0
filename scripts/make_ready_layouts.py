"""Search for the layouts that ship with the built-in maps. It takes about half an hour.

usage: python scripts/make_ready_layouts.py [MAP ...] [--effort quick] [--seeds N] [--only fitted]

Run it again whenever a built-in map's regions or borders change, and look at what it found. The
layouts that ship now compete too, so with `--seeds 0` they are only polished.
"""

import argparse
import csv
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.model.cartogram import Cartogram
from rectreport.objective.rings import Rings
from rectreport.objective.terrain import survey
from rectreport.realising.fillers import tunings_for
from rectreport.realising.panels import drawn_for_a_lock
from rectreport.search import find_cartogram
from rectreport.search.annealing.arrangement import annealed_arrangement
from rectreport.search.ready import FOLDER, trials_of

TABLES = Path(__file__).parents[1] / "site_src" / "examples" / "data"
STATES = ("us-states-measures.csv", "fips", "population_2016")
COUNTRIES = ("world-measures.csv", "iso_a3", "population_2020")
GUARANTEES = ["universal", "fitted"]
LEAST_SHARE = 5e-5
EAST = ["RUS", "BLR", "UKR", "MDA", "ARM", "AZE", "GEO"]
SMALLEST_STATES = ["AND", "MCO", "SMR", "VAT", "GIB", "GGY", "JEY", "IMN", "FRO"]
# Each layout is found for a few measures together, on the whole map or a much-used part of it.
# `even` gives all regions one size, and a pair of measures stands for their geometric mean.
PEOPLE_AND_MONEY = ["people", "gdp_ppp_musd", "co2_2010_kt"]
RECIPES: dict[str, tuple[tuple[str, str, str], list[tuple[dict[str, Any], list[Any]]]]] = {
    "us-states": (
        STATES,
        [
            ({}, ["people", "personal_income_2008_musd", "votes_2020", "deaths_2017"]),
            ({}, ["people", ("people", "even"), "even"]),
            ({}, ["area_km2", "people", "personal_income_2008_musd", ("people", "area_km2")]),
            ({}, ["area_km2", ("area_km2", "even"), ("people", "area_km2")]),
        ],
    ),
    "europe": (
        COUNTRIES,
        [
            ({}, PEOPLE_AND_MONEY),
            ({}, ["people", "land", "gdp_ppp_musd", ("people", "even")]),
            ({"exclude": ["RUS", *SMALLEST_STATES]}, PEOPLE_AND_MONEY),
            ({"exclude": [*EAST, *SMALLEST_STATES, "BIH", "XKX"]}, PEOPLE_AND_MONEY),
            ({"within": "EU"}, [*PEOPLE_AND_MONEY, ("people", "even")]),
        ],
    ),
    "world": (
        COUNTRIES,
        [
            ({}, ["people", "children_0_14_2020", "aged_65_plus_2020"]),
            ({}, [*PEOPLE_AND_MONEY, "people"]),
            ({}, ["land", "people", "gdp_ppp_musd", "land"]),
        ],
    ),
}
# Everyone knows these borders, so their loss would be noticed whatever the numbers.
# Many more would freeze the search too early.
WESTERN_EUROPE = "FRA-DEU BEL-NLD CHE-ITA AUT-ITA"
KEPT = {
    "us-states": "",
    "europe": WESTERN_EUROPE,
    "world": f"CHN-IND CHN-RUS PRK-KOR {WESTERN_EUROPE}",
}


def measure(project: rectreport.Project, table: tuple[str, str, str], name: Any) -> np.ndarray:
    """Gaps in the table, mostly small places, are filled in proportion to population."""
    regions = project.geography.regions
    if isinstance(name, tuple):
        return np.sqrt(measure(project, table, name[0]) * measure(project, table, name[1]))
    if name == "even":
        return np.ones(len(regions))
    if name == "land":
        return Rings.of([region.footprint.rings for region in regions if region.footprint]).areas
    file, key, people = table
    with (TABLES / file).open(encoding="utf-8") as text:
        rows = {row[key]: row for row in csv.DictReader(text)}
    column = people if name == "people" else name
    per_head = np.median([float(r[column]) / float(r[people]) for r in rows.values() if r[column]])
    unlisted = {people: np.quantile([float(row[people]) for row in rows.values()], 0.15)}
    chosen = [rows.get(region.id, unlisted) for region in regions]
    return np.array([float(r.get(column) or 0) or per_head * float(r[people]) for r in chosen])


def shapes_of(name: str, part: dict[str, Any]) -> rectreport.Project:
    anyone = {"any": {"CA" if name == "us-states" else "FRA": 1}}
    return rectreport.make_project(name, anyone, map=part, missing="placeholder")


def project_for(
    name: str, part: dict[str, Any], measures: list[Any], guarantee: str
) -> rectreport.Project:
    shapes, datasets = shapes_of(name, part), {}
    if guarantee == "universal" and "CHE" in shapes.geography.index:
        # A one-sided layout in which France meets both Germany and Italy misplaces Switzerland.
        part = part | {"borders": {"remove": [["FRA", "ITA"]]}}
    for k, its_name in enumerate(measures):
        values = measure(shapes, RECIPES[name][0], its_name)
        # Specks are enlarged, so that the layout is not bent to give them good shapes.
        values = np.maximum(values, LEAST_SHARE * values.sum())
        datasets[f"d{k}"] = dict(zip(shapes.geography.index, values.tolist(), strict=True))
    pairs = [pair.split("-") for pair in KEPT[name].split()]
    keep = [pair for pair in pairs if set(pair) <= set(shapes.geography.index)]
    layout = {"guarantee": guarantee, "keep": keep}
    return rectreport.make_project(name, datasets, map=part, layout=layout)


def stored(found: Cartogram) -> dict[str, Any]:
    arrangement = found.arrangement
    typical = np.exp(np.log([tuning.fillers for tuning in arrangement.tunings]).mean(axis=0))
    return {
        "guarantee": arrangement.guarantee,
        "regions": arrangement.regions,
        "aspect": arrangement.aspect,
        "boxes": arrangement.layout.boxes.astype(int).tolist(),
        "fillers": [float(f"{area:.3g}") for area in typical],
    }


def cheapest(project: rectreport.Project, layouts: list[dict[str, Any]]) -> dict[str, Any]:
    trials = trials_of(project, survey(project), layouts)
    return layouts[min(range(len(layouts)), key=lambda k: (trials[k].tears, trials[k].cost))]


def searched(project: rectreport.Project, seed: int, effort: Any) -> dict[str, Any]:
    project = replace(project, layout=replace(project.layout, seed=seed, effort=effort))
    return stored(find_cartogram(project, Feedback(), afresh=True))


def polished(project: rectreport.Project, layout: dict[str, Any]) -> dict[str, Any]:
    project = replace(project, layout=replace(project.layout, effort="thorough"))
    fitted = trials_of(project, survey(project), [layout])[0].arrangement
    if not fitted:
        return layout
    drawn = drawn_for_a_lock(project, replace(fitted, tunings=tunings_for(project, fitted)))
    mended = annealed_arrangement(project, survey(project), Feedback(), polishing=drawn)
    return stored(drawn_for_a_lock(project, mended))


def best_layout(
    project: rectreport.Project, shipped: list[dict[str, Any]], seeds: int, effort: Any
) -> dict[str, Any]:
    """The cheapest of some new layouts and those shipped for the same regions, polished."""
    wanted = project.layout.guarantee, list(project.geography.index)
    layouts = [it for it in shipped if (it["guarantee"], it["regions"]) == wanted]
    best = cheapest(project, layouts + [searched(project, seed, effort) for seed in range(seeds)])
    return cheapest(project, [best, polished(project, best)])


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("maps", nargs="*", default=list(RECIPES))
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--only", choices=GUARANTEES, help="leave the other guarantee's alone")
    options = parser.parse_args()
    remade = [options.only] if options.only else GUARANTEES
    for name in options.maps:
        path = FOLDER / f"{name}.json"
        old = json.loads(path.read_bytes())["layouts"] if path.exists() else []
        layouts = [
            best_layout(project_for(name, *recipe, guarantee), old, options.seeds, options.effort)
            for guarantee in remade
            for recipe in RECIPES[name][1]
        ]
        layouts += [layout for layout in old if layout["guarantee"] not in remade]
        borders = [[it.first, it.second] for it in shapes_of(name, {}).geography.borders]
        text = json.dumps({"borders": borders, "layouts": layouts}, separators=(",", ":"))
        path.write_text(text + "\n")


if __name__ == "__main__":
    main()
