"""The names of small insets, as Chromium draws them."""

from xml.etree import ElementTree

import numpy as np
import pytest

import rectreport
from rectreport.inputs.atlas.regions import public_entries, usual_ids
from rectreport.render import report_files
from tests.render import seeing
from tests.render.conftest import write

OVERSEAS = {"FR-971": 38, "FR-972": 35, "FR-973": 1, "FR-974": 87, "FR-976": 31}
NAMES = ["Guadeloupe", "Martinique", "Guiana", "Réunion", "Mayotte"]


def files_of(**look):
    values = dict.fromkeys((it.id for it in public_entries("france")), 70) | OVERSEAS
    project = rectreport.make_project("france", {"v": values}, **look)
    return report_files(rectreport.realise(project, rectreport.find_layout(project)))


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return write(tmp_path_factory.mktemp("insets"), files_of())


@pytest.mark.parametrize(("width", "script"), [(375, False), (320, True), (830, True)])
def test_each_is_named_once_and_clear_of_the_land_and_the_other_names(report, visit, width, script):
    page = visit(report / "embed/panels/v.html", width=width, java_script_enabled=script)
    words = " ".join(page.locator(".rr-written text, .rr-labels text").all_text_contents())
    assert [words.count(name) for name in NAMES] == [1] * len(NAMES)
    texts = seeing.on_screen(page, ".rr-written text")
    assert (seeing.overlapping(texts, texts, 2.5) == np.eye(len(texts))).all()
    assert not seeing.overlapping(texts, seeing.on_screen(page, ".rr-regions rect"), 0.5).any()
    around = seeing.on_screen(page, ".rr-map")[0]
    assert (texts[:, :2] >= around[:2] - 2).all() and (texts[:, 2:] <= around[2:] + 2).all()


def test_one_with_no_tile_has_no_name_in_the_sea():
    values = dict.fromkeys(usual_ids("us-states"), 2) | {"02": 0}
    project = rectreport.make_project("us-states", {"v": values}, tiles=1)
    files = report_files(rectreport.realise(project, rectreport.find_layout(project)))
    assert [it for it in written(files) if "Alaska" in it] == ["Too small for a tile: Alaska"]


def test_one_that_is_a_group_by_itself_is_named_once():
    assert sum("Guadeloupe" in it for it in written(files_of(groups="region"))) == 1


def written(files):
    picture = ElementTree.fromstring(files["panels/v.svg"])
    texts = (it for it in picture.iterfind(".//{*}text") if "stroke" not in it.attrib)  # no halos
    return ["".join(it.itertext()) for it in texts]
