"""Tiles in the editor, in Chromium."""

import json
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import rectreport
from tests import hexes
from tests.editor.browsing import SHOWN, click, drag, find, press, says
from tests.editor.driving import built_tiles, drawn_by_hand, middle, stored, tiled_bricks
from tests.samples import BRICKS
from tests.tiles import checking

EXAMPLES = Path(__file__).parents[2] / "site_src/examples"
GREETING = "Drag a tile"
TILE_AT = """([name, x, y]) => {
  const path = document.querySelector(`[aria-label="${name}"] path`);
  return path.isPointInFill(new DOMPoint(x, y).matrixTransform(path.getScreenCTM().inverse()));
}"""


def spots(page):
    return {name: middle(box) for name, box in page.evaluate(SHOWN).items()}


def seats(page):
    """Each one's centre, with neighbours 1 apart."""
    found = spots(page)
    side = min(abs(a - b) for a in found.values() for b in found.values() if a != b)
    return {name: (it.real / side, it.imag / side) for name, it in found.items()}


def cells_of(owners, id):
    return sorted(cell for cell in owners if owners[cell] == id)


def test_moving_hawaii_and_tidying_tennessee_leaves_every_distant_state_alone(edit, tmp_path):
    shutil.copytree(EXAMPLES / "electoral-college", tmp_path / "college")
    stored("college", tmp_path / "college")  # in which Tennessee is a Z
    (tmp_path / "data").mkdir()
    shutil.copy(EXAMPLES / "data/us-states-electoral-votes-1976-2020.csv", tmp_path / "data")
    project, hawaii, tennessee = tmp_path / "college/project.yaml", "15", "47"
    first = checking.panels_of(rectreport.realise(rectreport.load(project), project))
    page = edit(project, GREETING)
    cells = cells_of(checking.owners_of(first[0]), hawaii)
    down = max(y for it in first for _, y in checking.owners_of(it)) + 3 - cells[0][1]
    click(page, "Zoom out")
    box = page.evaluate(SHOWN)["Hawaii"]
    side = (box[2] - box[0]) / (cells[-1][0] - cells[0][0] + 1)
    held = complex(box[0] + side / 2, middle(box).imag + 1)
    assert page.evaluate(TILE_AT, ["Hawaii", held.real, held.imag])

    drag(page, held, held + side * complex(3, down))
    says(page, "Moved Hawaii.")
    find(page, "Tennessee")
    press(page, "Space")
    click(page, "Tidy")
    says(page, "Tidied Tennessee.")
    click(page, "Save")
    says(page, "Saved")
    lock = project.with_suffix(".lock.json").read_bytes()
    second = built_tiles(project)

    assert project.with_suffix(".lock.json").read_bytes() == lock and len(second) == 12
    near = {id for pair in checking.meetings(first[0]) if tennessee in pair for id in pair}
    for before, after in zip(first, second, strict=True):
        checking.assert_sound(after)
        was, now = checking.owners_of(before), checking.owners_of(after)
        assert cells_of(now, hawaii) == [(x + 3, y + down) for x, y in cells_of(was, hawaii)]
        assert {id for _, id in was.items() ^ now.items()} <= {hawaii, *near}
    assert checking.moved(first[0], second[0]) > len(cells)
    for deed in ("tidy Tennessee", "move Hawaii"):
        click(page, "Undo")
        says(page, f"Undone: {deed}")


@pytest.mark.parametrize("layout", ["odd-r", "odd-q"])
def test_hexagons_are_swapped_and_carried_from_the_keyboard(edit, tmp_path, layout):
    project = drawn_by_hand(tmp_path, "abc", "def  x", "ghi  y", layout=layout)
    file = hexes.picture(json.loads((tmp_path / "seats.hexjson").read_text()))
    page = edit(project, GREETING)
    assert hexes.is_same(seats(page), file)
    along, back = ("ArrowRight", "ArrowLeft") if layout == "odd-r" else ("ArrowDown", "ArrowUp")
    next = "f" if layout == "odd-r" else "h"

    find(page, "e")
    press(page, along)
    expect(page.locator("#about strong")).to_have_text(next)
    press(page, back, "Enter", "ArrowUp", "ArrowLeft", "ArrowRight", "ArrowDown", along)
    says(page, f"This moves e, swapping with {next}.")
    press(page, "Enter")
    says(page, "Moved e")
    file |= {"e": file[next], next: file["e"]}
    assert hexes.is_same(seats(page), file)
    find(page, "x")
    press(page, "i")
    expect(page.locator("#selected")).to_have_text("x and y selected")
    press(page, "Enter", f"Shift+{along}", "Enter")
    says(page, "Moved x and y.")
    way = (4, 0) if layout == "odd-r" else (0, 4)
    file |= {id: (file[id][0] + way[0], file[id][1] + way[1]) for id in "xy"}
    assert hexes.is_same(seats(page), file)

    press(page, "b", "Control+s")
    says(page, "Saved")
    drawn = checking.meetings(built_tiles(project)[0], is_hexagon=True)
    assert drawn == hexes.touching(file)
    true = hexes.touching(file | {"e": file[next], next: file["e"]})
    expect(page.locator("#lost")).to_have_text(str(len(true - drawn)))
    expect(page.locator("#stage line.lost")).to_have_count(len(true - drawn))
    expect(page.locator("#stage line.false")).to_have_count(len(drawn - true))
    find(page, "e")
    press(page, "t")
    says(page, "Tidied e.")


def test_a_finger_moves_tiles_and_two_zoom(edit, bricks):
    values = {"v": dict.fromkeys(BRICKS, 4) | {"c3": 0}}
    page = edit(tiled_bricks(bricks, datasets=values), GREETING, has_touch=True, bypass_csp=True)
    screen = page.context.new_cdp_session(page)

    def touch(kind, *fingers):
        points = [{"x": it.real, "y": it.imag, "id": k} for k, it in enumerate(fingers)]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})

    first, stage = spots(page), page.locator("#stage").bounding_box()
    held, sea = first["a0"] + 3 + 3j, complex(stage["x"] + 10, stage["y"] + 10)
    assert page.evaluate(TILE_AT, ["a0", held.real, held.imag])
    touch("Start", held, held + 200)
    touch("Move", held, held + 100)
    touch("End")
    zoomed = spots(page)
    assert zoomed["c0"] - held == pytest.approx((first["c0"] - held) / 2, abs=1)
    for outcome in ("That would leave a0 in pieces", "This moves a0"):
        touch("Start", held)
        touch("Move", sea)
        says(page, outcome)
        touch("End")
        expect(page.locator("#stage .marquee, #stage .ghost")).to_have_count(0)
        if "pieces" in outcome:
            page.touchscreen.tap(held.real, held.imag)
    says(page, "Moved a0")
    expect(page.locator("#decisions li")).to_have_text(["a0 was laid by hand×"])

    find(page, "c3")
    press(page, "Enter")
    says(page, "There is no tile of c3")
    expect(page.get_by_role("button", name="Touch")).to_have_count(0)
    results = Axe().run(page)
    assert results.violations_count == 0, results.generate_report()
