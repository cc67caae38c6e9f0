"""Election tables with known results and publishers' habits at random.

A clean table gives its results with no warning. One with a trap is named for it, and following
the first remedy, in a project or with `init`, gives the results too. The oracle is the generator.
"""

import csv
import random
import re
import shlex
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml

from rectreport.cli import main
from rectreport.inputs import load_project

STATES = "Burgenland Kärnten Niederösterreich Oberösterreich Salzburg Steiermark Tirol Vorarlberg"
IDS = {name: f"AT-{k}" for k, name in enumerate([*STATES.split(), "Wien"], 1)}
PARTIES = ["Ensemble", "SPOLU", "Razem", "All Progressives", "Farmers", "Workers", "Coast", "Hills"]


@dataclass
class Results:
    random: random.Random
    parties: list[str]
    rows: list[dict]
    truth: Counter
    keys: dict

    def blocks(self, *columns):
        found = {}
        for row in self.rows:
            found.setdefault(tuple(row.get(it) for it in columns), []).append(row)
        return found.values()

    def write(self):
        with Path("t.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(self.rows[0]))
            writer.writeheader()
            writer.writerows(self.rows)

    def assert_drawn_by(self, project):
        ids, (panel,) = list(project.geography.index), project.panels
        pairs = ((it.label, zip(ids, it.values, strict=True)) for it in panel.parts)
        drawn = {(id, party): votes for party, its in pairs for id, votes in its if votes}
        assert (drawn, project.warnings) == (self.truth, ())
        assert sum(panel.values) == self.truth.total()


def generate(seed):
    chance = random.Random(seed)
    parties, rows, truth = chance.sample(PARTIES, chance.randint(4, 6)), [], Counter()
    has_districts, has_order, size = (chance.choice(it) for it in ((0, 1), (0, 1), (3000, 900_000)))
    for state, id in IDS.items():
        for district in range(1 + has_districts * chance.randint(1, 3)):
            for order, party in enumerate(chance.sample(parties, len(parties)), 1):
                row = (
                    {"state": state} | {"district": f"{id} no. {district}"}
                    if has_districts
                    else {"state": state}
                )
                row |= {"party": party} | ({"listed": order} if has_order else {})
                rows.append(row | {"votes": chance.randint(size // 20, size)})
                truth[id, party] += rows[-1]["votes"]
    keys = {"value": "votes", "parts_by": "party"} | ({"aggregate": "sum"} if has_districts else {})
    return Results(chance, parties, rows, truth, keys)


def clean(_):
    return None


def named_totals(table):
    for block in table.blocks("state", "district"):
        table.rows.append(block[0] | {"party": "Total", "votes": sum(it["votes"] for it in block)})


def second_round(table):
    heading, first, second = table.random.choice([("round", 1, 2), ("kind", "General", "Runoff")])
    again = table.random.sample(list(IDS), 3)
    table.rows = [{**row, heading: first} for row in table.rows]
    table.rows += [
        row | {heading: second, "votes": row["votes"] + table.random.randint(1, 999)}
        for row in table.rows
        if row["state"] in again and row["party"] in table.parties[:2]
    ]
    table.keys["aggregate"] = "sum"
    return f"'{heading}'"


def alliance(table):
    members = table.random.sample(table.parties, table.random.randint(2, len(table.parties) - 1))
    for block in table.blocks("state", "district"):
        votes = sum(it["votes"] for it in block if it["party"] in members)
        table.rows.insert(table.rows.index(block[0]), block[0] | {"party": "Pact", "votes": votes})
    return "'Pact'"


def electorate(table):
    labels = table.random.choice([["Registered Voters", "Ballots Cast"], ["Inscrits", "Votants"]])
    for block in table.blocks("state", "district"):
        cast = sum(it["votes"] for it in block) + table.random.randint(1, 99)
        for label, votes in zip(labels, (cast * 7 // 4, cast), strict=True):
            table.rows.append(block[0] | {"party": label, "votes": votes})
    return labels[0]


def two_levels(table):
    wholes = [
        its[0] | {"votes": sum(it["votes"] for it in its)} for its in table.blocks("state", "party")
    ]
    halves = [
        row | {"votes": votes, "level": "ward"}
        for row in table.rows
        for votes in (row["votes"] // 3, row["votes"] - row["votes"] // 3)
    ]
    table.rows = [row | {"level": "province"} for row in wholes] + halves
    table.keys["aggregate"] = "sum"
    return "'level'"


def project_with(keys):
    document = {"map": "austria", "datasets": [{"id": "d", "file": "t.csv", **keys}]}
    Path("p.yaml").write_text(yaml.safe_dump(document), "utf-8")
    return load_project("p.yaml")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "habit", [clean, named_totals, second_round, alliance, electorate, two_levels]
)
def test_a_project_is_right_or_is_told_how_to_be(habit):
    for seed in range(20):
        table = generate(seed)
        word = habit(table)
        table.write()
        if word:
            [said] = project_with(table.keys).warnings
            assert word in said and re.match(r"t\.csv, line \d", said), seed
            table.keys |= yaml.safe_load(re.search(r"`(where\w*: .*?)`", said)[1])
        table.assert_drawn_by(project_with(table.keys))


@pytest.mark.parametrize("habit", [clean, named_totals, second_round, alliance, electorate])
def test_init_is_right_or_asks_one_question(habit, capsys):
    for seed in range(6):
        table = generate(seed)
        habit(table)
        table.write()
        if main(["init", "t.csv"]):
            answer = re.search(
                r"with (--where \S+(?: --\w+(?: \S+=\S+)?)*)\.", capsys.readouterr().err
            )
            assert habit is second_round and main(["init", "t.csv", *shlex.split(answer[1])]) == 0
        table.assert_drawn_by(load_project("project.yaml"))
        Path("project.yaml").unlink()


def test_a_whole_on_each_row_is_named_and_passed_over():
    for seed in range(6):
        table = generate(seed)
        for row in table.rows:
            row["bloc"] = "AB"[table.parties.index(row["party"]) % 2]
        for block in table.blocks("state", "district", "bloc"):
            for row in block:
                row["bloc votes"] = sum(it["votes"] for it in block)
        table.rows = [{"bloc votes": row["bloc votes"], **row} for row in table.rows]
        table.write()
        [said] = project_with(table.keys | {"value": "bloc votes"}).warnings
        assert "'bloc votes' is the same on each row" in said
        assert main(["init", "t.csv"]) == 0
        table.assert_drawn_by(load_project("project.yaml"))
        Path("project.yaml").unlink()


def test_a_seats_votes_go_to_the_parties_that_won_them():
    for seed in range(6):
        table = generate(seed)
        seats = []
        for block in table.blocks("state", "district"):
            votes = {
                row["party"]: row["votes"] for row in sorted(block, key=lambda it: it["party"])
            }
            seats += [
                {"state": block[0]["state"], "constituency": f"Seat {len(seats)}{half}"}
                | {"First party": max(votes, key=votes.get), "Valid votes": sum(its.values())}
                | its
                for half in (0, 1)
                for its in [{it: n // 3 if half else n - n // 3 for it, n in votes.items()}]
            ]
        table.rows = seats
        table.write()
        keys = {"value": "Valid votes", "aggregate": "sum"}
        [said] = project_with(keys | {"parts_by": "First party"}).warnings
        table.assert_drawn_by(
            project_with(keys | yaml.safe_load(re.search("`(parts: .*)`", said)[1]))
        )
        assert main(["init", "t.csv"]) == 0
        table.assert_drawn_by(load_project("project.yaml"))
        Path("project.yaml").unlink()
