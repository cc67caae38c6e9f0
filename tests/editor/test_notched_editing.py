import json

import pytest

import rectreport
from rectreport.editor.changes import Refusal
from tests import oracle
from tests.editor.browsing import find, press, says
from tests.editor.driving import Driver, east_of_all
from tests.notching import assert_keeps, mild, neighbours, random_map, write_map

SHAPES = random_map(3)


@pytest.fixture
def project(tmp_path):
    path = write_map(tmp_path, SHAPES, {"a": mild(SHAPES), "b": mild(SHAPES, 1)})
    rectreport.build(path)
    return path


def test_a_drag_is_refused_with_the_reason(project):
    session = Driver(project)
    with pytest.raises(Refusal, match="among its true neighbours"):
        session.drag("r1", east_of_all(session.boxes(), "r1"))
    assert session.is_saved


def test_another_arrangement_is_shown_and_saved_with_every_border(project, edit):
    lock = project.with_suffix(".lock.json")
    before, page = json.loads(lock.read_bytes()), edit(project, greeting="Select")
    assert page.locator("[role=option] path").count() == len(SHAPES)
    find(page, "ring")
    press(page, "a")
    says(page, "other arrangement")
    press(page, "ArrowRight", "Enter")
    says(page, "Rearranged")
    press(page, "Control+s")
    says(page, "Saved")
    assert json.loads(lock.read_bytes())["regions"] != before["regions"]
    rectreport.build(project, lock="require")
    assert_keeps(oracle.read_layout(project.parent / "report"), neighbours(SHAPES))


def test_no_region_is_said_to_miss_a_neighbour_that_it_touches(project, edit):
    page = edit(project, greeting="Select")
    for id in SHAPES:
        find(page, id)
        assert "Should also touch" not in page.inner_text("body"), id


def test_a_region_that_waits_for_data_has_an_outline(project, edit):
    values = {id: it for id, it in mild(SHAPES).items() if id != "r1"}
    page = edit(write_map(project.parent, SHAPES, {"a": values}, missing="drop"), greeting="Select")
    paths = page.locator("[role=option] path").evaluate_all(
        "all => all.map(it => it.getBBox().width)"
    )
    assert len(paths) == len(SHAPES) and all(paths)
