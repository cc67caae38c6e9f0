"""Where Python and the page's script do one job, they give one answer."""

import json
from itertools import product
from typing import get_args

import numpy as np
import pytest

from rectreport.colour.colours import ink_on, mix, parse_colour
from rectreport.common.grids import FLAT_HEXAGONS, HEXAGONS, SQUARES
from rectreport.model.presentation import Grouping
from rectreport.model.shapes import KEY_SIDE, LARGEST_KEY_SIDE
from rectreport.render.animation.moves import solve_moves
from rectreport.render.html.bundler import bundle
from rectreport.render.html.page_data import PageData
from rectreport.render.scene.scene import build_scene
from rectreport.render.svg import marks
from rectreport.render.text import labels
from tests.render import seeing
from tests.render.making import NAMES, YEARS, cartogram, divided, rough, single


@pytest.fixture(scope="module")
def script(browser):
    """Calls a function of one module's exports and some cases."""
    with browser.new_page() as page:

        def call(module, function, cases):
            exports = bundle(f"script/{module}.js").removesuffix(";")
            return page.evaluate(f"cases => ({function})({exports}, cases)", cases)

        yield call


def page_data(scene):
    return json.loads(PageData(scene).attribute(scene.views, ""))


def test_ink(script):
    levels = [*product(range(0, 256, 15), repeat=3), *((grey,) * 3 for grey in range(256))]
    fills = ["#" + bytes(each).hex() for each in levels]
    inks = script("colours", "({ inkOn }, fills) => fills.map(inkOn)", fills)
    assert list(map(parse_colour, inks)) == list(map(ink_on, fills))


def test_blends_of_colours(script):
    random = np.random.default_rng(0)
    cases = [[*("#" + random.bytes(3).hex() for _ in "ab"), random.random()] for _ in range(200)]
    blends = script("colours", "(m, cases) => cases.map(each => m.mixColours(...each))", cases)
    assert blends == [mix(*case) for case in cases]


def test_labels_and_their_roles(script):
    scene, random = build_scene(cartogram()), np.random.default_rng(0)
    ruler, value, kinds = scene.style.look.ruler, "1.3M", get_args(labels.Role)
    sizes = (8 * 30 ** random.random((4000, 2))).tolist()
    cases = [[k % len(NAMES), kinds[k % len(kinds)], value, *size] for k, size in enumerate(sizes)]
    pictures = (12 * 15 ** random.random((300, len(NAMES), 2))).tolist()
    texts = {line for each in scene.labellers for way in each.wrappings for line in way}
    texts |= {"", value, labels.INLINE_GAP + value, *(each.short for each in scene.labellers)}
    widths = {text: [ruler.width(text), ruler.width(text, True)] for text in texts}
    found, roles, counted = script(
        "picture/labels",
        """({ Labeller }, [data, widths, cases, pictures]) => {
            const own = new Labeller(data, { ems: (text, bold) => widths[text][+bold], height: 0 });
            const fitted = cases.map(each => own.fit(...each))
                .map(it => it && [it.lines, it.value, it.inline, it.turned, it.size]);
            const plain = pictures.map(sides => own.roles(sides));
            data.labels = "numbers";
            const values = data.names.map(() => "1.3M");
            return [fitted, plain, pictures.map(sides => own.roles(sides, values))];
        }""",
        [page_data(scene), widths, cases, pictures],
    )
    fitted = [scene.labellers[region].fit(*rest) for region, *rest in cases]
    assert found == [it and [list(it.form.lines), *it.form[1:3], *it[1:3]] for it in fitted]
    assert None in found and {it[3] for it in found if it} == {False, True}
    assert roles == [labels.roles(scene.labellers, "auto", sides) for sides in pictures]
    assert {role for row in roles for role in row} == {"name", "level name", "short"}
    values = [value] * len(NAMES)
    assert counted == [labels.roles(scene.labellers, "numbers", it, values) for it in pictures]


def test_markers_and_the_room_that_obstacles_leave(script):
    corners = np.random.default_rng(0).random((200, 4, 2, 2)) * 100
    cases = np.sort(corners, axis=2).reshape(200, 4, 4).tolist()
    found = script(
        "picture/clearing",
        """(m, cases) => cases.map(boxes =>
            [m.clearOf(boxes[0], boxes.slice(1)), m.markerCentres(boxes, 100, 100, 8).flat()])""",
        cases,
    )
    for boxes, (room, centres) in zip(cases, found, strict=True):
        assert room == list(labels.clear_of(boxes[0], boxes[1:]))
        assert centres == np.ravel(labels.marker_centres(boxes, 100, 100)).tolist()


def test_parts_and_the_outlines_of_groups(script):
    scene = build_scene(cartogram(divided(), groups=Grouping((*"aabbcc", None))))
    view, hidden = scene.views[1], np.arange(len(NAMES)) == 5
    parts, edges = script(
        "picture/rectangles",
        """(m, [data, boxes, hidden]) => {
            const { parts, fractions } = data.panels[1];
            const paths = m.partPaths(parts, fractions, boxes, data.stacked, hidden);
            return [paths.map(([fill, d]) => [data.colours[fill], d]),
                m.edgesPath(data.edges, boxes, hidden)];
        }""",
        [page_data(scene), view.shapes.boxes.tolist(), hidden.tolist()],
    )
    ours = list(marks.part_paths(view, view.frame, hidden, 1, 3))
    assert {fill for fill, _ in parts} == {fill for _, fill, _ in ours}
    for _, fill, path in ours:
        theirs = "".join(piece for its, piece in parts if its == fill)
        assert seeing.path_boxes(theirs) == pytest.approx(seeing.path_boxes(path), abs=0.1)
    lines = seeing.path_lines(view.shapes.group_path(hidden, 1, 1))
    assert seeing.path_lines(edges) == pytest.approx(lines, abs=0.11)


def test_areas_between_two_panels(script):
    scene = build_scene(rough(40, 2, 1e3, seed=1))
    move, count = solve_moves(scene.views)[0], len(scene.names)
    shares = move.shares[1:-1]
    frames = script(
        "solver",
        """({ frameSolver }, [data, shares]) => shares.map(share =>
            frameSolver(data)(...data.panels.map(panel => panel.shape), share, false))""",
        [page_data(scene), shares],
    )
    assert len(shares) > 3
    for share, walls in zip(shares, frames, strict=True):
        drawn = np.array(walls)[move.start.shapes.layout.numbering.sides][:count]
        expected = move.way.keyframes[share].areas
        assert seeing.areas(drawn) == pytest.approx(expected, rel=0.003)


def test_the_key_and_when_it_is_too_large_to_show(script):
    values = [(1, 2, 1, 3, 1, 2, 1), (20, 9, 30, 15, 9, 25, 30), (400, 90, 7, 1, 300, 5, 80)]
    values += [(0.5, 0.2, 0.1, 0.3, 0.2, 0.2, 0.4), YEARS["1990"]]
    views = build_scene(cartogram([single(f"p{k}", it) for k, it in enumerate(values)])).views
    cases = [
        [view.shapes.areas[0] / its[0], isinstance(its[0], int)]
        for view, its in zip(views, values, strict=True)
    ]
    found = script(
        "what-if/caption",
        "(m, [cases, key]) => cases.map(it => m.keySquare(...it, key))",
        [cases, {"side": KEY_SIDE, "largest": LARGEST_KEY_SIDE}],
    )
    keys = np.array([view.shapes.key(view.panel)[:2] for view in views])
    assert keys[0, 1] == 0 and keys[1, 1] > KEY_SIDE
    assert np.array(found) == pytest.approx(keys)


@pytest.mark.parametrize("grid", [SQUARES, HEXAGONS, FLAT_HEXAGONS])
def test_the_rings_round_tiles(script, grid):
    filled = np.random.default_rng(0).random((60, 6, 6)) < 0.7
    cases = [(np.argwhere(it) - 3).tolist() for it in filled]
    found = script(
        "tiles/grids",
        f"(m, cases) => cases.map(it => m.ringsOf(m.gridOf({json.dumps(grid.page_data())}),"
        " it.map(([x, y]) => ({ x, y }))))",
        cases,
    )
    ours = [grid.rings(list(map(tuple, cells))) for cells in cases]
    assert found == json.loads(json.dumps(ours))
