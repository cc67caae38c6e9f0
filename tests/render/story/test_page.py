"""A story in Chromium: by scrolling, by buttons, by keys, and with no script at all."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from rectreport.errors import InputError
from rectreport.model.presentation import Annotation, Colouring, Grouping, Step
from rectreport.realising.panels import as_rectangles
from rectreport.render import figure_html, report_files
from rectreport.render.exports.story_film import story_shots
from rectreport.render.scene.scene import build_scene
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import YEARS, cartogram
from tests.render.story.telling import FROM_THE_MAP, STEPS, TRUE_AREAS, told

RECTS, MAP = ".rr-stage .rr-regions rect", ".rr-stage .rr-map"
CALM = {"reduced_motion": "reduce"}
SHOWN = ("1990", "2000", "1990", "2010")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write(tmp_path_factory.mktemp("story"), report_files(told()))


def assert_drawn(drawn, year):
    sizes, values = np.sort(seeing.areas(drawn)), np.sort(YEARS[year])
    assert sizes / sizes.sum() == pytest.approx(values / values.sum(), rel=2e-3)


def assert_at(page, number):
    expect(page.locator("[aria-current=step] .rr-place")).to_have_text(f"Step {number} of 4")
    expect(page.locator(".rr-stage .rr-current .rr-name b")).to_have_text(SHOWN[number - 1])
    assert_drawn(seeing.boxes(page, RECTS), SHOWN[number - 1])


def assert_both_in_view(page):
    size = page.viewport_size
    picture, text = (seeing.on_screen(page, it)[0] for it in (MAP, "[aria-current] .rr-text"))
    for box in (picture, text):
        assert min(box[:2]) >= 0 and box[2] <= size["width"] and box[3] <= size["height"]
    assert not seeing.overlapping(seeing.on_screen(page, ".rr-stage"), text).any()
    assert not seeing.scrolls_sideways(page)


@pytest.mark.parametrize("size", [(1280, 720), (375, 667), (740, 360)])
def test_scrolling_leads_through_every_step_and_back_with_the_picture_in_view(visit, folder, size):
    page = visit(folder / "story.html", **CALM)
    page.set_viewport_size({"width": size[0], "height": size[1]})
    roll = """async by => {
        const seen = [], picture = document.querySelector(".rr-stage .rr-map");
        for (let before = -1; before !== scrollY; ) {
            before = scrollY;
            scrollBy(0, by);
            await new Promise(done => requestAnimationFrame(done));
            const { top, bottom } = picture.getBoundingClientRect();
            const step = document.querySelector("[aria-current]").id;
            seen.push([step, top >= 0 && bottom <= innerHeight]);
        }
        return seen;
    }"""
    order = [f"step={number}" for number in (1, 2, 3, 4)]
    for by, last in ((90, 4), (-90, 1)):
        seen = page.evaluate(roll, by)
        assert list(dict.fromkeys(step for step, _ in seen)) == order[:: by // 90]
        assert all(in_view for step, in_view in seen if step in order[1:3])
        assert_at(page, last)
    page.mouse.wheel(0, 100_000)
    assert_at(page, 4)
    page.keyboard.press("ArrowLeft")
    assert_at(page, 3)
    assert_both_in_view(page)


@pytest.mark.parametrize("width", [1280, 375])
def test_each_step_has_an_address(visit, folder, width):
    page = visit(folder / "story.html", "#step=3", width)
    assert_at(page, 3)
    assert_both_in_view(page)
    page.keyboard.press("ArrowRight")
    assert seeing.address(page).endswith("#step=4")
    page.emulate_media(**CALM)
    page.evaluate("location.hash = 'step=2'")
    assert_at(page, 2)
    assert_both_in_view(page)


def test_a_tall_map_leaves_a_phone_room_for_the_text_and_keeps_its_key_true(visit, built):
    made = told()
    tall = [replace(it, boxes=it.boxes * (1, 6, 1, 6)) for it in made.realisations]
    made = as_rectangles(made.project, made.arrangement, tuple(tall))
    page = visit(built(made) / "story.html", "#step=2", 375)
    assert_both_in_view(page)
    key = page.locator(".rr-stage .rr-current .rr-key")
    value = float(re.sub(r"\D", "", key.inner_text()))
    drawn = seeing.areas(seeing.on_screen(page, RECTS)).max() / max(YEARS["2000"])
    assert key.locator("i").bounding_box()["width"] ** 2 / value == pytest.approx(drawn, rel=0.05)


def test_the_picture_moves_through_true_cartograms_unless_motion_is_reduced(visit, folder):
    page = visit(folder / "embed/story.html", clock=True)
    start = seeing.boxes(page, RECTS)
    page.get_by_role("button", name="Next").click()
    page.clock.run_for(400)
    moving = seeing.boxes(page, RECTS)
    page.clock.run_for(1000)
    assert_at(page, 2)
    page.get_by_role("button", name="Back").click()
    page.clock.run_for(1400)
    assert_at(page, 1)
    page.emulate_media(**CALM)
    page.get_by_role("button", name="Next").click()
    assert_at(page, 2)
    # The highlighted rectangle has gone to the end of the list.
    end = seeing.boxes(page, RECTS)[[0, 6, 1, 2, 3, 4, 5]]
    share, error = seeing.share_of_the_way(moving, start, end)
    assert 0.1 < share < 0.5 and error < 0.01


def test_the_true_map_flows_into_a_panel_and_back(visit, built):
    folder = built(told(FROM_THE_MAP, groups=Grouping(tuple("aabbbcc"))))
    page, lands = visit(folder / "embed/story.html", clock=True), ".rr-stage .rr-lands > g"

    def assert_true(drawn):
        sizes = np.sort(seeing.areas(drawn))
        assert sizes / sizes.sum() == pytest.approx(np.sort(TRUE_AREAS) / sum(TRUE_AREAS), rel=0.01)

    assert_true(start := seeing.on_screen(page, lands))
    expect(page.locator(".rr-stage .rr-current .rr-name b")).to_have_text("The true map")
    page.keyboard.press("ArrowRight")
    page.clock.run_for(1000)
    assert np.abs(seeing.on_screen(page, lands) - start).max() > 20
    expect(page.locator(".rr-stage .rr-key:visible")).to_have_count(0)
    page.clock.run_for(1000)
    assert_drawn(seeing.boxes(page, RECTS), "2000")
    expect(page.locator(".rr-stage .rr-outlines")).to_be_hidden()
    page.emulate_media(**CALM)
    page.keyboard.press("ArrowRight")
    assert_true(close := seeing.on_screen(page, lands))
    assert (seeing.areas(close) > 2 * seeing.areas(start)).all()
    page.emulate_media(media="print")
    assert_true(seeing.on_screen(page, "[id='step=1'] .rr-outlines > g:not([class])"))


def test_a_highlight_fades_the_rest_into_the_readers_paper(visit, folder):
    page = visit(folder / "embed/story.html", **CALM)
    lightness = """all => all.map(rect => parseInt(rect.getAttribute("fill").slice(3, 5), 16))"""
    plain = np.array(page.locator(RECTS).evaluate_all(lightness))[[0, 2, 3, 4, 5, 6, 1]]
    page.keyboard.press("ArrowRight")
    light = np.array(page.locator(RECTS).evaluate_all(lightness))
    page.emulate_media(color_scheme="dark")
    expect(page.locator(RECTS).first).to_have_attribute("fill", re.compile("#[0-6]"))
    dark = np.array(page.locator(RECTS).evaluate_all(lightness))
    assert light[-1] == plain[-1] == dark[-1]
    assert (light > plain)[:-1].all() and (dark < plain)[:-1].all()
    expect(page.locator(".rr-stage .rr-highlight")).to_have_count(1)


@pytest.mark.parametrize(
    ("medium", "true_map"),
    [("stage", False), ("stage", True), ("still", False), ("video", False), ("video", True)],
)
def test_hatching_fades_with_its_region(tmp_path, visit, medium, true_map):
    rows = (("a",) * 7, ("b",) * 7, ("b",) * 7)
    made = told(
        [Step("East.", "people-2000", true_map, highlight=("r1",))],
        colour=Colouring("category", category_rows=rows, mark_changes=True),
        labels="none",
    )
    if medium == "video":
        (tmp_path / "frame.svg").write_text(story_shots(build_scene(made), None)[0].draw())
        page = visit(tmp_path / "frame.svg")
        shapes = "[id^=frame-land-]" if true_map else "#frame-regions rect"
    else:
        story = write(tmp_path, report_files(made)) / "embed/story.html"
        page = visit(story, java_script_enabled=medium == "stage", **CALM)
        shapes = f".rr-{medium} " + (".rr-lands > g" if true_map else ".rr-regions rect")
    image = Image.open(io.BytesIO(page.screenshot())).convert("L")
    darkening = []
    for box in seeing.on_screen(page, shapes):
        pixels = np.asarray(image.crop(tuple(np.add(box, (5, 5, -5, -5)))))
        darkening.append(1 - pixels.min() / pixels.max())
    *faded, chosen = sorted(darkening)
    assert chosen > 0.25
    assert faded == pytest.approx([0.28 * chosen] * 6, abs=0.03)


def test_a_zoom_moves_in_on_its_region_and_the_next_step_moves_out(visit, folder):
    page = visit(folder / "embed/story.html", "#step=3", **CALM)
    window, middle = seeing.on_screen(page, MAP)[0], seeing.on_screen(page, RECTS)[4]
    assert (window[:2] < middle[:2]).all() and (middle[2:] < window[2:]).all()
    expect(page.locator(".rr-stage .rr-notes.rr-current")).to_contain_text("Only 40,000")
    page.keyboard.press("Home")
    assert seeing.areas(middle[None]) > 16 * seeing.areas(seeing.on_screen(page, RECTS))[4]
    expect(page.locator(".rr-stage .rr-markers g")).to_have_count(0)


@pytest.mark.parametrize("name", ["story.html", "embed/story.html"])
def test_in_a_frame_it_steps_by_buttons_and_keys_and_says_each_step(visit, folder, name):
    host = folder / "host.html"
    host.write_text(f'<iframe src="{name}" width=700 height=850></iframe>')
    page = visit(host, **CALM)
    frame = page.frames[1]
    back, onwards = (frame.get_by_role("button", name=it) for it in ("Back", "Next"))
    expect(back).to_be_disabled()
    place = onwards.bounding_box()
    onwards.click()
    assert_at(frame, 2)
    expect(frame.locator(".rr-text:visible")).to_have_text("Then the east grew.")
    expect(frame.get_by_role("status")).to_contain_text("Highlighted: Eastmarch, 1.9M.")
    for key, number in (("ArrowRight", 3), ("End", 4), ("ArrowRight", 4), ("ArrowLeft", 3)):
        page.keyboard.press(key)
        assert_at(frame, number)
    back.click()
    assert_at(frame, 2)
    assert onwards.bounding_box() == place


def test_two_stories_in_a_sites_page_leave_it_and_each_other_alone(visit, tmp_path):
    host = tmp_path / "host.html"
    figures = "".join(figure_html(told(), "story", prefix=name) for name in "ab")
    host.write_text(f"<!doctype html><meta charset=utf-8>{figures}", "utf-8")
    page = visit(host, **CALM)
    page.keyboard.press("ArrowRight")
    page.locator("#b .rr-next").click()
    page.keyboard.press("ArrowRight")
    expect(page.locator("[aria-current] .rr-place")).to_have_text(["Step 1 of 4", "Step 3 of 4"])
    assert "#" not in seeing.address(page)
    page.evaluate("location.hash = 'a.step=4'")
    expect(page.locator("[aria-current] .rr-place")).to_have_text(["Step 4 of 4", "Step 3 of 4"])


def test_the_tab_key_reaches_each_step(visit, folder):
    page = visit(folder / "story.html", width=375, **CALM)
    for _ in range(3):
        page.keyboard.press("Tab")
    assert_at(page, 2)
    assert_both_in_view(page)


@pytest.mark.parametrize("scripted", [False, True])
def test_with_no_script_and_on_paper_each_step_has_its_picture(visit, folder, scripted):
    page = visit(folder / "story.html", java_script_enabled=scripted)
    if scripted:
        page.emulate_media(media="print")
    expect(page.locator(".rr-stage")).to_be_hidden()
    expect(page.locator(".rr-text:visible")).to_have_count(len(STEPS))
    expect(page.locator(".rr-still .rr-map:visible")).to_have_count(len(STEPS))
    for number, year in enumerate(SHOWN, 1):
        assert_drawn(seeing.boxes(page, f"[id='step={number}'] .rr-regions rect"), year)
    expect(page.locator("[id='step=3'] .rr-labels")).to_contain_text("Middle")


@pytest.mark.parametrize(
    ("name", "scheme"), [("story.html", "light"), ("embed/story.html", "dark")]
)
def test_axe_finds_no_violation(visit, folder, name, scheme):
    page = visit(folder / name, "#step=2", color_scheme=scheme)
    results = Axe().run(page, options=seeing.WCAG)
    assert results.violations_count == 0, results.generate_report()


def test_the_text_is_markdown_and_stays_text(visit, built):
    odd = "</script><img src=x onerror=alert(1)> '\" {{ 7 }} &amp"
    notes = (Annotation("r0", odd),)
    steps = [Step(f"**Bold** {odd} [a](javascript:alert(1))", "people-1990", annotations=notes)]
    page = visit(built(told(steps)) / "story.html")
    expect(page.locator(".rr-text strong")).to_have_text("Bold")
    expect(page.locator(".rr-text")).to_contain_text(odd)
    expect(page.locator(".rr-stage .rr-notes")).to_contain_text(odd)
    expect(page.locator("img, .rr-text a")).to_have_count(0)


def test_a_report_links_to_its_story_and_carries_nothing_of_it(folder, shires):
    plain, linked = ((each / "index.html").read_text("utf-8") for each in (shires, folder))
    assert 'href="story.html"' in linked and 'value="embed/story.html"' in linked
    assert "rr-story" not in linked and "story" not in plain.replace("history", "")
    assert not list(shires.rglob("story.*"))
    with pytest.raises(InputError, match="Add `story:`"):
        figure_html(cartogram(), "story", prefix="a")


def test_tab_leaves_a_close_up_where_it_is_and_a_tip_stays_with_its_step(visit, folder):
    page = visit(folder / "embed/story.html", "#step=2", has_touch=True, **CALM)
    page.locator(RECTS).first.tap()
    expect(page.locator(".rr-tip")).to_be_visible()
    page.locator(".rr-next").dispatch_event("click")
    expect(page.locator(".rr-tip")).to_be_hidden()
    page.locator(".rr-next").focus()
    page.locator(".rr-back").dispatch_event("click")
    page.locator(".rr-next").dispatch_event("click")
    view = page.locator(MAP).get_attribute("viewBox")
    page.keyboard.press("Tab")
    expect(page.locator(f"{RECTS}:focus")).to_have_count(1)
    assert page.locator(MAP).get_attribute("viewBox") == view
