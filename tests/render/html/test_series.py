"""A page whose colours, titles and table change from panel to panel."""

import csv
import io
import shutil
import subprocess

import numpy as np
import pytest
from playwright.sync_api import expect

from rectreport.model.presentation import Colouring
from rectreport.render import report_files
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import NAMES, YEARS, cartogram, rough, single

RED, BLUE = "#cc0000", "#0000cc"
WINNERS = tuple(
    tuple({"r": "Red", "b": "Blue"}[c] for c in row) for row in ("rrrrbbb", "brrrbbb", "rrbrbbr")
)
FILLS = "all => all.map(each => each.getAttribute('fill'))"


@pytest.fixture(scope="module")
def elections(tmp_path_factory):
    colours = {"Red": RED, "Blue": BLUE}
    made = cartogram(
        colour=Colouring(
            "category", category_rows=WINNERS, category_colours=colours, mark_changes=True
        ),
        undrawn=[single("swing", (-1.5, 2, 3, 4, 5, 6, None), unit="points")],
        other_names=((), ("Ostmark", "Straße"), *[()] * 5),
        open=2,
    )
    return write(tmp_path_factory.mktemp("elections"), report_files(made))


def fills(page, selector):
    return page.locator(selector).evaluate_all(FILLS)


def test_it_opens_on_the_chosen_panel_everywhere(visit, elections):
    wanted = [RED if name == "Red" else BLUE for name in WINNERS[2]]
    page = visit(elections / "index.html")
    assert fills(page, ".rr-player .rr-regions rect") == fills(page, ".rr-locator > path") == wanted
    expect(page.get_by_role("button", name="2010", pressed=True)).to_be_visible()
    expect(page.locator("[aria-sort] b")).to_have_text("2010")
    assert fills(visit(elections / "morph.svg"), "#regions > *") == wanted


def test_colours_and_hatching_follow_the_player_and_so_does_the_true_map(visit, elections):
    page = visit(elections / "index.html", reduced_motion="reduce")
    page.locator(".rr-tab").nth(1).click()
    assert (
        fills(page, ".rr-player .rr-regions rect")[0]
        == fills(page, ".rr-locator > path")[0]
        == BLUE
    )
    assert seeing.boxes(page, ".rr-player .rr-hatched")[0] == pytest.approx(
        seeing.boxes(page)[0], abs=0.01
    )
    seeing.scrub(page, 0.5)
    assert fills(page, ".rr-player .rr-regions rect")[0] == "#660066"


def test_the_mark_of_the_chosen_region_is_no_colour(visit, elections):
    page = visit(elections / "index.html", "#region=r4")
    assert fills(page, ".rr-locator > path")[4] == BLUE
    for mark in page.locator(".rr-located path, .rr-player .rr-ring rect").all():
        expect(mark).to_have_css("fill", "none")
        levels = mark.evaluate("mark => getComputedStyle(mark).stroke.match(/\\d+/g).map(Number)")
        assert np.ptp(levels) < 12


def test_the_colours_value_and_undrawn_data_are_in_the_tip_the_table_and_the_csv(visit, elections):
    page = visit(elections / "index.html")
    page.locator(".rr-player .rr-regions rect").first.hover()
    assert page.locator(".rr-tip .rr-swatch").all_inner_texts() == ["Red", "Swing: −1.5 points"]
    cells = page.locator('tr[data-region="0"] td').all_inner_texts()
    assert cells == ["2,400,000", "Red", "300,000", "Blue", "900,000", "Red", "−1.5"]
    page.get_by_role("button", name="Swing").click()
    assert page.locator(".rr-regional tbody th").all_inner_texts() == [*NAMES[5::-1], NAMES[6]]
    row = next(csv.DictReader(io.StringIO((elections / "data.csv").read_text("utf-8-sig"))))
    assert (row["people-2000:colour"], row["swing"]) == ("Blue", "-1.5")


def test_the_search_knows_every_name(visit, elections):
    page = visit(elections / "index.html")
    for typed in ("ostm", "STRASSE"):
        page.get_by_label("Find by name").fill(typed)
        expect(page.locator(".rr-card caption")).to_have_text("Eastmarch")


def test_long_titles_are_a_menu_on_a_phone_and_maps_align_whatever_wraps(visit, built):
    titles = ["People", "Households that own a bicycle and at least one umbrella", *"abcdefg"]
    folder = built(cartogram([single(title, YEARS["1990"], unit=title) for title in titles]))
    page = visit(folder / "index.html")
    assert np.ptp(seeing.on_screen(page, ".rr-grid .rr-map")[:3, 1]) < 1
    expect(page.locator(".rr-card tr")).to_have_count(len(titles))
    page = visit(folder / "index.html", width=375)
    assert page.locator(".rr-tabs").bounding_box()["height"] < 45 and not seeing.scrolls_sideways(
        page
    )


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is not installed")
def test_print_repeats_the_headings_keeps_every_number_and_lists_no_borders(visit, built, tmp_path):
    made = rough(75, 14, 1e6, seed=1)
    visit(built(made) / "index.html").pdf(path=tmp_path / "a.pdf", format="A4")
    text = subprocess.check_output(["pdftotext", "-layout", tmp_path / "a.pdf", "-"], text=True)
    tables = [
        page
        for page in text.split("\f")
        if page.count("Region number") > 30 and "Total" not in page
    ]
    assert len(tables) >= 2 and all("Name" in page.partition("Region number")[0] for page in tables)
    assert all(f"{value:,.0f}" in text for panel in made.project.panels for value in panel.values)
    assert " – " not in text
