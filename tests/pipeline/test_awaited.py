"""A live report's regions without a result, its colours and its time."""

import json
import time

import pytest

import rectreport
from tests import oracle
from tests.render.html.night import STATES, TABLE, build, write_election
from tests.samples import contents


def shares(report, panel):
    areas = {id: (r - x) * (b - y) for id, (x, y, r, b) in report.boxes(panel).items()}
    return {id: area / sum(areas.values()) for id, area in areas.items()}


def test_a_region_with_no_number_keeps_its_share_of_the_land(tmp_path):
    project = write_election(tmp_path, live=30)
    before = shares(rectreport.build(project), "votes")
    (tmp_path / "results.csv").write_text(
        "state,votes,winner\nTX,3000,Republican\nNY,4000,Democratic\nCA,,\n"
    )
    report = rectreport.build(project, strict=True, lock="require")
    after = shares(report, "votes")
    assert after.pop("48") / after.pop("36") == pytest.approx(3 / 4, rel=1e-6)
    assert after == pytest.approx({id: before[id] for id in after}, rel=0.01)
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))
    page = (tmp_path / "report/index.html").read_text("utf-8")
    assert "Total: 7,000 votes (without" in page and "No result yet" in page
    assert page.count('<rect fill="#c3c5c8"') == 49


def test_with_no_lock_it_keeps_its_share_of_the_panel_before(tmp_path):
    rows = [
        f"{it['state']},{it['electoral_votes']},{70 * (it['state'] == 'OH') or ''}" for it in STATES
    ]
    (tmp_path / "both.csv").write_text("\n".join(["state,2020,2024", *rows]))
    datasets = [{"id": "votes", "file": "both.csv"}]
    project = write_election(tmp_path, live=30, datasets=datasets, colour="neighbours")
    report = rectreport.build(project)
    assert shares(report, "votes-2024") == pytest.approx(shares(report, "votes-2020"), rel=1e-6)


def test_a_country_whose_row_has_gone_stays_on_the_map(tmp_path):
    project, table = tmp_path / "project.yaml", tmp_path / "results.csv"
    project.write_text("{map: europe, live: 30, datasets: [{id: v, file: results.csv}]}")
    table.write_text("country,votes\nFrance,60\nSpain,40\nItaly,50\nGermany,\n")
    before = shares(rectreport.build(project, effort="quick"), "v")
    table.write_text("country,votes\nFrance,6\nSpain,4\n")
    after = shares(rectreport.build(project, effort="quick", lock="require"), "v")
    assert len(before) == 4 and after == pytest.approx(before, rel=0.01)


@pytest.mark.parametrize("known", [True, False])
def test_a_party_keeps_its_colour_when_another_overtakes_it(tmp_path, monkeypatch, known):
    for state in STATES * (not known):
        monkeypatch.setitem(state, "winner", state["winner"][::-1])
    write_election(tmp_path, live=30, colour={"column": "winner", **TABLE})

    def alabama(called):
        data = json.loads(build(tmp_path, called))["data"]
        return data["colours"][data["panels"][0]["colours"][0]]

    assert alabama(0) != alabama(1) == alabama(51)


def test_the_time_moves_on_only_with_the_figures_and_never_back(tmp_path, monkeypatch):
    write_election(tmp_path, live=30)
    first = json.loads(build(tmp_path, 5))["updated"]
    assert first == pytest.approx(1000 * time.time(), abs=600_000)
    published = contents(tmp_path / "report")
    build(tmp_path, 5)
    assert contents(tmp_path / "report") == published
    monkeypatch.setattr(time, "time_ns", lambda: 0)
    assert json.loads(build(tmp_path, 6))["updated"] > first


def test_a_night_can_begin_with_no_number_to_colour_by(tmp_path):
    write_election(tmp_path, live=30, colour={"by": "column", "column": "winner", **TABLE})
    assert json.loads(build(tmp_path, 0))["data"]["colours"] == ["#c3c5c8"]
