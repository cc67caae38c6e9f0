import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rectreport.render import report_files
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import rough


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    files = report_files(rough(300, 1, 30, seed=3, labels="name"))
    return write(tmp_path_factory.mktemp("crowded"), files) / "index.html"


def view(page):
    return [float(number) for number in page.locator(".rr-map").get_attribute("viewBox").split()]


def middle(page):
    left, top, right, bottom = seeing.on_screen(page, ".rr-map")[0]
    return (left + right) / 2, (top + bottom) / 2


def under(page, x, y):
    return page.evaluate("at => document.elementFromPoint(...at).getAttribute('x')", [x, y])


def test_labels_appear_as_there_is_room_and_the_whole_map_comes_back(visit, crowded):
    page = visit(crowded, width=375)
    whole, before = view(page), seeing.checked_labels(page)
    for _ in range(2):
        page.get_by_role("button", name="Zoom in").click()
    assert view(page)[2] == pytest.approx(250)
    assert set(seeing.checked_labels(page)) - set(before) and not seeing.scrolls_sideways(page)
    assert seeing.overlapping(
        *(seeing.on_screen(page, s) for s in (".rr-labels text", ".rr-map"))
    ).all()
    page.get_by_role("button", name="Show the whole map").click()
    assert view(page) == pytest.approx(whole) and seeing.checked_labels(page) == before


def test_the_key_is_shown_only_at_the_scale_for_which_it_is_true(visit, crowded):
    page = visit(crowded)
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".rr-key")).to_be_hidden()
    page.get_by_role("button", name="Zoom out").click()
    expect(page.locator(".rr-key")).to_be_visible()


def test_a_drag_carries_the_map_along_and_chooses_nothing(visit, crowded):
    page = visit(crowded)
    x, y = middle(page)
    held = under(page, x + 90, y + 40)
    page.mouse.dblclick(x + 90, y + 40)
    page.mouse.down()
    page.mouse.move(x, y, steps=3)
    page.mouse.up()
    assert view(page)[2] == pytest.approx(500) and under(page, x, y) == held
    assert "region" not in seeing.address(page)


def test_two_fingers_zoom_and_one_then_pans(visit, crowded):
    page = visit(crowded, width=375, has_touch=True)
    (x, y), session = middle(page), page.context.new_cdp_session(page)

    def touch(*moves):
        kinds = ["touchStart", *["touchMove"] * (len(moves) - 1), "touchEnd"]
        for kind, offsets in zip(kinds, [*moves, ()], strict=True):
            points = [{"x": x + offset, "y": y, "id": k} for k, offset in enumerate(offsets)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch((-30, 30), (-60, 60), (-90, 90))
    left, _, width, _ = view(page)
    assert width == pytest.approx(1000 / 3, rel=0.02)
    touch((0,), (30,), (60,))
    assert left - view(page)[0] == pytest.approx(60 / 343 * width, rel=0.05)


def test_the_keyboard_zooms_and_a_search_brings_its_region_into_view(visit, crowded):
    page = visit(crowded)
    page.locator(".rr-regions [tabindex]").focus()
    for _ in range(4):
        page.keyboard.press("+")
    assert view(page)[2] == pytest.approx(1000 / 16)
    for number in (7, 211):
        page.get_by_label("Find by name").fill(f"Region number {number}")
        ring, frame = (seeing.on_screen(page, s)[0] for s in (".rr-ring rect", ".rr-map"))
        assert seeing.overlapping(ring, frame).all()


def test_axe_finds_no_violation_in_the_controls(visit, crowded):
    results = Axe().run(visit(crowded), context=".rr-foot", options=seeing.WCAG)
    assert results.violations_count == 0, results.generate_report()


def test_a_small_map_has_no_zoom(visit, shires):
    expect(visit(shires / "index.html").locator(".rr-zoom")).to_have_count(0)


def test_the_zoom_stays_on_its_region_is_in_the_link_and_is_owned_up_to_in_print(visit, built):
    def offset(page):
        region, picture = (seeing.on_screen(page, f".rr-player {it}")[0] for it in marks)
        return [(region[k] + region[k + 2] - picture[k] - picture[k + 2]) / 2 for k in (0, 1)]

    marks, path = (".rr-ring rect", ".rr-map"), built(rough(60, 2, 300, seed=2)) / "index.html"
    options = {"reduced_motion": "reduce", "permissions": ["clipboard-read", "clipboard-write"]}
    page = visit(path, **options)
    rooms = page.evaluate(
        """() => [1, 2].map(k => document.querySelector(".rr").rectreport.pictures[k].rooms)"""
    )
    moves = np.abs(np.subtract(*rooms)).min(axis=1, initial=1e9, where=[True, False, True, False])
    for _ in range(4):
        page.locator(".rr-player .rr-zoom-in").click()
    page.locator(".rr-find").fill(f"Region number {moves.argmax()}")
    assert moves.max() > 1000 / 16  # so it would leave a view that stood still
    page.locator(".rr-tab").last.click()
    assert seeing.overlapping(*(seeing.on_screen(page, f".rr-player {it}") for it in marks)).all()
    page.get_by_role("button", name="Copy link").click()
    link = page.evaluate("navigator.clipboard.readText()")
    again = visit(path, link[link.index("#") :])
    assert offset(again) == pytest.approx(offset(page), abs=1)
    again.emulate_media(media="print")
    parts = again.get_by_text("only a part of the map").filter(visible=True)
    expect(parts).to_have_count(again.locator(".rr-zoomed:visible").count())
    again.locator(".rr-grid .rr-map").first.dispatch_event("dblclick")
    expect(again.locator(".rr-grid .rr-part:visible")).to_have_count(1)
