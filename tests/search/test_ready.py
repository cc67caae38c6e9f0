import csv
import json
from pathlib import Path

import numpy as np
import pytest

import rectreport
from rectreport.render.exports.datafiles import layout_json
from rectreport.search.ready import ready_arrangement, suits
from tests import oracle

TABLES = Path(__file__).parents[2] / "site_src/examples/data"
PEOPLE = {
    "us-states": ("us-states-measures.csv", "fips", "population_2016"),
    "europe": ("world-measures.csv", "iso_a3", "population_2020"),
    "world": ("world-measures.csv", "iso_a3", "population_2020"),
}


def people(name):
    table, key, column = PEOPLE[name]
    with (TABLES / table).open(encoding="utf-8") as file:
        return {row[key]: float(row[column]) for row in csv.DictReader(file)}


@pytest.mark.parametrize("name", PEOPLE)
def test_each_built_in_map_has_a_layout_that_suits_its_population(name):
    project = rectreport.make_project(name, {"v": people(name)})
    assert suits(project, ready_arrangement(project))
    report = rectreport.realise(project)
    assert len(report.fidelity.lost) < 0.3 * len(project.geography.borders)
    assert oracle.is_one_sided(dict(enumerate(report.realisations[0].boxes.tolist())))


def test_odd_numbers_are_searched_for_from_the_ready_layout():
    random = np.random.default_rng(0)
    values = {state: 1e4 ** random.random() for state in list(people("us-states"))[5:]}
    project = rectreport.make_project("us-states", {"v": values}, missing="drop")
    assert not suits(project, ready_arrangement(project))
    report = rectreport.realise(project)
    oracle.assert_sound(json.loads(layout_json(report)))
    assert report.arrangement.elongation < 2.6


@pytest.mark.parametrize(
    "keys",
    [
        {"layout": {"seed": 1}},
        {"map": {"borders": {"add": [["MI", "IL"]]}}},
        {"map": {"include": ["CA", "NV"]}},
    ],
)
def test_other_options_and_borders_get_a_search_of_their_own(keys):
    assert (
        ready_arrangement(rectreport.make_project("us-states", {"v": people("us-states")}, **keys))
        is None
    )
