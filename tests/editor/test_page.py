"""The editor in Chromium."""

import json

import numpy as np
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests import oracle
from tests.editor.browsing import SHOWN, click, drag, find, press, says
from tests.editor.driving import built, middle, stored
from tests.samples import BRICKS, write_bricks


def thumbnails(page):
    return page.locator("#panels canvas").evaluate_all("(all) => all.map((it) => it.toDataURL())")


def test_drag_undo_save_and_a_locked_build_has_the_region_where_it_was_put(edit, tmp_path):
    project = stored("format-1", tmp_path)
    yaml, page = project.read_bytes(), edit(project)
    expect(page.locator("#true-map g:not(.marks) path")).to_have_count(50)
    first, panels = page.evaluate(SHOWN), thumbnails(page)
    texas, side = first["Texas"], oracle.area(first["Maine"]) ** 0.5
    spot = complex(middle(texas).real, texas[3] + side / 4)

    drag(page, middle(first["Ohio"]), middle(first["Nevada"]))
    says(page, "Moved Ohio")
    assert all(map(str.__ne__, panels, thumbnails(page))) and len(panels) == 6
    click(page, "Undo")
    says(page, "Undone")
    assert oracle.drift(first, page.evaluate(SHOWN))[1][-1] < 1e-4 and thumbnails(page) == panels
    click(page, "Fit")
    drag(page, middle(first["Maine"]), spot)
    says(page, "Moved Maine")
    shown = page.evaluate(SHOWN)
    click(page, "Save")
    says(page, "Saved")

    boxes = built(project)[0]
    names = {"23": "Maine", "48": "Texas", "39": "Ohio", "06": "California", "12": "Florida"}
    boxes = {name: boxes[id] for id, name in names.items()}
    assert oracle.drift(shown, boxes)[1][-1] < 1e-4
    zoom = (oracle.area(texas) / oracle.area(shown["Texas"])) ** 0.5  # the stage may have refitted
    shifts = [middle(first[name]) - zoom * middle(shown[name]) for name in first]
    shift = complex(np.median(np.real(shifts)), np.median(np.imag(shifts)))
    assert abs(zoom * middle(shown["Maine"]) + shift - spot) < side
    assert project.read_bytes() == yaml


def test_it_all_works_from_the_keyboard(edit, bricks):
    page = edit(bricks)
    while page.evaluate("document.activeElement.id") != "stage":
        press(page, "Tab")
    press(page, "ArrowRight")
    expect(page.locator("#stage")).not_to_have_attribute("aria-activedescendant", "region-0")
    for name in ("b1", "b2"):
        find(page, name)
        press(page, "Space")
    press(page, "p")
    says(page, "b1 and b2 are now apart")
    find(page, "a0")
    press(page, "Enter", "ArrowUp", "Escape", "Enter", *["Shift+ArrowRight"] * 14, "Enter")
    says(page, "Moved a0")
    press(page, "Control+z")
    says(page, "Undone: move a0")
    press(page, "Control+Shift+z")
    says(page, "Redone: move a0")
    find(page, "c0")
    press(page, "Shift+ArrowRight", "Shift+ArrowUp", "a")
    says(page, "other arrangement")
    press(page, "ArrowRight", "Enter")
    says(page, "Rearranged")
    press(page, "]")
    expect(page.get_by_role("button", name="after")).to_have_attribute("aria-pressed", "true")
    shown = page.evaluate(SHOWN)
    press(page, "Control+s")
    says(page, "Saved")
    boxes = built(bricks)[1]
    assert oracle.drift(shown, boxes)[1][-1] < 1e-4
    assert middle(boxes["a0"]).real > middle(boxes["a2"]).real
    assert frozenset(("b1", "b2")) not in oracle.touching(boxes)


def test_pairs_and_areas_by_pointer_and_the_faults_that_they_cause(edit, bricks):
    page = edit(bricks)
    for pair, button, outcome in (("b1 b2", "Part", "apart"), ("a0 c0", "Touch", "now touch")):
        for name in pair.split():
            spot = middle(page.evaluate(SHOWN)[name])
            page.mouse.click(spot.real, spot.imag)
        click(page, button)
        says(page, outcome)
    page.get_by_label("Show these faults").check()
    click(page, "Save")
    says(page, "Saved")
    drawn = oracle.touching(built(bricks)[0])
    squares = {id: [x, y, x + 1, y + 1] for id, (x, y) in BRICKS.items()}
    true = oracle.touching(squares)
    assert frozenset(("b1", "b2")) in true - drawn and frozenset(("a0", "c0")) in drawn - true
    expect(page.locator("#stage line.lost")).to_have_count(len(true - drawn))
    expect(page.locator("#stage line.false")).to_have_count(len(drawn - true))

    shown, stage = page.evaluate(SHOWN), page.locator("#stage").bounding_box()
    corner = middle(shown["c2"]) + 3 + 3j
    drag(page, complex(stage["x"] + 3, stage["y"] + 3), corner)
    caught = [it for it in map(middle, shown.values()) if it.real < corner.real]
    caught = [it for it in caught if it.imag < corner.imag]
    expect(page.get_by_role("option", selected=True)).to_have_count(len(caught))
    click(page, "Other arrangements")
    says(page, "other arrangement")
    click(page, "Keep mine")
    assert oracle.drift(shown, page.evaluate(SHOWN))[1][-1] < 1e-4
    click(page, "Forget that b1 and b2 do not touch")
    expect(page.locator("#decisions li")).to_have_count(1)


def test_a_resting_pointer_shows_the_result_before_the_drop(edit, bricks):
    page = edit(bricks)
    first = page.evaluate(SHOWN)
    start, end = middle(first["a0"]), middle(first["b3"])
    for cancelled in (True, False):
        page.mouse.move(start.real, start.imag)
        page.mouse.down()
        page.mouse.move(end.real, end.imag, steps=3)
        says(page, "This moves a0")
        says(page, "lost: a0–a1")
        foreseen = page.evaluate(SHOWN)
        assert abs(middle(foreseen["a0"]) - end) < abs(start - end) / 4
        expect(page.locator("#decisions li")).to_have_count(0)
        if cancelled:
            press(page, "Escape")
            assert page.evaluate(SHOWN) == first
        page.mouse.move(end.real + 1, end.imag)
        page.mouse.up()
    says(page, "Moved a0")
    assert oracle.drift(foreseen, page.evaluate(SHOWN))[1][-1] < 1e-4


def test_a_neighbour_on_the_wrong_side_is_counted_and_marked(edit, tmp_path):
    page = edit(write_bricks(tmp_path, squares={"west": (0, 0), "east": (1, 0)}, sea=False))
    page.get_by_label("Show these faults").check()
    expect(page.locator("#wrong")).to_have_text("0")
    shown = page.evaluate(SHOWN)
    drag(page, middle(shown["west"]), middle(shown["east"]))
    says(page, "1 neighbour on the wrong side")
    expect(page.locator("#wrong")).to_have_text("1")
    expect(page.locator("#stage line.wrong")).to_have_count(1)


def test_leaving_warns_only_of_unsaved_changes_and_loses_none(edit, bricks):
    page, dialogs = edit(bricks), []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.accept()))
    shown = page.evaluate(SHOWN)
    drag(page, middle(shown["a0"]), middle(shown["c3"]))
    says(page, "Moved a0")
    page.reload()
    assert dialogs == ["beforeunload"]
    expect(page.locator("#lock")).to_contain_text("unsaved")
    click(page, "Save")
    says(page, "Saved")
    page.reload()
    assert dialogs == ["beforeunload"]


def test_names_stay_text_and_the_page_is_accessible(edit, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    project = write_bricks(tmp_path, squares={name: (0, 0), "b": (1, 0), "c": (2, 0)})
    project.write_text(project.read_text().replace("Bricks", json.dumps(name)))
    page = edit(project, bypass_csp=True, reduced_motion="no-preference")
    for region in (name, "b"):
        find(page, region)
        press(page, "Space")
    press(page, "p")
    says(page, f"{name} and b are now apart")
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    expect(page.locator("img")).to_have_count(0)
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()
