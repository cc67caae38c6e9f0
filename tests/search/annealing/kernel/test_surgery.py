"""Each move on a tiny layout. The manual's picture of the moves is drawn from these."""

from pathlib import Path

import networkx as nx
import pytest

import rectreport
from rectreport.core import Layout
from rectreport.search.annealing.kernel import journal, moves, surgery
from tests.render.snapshotting import assert_matches
from tests.search.annealing.kernel import plain

LEFT, TOP, RIGHT, BOTTOM = range(4)
A, B, C, D = range(4)
PICTURE = Path(__file__).parents[4] / "site_src" / "moves.svg"


def side(chain, rect, which):
    return chain.rects[rect].side[which]


def rejoin(chain):
    surgery.collapse(chain, C, LEFT)
    surgery.wedge(chain, C, side(chain, A, LEFT), 1, (0, 1))


MOVES = {
    "stretch": (
        "aabb aabb aacc aacc",
        "bbbb bbbb aacc aacc",
        lambda chain: surgery.stretch(chain, side(chain, A, RIGHT), 0, 1),
    ),
    "turn": (
        "aabb aabb cccc cccc",
        "aaaa bbbb cccc cccc",
        lambda chain: surgery.turn(chain, side(chain, A, RIGHT), 0),
    ),
    "cross": (
        "aabb ccbb ccbb ccdd",
        "aaab aaab cddd cddd",
        lambda chain: surgery.cross(chain, side(chain, A, RIGHT), 1, 1),
    ),
    "flood": (
        "aaaa aaaa bbcc bbcc",
        "aaaa aaaa SScc bbcc",
        lambda chain: moves.try_flood(chain, side(chain, B, TOP), 1, (0, 1)),
    ),
    "drain": (
        "aaSb aaSb aaSc aaSc",
        "aabb aabb aacc aacc",
        lambda chain: moves.try_drain(chain, 3),
    ),
    "swap": (
        "aabb aabb aacc aacc",
        "bbaa bbaa bbcc bbcc",
        lambda chain: surgery.swap(chain, A, B),
    ),
    "rejoin": ("aaaa aaaa bbcc bbcc", "caaa caaa bbbb bbbb", rejoin),
}


def moved(before, move):
    layout = plain.layout_of(before)
    names = [name for name in layout.names if name.islower()]
    project = rectreport.make_project(nx.path_graph(names), {"v": dict.fromkeys(names, 1)})
    chain, _ = plain.chain_for(project, start=plain.sketch_of(layout))
    view = plain.plain(chain)
    journal.begin_step(view)
    move(view)
    return chain, names


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("name", MOVES)
def test_a_move_gives_the_layout_drawn(name):
    before, after, move = MOVES[name]
    chain, names = moved(before, move)
    plain.assert_flanks_are_right(chain)
    boxes = chain.sketch().layout.boxes
    made = Layout.from_rectangles(boxes, [*names, "S"][: len(boxes)])
    assert made.is_order_equivalent(plain.layout_of(after))
    assert not made.is_order_equivalent(plain.layout_of(before))


def svg_of_the_moves():
    fills = {"a": "#f2c9a0", "b": "#b9d8b0", "c": "#d7c3e8", "d": "#f4e29a", "S": "#cfe6f7"}
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 260" text-anchor="middle"'
        ' font-family="sans-serif" font-size="14">',
        '<rect width="880" height="260" fill="#fff"/>',
    ]
    for k, (name, (*pictures, _)) in enumerate(MOVES.items()):
        x, y = 15 + 220 * (k % 4), 32 + 125 * (k // 4)
        lines.append(f'<text x="{x + 95}" y="{y - 9}" font-weight="bold">{name}</text>')
        lines.append(f'<text x="{x + 95}" y="{y + 45}">→</text>')
        for shift, picture in zip((x, x + 110), pictures, strict=True):
            for letter, box in plain.layout_of(picture).rectangles().items():
                left, top, right, bottom = (20 * int(number) for number in box)
                size = f'width="{right - left}" height="{bottom - top}"'
                look = f'fill="{fills[letter]}" stroke="#333"'
                lines.append(f'<rect x="{shift + left}" y="{y + top}" {size} {look}/>')
                middle = f'x="{shift + (left + right) // 2}" y="{y + (top + bottom) // 2 + 5}"'
                lines.append(f"<text {middle}>{letter.replace('S', '~')}</text>")
    return "\n".join([*lines, "</svg>\n"])


def test_the_manuals_snapshot_shows_these_moves():
    assert_matches(svg_of_the_moves(), PICTURE, r' x="(\d+)"')
