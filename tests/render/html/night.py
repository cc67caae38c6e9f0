"""An election on the built-in map of the US, whose ready layout needs no search."""

import csv
from pathlib import Path

import yaml

import rectreport

RESULTS = Path(__file__).parents[3] / "site_src/examples/data"
with (RESULTS / "us-states-electoral-votes-1976-2020.csv").open() as table:
    STATES = [row for row in csv.DictReader(table) if row["year"] == "2020"]
COLOURS = {"Democratic": "#2f6bb3", "Republican": "#c9423a"}
TABLE = {"file": "results.csv", "key": "state"}


def write_results(folder, called, **votes):
    """The first `called` states have a winner. `votes` replaces some states' electoral votes."""
    votes = {it["state"]: it["electoral_votes"] for it in STATES} | votes
    lines = [
        f"{it['state']},{votes[it['state']]},{it['winner'] * (k < called)}"
        for k, it in enumerate(STATES)
    ]
    (folder / "results.csv").write_text("\n".join(["state,votes,winner", *lines, ""]))


def won(called):
    return {
        party: sum(int(it["electoral_votes"]) for it in STATES[:called] if it["winner"] == party)
        for party in COLOURS
    }


def write_election(folder, called=0, **keys):
    project = {
        "title": "Election night",
        "map": "us-states",
        "datasets": [{"id": "votes", "value": "votes", "unit": "votes", **TABLE}],
        "colour": {"column": "winner", "colours": COLOURS, "totals": True, **TABLE},
    }
    write_results(folder, called)
    (folder / "project.yaml").write_text(yaml.safe_dump(project | keys, sort_keys=False))
    return folder / "project.yaml"


def build(folder, called, **votes):
    """Gives the new live.json."""
    write_results(folder, called, **votes)
    rectreport.build(folder / "project.yaml", strict=True)
    return (folder / "report/live.json").read_bytes()
