"""Code pages, axes and GeoPackages. PROJ and GDAL write what is read."""

import io
import math
import sqlite3
import struct
import zipfile
from contextlib import closing

import numpy as np
import pyproj
import pytest
import shapely
from pyogrio import raw

from rectreport.inputs.maps.features import PointBudget
from rectreport.inputs.maps.geopackage import WkbReader
from tests.inputs.maps.making import collection, shapefile_parts, square

RUSSIAN, SPANISH = ["Москва", "Тверь", "Тула"], ["León", "Cádiz", "Jaén"]
KOREAN, POLISH = ["서울특별시", "부산광역시", "대구광역시"], ["Łódź", "Śląskie", "Poznań"]


def project(file):
    return f"map: {file}\ndatasets: [{{id: d, value: v}}]"


def names_of(found):
    pairs = sorted(zip(found.panels[0].values, found.geography.regions, strict=True))
    return [region.name for _, region in pairs]


@pytest.mark.parametrize(
    ("names", "encoding", "cpg", "language", "is_guessed"),
    [
        *((RUSSIAN, "cp866", cpg, 0, False) for cpg in ("OEM 866", "866", "IBM866", "LDID/38")),
        *((RUSSIAN, "cp1251", cpg, 0, False) for cpg in ("ANSI 1251", "\ufeffWindows-1251\r\n")),
        *((SPANISH, "utf-8", cpg, 0x57, False) for cpg in ("1252", "65001", "ISO-8859-1", "")),
        (RUSSIAN, "cp866", "", 0x65, False),
        (RUSSIAN, "cp1251", "UTF-8", 0xC9, False),
        (POLISH, "cp852", "", 0x64, False),
        (POLISH, "iso8859-2", "88592", 0, False),
        (KOREAN, "cp949", "System", 0x4E, False),
        (SPANISH, "cp850", "", 0x02, False),
        (SPANISH, "cp1252", "UTF-8", 0, True),
        (["Café", "Bogotá"], "cp1252", "UTF-8", 0, True),
        (RUSSIAN, "cp1251", "", 0x57, True),
        (KOREAN, "cp949", "", 0, True),
    ],
)
def test_code_pages(load, names, encoding, cpg, language, is_guessed):
    files = shapefile_parts([name.encode(encoding) for name in names], language=language)
    found = load(project("m.shp"), **files, m_cpg=cpg)
    assert (names_of(found), len(found.warnings)) == (names, is_guessed)


@pytest.mark.parametrize(
    ("names", "encoding", "cut"),
    [
        (["Saint-André", "Roma"], "utf-8", "Saint-Andr"),
        (["Санкт-Петербург", "Тула"], "utf-8", "Санкт-"),
        (["Подмосковье", "Тула"], "utf-8", "Подмо"),
        (["제주특별자치도", "부산"], "cp949", "제주특별자"),
    ],
)
def test_a_name_cut_in_the_middle_of_a_character(load, names, encoding, cut):
    files = shapefile_parts([name.encode(encoding) for name in names], size=11)
    found = load(project("m.shp"), **files, m_cpg=encoding)
    assert (names_of(found), found.warnings) == ([cut, names[1]], ())


def corner_squares(code):
    """North-west, north-east and south-east squares, in a system's own coordinates."""
    west, south, east, north = pyproj.CRS(code).area_of_use.bounds
    x, y = (west + east) / 2, (south + north) / 2
    move = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform
    shapes = [square(x - 1, y), square(x, y), square(x, y - 1)]
    return shapely.transform(shapes, lambda points: np.column_stack(move(*points.T))).tolist()


@pytest.mark.parametrize("code", [2053, 22285, 29377, 2065, 5513, 5514, 8044, 2180, 3035, 32735])
@pytest.mark.parametrize("form", ["prj", "gpkg", "geojson"])
def test_north_is_up_whichever_way_the_axes_point(load, tmp_path, code, form):
    shapes, names = corner_squares(code), ["NW", "NE", "SE"]
    if form == "prj":
        files = shapefile_parts([name.encode() for name in names], shapes=shapes)
        found = load(project("m.shp"), **files, m_prj=pyproj.CRS(code).to_wkt("WKT1_ESRI"))
    elif form == "gpkg":
        write_with_gdal(tmp_path / "m.gpkg", names, shapes, code)
        found = load(project("m.gpkg"))
    else:
        crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
        features = collection(*({"name": name, "v": 1} for name in names), shapes=shapes)
        found = load(project("m.json"), m_json=features | {"crs": crs})
    at = {region.name: complex(*region.position) for region in found.geography.regions}
    assert abs(np.angle(at["NE"] - at["NW"])) < 0.3
    assert abs(np.angle(at["SE"] - at["NE"]) - math.pi / 2) < 0.3


def write_with_gdal(path, names, shapes, code=4326):
    columns = [np.array(names, dtype=object), np.arange(1, len(names) + 1)]
    options = {"layer": "m", "geometry_type": "Polygon", "crs": f"EPSG:{code}"}
    raw.write(path, shapely.to_wkb(shapes), columns, ["name", "v"], SPATIAL_INDEX="NO", **options)


@pytest.fixture
def database(tmp_path):
    write_with_gdal(tmp_path / "m.gpkg", list("ABC"), [square(k) for k in range(3)])
    with closing(sqlite3.connect(tmp_path / "m.gpkg", isolation_level=None)) as connection:
        yield connection


def test_edits_that_are_still_in_the_write_ahead_log(load, tmp_path, database):
    database.executescript("PRAGMA journal_mode = WAL; UPDATE m SET v = 10 * v")
    before = [(tmp_path / name).read_bytes() for name in ("m.gpkg", "m.gpkg-wal")]
    assert load(project("m.gpkg")).panels[0].values == (10, 20, 30)
    assert [(tmp_path / name).read_bytes() for name in ("m.gpkg", "m.gpkg-wal")] == before


def test_a_view(load, database):
    database.executescript("""
        CREATE VIEW doubled AS SELECT fid, geom, name, 2 * v AS v FROM m WHERE name != 'C';
        INSERT INTO gpkg_geometry_columns VALUES ('doubled', 'GEOM', 'POLYGON', 4326, 0, 0)""")
    assert load(project("{file: m.gpkg, object: doubled}")).panels[0].values == (2, 4)
    assert load(project("m.gpkg")).panels[0].values == (1, 2, 3)


def group(kind, *members):
    return struct.pack("<BII", 1, kind, len(members)) + b"".join(members)


def line(kind, *points):
    return struct.pack(f">BII{2 * len(points)}d", 0, kind, len(points), *np.ravel(points))


STRAIGHT = group(9, line(2, (0, 0), (2, 0), (2, 2)), line(2, (2, 2), (0, 2), (0, 0)))
DOMED = group(9, line(2, (0, 2), (0, 0), (2, 0), (2, 2)), line(8, (2, 2), (1, 3), (0, 2)))
DENTED = group(9, line(2, (0, 2), (0, 0), (2, 0), (2, 2)), line(8, (2, 2), (1, 1), (0, 2)))
RAISED = shapely.force_3d(square(0), 5)


@pytest.mark.parametrize(
    ("data", "area"),
    [
        (group(12, group(10, STRAIGHT), square(5).wkb), 5),
        (group(10, DOMED), 4 + math.pi / 2),
        (group(10, DENTED), 4 - math.pi / 2),
        (group(10, STRAIGHT, line(8, (0.5, 1), (1.5, 1), (0.5, 1))), 4 - math.pi / 4),
        (group(7, shapely.Point(1, 2).wkb, shapely.to_wkb(RAISED, flavor="iso"), RAISED.wkb), 2),
    ],
)
def test_curved_and_mixed_geometry(data, area):
    polygons = WkbReader(data, PointBudget("")).polygons
    assert sum(shapely.Polygon(it[0], it[1:]).area for it in polygons) == pytest.approx(area, 1e-3)


def test_esri_json_with_a_hole(load):
    inner = shapely.box(0.4, 40.4, 0.6, 40.6)
    shapes = {"Ring": square(0) - inner, "Core": inner, "East": square(1)}
    features = []
    for name, shape in shapes.items():
        clockwise = shapely.geometry.polygon.orient(shape, -1).__geo_interface__["coordinates"]
        features.append({"attributes": {"NAME": name, "v": 1}, "geometry": {"rings": clockwise}})
    document = {"spatialReference": {"wkid": 4326}, "features": features}
    borders = load(project("m.json"), m_json=document).geography.borders
    assert sorted(sorted((it.first, it.second)) for it in borders) == [
        ["Core", "Ring"],
        ["East", "Ring"],
    ]


def test_layers_of_one_name_go_by_their_folders(load, refusal):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for folder, names in (("2020", [b"New", b"Next"]), ("2010", [b"Old", b"Older"])):
            for name, content in shapefile_parts(names).items():
                archive.writestr(f"{folder}/{name.replace('_', '.')}", content)
    found = load(project("{file: m.zip, object: 2020/m}"), m_zip=data.getvalue())
    assert names_of(found) == ["New", "Next"]
    for keys in ("m.zip", "{file: m.zip, object: m}"):
        assert "several layers: 2020/m, 2010/m" in refusal(project(keys))
