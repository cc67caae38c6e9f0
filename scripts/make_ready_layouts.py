"""Search for the layouts that ship with the built-in maps. It takes a few minutes.

Run it again whenever a built-in map's regions or borders change.
"""

import csv
import json
import sys
from pathlib import Path

import numpy as np

import rectreport
from rectreport.search.choose import find_arrangement
from rectreport.search.ready import FOLDER

TABLES = Path(__file__).parents[1] / "site_src" / "examples" / "data"
STATES = ("us-states-measures.csv", "fips")
COUNTRIES = ("world-measures.csv", "iso_a3")
LEAST_SHARE = 1e-4
# Each layout is found for a few measures together. `even` gives every region the same size.
RECIPES = {
    "us-states": (
        STATES,
        [
            ["population_2016", "unemployed_2009", "votes_2020"],
            ["population_2016", "area_km2", "even"],
        ],
    ),
    "europe": (COUNTRIES, [["population_2020", "gdp_ppp_musd", "co2_2010_kt"]]),
    "world": (COUNTRIES, [["population_2020", "children_0_14_2020", "aged_65_plus_2020"]]),
}


def measure(rows: dict[str, dict[str, str]], ids: list[str], column: str) -> dict[str, float]:
    """Gaps in the table, mostly small places, are filled in proportion to population."""
    if column == "even":
        return dict.fromkeys(ids, 1.0)
    people = next(name for name in next(iter(rows.values())) if name.startswith("population"))
    per_head = np.median([float(r[column]) / float(r[people]) for r in rows.values() if r[column]])
    unlisted = {people: np.quantile([float(row[people]) for row in rows.values()], 0.15)}
    chosen = {region: rows.get(region, unlisted) for region in ids}
    return {
        region: float(row.get(column) or 0) or per_head * float(row[people])
        for region, row in chosen.items()
    }


def visible(values: dict[str, float]) -> dict[str, float]:
    """Specks are enlarged, so that the layout is not bent to give them good shapes."""
    least = LEAST_SHARE * sum(values.values())
    return {region: max(value, least) for region, value in values.items()}


def make(name: str) -> dict[str, object]:
    (table, key), recipes = RECIPES[name]
    with (TABLES / table).open(encoding="utf-8") as file:
        rows = {row[key]: row for row in csv.DictReader(file)}
    geography = rectreport.make_project(
        name, {"any": dict.fromkeys(rows, 1)}, missing="placeholder"
    ).geography
    ids = [region.id for region in geography.regions]
    layouts = []
    for columns in recipes:
        datasets = {
            f"d{k}": visible(measure(rows, ids, column)) for k, column in enumerate(columns)
        }
        project = rectreport.make_project(name, datasets)
        found = find_arrangement(project, print, lambda share: None, afresh=True)
        typical = np.exp(np.log([tuning.fillers for tuning in found.tunings]).mean(axis=0))
        fillers = [float(f"{area:.3g}") for area in typical]
        layouts.append(
            {
                "aspect": found.aspect,
                "boxes": found.layout.boxes.astype(int).tolist(),
                "fillers": fillers,
            }
        )
    borders = [[border.first, border.second] for border in geography.borders]
    return {"regions": ids, "borders": borders, "layouts": layouts}


if __name__ == "__main__":
    for builtin in sys.argv[1:] or RECIPES:
        text = json.dumps(make(builtin), separators=(",", ":"))
        (FOLDER / f"{builtin}.json").write_text(text + "\n")
