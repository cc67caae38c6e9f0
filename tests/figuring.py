"""Projects with formulas, on the built-in map of Germany, whose ready layout needs no search."""

import csv
import random

import yaml

STATES = (
    "DE-BW", "DE-BY", "DE-BE", "DE-BB", "DE-HB", "DE-HH", "DE-HE", "DE-MV", "DE-NI", "DE-NW",
    "DE-RP", "DE-SL", "DE-SN", "DE-ST", "DE-SH", "DE-TH",
)  # fmt: skip
EAST = ("DE-BE", "DE-BB", "DE-MV", "DE-SN", "DE-ST", "DE-TH")
TABLE = {"file": "t.csv", "key": "state"}
PEOPLE = {"id": "people", "value": "people", "time": "year", "unit": "people", **TABLE}
MOVES = {"id": "moves", "value": "moves", "time": "year", "draw": False, **TABLE}
RATE = {"id": "rate", "title": "Per thousand", "formula": "1000 * moves / people", "draw": False}
RATE |= {"format": "+.1f"}
VOTES = {
    "id": "votes",
    "parts": ["Union", "SPD"],
    "value": "valid",
    "where": {"year": 2020},
    **TABLE,
}
GROUPS = {"values": {id: "East" if id in EAST else "West" for id in STATES}}


def rows(seed=0):
    """By state and year."""
    dice, found = random.Random(seed), {}
    for state in STATES:
        size = dice.randrange(600_000, 9_000_000)
        for year in (2010, 2020):
            union, spd = (dice.randrange(size // 8, size // 3) for _ in range(2))
            found[state, year] = {
                "people": size + dice.randrange(-90_000, 90_000),
                "moves": dice.randrange(-20_000, 20_000),
                "Union": union,
                "SPD": spd,
                "valid": union + spd + dice.randrange(size // 20),
            }
    return found


def write_table(folder, table):
    with (folder / "t.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["state", "year", *next(iter(table.values()))])
        writer.writerows([*key, *row.values()] for key, row in table.items())


def write_project(folder, datasets=(PEOPLE, MOVES, RATE), table=None, **keys):
    write_table(folder, table or rows())
    project = {"map": "germany", "datasets": list(datasets), **keys}
    text = yaml.safe_dump(project, sort_keys=False, allow_unicode=True, default_flow_style=None)
    (folder / "project.yaml").write_text(text, "utf-8")
    return folder / "project.yaml"


def rate_of(table, states, year=2020):
    sums = [sum(table[it, year][column] for it in states) for column in ("moves", "people")]
    return 1000 * sums[0] / sums[1]


def signed(number, pattern="+.1f"):
    return format(number, pattern).replace("-", "−")
