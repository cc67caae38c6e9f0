"""The names of small insets, as Chromium draws them."""

import numpy as np
import pytest

import rectreport
from rectreport.inputs.atlas.regions import public_entries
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
