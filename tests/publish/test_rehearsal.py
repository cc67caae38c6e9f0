"""Whole nights under the watch: results in any order, with slips, and an end."""

import io
import json
import random
import re

import pytest

import rectreport
from rectreport.cli import main
from rectreport.common.feedback import Console
from rectreport.publish.watch import Watch
from tests import figuring, oracle
from tests.render.html.night import write_election
from tests.samples import contents

VOTES = {
    "Baden-Württemberg": 5940, "Bayern": 7570, "Berlin": 1830, "Brandenburg": 1530, "Bremen": 330,
    "Hamburg": 1000, "Hessen": 3300, "Mecklenburg-Vorpommern": 920, "Niedersachsen": 4520,
    "Nordrhein-Westfalen": 9890, "Rheinland-Pfalz": 2330, "Saarland": 570, "Sachsen": 2460,
    "Sachsen-Anhalt": 1200, "Schleswig-Holstein": 1760, "Thüringen": 1290,
}  # fmt: skip
PARTIES = ("Union", "Grüne", "Heimatbund")
PROJECT = """
map: germany
live: 30
datasets: [{id: votes, file: results.csv, key: state, value: votes}]
colour: {file: results.csv, key: state, column: winner, totals: true}
"""
SLIPS = {
    "name": lambda state, votes, winner: f"{state[:2]}{state[3:]},{votes},{winner}",
    "party": lambda state, votes, winner: f"{state},{votes},{winner[:2]}{winner[3:]}",
    "blank": lambda state, votes, winner: f"{state},,{winner}",
    "word": lambda state, votes, winner: f"{state},many,{winner}",
}


def save(folder, results, **lines):
    rows = (lines.get(it) or ",".join(map(str, (it, *results.get(it, ("", ""))))) for it in VOTES)
    (folder / "results.csv").write_text("\n".join(["state,votes,winner", *rows, ""]), "utf-8")


def rehearsed(folder, more=""):
    (folder / "project.yaml").write_text(PROJECT + more)
    save(folder, {it: (VOTES[it] * 1000, PARTIES[k % 3]) for k, it in enumerate(VOTES)})
    rectreport.build(folder / "project.yaml", strict=True)
    return folder / "project.yaml"


def rebuilt(watch):
    watch.wait_for_writers()
    return watch.build()


def locks(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.lock*")}


def published(folder):
    summary = json.loads((folder / "report/live.json").read_bytes())["summaries"]["votes"]
    pairs = (it.split(": ") for it in summary.replace(",", "").replace("*", "").split("; "))
    return {party: total for party, total in pairs if party in PARTIES}


def tiles(folder):
    (panel,) = oracle.read_layout(folder / "report")["panels"]
    return {it["id"]: it["tiles"] for it in panel["rects"] if "tiles" in it}


@pytest.mark.parametrize(("seed", "more"), [(0, ""), (1, "tiles: auto"), (2, "tiles: 200000")])
def test_a_night_ends_on_the_right_totals_with_the_lock_unchanged(tmp_path, seed, more):
    dice, project = random.Random(seed), rehearsed(tmp_path, f"{more}\ntally: true")
    before, said = locks(tmp_path), io.StringIO()
    watch, results = Watch(project, tmp_path / "report", Console(stream=said)), {}
    assert rebuilt(watch)
    order, slips = dice.sample(list(VOTES), len(VOTES)), dice.sample(list(SLIPS), len(SLIPS))
    for batch, slip in zip((order[:1], order[1:3], order[3:9], order[9:]), slips, strict=True):
        for state in batch:
            results[state] = round(VOTES[state] * dice.uniform(700, 1400)), dice.choice(PARTIES)
        save(tmp_path, results)
        assert rebuilt(watch), said.getvalue()
        report, state = contents(tmp_path / "report"), dice.choice(list(results))
        save(tmp_path, results, **{state: SLIPS[slip](state, *results[state])})
        assert not rebuilt(watch), slip
        assert contents(tmp_path / "report") == report
    save(tmp_path, results)
    assert rebuilt(watch) and locks(tmp_path) == before
    totals = {it: sum(votes for votes, won in results.values() if won == it) for it in PARTIES}
    assert published(tmp_path) == {it: str(total) for it, total in totals.items()}
    (panel,) = oracle.read_layout(tmp_path / "report")["panels"]
    drawn = [it["value"] for it in panel["rects"] if it["kind"] == "region"]
    assert sorted(drawn) == sorted(votes for votes, _ in results.values())
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))


@pytest.mark.parametrize("votes", [330_000, 380_000, 900])
def test_tiles_count_the_regions_that_have_not_reported(tmp_path, votes):
    project = rehearsed(tmp_path, "tiles: auto")
    before, whole = locks(tmp_path), sum(map(len, tiles(tmp_path).values()))
    save(tmp_path, {"Bremen": (votes, "Union")})
    rectreport.build(project, strict=True)
    assert 0.6 * whole < sum(map(len, tiles(tmp_path).values())) < 1.5 * whole
    assert locks(tmp_path) == before


def test_the_limit_on_tiles_counts_them_too(tmp_path):
    project = rehearsed(tmp_path, "tiles: 200000")
    before = locks(tmp_path), contents(tmp_path / "report")
    save(tmp_path, {"Bremen": (330_000_000, "Union")})
    with pytest.raises(rectreport.InputError, match=r"line 6: tiles: .* the limit is 20,000"):
        rectreport.build(project)
    assert (locks(tmp_path), contents(tmp_path / "report")) == before


@pytest.mark.parametrize("more", ["", "tiles: 200000"])
def test_a_region_that_never_had_a_size_is_not_given_one_by_the_lock(tmp_path, more):
    (project := tmp_path / "project.yaml").write_text(PROJECT + more)
    save(tmp_path, {it: (VOTES[it] * 1000, "Union") for it in VOTES if it != "Hessen"})
    rectreport.build(project)
    first = contents(tmp_path / "report")
    rectreport.build(project)
    assert contents(tmp_path / "report") == first and not tiles(tmp_path).get("DE-HE")


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        (
            "TX,38,Republican",
            "TX,,Republican",
            "line 45: .* winner but no number for Texas",
        ),
        ("TX,38,Republican", "TX,38,Republcan", "line 45: 'Republcan' .* mean 'Republican'"),
        ("TX,38,Republican", "TX,38,GOP", "line 45: 'GOP' .* mean 'Republican'"),
        ("AL,9,Republican", "AL,9,Rpeublican", "line 2: 'Rpeublican' .* mean 'Republican'"),
    ],
)
def test_a_strict_build_stops_at_a_slip(tmp_path, capsys, right, wrong, words):
    colour = {"file": "results.csv", "key": "state", "column": "winner"}
    project = write_election(tmp_path, 1 if "AL" in right else 51, live=30, colour=colour)
    table = tmp_path / "results.csv"
    table.write_text(table.read_text().replace(right, wrong))
    assert main(["build", str(project), "--strict"]) == 2
    assert re.search(words, capsys.readouterr().err)


@pytest.mark.parametrize(
    "names",
    [
        ("Eastern", "Western"),
        ("Northern Africa", "Southern Africa"),
        ("Lean D", "Lean R"),
        ("Zone 11", "Zone 12"),
        ("CDU", "CSU"),
    ],
)
def test_categories_that_are_only_alike_are_no_slip_and_need_no_number(tmp_path, names):
    (project := tmp_path / "project.yaml").write_text(PROJECT.replace("winner", "side"))
    votes = [10] * 16 if "CDU" in names else [10, *[""] * 15]
    rows = (f"{state},{votes[k]},{names[k % 2]}" for k, state in enumerate(VOTES))
    (tmp_path / "results.csv").write_text("\n".join(["state,votes,side", *rows]), "utf-8")
    assert rectreport.load(project).warnings == ()


def test_the_watch_publishes_a_call_before_the_count_and_a_slip_that_was_there_already(tmp_path):
    project = rehearsed(tmp_path)
    save(tmp_path, {"Bremen": (9, "Union")}, Bayern="Bayren,5,")
    watch = Watch(project, tmp_path / "report", Console(stream=io.StringIO()))
    assert rebuilt(watch)
    save(tmp_path, {"Bremen": (9, "Union"), "Hessen": ("", "Grüne")}, Bayern="Bayren,6,")
    assert rebuilt(watch)


def test_a_misspelt_part_is_a_slip(tmp_path):
    project = tmp_path / "project.yaml"
    dataset = "{id: votes, file: v.csv, value: votes, parts_by: party}"
    project.write_text(f"{{map: germany, live: 30, datasets: [{dataset}]}}")
    rows = [f"{state},{party},5" for state in VOTES for party in PARTIES]
    rows[-1] = rows[-1].replace("Heimatbund", "Heimatbnud")
    (tmp_path / "v.csv").write_text("\n".join(["state,party,votes", *rows]), "utf-8")
    (warning,) = rectreport.load(project).warnings
    assert "line 49: 'Heimatbnud'" in warning


def test_a_folder_that_was_never_live_gets_no_last_edition(tmp_path):
    project = write_election(tmp_path, 51)
    (tmp_path / "report").mkdir()
    (tmp_path / "report/live.json").write_text("mine")
    rectreport.build(project)
    assert (tmp_path / "report/live.json").read_text() == "mine"


def series(folder, **counted):
    """Last time's votes by party, and this time's rows, blank but for the states named."""
    old, new = [], []
    for state in VOTES:
        for k, party in enumerate(PARTIES):
            old.append(f"2021,{state},{party},{VOTES[state] * (303 - 3 * k)}")
            new.append(f"2025,{state},{party},{counted[state][k] if state in counted else ''}")
    (folder / "v.csv").write_text("\n".join(["year,state,party,votes", *old, *new, ""]), "utf-8")


@pytest.mark.parametrize("more", ["", "tiles: auto", "tiles: 200000"])
def test_a_series_is_published_before_its_first_result_and_keeps_its_size(tmp_path, more):
    dataset = "{id: votes, file: v.csv, value: votes, time: year, parts_by: party}"
    project, said = tmp_path / "project.yaml", io.StringIO()
    project.write_text(
        f"map: germany\nlive: 30\ntally: true\nwhat_if: true\ndatasets: [{dataset}]\n{more}"
    )

    def land():
        panels = oracle.read_layout(tmp_path / "report")["panels"]
        regions = [[it for it in panel["rects"] if it["kind"] == "region"] for panel in panels]
        if more:
            return [sum(len(it["tiles"]) for it in its) for its in regions]
        boxes = [[it["box"] for it in its] for its in regions]
        return [sum((c - a) * (d - b) for a, b, c, d in its) for its in boxes]

    series(tmp_path)
    rectreport.build(project, strict=True)
    before, edition = locks(tmp_path), json.loads((tmp_path / "report/live.json").read_bytes())
    watch = Watch(project, tmp_path / "report", Console(stream=said), strict=True)
    for counted in ({}, {"Bremen": (40, 30, 20)}, {"Bremen": (99_000, 98_000, 97_000)}):
        series(tmp_path, **counted)
        assert rebuilt(watch), said.getvalue()
        assert land()[1] == pytest.approx(land()[0], rel=0.05)
    assert json.loads((tmp_path / "report/live.json").read_bytes())["layout"] == edition["layout"]
    table = (tmp_path / "v.csv").read_text("utf-8")
    for right, wrong, words in (
        ("Grüne,98000", "Grüne,98000000", "Bremen has 98,196,000, where about "),
        ("Grüne,98000", "Grüne,", "Bremen no longer has a number for Grüne"),
        ("2025,Bremen,Grüne", "2052,Bremen,Grüne", "'2052' would be a new panel"),
    ):
        (tmp_path / "v.csv").write_text(table.replace(right, wrong), "utf-8")
        assert not rebuilt(watch) and words in said.getvalue()
    assert locks(tmp_path) == before


def test_a_small_first_count_leaves_the_other_regions_their_tiles(tmp_path):
    project = rehearsed(tmp_path, "tiles: 200000")
    whole = tiles(tmp_path)
    save(tmp_path, {"Bremen": (900, "Union")})
    rectreport.build(project)
    assert len(tiles(tmp_path)["DE-BY"]) == pytest.approx(len(whole["DE-BY"]), abs=1)


def test_the_watch_holds_back_slips_in_sizes_that_are_known_beforehand(tmp_path):
    project, said = write_election(tmp_path, 51, live=30), io.StringIO()
    watch = Watch(project, tmp_path / "report", Console(stream=said))
    table = tmp_path / "results.csv"
    assert rebuilt(watch)
    before, right = locks(tmp_path), table.read_text()
    for wrong in ("380,Republican", "0,Republican", ",", "38,#REF!", "38,11", "38,Trump"):
        table.write_text(right.replace("TX,38,Republican", f"TX,{wrong}"))
        assert not rebuilt(watch), wrong
    table.write_text(right.replace("TX,38,Republican", "TX,40,Democratic"))
    assert rebuilt(watch) and locks(tmp_path) == before


def test_the_rarer_of_a_party_s_two_names_is_the_slip(tmp_path):
    dataset = "{id: votes, file: v.csv, value: votes, parts_by: party}"
    (tmp_path / "p.yaml").write_text(f"{{map: germany, live: 30, datasets: [{dataset}]}}")
    rows = [f"{state},{party},5" for state in VOTES for party in ("Bündnis 90/Die Grünen", "SPD")]
    rows[0] = rows[0].replace("Bündnis 90/Die Grünen", "Grüne")
    (tmp_path / "v.csv").write_text("\n".join(["state,party,votes", *rows]), "utf-8")
    (warning,) = rectreport.load(tmp_path / "p.yaml").warnings
    assert "line 2: 'Grüne' would be" in warning


def test_a_slip_in_the_first_table_stays_out_of_the_lock(tmp_path):
    (project := tmp_path / "project.yaml").write_text(PROJECT)
    results = {it: (VOTES[it], "Heimatbund") for it in VOTES}
    save(tmp_path, results, Bremen="Bremen,330,Heimatbnud")
    rectreport.build(project)
    assert b"Heimatbnud" not in locks(tmp_path)["project.lock.json"]
    save(tmp_path, results)
    rectreport.build(project, strict=True)


def test_a_restarted_watch_knows_the_rehearsal_and_a_slip_is_not_made_final(tmp_path):
    project = rehearsed(tmp_path)
    save(tmp_path, {"Bremen": (900, "Union")})
    watch = Watch(project, tmp_path / "report", Console(stream=io.StringIO()))
    assert rebuilt(watch)
    save(tmp_path, {"Bremen": (900, "Union"), "Hessen": (330_000_000, "Union")})
    assert not rebuilt(watch)
    project.write_text(PROJECT.replace("live: 30", ""))
    assert not rebuilt(watch)


def test_the_last_result_keeps_the_worth_of_a_tile(tmp_path):
    project = rehearsed(tmp_path, "tiles: auto")
    whole = sum(map(len, tiles(tmp_path).values()))
    save(tmp_path, {it: (VOTES[it] * 1200, "Union") for it in VOTES})
    rectreport.build(project)
    assert sum(map(len, tiles(tmp_path).values())) == pytest.approx(1.2 * whole, abs=2)


def test_check_counts_the_tiles_of_regions_that_have_not_reported(tmp_path, capsys):
    project = rehearsed(tmp_path)
    project.write_text(PROJECT + "tiles: 1000")
    save(tmp_path, {"Bremen": (330_000, "Union")})
    assert main(["check", str(project)]) == 2 and "the limit is 20,000" in capsys.readouterr().err


def test_votes_that_are_not_drawn_are_watched_too(tmp_path):
    seats, table = {"id": "seats", "equal": True}, figuring.rows()
    votes = {key: it for key, it in figuring.VOTES.items() if key != "value"} | {"draw": False}
    project = figuring.write_project(tmp_path, [seats, votes], colour="winner", live=30)
    watch = Watch(project, tmp_path / "report", Console(stream=io.StringIO()))
    assert rebuilt(watch)
    for slip in (table["DE-BE", 2020]["SPD"] * 1000, ""):
        figuring.write_table(
            tmp_path, table | {("DE-BE", 2020): table["DE-BE", 2020] | {"SPD": slip}}
        )
        assert not rebuilt(watch)
