import csv
import json
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import rectreport
from rectreport.objective.terrain import survey
from rectreport.render.exports.datafiles import layout_json
from rectreport.search.ready import ready_arrangement
from tests import oracle

TABLES = Path(__file__).parents[2] / "site_src/examples/data"
PEOPLE = {
    "us-states": ("us-states-measures.csv", "fips", "population_2016"),
    "europe": ("world-measures.csv", "iso_a3", "population_2020"),
    "world": ("world-measures.csv", "iso_a3", "population_2020"),
}
EU = "AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GRC HRV HUN IRL ITA LTU LUX LVA MLT NLD POL"
EU += " PRT ROU SVK SVN SWE"
EUROSTAT = EU + " ALB CHE GBR ISL LIE MKD MNE NOR SRB TUR"


def people(name):
    table, key, column = PEOPLE[name]
    with (TABLES / table).open(encoding="utf-8") as file:
        return {row[key]: float(row[column]) for row in csv.DictReader(file)}


def ready_report(project):
    """Sound, and with each land mass in one piece."""
    report = rectreport.realise(
        project, ready_arrangement(project, survey(project)) or pytest.fail("none is ready")
    )
    borders = nx.Graph((border.first, border.second) for border in project.geography.borders)
    for panel in report.panels:
        drawn = nx.Graph(map(tuple, oracle.touching(report.boxes(panel))))
        drawn.add_nodes_from(borders)
        assert all(nx.is_connected(drawn.subgraph(m)) for m in nx.connected_components(borders))
    return report


@pytest.mark.parametrize(("guarantee", "most_lost"), [("universal", 0.23), ("fitted", 0.1)])
@pytest.mark.parametrize("name", PEOPLE)
def test_each_map_has_a_layout_for_its_population(name, guarantee, most_lost):
    project = rectreport.make_project(name, {"v": people(name)}, layout={"guarantee": guarantee})
    report = ready_report(project)
    assert len(report.fidelity.lost) < most_lost * len(project.geography.borders)
    extents = np.diff(np.reshape(list(report.boxes("v").values()), (-1, 2, 2)), axis=1)[:, 0]
    assert np.exp(np.abs(np.log(extents[:, 0] / extents[:, 1])).mean()) < 2.3
    is_one_sided = oracle.is_one_sided(dict(enumerate(report.realisations[0].boxes.tolist())))
    assert is_one_sided == (guarantee == "universal")


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
@pytest.mark.parametrize("countries", [EU, EUROSTAT], ids=["EU", "Eurostat"])
def test_a_part_of_europe_holds_together(countries, guarantee):
    values = {country: people("europe")[country] for country in countries.split()}
    project = rectreport.make_project("europe", {"v": values}, layout={"guarantee": guarantee})
    touching = oracle.touching(ready_report(project).boxes("v"))
    # A one-sided layout that has Switzerland in its place joins France to Italy through it.
    way = ["FRA", "CHE", "ITA"] if guarantee == "universal" and "CHE" in values else ["FRA", "ITA"]
    assert set(map(frozenset, [("FRA", "ESP"), ("FRA", "DEU"), *pairwise(way)])) <= touching


@pytest.mark.parametrize("seed", range(4))
def test_odd_numbers_and_absent_regions_still_get_a_ready_layout(seed):
    random = np.random.default_rng(seed)
    states = random.permutation(list(people("us-states")))[4:]
    values = {str(state): 1e3 ** random.random() for state in states}
    report = ready_report(rectreport.make_project("us-states", {"v": values}, missing="drop"))
    oracle.assert_sound(json.loads(layout_json(report)))


def test_a_first_build_compiles_nothing():
    code = (
        "import sys, rectreport as r; values = {'v': {'CA': 5, 'TX': 4, 'NY': 3}};"
        "r.realise(r.make_project('us-states', values)); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    "keys",
    [
        {"layout": {"seed": 1}},
        {"map": {"borders": {"add": [["MI", "IL"]]}}},
        {"map": {"include": ["CA", "NV"]}},
    ],
)
def test_other_options_and_borders_get_a_search_of_their_own(keys):
    project = rectreport.make_project("us-states", {"v": people("us-states")}, **keys)
    assert ready_arrangement(project, survey(project)) is None
