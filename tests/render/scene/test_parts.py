"""Rectangles divided into shares, wherever they are drawn."""

import csv
import io
import json
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from rectreport.model.presentation import Colouring
from rectreport.render import report_files
from rectreport.render.scene.scene import build_scene
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import SHARES, YEARS, cartogram, divided, single

COLOURS = {"Whig": "#e08020", "tory": "#2050a0"}
VALUES = np.array(list(YEARS.values()))
PARTS = np.concatenate([SHARES, 1 - SHARES.sum(axis=1, keepdims=True)], axis=1) * VALUES[:, None]


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    made = cartogram(divided(), colour=Colouring(category_colours=COLOURS))
    return write(tmp_path_factory.mktemp("parts"), report_files(made))


def assert_to_scale(pieces, values, regions):
    """Every piece lies in its region, and all have one area to the unit."""
    scales = seeing.areas(pieces.reshape(-1, 4)) / values.ravel()
    assert scales == pytest.approx(np.median(scales), rel=0.01)
    assert (pieces[..., :2] > regions[:, :2] - 0.06).all()
    assert (pieces[..., 2:] < regions[:, 2:] + 0.06).all()
    assert seeing.overlapping(pieces, pieces, 0.06).sum() == values.size


def test_a_file_has_exact_shares_and_the_remainder(report, visit):
    page = visit(report / "panels/people-2000.svg")
    root = ElementTree.parse(report / "panels/people-2000.svg").getroot()
    paths = [each for each in root.iter() if "-part-" in each.get("id", "")]
    assert [path.get("fill") for path in paths[:2]] == list(COLOURS.values())
    pieces = np.array([seeing.path_boxes(path.get("d")) for path in paths])
    assert_to_scale(pieces, PARTS[1], seeing.boxes(page, "[id$=regions] rect"))
    shares = [f"{share:.1%}" for share in PARTS[1].sum(axis=1) / VALUES[1].sum()]
    caption = page.locator("[id$=caption] text").all_text_contents()
    assert caption[-6:] == ["Whig", shares[0], "Tory", shares[1], "Other", shares[2]]


def test_parts_stay_exact_while_the_player_moves(report, visit):
    page = visit(report / "index.html", "#panel=people-1990&t=0.3")
    paths = page.locator(".rr-player .rr-parts path").all()
    pieces = np.array([seeing.path_boxes(path.get_attribute("d")) for path in paths])
    assert_to_scale(pieces, 0.7 * PARTS[0] + 0.3 * PARTS[1], seeing.boxes(page))


def test_parts_move_in_the_animated_file(report, visit):
    page = visit(report / "morph.svg")
    for time, values in ((0.5, PARTS[0]), (2.48, (PARTS[0] + PARTS[1]) / 2), (3.7, PARTS[1])):
        page.evaluate(seeing.SEEK, time)
        pieces = seeing.boxes(page, "#parts path").reshape(3, -1, 4)
        found = seeing.areas(pieces.reshape(-1, 4)).reshape(3, -1)
        assert found / found.sum(axis=0) == pytest.approx(values / values.sum(axis=0), abs=0.005)


def test_the_tooltip_the_table_and_the_data_files_give_them(report, visit):
    page = visit(report / "index.html")
    page.locator(".rr-player .rr-regions rect").first.hover()
    expect(page.locator(".rr-tip")).to_contain_text(f"Tory: {SHARES[0, 1, 0]:.1%}")
    cells = page.locator('tr[data-region="0"] td').all_inner_texts()
    assert cells[1:4] == [f"{value:,.0f}" for value in PARTS[0, :, 0]]
    row = next(csv.DictReader(io.StringIO((report / "data.csv").read_text("utf-8-sig"))))
    found = [float(row[f"people-2010:{name}"]) for name in ("whig", "tory", "remainder")]
    assert found == pytest.approx(PARTS[2, :, 0])
    rect = json.loads((report / "layout.json").read_bytes())["panels"][2]["rects"][0]
    assert list(rect["parts"].values()) == pytest.approx(PARTS[2, :2, 0])


def test_a_category_that_names_a_part_pales_the_other():
    winners = ("Tory", "whig", None, "Green", "Tory", "Tory", "Tory")
    view = build_scene(cartogram(divided(), colour=Colouring("category", winners))).views[0]
    whig, tory, _ = view.shares
    assert [fill == whig.fill for fill in whig.fills[:4]] == [False, True, True, True]
    assert [fill == tory.fill for fill in tory.fills[:4]] == [True, False, True, True]
    assert view.tallies[-1].label == "Paler: did not come first"


def test_a_divided_panel_morphs_into_a_whole_one(visit, built):
    folder = built(cartogram([divided()[0], single("land", YEARS["2000"])]))
    for share, paths in ((0.4, 3), (0.6, 0)):
        page = visit(folder / "index.html", f"#panel=people-1990&t={share}")
        expect(page.locator(".rr-player .rr-parts path")).to_have_count(paths)
        expect(page.locator('.rr-player .rr-regions [fill="none"]')).to_have_count(7 * bool(paths))
