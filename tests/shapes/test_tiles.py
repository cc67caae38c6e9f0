import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from axe_playwright_python.sync_playwright import Axe

from rectreport.common.grids import HEXAGONS, SQUARES
from rectreport.model.presentation import Grouping
from rectreport.model.project import Part
from rectreport.pipeline.geojson import feature_collection
from rectreport.realising.panels import as_rectangles
from rectreport.render import figure_html, report_files
from rectreport.render.animation.moves import solve_moves
from rectreport.render.scene.scene import build_scene
from tests.render import making, seeing
from tests.render.conftest import write
from tests.tiles.checking import owners_of, panels_of, regions_of, with_tiles

SEATS = {
    "1990": (18, 9, 7, 13, 0.2, 5, 10.8),
    "2000": (16, 9, 7, 13, 1, 5, 12),
    "2010": (16, 11, 7, 13, 1, 5, 13),
}
FILLS_AT = """points => {
    const shapes = [...document.querySelectorAll(".rr-map path[fill^='#']")].reverse();
    return points.map(([x, y]) =>
        shapes.find(it => it.isPointInFill(new DOMPoint(x, y)))?.getAttribute("fill"));
}"""


@pytest.fixture(scope="module")
def seats():
    groups = Grouping(("West", "West", None, "West", None, "East", "East"))
    return with_tiles(making.cartogram(making.series(SEATS, unit="seats"), groups=groups))


@pytest.fixture(scope="module")
def folder(seats, tmp_path_factory):
    return write(tmp_path_factory.mktemp("tiles"), report_files(seats))


def squares(cells):
    return shapely.union_all([shapely.box(x, y, x + 1, y + 1) for x, y, *_ in cells])


def area_of(path):
    """Of a path of level and upright steps, with no holes."""
    shapes = []
    for start, steps in re.findall(r"M([^HVh]+)([^M]*)", path):
        points = [tuple(map(float, start.split()))]
        for way, at in re.findall(r"([HV])([-\d.]+)", steps):
            points.append((float(at), points[-1][1]) if way == "H" else (points[-1][0], float(at)))
        shapes += [shapely.Polygon(points)] if len(points) > 2 else []
    return shapely.union_all(shapes)


def middles(tiles):
    boxes = tiles.cover(range(len(making.NAMES)))
    return ((boxes[:, :2] + boxes[:, 2:]) / 2).tolist()


def test_a_file_has_each_region_as_its_identical_squares(seats, folder):
    svg = ElementTree.parse(folder / "panels/people-2000.svg")
    layer = next(it for it in svg.iter() if it.get("id", "").endswith("-regions"))
    drawn = [area_of(path.get("d")) for path in layer]
    side = (drawn[0].area / SEATS["2000"][0]) ** 0.5
    wanted = [squares(rect["tiles"]) for rect in regions_of(panels_of(seats)[1])]
    shift = np.subtract(drawn[0].bounds[:2], np.multiply(wanted[0].bounds[:2], side))
    for shape, cells in zip(drawn, wanted, strict=True):
        cells = shapely.transform(cells, lambda points: points * side + shift)
        assert (shape ^ cells).area < 0.02 * side**2


def test_the_key_says_what_is_rounded_and_who_has_no_tile(folder):
    rounded, whole = ((folder / f"panels/people-{y}.svg").read_text() for y in (1990, 2000))
    for text in ("= 1 seat, rounded to whole tiles", "Too small for a tile: Middle"):
        assert text in rounded and text not in whole
        assert text in (folder / "embed/panels/people-1990.html").read_text()
    assert ">= 1 seat<" in whole


def test_geojson_has_the_outlines(seats):
    features = feature_collection(seats, 0, False)["features"]
    shapes = [it["geometry"] and shapely.geometry.shape(it["geometry"]) for it in features]
    assert [it and it.area for it in shapes] == [18, 9, 7, 13, None, 5, 11]
    assert all(it.is_valid and it.exterior.is_ccw for it in shapes if it)


def test_hexagons_have_their_outlines_their_key_and_labels_inside_them(seats):
    made = with_tiles(
        as_rectangles(seats.project, seats.arrangement, seats.realisations), grid=HEXAGONS
    )
    shapes = made.shapes[1]
    for region, count in enumerate(SEATS["2000"]):
        outline, room = shapely.Polygon(*shapes.rings(region)), shapely.box(*shapes.rooms[region])
        assert outline.area == pytest.approx(count * 0.75**0.5, rel=1e-4)
        assert (room & outline).area > 0.9 * room.area
    svg = ElementTree.fromstring(report_files(made)["panels/people-2000.svg"])
    (line,) = (it for it in svg.iter() if any(text.text == "= 1 seat" for text in it))
    assert [len(re.findall("[MLV]", it.get("d"))) for it in line if it.get("d")] == [6]


def test_a_report_without_tiles_has_none_of_their_script(folder, shires):
    assert "rr-seams" in (folder / "index.html").read_text()
    assert "rr-seams" not in (shires / "index.html").read_text()


def test_only_the_tiles_that_change_move(seats):
    scene, panels = build_scene(seats), panels_of(seats)
    for move, before, after in zip(solve_moves(scene.views), panels, panels[1:], strict=False):
        old, new = owners_of(before).items(), owners_of(after).items()
        for share, ends in ((0, old - new), (1, new - old)):
            mark = move.frame(share).shapes
            assert set(mark.tiling.owner_at) == {cell for cell, _ in old & new}
            whole = [it for it in mark.loose.polygons.tolist() if it[2] > it[0]]
            assert sorted(tuple(it[0]) for it in whole) == sorted(cell for cell, _ in ends)


@pytest.mark.parametrize("grid", [SQUARES, HEXAGONS])
def test_the_page_draws_each_panel_and_moves_as_the_files_do(seats, built, visit, grid):
    made = with_tiles(
        as_rectangles(seats.project, seats.arrangement, seats.realisations), grid=grid
    )
    scene, page = build_scene(made), visit(built(made) / "embed/morph.html")
    seek = "at => document.querySelector('.rr').rectreport.player.seek(at, true)"
    for place, view in enumerate(scene.views):
        page.evaluate(seek, place)
        fills = page.evaluate(FILLS_AT, middles(view.shapes))
        assert fills == [view.colours[region] for region in view.shapes.tiling.owners]
    for place, move in enumerate(solve_moves(scene.views)[:2]):
        page.evaluate(seek, place + 0.3)
        paths = [it.get_attribute("d") for it in page.locator(".rr-sketch path").all()]
        mark = move.frame(0.3).shapes
        wanted = shapely.union_all(shapely.polygons(mark.loose.polygons * mark.side + mark.origin))
        corners = np.array(re.findall(r"[-\d.]+", "".join(paths)), dtype=float).reshape(
            -1, len(grid.corners), 2
        )
        drawn = shapely.union_all(shapely.polygons(corners))
        assert wanted.area and (drawn ^ wanted).area < 0.01 * wanted.area


def test_the_animated_file_shows_one_picture_at_a_time_and_its_tiles_move(folder, visit):
    page, seen = visit(folder / "morph.svg"), []
    shown = """() => [...document.querySelectorAll("#tiles > g")]
        .filter(g => getComputedStyle(g).display !== "none")
        .map(g => [...g.querySelectorAll("path:has(animate)")].map(p => p.getBBox().x).join())"""
    for tenth in range(0, 60, 2):
        page.evaluate(seeing.SEEK, tenth / 10)
        (moving,) = page.evaluate(shown)
        seen.append(moving)
    assert not seen[0] and len(set(seen)) > 6


def test_parts_colour_whole_tiles_in_an_accessible_page(built, visit):
    parts = (Part("w", "Whig", (9, 2, 0, 5, 1, 2, 3)), Part("t", "Tory", (4, 7, 7, 5, 0, 3, 9)))
    made = with_tiles(making.cartogram([replace(making.series(SEATS)[1], parts=parts)]))
    view, page = build_scene(made).views[0], visit(built(made) / "index.html")
    fills = page.evaluate(FILLS_AT, middles(view.shapes))
    assert [fills.count(share.fill) for share in view.shares] == [22, 35, 6]
    assert Axe().run(page, options=seeing.WCAG).response["violations"] == []


def test_the_pointer_and_the_keyboard_reach_every_region(seats, folder, visit):
    tiles = build_scene(seats).views[0].shapes
    page = visit(folder / "embed/panels/people-1990.html")
    box, readout = page.locator(".rr-map").bounding_box(), page.locator(".rr-readout")
    top, zoom = float(page.get_attribute(".rr-map", "viewBox").split()[1]), box["width"] / 1000
    for (x, y), region in zip(middles(tiles)[::9], tiles.tiling.owners[::9], strict=True):
        page.mouse.move(box["x"] + x * zoom, box["y"] + (y - top) * zoom)
        assert readout.inner_text().startswith(making.NAMES[region])
    page.mouse.move(0, 0)
    page.focus(".rr-find")
    page.keyboard.press("Tab")
    labels = []
    for _ in making.NAMES:
        labels.append(page.evaluate("document.activeElement.getAttribute('aria-label')"))
        page.keyboard.press("PageDown")
    assert sorted(label.split(":")[0] for label in labels) == sorted(making.NAMES)
    assert "Tiles: 0" in labels[-1]
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    assert readout.inner_text().startswith("Eastmarch")


def test_figures_of_both_kinds_start_though_all_are_there_before_any_script(seats, tmp_path, visit):
    """As on a site that swaps pages in, and then runs their scripts in order."""
    made = enumerate((making.cartogram(), seats))
    html = "".join(figure_html(it, "morph", prefix=f"f{k}") for k, it in made)
    scripts = re.compile(r"<script>.*?</script>", re.DOTALL)
    (tmp_path / "site.html").write_text(
        scripts.sub("", html) + "".join(scripts.findall(html)), "utf-8"
    )
    assert visit(tmp_path / "site.html").locator(".rr-live").count() == 2
