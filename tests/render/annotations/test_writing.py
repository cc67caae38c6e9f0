"""Callouts and the names of groups, as Chromium draws them."""

import numpy as np
import pytest

from rectreport.model.presentation import Annotation, Grouping
from rectreport.render import report_files
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import cartogram, single

CALLOUTS = (
    Annotation("r4", "A town in the very middle, with no sea anywhere near it.", leader=True),
    Annotation("r5", "The fens were drained.", leader=True),
    Annotation("r0", "The mills closed.", "people-2000", leader=True),
)
GROUPS = Grouping(("Uplands",) * 2 + ("Lowlands",) * 3 + ("Shore",) * 2)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    made = cartogram(annotations=CALLOUTS, groups=GROUPS, open=1)
    return write(tmp_path_factory.mktemp("written"), report_files(made))


def assert_clear(page, written, regions, labels, frame):
    texts, rects = seeing.on_screen(page, f"{written} text"), seeing.on_screen(page, regions)
    leaders = seeing.on_screen(page, f"{written} path") + np.array([-0.5, -0.5, 0.5, 0.5])
    plates, names = seeing.on_screen(page, f"{written} rect"), seeing.on_screen(page, labels)
    dots = seeing.on_screen(page, f"{written} circle")
    assert (seeing.overlapping(texts, texts, 2.5) == np.eye(len(texts))).all()
    on_land = seeing.overlapping(texts, rects, 0.5).any(axis=1)
    assert (on_land <= seeing.overlapping(texts, plates).any(axis=1)).all()
    assert not seeing.overlapping(np.vstack([leaders, texts]), names, 0.5).any()
    assert not seeing.overlapping(leaders, texts, 0.5).any()
    assert seeing.overlapping(dots, rects[[4, 5, 0]], 2).diagonal().all() and len(names) >= 5
    around = seeing.on_screen(page, frame)[0]
    assert (texts[:, :2] >= around[:2] - 2).all() and (texts[:, 2:] <= around[2:] + 2).all()


@pytest.mark.parametrize(
    ("width", "script"), [(320, True), (375, False), (600, True), (1280, True)]
)
def test_on_a_page_they_are_clear_of_the_land_the_labels_and_each_other(
    report, visit, width, script
):
    page = visit(report / "embed/panels/people-2000.html", width=width, java_script_enabled=script)
    assert_clear(page, ".rr-written", ".rr-regions rect", ".rr-labels text", ".rr-map")
    assert "Middle: A town in the very middle" in page.locator(".rr-notes").text_content()


@pytest.mark.parametrize("name", ["panels/people-2000.svg", "morph.svg"])
def test_in_a_file_too(report, visit, name):
    page = visit(report / name)
    page.evaluate(seeing.SEEK, 0.5)
    assert_clear(page, "[id$=markers]", "[id$=regions] > *", "[id$=labels] text", "#background")
    written = page.locator("[id$=markers] text:visible").all_text_contents()
    assert written[written.index("Uplands") + 1] == "2.2M"


@pytest.mark.parametrize("locale", ["en", "ar"])
def test_a_leader_ends_at_its_words_even_at_the_pictures_edge(built, visit, locale):
    boxes = [(0, 0, 1, 9), (1, 0, 13, 9), (13, 0, 14, 9)]
    for region in ("r0", "r2"):
        made = cartogram(
            [single("people", (1, 30, 1))],
            names=["West", "Middle", "East"],
            boxes=boxes,
            annotations=(Annotation(region, "Some words, far wider than the name.", leader=True),),
            locale=locale,
        )
        page = visit(built(made) / "multiples.svg")
        leader = seeing.on_screen(page, "[id$=markers] path")[0]
        texts = seeing.on_screen(page, "[id$=markers] text")
        assert len(texts) > 1 and ((texts[:, 0] < leader[0]) & (leader[2] < texts[:, 2])).all()


def test_they_belong_to_a_panel_at_rest(report, visit):
    page = visit(report / "embed/morph.html", reduced_motion="reduce")
    assert "mills" in page.locator(".rr-written").text_content()
    page.get_by_role("button", name="2010").click()
    written = page.locator(".rr-written").text_content()
    assert "fens" in written and "mills" not in written
    seeing.scrub(page, 0.5)
    assert page.locator(".rr-written").text_content() == ""
