"""From a source's features to today's regions, with far-off ones moved near."""

from collections import Counter

import numpy as np
import pycountry
import shapely

from atlas.recipes import source_map
from atlas.topology import write_topology
from rectreport.inputs.maps.features import read_geojson
from rectreport.inputs.maps.polygons import mend, shifted
from rectreport.inputs.region_names import fold

DETAIL = 1 / 40
"""The least bend that is kept, as a share of the typical region's width."""
FAR_OFF = 0.25
"""A lesser part is dropped if it lies this share of the map's size beyond all the main lands."""


def regions_of(recipe):
    """Each region's polygons, and its name in the source if it is a single feature there."""
    polygons, names, seen = {}, {}, Counter()
    for feature in read_geojson(source_map(recipe.source), recipe.source).features:
        code, name = feature.properties["iso"].split("-", 1)[-1], feature.properties["name"]
        seen.update({code, name})
        today = _todays_code(recipe, code, name, seen)
        if today != "drop":
            polygons.setdefault(today, []).extend(feature.polygons)
            names.setdefault(today, []).append(name)
    shapes = {code: mend(its, True) for code, its in polygons.items()}
    for code, (other, points) in recipe.cut.items():
        whole = shapely.multipolygons(shapes[code])
        knife = shapely.Polygon([list(map(float, it.split())) for it in points.split(",")])
        shapes[code] = _largest_first(shapely.get_parts(whole - knife))
        if other != "drop":
            shapes[other] = _largest_first([*shapes[other], *shapely.get_parts(whole & knife)])
    for code, point in recipe.specks.items():
        shapes[code] = [shapely.Point(*map(float, point)).buffer(0.03, quad_segs=2)]
    return shapes, {code: its[0] for code, its in names.items() if len(its) == 1}


def _largest_first(parts):
    return sorted(parts, key=lambda part: -part.area)


def _todays_code(recipe, code, name, seen):
    keys = (f"{code}#{seen[code]}", f"{name}#{seen[name]}", name, code)
    today = next((recipe.recode[key] for key in keys if key in recipe.recode), None)
    if today is None:
        today = _code_by_name(recipe, name) if recipe.by_name else code
    today = next((whole for whole, parts in recipe.join.items() if today in parts.split()), today)
    return (recipe.parent(today) or today) if recipe.parents else today


def _code_by_name(recipe, name):
    # Estonia's counties end in -maa.
    (code,) = [
        it.code[3:]
        for it in pycountry.subdivisions.get(country_code=recipe.country)
        if not it.parent_code and fold(it.name) in (fold(name), fold(name) + "maa")
    ]
    return code


def place_insets(shapes, insets):
    """Move each group of regions as a whole. Returns each moved region's corner of the map."""
    home = np.median([_middle([parts[0]])[0] for parts in shapes.values()])
    for code, parts in shapes.items():
        turns = round((home - _middle([parts[0]])[0]) / 360)
        shapes[code] = [shifted(part, 360 * turns) for part in parts]
    moved = {code for codes in insets for code in codes.split()}
    centre = _middle([parts[0] for code, parts in shapes.items() if code not in moved])
    corners = {}
    for codes, target in insets.items():
        group = codes.split()
        here = there = _middle([shapes[code][0] for code in group])
        if target:
            *there, zoom = map(float, target)
            # Degrees of longitude are shorter nearer to the poles.
            scale = zoom * np.array([np.cos(np.radians(here[1])) / np.cos(np.radians(there[1])), 1])
            for code in group:
                shapes[code] = _transformed(shapes[code], scale, there - here * scale)
        is_east, is_north = there > centre
        corner = f"{'top' if is_north else 'bottom'}-{'right' if is_east else 'left'}"
        corners |= dict.fromkeys(group, corner)
    _drop_strays(shapes, moved)
    return corners


def _transformed(parts, scale, shift):
    return list(shapely.transform(parts, lambda points: points * scale + shift))


def _middle(parts):
    return shapely.total_bounds(parts).reshape(2, 2).mean(axis=0)


def _drop_strays(shapes, moved):
    """Remote islets would stretch the map, and those of a moved region might land on another."""
    frame = shapely.box(*shapely.total_bounds([parts[0] for parts in shapes.values()]))
    reach = FAR_OFF * frame.length / 4
    for code, (main, *others) in shapes.items():
        near, limit = (main, reach / 3) if code in moved else (frame, reach)
        shapes[code] = [main, *(part for part in others if part.distance(near) < limit)]


def write_shapes(path, shapes):
    widths = np.sqrt([parts[0].area for parts in shapes.values()])
    size = np.sqrt(shapely.box(*shapely.total_bounds([p[0] for p in shapes.values()])).area)
    detail = min(DETAIL * np.median(widths), size / 400)
    step = 10.0 ** np.floor(np.log10(min(detail / 4, widths.min() / 8)))
    snapped = {
        code: shapely.get_parts(shapely.set_precision(shapely.union_all(parts), step))
        for code, parts in shapes.items()
    }
    write_topology(path, snapped, detail, step)
