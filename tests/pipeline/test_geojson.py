import json

import networkx as nx
import pytest
import shapely

import rectreport

VALUES = {"a": 1, "b": 4, "c": 95}


@pytest.fixture(scope="module")
def panels(tmp_path_factory):
    folder = tmp_path_factory.mktemp("geojson")
    report = rectreport.realise(rectreport.make_project(nx.cycle_graph("abc"), {"v": VALUES}))
    report.write(folder, exports=["geojson", "geojson-degrees"])
    return report, folder / "panels"


def test_gdal_reads_degrees_whose_areas_on_the_ellipsoid_are_the_values(panels):
    raw, pyproj = pytest.importorskip("pyogrio.raw"), pytest.importorskip("pyproj")
    meta, _, shapes, columns = raw.read(panels[1] / "degrees/v.geojson")
    shapes = shapely.from_wkb(shapes)
    assert meta["crs"] == "EPSG:4326" and abs(shapely.total_bounds(shapes)).max() <= 1
    assert dict(zip(columns[0], columns[2], strict=True)) == VALUES
    # An area is positive only if its ring runs anticlockwise.
    areas = [pyproj.Geod(ellps="WGS84").geometry_area_perimeter(shape)[0] for shape in shapes]
    assert min(areas) > 0
    assert [100 * area / sum(areas) for area in areas] == pytest.approx([1, 4, 95], rel=1e-3)


def test_the_planar_form_keeps_the_pictures_units(panels):
    report, folder = panels
    features = json.loads((folder / "v.geojson").read_text())["features"]
    for feature, box in zip(features, report.boxes("v").values(), strict=True):
        assert shapely.geometry.shape(feature["geometry"]).bounds[::2] == box[::2]
