import re
from dataclasses import replace

import pytest
import shapely.geometry

import rectreport
from tests import oracle
from tests.samples import BRICKS, write_bricks


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    return rectreport.load(write_bricks(tmp_path_factory.mktemp("api")))


@pytest.fixture(scope="module")
def layout(project):
    return rectreport.find_layout(project)


def test_load_find_realise_write(project, layout, tmp_path):
    report = rectreport.realise(project, layout)
    report.write(tmp_path)
    written = oracle.read_layout(tmp_path)
    oracle.assert_sound(written)
    assert report.panels == ["before", "after"]
    boxes = oracle.boxes_of(written["panels"][1], "region")
    assert report.boxes("after") == {region: tuple(box) for region, box in boxes.items()}


def test_a_layout_needs_no_lock_to_be_drawn(project, layout):
    bare = rectreport.realise(project, replace(layout))
    assert bare.boxes("after") == rectreport.realise(project, layout).boxes("after")


def test_a_changed_layout_is_drawn_as_changed(project, layout):
    frame = rectreport.realise(project, replace(layout, aspect=3.0)).realisations[0].boxes.max(0)
    assert frame[2] / frame[3] == pytest.approx(3.0)


@pytest.mark.parametrize("use", ["keep", "reuse", "yes"])
def test_build_refuses_an_unknown_use_of_the_lock(project, use):
    with pytest.raises(rectreport.InputError, match="must be use, ignore, require or replace"):
        rectreport.build(project.path, lock=use)


def test_a_layout_takes_other_numbers(layout, tmp_path):
    other = write_bricks(tmp_path, datasets={"v": {r: k + 1 for k, r in enumerate(BRICKS)}})
    boxes = rectreport.realise(rectreport.load(other), layout).boxes("v")
    assert oracle.area(boxes["c3"]) / oracle.area(boxes["a0"]) == pytest.approx(12, rel=1e-7)


def test_a_layout_refuses_other_regions(layout, tmp_path):
    renamed = {region.upper(): place for region, place in BRICKS.items()}
    with pytest.raises(rectreport.InputError, match="other regions"):
        rectreport.realise(rectreport.load(write_bricks(tmp_path, squares=renamed)), layout)


def test_geojson_has_true_areas_and_north_up(project, layout):
    features = rectreport.realise(project, layout).geojson("before")["features"]
    shapes = {f["id"]: shapely.geometry.shape(f["geometry"]) for f in features}
    scales = [shapes[f["id"]].area / f["properties"]["value"] for f in features]
    assert scales == pytest.approx([scales[0]] * len(BRICKS), rel=1e-7)
    assert all(shape.is_valid and shape.exterior.is_ccw for shape in shapes.values())
    assert shapes["a1"].centroid.y > shapes["c1"].centroid.y


def test_two_displays_in_a_notebook_share_no_ids(project, layout):
    report = rectreport.realise(project, layout)
    first, second = (set(re.findall(r' id=\\"([^"]+)"', report._repr_html_())) for _ in range(2))
    assert first and not first & second


@pytest.mark.parametrize("option", [{"guarantee": "best"}, {"effort": "max"}, {"seed": -1}])
def test_bad_options_are_named(project, option):
    with pytest.raises(rectreport.InputError, match=next(iter(option))):
        rectreport.find_layout(project, **option)
