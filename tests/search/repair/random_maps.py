"""Voronoi maps of thirty regions, in both guarantees, with and without sea."""

import json
from functools import cache

import numpy as np
import shapely
from hypothesis import strategies as st

import rectreport
from rectreport.model.rules import Edits
from rectreport.realising.memory import Memory
from rectreport.render.datafiles import layout_json
from tests import oracle

COUNT = 30
MAPS = [(0, "universal", True), (1, "fitted", True), (2, "universal", False), (3, "fitted", False)]
IDS = [f"r{k}" for k in range(COUNT)]
maps, regions = st.sampled_from(MAPS), st.sampled_from(IDS)


def project_of(case, without=(), **rules):
    seed, guarantee, sea = case
    random = np.random.default_rng(seed)
    points = shapely.multipoints(random.random((COUNT, 2)) * (1500, 1000))
    cells = shapely.get_parts(shapely.voronoi_polygons(points))
    cells = shapely.intersection(cells, shapely.box(0, 0, 1500, 1000))
    features = [
        {"type": "Feature", "id": id, "properties": {}, "geometry": cell.__geo_interface__}
        for id, cell in zip(IDS, cells, strict=True)
        if id not in without
    ]
    sizes = shapely.area(cells) * random.lognormal(0, 0.25, (2, COUNT))
    datasets = {
        f"p{k}": {id: size for id, size in zip(IDS, its.tolist(), strict=True) if id not in without}
        for k, its in enumerate(sizes)
    }
    layout = {"guarantee": guarantee, "sea": sea, "effort": "quick", **rules}
    geography = {"type": "FeatureCollection", "features": features}
    return rectreport.make_project(geography, datasets, layout=layout)


@cache
def first_layout(case):
    project = project_of(case)
    report = rectreport.realise(project)
    return Memory.of(project, report.arrangement, Edits()), panels_of(report)


def panels_of(cartogram):
    layout = json.loads(layout_json(cartogram))
    oracle.assert_sound(layout)
    if not cartogram.project.layout.sea:
        assert not oracle.boxes_of(layout["panels"][0], "filler")
    return [oracle.boxes_of(panel, "region") for panel in layout["panels"]]
