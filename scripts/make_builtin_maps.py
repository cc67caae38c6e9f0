"""Remake the shapes of us-states, europe and world. make_atlas.py remakes the other built-in maps.

usage: make_builtin_maps.py FOLDER

FOLDER holds states-10m.json (npm us-atlas 3.0.1) and countries-50m.json (npm world-atlas 2.0.2).
"""

import json
import sys
from pathlib import Path

import numpy as np
import shapely
from atlas.topology import write_topology

from rectreport.inputs.atlas.catalogue import DATA
from rectreport.inputs.atlas.regions import builtin_entries, usual_ids
from rectreport.inputs.maps.features import read_topojson
from rectreport.inputs.maps.polygons import mend
from rectreport.inputs.maps.projection import azimuthal, unit_vectors
from rectreport.inputs.region_names import Roster

# The centre in degrees, the zoom, and the place on the map in Earth radii.
MAINLAND = ((-96, 38.5), 1, (0, 0))
MOVED = {
    "02": ((-152, 63), 0.35, (-0.28, 0.19)),
    "15": ((-157, 20.5), 1, (-0.15, 0.22)),
    "72": ((-66.4, 18.2), 1, (0.33, 0.23)),
}
COUNTED_WITH = {"Somaliland": "SOM", "N. Cyprus": "CYP", "Kosovo": "XKX"}
# Parts that statistics list under another code than Natural Earth does, by a box round them.
REASSIGNED = {
    ("FRA", "GUF"): (-55, 1, -51, 7),
    ("FRA", "GLP"): (-62, 15.7, -60.8, 16.7),
    ("FRA", "MTQ"): (-61.4, 14.2, -60.6, 15),
    ("FRA", "REU"): (55, -22, 56, -20),
    ("FRA", "MYT"): (44.8, -13.2, 45.5, -12.4),
    ("NLD", "BES"): (-69, 11, -62, 18),
    ("NZL", "TKL"): (-173, -10, -171, -8),
    ("RUS", "UKR"): (32, 44, 37, 46.5),
}
SPECKS = {"TUV": (179.2, -8.5), "GIB": (-5.35, 36.12)}
EUROPE = shapely.box(-25, 34, 51, 72)


def states(folder):
    features = read_topojson(json.loads((folder / "states-10m.json").read_bytes()), "states", "")
    shapes = {}
    for feature in features.features:
        if feature.id in usual_ids("us-states") | set(MOVED):
            centre, zoom, place = MOVED.get(feature.id, MAINLAND)
            move = azimuthal(unit_vectors(np.array([centre]))[0])
            parts = shapely.transform(mend(feature.polygons, True), move)
            shapes[feature.id] = shapely.transform(parts, lambda p, z=zoom, at=place: p * z + at)
    return shapes


def countries(folder):
    topology = json.loads((folder / "countries-50m.json").read_bytes())
    roster = Roster(builtin_entries("world"))
    polygons = {}
    for feature in read_topojson(topology, "countries", "").features:
        name = feature.properties["name"]
        found = [COUNTED_WITH[name]] if name in COUNTED_WITH else roster.matches(feature.id or "")
        for rings in feature.polygons if found else ():
            polygons.setdefault(owner(found[0], rings[0].mean(axis=0)), []).append(rings)
    shapes = {id: mend(its, True) for id, its in polygons.items() if id != "ATA"}
    for id, point in SPECKS.items():
        shapes.setdefault(id, [shapely.Point(point).buffer(0.03, quad_segs=1)])
    return shapes


def owner(id, point):
    for (old, new), box in REASSIGNED.items():
        if old == id and shapely.contains_xy(shapely.box(*box), *point):
            return new
    return id


def europe(world):
    clipped = {id: shapely.get_parts(shapely.intersection(it, EUROPE)) for id, it in world.items()}
    return {id: [p for p in clipped[id] if p.area > 0] for id in sorted(usual_ids("europe"))}


if __name__ == "__main__":
    source = Path(sys.argv[1])
    write_topology(DATA / "us-states.topo.json", states(source), 0.0006, 1e-5)
    world = countries(source)
    write_topology(DATA / "world.topo.json", world, 0.15, 0.002)
    write_topology(DATA / "europe.topo.json", europe(world), 0.06, 0.002)
