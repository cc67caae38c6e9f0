"""Where Python and the page's script do one job, they give one answer."""

import json
from itertools import product

import numpy as np
import pytest

from rectreport.render.animation.keyframes import solve_moves
from rectreport.render.colour.colours import ink_on, mix, parse_colour
from rectreport.render.html.page_data import Readings
from rectreport.render.html.sources import bundle
from rectreport.render.scene.scene import build_scene
from rectreport.render.text import labels
from tests.render import seeing
from tests.render.making import cartogram, rough


@pytest.fixture(scope="module")
def script(browser):
    """Calls a function of one module's exports and some cases."""
    with browser.new_page() as page:

        def call(module, function, cases):
            exports = bundle(f"script/{module}.js").removesuffix(";")
            return page.evaluate(f"cases => ({function})({exports}, cases)", cases)

        yield call


def page_data(scene):
    return json.loads(Readings(scene).attribute(scene.views, ""))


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


def test_labels(script):
    scene, random = build_scene(cartogram()), np.random.default_rng(0)
    ruler, value = scene.style.look.ruler, "1.3M"
    sizes = (8 * 30 ** random.random((3000, 2))).tolist()
    cases = [[k % len(scene.names), value, *size] for k, size in enumerate(sizes)]
    texts = {line for each in scene.labellers for way in each.wrappings for line in way}
    texts |= {"", value, labels.INLINE_GAP + value, *(each.short for each in scene.labellers)}
    widths = {text: [ruler.width(text), ruler.width(text, True)] for text in texts}
    found = script(
        "labels",
        """({ labeller }, [data, widths, cases]) => {
            const fit = labeller(data, { ems: (text, bold) => widths[text][+bold], height: 0 });
            return cases.map(each => fit(...each))
                .map(it => it && [it.lines, it.value, it.inline, it.turned, it.size]);
        }""",
        [page_data(scene), widths, cases],
    )
    fitted = [scene.labellers[region].fit(*rest) for region, *rest in cases]
    assert found == [it and [list(it.form.lines), *it.form[1:3], *it[1:]] for it in fitted]
    assert None in found and {it[3] for it in found if it} == {False, True}


def test_areas_between_two_panels(script):
    scene = build_scene(rough(40, 2, 1e3, seed=1))
    move, count = solve_moves(scene)[0], len(scene.names)
    shares = move.shares[1:-1]
    frames = script(
        "solver",
        """({ frameSolver }, [data, shares]) => shares.map(share =>
            frameSolver(data)(...data.panels.map(panel => panel.walls), share, false))""",
        [page_data(scene), shares],
    )
    assert len(shares) > 3
    for share, walls in zip(shares, frames, strict=True):
        drawn = np.array(walls)[scene.walls.sides][:count]
        expected = seeing.areas(move.frames[share][:count])
        assert seeing.areas(drawn) == pytest.approx(expected, rel=0.003)
