"""The water round insets, measured by Shapely on what is drawn."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

import rectreport
from rectreport.inputs.atlas.regions import public_entries
from rectreport.model.project import TileOptions
from rectreport.model.sizes import panel_areas
from rectreport.objective.terrain import contact_prices, survey

OVERSEAS = ["FR-971", "FR-972", "FR-973", "FR-974", "FR-976"]


def france(name, **layout):
    """The south swells towards the overseas regions, which are large as well."""
    ids = [it.id for it in public_entries(name)]
    values = dict(zip(ids, np.random.default_rng(0).uniform(2, 3, len(ids)).tolist(), strict=True))
    values |= {id: 6 for id in ("FR-974", "FR-31", "FR-64", "FR-OCC") if id in values}
    return rectreport.make_project(name, {"v": values}, layout=layout)


@pytest.mark.parametrize(
    ("name", "shapes"),
    [("france", "rectangles"), ("france-regions", "rectangles"), ("france-regions", "notched")],
)
def test_insets_stand_clear_of_the_mainland_and_of_each_other(name, shapes):
    project = france(name, shapes=shapes)
    (drawn,) = rectreport.realise(project, rectreport.find_layout(project)).shapes
    lands = {
        id: shapely.union_all(shapely.box(*drawn.cover([k]).T))
        for id, k in project.geography.index.items()
    }
    side = sum(it.area for it in lands.values()) ** 0.5
    insets = [lands.pop(id) for id in OVERSEAS]
    assert shapely.distance(shapely.union_all(list(lands.values())), insets).min() > side / 15
    assert min(a.distance(b) for a, b in combinations(insets, 2)) > side / 30


def test_a_search_pays_more_for_grounding_an_inset_than_an_island():
    project = france("france-regions")
    prices, index = contact_prices(survey(project)), project.geography.index
    assert (
        prices[index["FR-OCC"], index["FR-974"]].min()
        > prices[index["FR-PAC"], index["FR-20R"]].max()
    )


def test_tiles_of_the_first_method_get_no_more_water_than_they_had():
    """Released locks must give the tiles that they gave, whatever the numbers."""
    project = france("france-regions")
    bare = survey(replace(project, geography=replace(project.geography, insets={})))
    old = survey(replace(project, tiles=TileOptions(1, "tiles", method=1)))
    areas = panel_areas(project.panels[0])
    assert not old.insets.is_inset.any()
    assert (old.guide.boxes(areas) == bare.guide.boxes(areas)).all()
    assert (old.guide.boxes(areas) != survey(project).guide.boxes(areas)).any()
