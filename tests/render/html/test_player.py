import re
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from playwright.sync_api import expect

from rectreport.model.project import Part
from rectreport.render import report_files
from tests.render import seeing
from tests.render.making import YEARS, cartogram, rough, series, single
from tests.render.seeing import scrub

CAPTION = ".rr-player figcaption .rr-current b"


def panel_boxes(page):
    count = page.locator(".rr-grid figure").count()
    return [
        seeing.boxes(page, f'.rr-grid [data-panel="{k}"] .rr-regions rect') for k in range(count)
    ]


def tab(page, place):
    page.locator(".rr-tab").nth(place).dispatch_event("click")


def test_it_plays_to_the_end_pauses_and_starts_again(visit, shires):
    page = visit(shires / "index.html", clock=True)
    button = page.locator(".rr-play")
    button.click()
    page.clock.run_for(500)
    expect(button).to_have_text("Pause")
    button.click()
    page.clock.run_for(3000)
    assert seeing.boxes(page) == pytest.approx(panel_boxes(page)[0], abs=0.06)
    expect(page.locator(CAPTION)).to_have_text("1990")
    assert seeing.address(page).endswith("#panel=people-1990")
    button.click()
    page.clock.run_for(6000)
    expect(page.locator(CAPTION)).to_have_text("2010")
    expect(button).to_have_text("Play")
    assert seeing.boxes(page) == pytest.approx(panel_boxes(page)[2], abs=0.06)
    button.click()
    page.clock.run_for(1200)
    expect(page.locator(CAPTION)).to_have_text("1990")


def test_every_frame_of_every_jump_is_a_true_cartogram(visit, built):
    page = visit(built(rough(60, 3, 1e5, seed=60)) / "index.html", clock=True)
    panels = panel_boxes(page)
    for start, end in permutations(range(3), 2):
        scrub(page, start)
        reference = seeing.boxes(page)
        tab(page, end)
        shares = []
        for _ in range(7):
            page.clock.run_for(112)
            drawn = seeing.boxes(page)
            share, error = seeing.share_of_the_way(drawn, panels[start], panels[end])
            assert error < 0.01
            seeing.assert_same_walls(drawn, reference)
            shares.append(share)
        assert seeing.checked_labels(page, [".rr-player .rr-map", *seeing.IN_PAGE[1:]])
        assert shares == sorted(shares) and shares[0] < 0.1 < 0.9 < shares[-1]


def test_a_crowded_map_moves_as_paths_that_are_as_exact(visit, built):
    page = visit(built(rough(160, 2, 10, seed=1)) / "index.html", clock=True)
    start, end = panel_boxes(page)
    tab(page, 1)
    page.clock.run_for(450)
    paths = page.locator(".rr-player .rr-sketch path").all()
    drawn = np.vstack([seeing.path_boxes(path.get_attribute("d")) for path in paths])
    share = float(page.locator(".rr-slider").input_value())
    blend = (1 - share) * seeing.areas(start) + share * seeing.areas(end)
    assert 0.3 < share < 0.7
    assert np.sort(seeing.areas(drawn)) == pytest.approx(np.sort(blend), rel=0.01)
    page.clock.run_for(600)
    expect(page.locator(".rr-sketch path")).to_have_count(0)
    assert seeing.boxes(page) == pytest.approx(end, abs=0.06)


def test_a_jump_can_be_turned_round_half_way(visit, shires):
    page = visit(shires / "index.html", clock=True)
    tab(page, 2)
    page.clock.run_for(450)
    turning = seeing.boxes(page)
    tab(page, 1)
    page.clock.run_for(450)
    share, error = seeing.share_of_the_way(seeing.boxes(page), turning, panel_boxes(page)[1])
    assert 0.3 < share < 0.7 and error < 0.01


def test_scrubbing_interpolates_the_values_of_a_series_at_one_scale(visit, shires):
    page = visit(shires / "index.html")
    per_person = seeing.areas(seeing.boxes(page))[0] / YEARS["1990"][0]
    scrub(page, 1.25)
    values = 0.75 * np.array(YEARS["2000"]) + 0.25 * np.array(YEARS["2010"])
    assert seeing.areas(seeing.boxes(page)) == pytest.approx(per_person * values, rel=0.01)
    assert "Fenland" in seeing.checked_labels(page)


def test_perimeters_are_what_is_interpolated_between_perimeter_panels(visit, built):
    panels = [single(year, YEARS[year], measure="perimeter") for year in ("1990", "2000")]
    page = visit(built(cartogram(panels)) / "index.html")
    start, end = ((each[:, 2:] - each[:, :2]).sum(axis=1) for each in panel_boxes(page))
    scrub(page, 0.5)
    drawn = seeing.boxes(page)
    assert (drawn[:, 2:] - drawn[:, :2]).sum(axis=1) == pytest.approx((start + end) / 2, rel=0.01)


@pytest.mark.parametrize("how", ["change", "beforeprint"])
def test_a_blend_has_no_panels_title_and_settles_when_let_go_or_printed(visit, shires, how):
    page = visit(shires / "index.html", clock=True)
    scrub(page, 1.6)
    title = "it => getComputedStyle(it, '::before').content"
    assert page.locator(".rr-player figcaption").evaluate(title) == '"Between 2000 and 2010"'
    expect(page.locator(".rr-player .rr-caption.rr-current")).to_have_css("opacity", "0")
    page.locator(".rr-slider").dispatch_event(how)
    page.clock.run_for(500 * (how == "change"))
    assert seeing.boxes(page) == pytest.approx(panel_boxes(page)[2], abs=0.06)
    expect(page.locator(CAPTION)).to_have_text("2010")
    assert page.locator(".rr-player figcaption").evaluate(title) == "none"


def test_the_link_restores_the_panel_and_the_region(visit, shires):
    page = visit(shires / "index.html", permissions=["clipboard-read", "clipboard-write"])
    scrub(page, 1)
    page.locator(".rr-find").fill("fenl")
    page.get_by_role("button", name="Copy link").click()
    expect(page.locator(".rr-link")).to_have_text("Copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == seeing.address(page)
    again = visit(shires / "index.html", link[link.index("#") :])
    assert seeing.boxes(again) == pytest.approx(seeing.boxes(page), abs=0.01)
    expect(again.locator(".rr-card caption")).to_have_text("Fenland")


@pytest.mark.parametrize("fragment", ["#panel=nothing&region=%", "#panel=people-2010&t=9", "#top"])
def test_a_damaged_link_still_opens(visit, shires, fragment):
    page = visit(shires / "index.html", fragment)
    assert np.isfinite(seeing.boxes(page)).all()
    expect(page.locator(".rr-card caption")).to_have_text("Total")


def test_with_reduced_motion_nothing_glides(visit, shires):
    page = visit(shires / "index.html", clock=True, reduced_motion="reduce")
    panels = panel_boxes(page)
    tab(page, 2)
    assert seeing.boxes(page) == pytest.approx(panels[2], abs=0.06)
    page.locator(".rr-play").click()
    seen = set()
    for _ in range(24):
        page.clock.run_for(300)
        drawn = seeing.boxes(page)
        seen.add(next(k for k in range(3) if np.allclose(drawn, panels[k], atol=0.06)))
    assert seen == {0, 1, 2}


def test_the_slider_steps_by_whole_panels_from_the_keyboard(visit, shires):
    page = visit(shires / "index.html", reduced_motion="reduce")
    page.locator(".rr-slider").press("ArrowRight")
    expect(page.locator(".rr-slider")).to_have_attribute("aria-valuetext", "People, 2000")
    expect(page.get_by_role("button", name="2000", pressed=True)).to_be_visible()


def test_a_long_series_has_a_menu_and_runs_on(visit, built):
    years = {str(1950 + k): np.array(YEARS["1990"]) + 9000.0 * k for k in range(24)}
    page = visit(built(cartogram(series(years))) / "embed/morph.html", clock=True)
    page.locator(".rr-menu").select_option("1970")
    page.clock.run_for(1000)
    expect(page.locator(CAPTION)).to_have_text("1970")
    page.locator(".rr-play").click()
    page.clock.run_for(3000)
    expect(page.locator(CAPTION)).to_have_text("1973")


def test_the_script_and_a_page_of_twelve_panels_stay_small():
    made = rough(51, 12, 60, seed=5)
    panels = tuple(
        replace(each, parts=tuple(Part(n, n, tuple(np.divide(each.values, 2.1))) for n in "ab"))
        for each in made.project.panels
    )
    page = report_files(replace(made, project=replace(made.project, panels=panels)))["index.html"]
    assert len(page) < 400_000
    assert max(map(len, re.findall(rb"<script>.*?</script>", page, re.DOTALL))) < 40_000
