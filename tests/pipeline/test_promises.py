"""`exact`, the rules and `fidelity` are about what is drawn, also when that is tiles."""

import json
from itertools import pairwise, permutations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.cli import main
from rectreport.model.rules import Rule
from rectreport.realising.judging import failing_rules
from tests.render.making import cartogram, single
from tests.tiles.checking import meetings, panels_of, regions_of, with_tiles

RIM = [f"n{k}" for k in range(10)]
EDGES = [["hub", it] for it in RIM] + [list(it) for it in pairwise(RIM)]
SPOKES = EDGES[: len(RIM)]


def write(folder, layout, hub=1, **keys):
    """One square meets at most eight others, and this hub has ten neighbours."""
    datasets = [{"id": "v", "values": dict.fromkeys(RIM, 4) | {"hub": hub}}]
    project = {"graph": {"edges": EDGES}, "datasets": datasets, "layout": layout} | keys
    (path := folder / "hub.yaml").write_text(json.dumps(project))
    return str(path)


def drawn(path):
    return json.loads((Path(path).parent / "report/layout.json").read_text())["panels"][0]


def test_the_summary_and_fidelity_count_what_the_tiles_keep(tmp_path, capsys):
    path = write(tmp_path, {}, tiles=1)
    assert main(["build", path, "--strict"]) == 0
    lost = set(map(frozenset, EDGES)) - meetings(drawn(path))
    assert len(lost) >= 2 and f"Kept {19 - len(lost)} of 19 borders" in "".join(capsys.readouterr())
    report = rectreport.build(path)
    found = report.fidelity
    assert report.tile_fidelity == found and len(report.tilings[0].cells) == 41
    assert set(map(frozenset, found.lost)) == lost and not found.guaranteed
    false = meetings(drawn(path), ((1, 0), (0, 1))) - set(map(frozenset, EDGES))
    assert set(map(frozenset, found.false_contacts)) == false


def test_a_new_exact_layout_fails_if_its_tiles_lose_an_edge(tmp_path):
    with pytest.raises(rectreport.NoLayoutError, match=r"its tiles lose the borders hub–n\d"):
        rectreport.build(write(tmp_path, {"exact": True}, tiles=1))
    assert [it.name for it in tmp_path.iterdir()] == ["hub.yaml"]
    with pytest.raises(rectreport.NoLayoutError, match="its tiles lose the borders"):
        rectreport.find_layout(rectreport.load(tmp_path / "hub.yaml"))


def test_a_lock_whose_tiles_are_not_exact_is_still_drawn_with_a_warning(tmp_path, capsys):
    rectreport.build(write(tmp_path, {"exact": True}))
    path = write(tmp_path, {"exact": True}, tiles=1)
    assert main(["build", path, "--locked"]) == 0
    assert "`exact`, but its tiles lose the borders" in capsys.readouterr().err
    assert main(["build", path, "--strict"]) == 2


def test_each_rule_that_the_tiles_break_is_named_and_smaller_tiles_mend_it(tmp_path, capsys):
    path = write(tmp_path, {"keep": SPOKES}, tiles=1)
    assert main(["build", path]) == 0
    said, met = capsys.readouterr().err, meetings(drawn(path))
    assert {it for it in RIM if f"`keep hub–{it}`" in said} == {
        it for it in RIM if frozenset(("hub", it)) not in met
    }
    assert "the tiles break" in said and main(["build", path, "--strict"]) == 2
    assert main(["build", write(tmp_path, {"keep": SPOKES}, tiles=0.02), "--strict"]) == 0


def test_bearings_and_apart_are_judged_on_the_tiles():
    made = with_tiles(cartogram([single("v", (3, 1, 2, 1, 1, 2, 1))]))
    panel = panels_of(made)[0]
    middles = {it["id"]: np.mean(it["tiles"], axis=0) for it in regions_of(panel)}
    for a, b in permutations(middles, 2):
        holds = {
            Rule("west_of", (a, b)): middles[a][0] < middles[b][0],
            Rule("south_of", (a, b)): middles[a][1] > middles[b][1],
            Rule("apart", (a, b)): frozenset((a, b)) not in meetings(panel),
        }
        assert failing_rules(made, list(holds)) == [it for it in holds if not holds[it]]


def test_no_rule_binds_a_region_whose_value_is_zero(tmp_path):
    assert main(["build", write(tmp_path, {"keep": SPOKES}, hub=0, tiles=1), "--strict"]) == 0


def test_exact_does_not_ask_for_the_borders_of_a_region_whose_value_is_zero(caplog):
    triangle, values = nx.cycle_graph("abc"), {"a": 8, "b": 8, "c": 0}
    project = rectreport.make_project(triangle, {"v": values}, tiles=1, layout={"exact": True})
    assert len(rectreport.realise(project).fidelity.lost) == 2 and "exact" not in caplog.text


def test_rules_about_a_region_too_small_for_a_tile_are_broken_and_it_is_named(tmp_path, capsys):
    rules = {"keep": SPOKES[:1], "place": [{"region": "hub", "north_of": "n5"}]}
    assert main(["build", write(tmp_path, rules, hub=0.1, tiles=1)]) == 0
    said = capsys.readouterr().err
    assert "`keep hub–n0`, `place hub north_of n5`. Not drawn in every panel: hub." in said
