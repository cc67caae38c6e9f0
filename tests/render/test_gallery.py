"""A snapshot of every figure in the gallery: on its page, as a file, and on the move.

To accept a change, run this file with RECTREPORT_UPDATE_SNAPSHOTS=1 and read the diff. A snapshot
has a line for each element of each picture, with its place, its paint and its words.
"""

import re
from html.parser import HTMLParser
from pathlib import Path

import pytest

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.pipeline.building import solve
from rectreport.render import figure_html
from rectreport.render.animation.moves import solve_moves
from rectreport.render.exports.morph_film import morph_shots
from rectreport.render.exports.story_film import story_shots
from rectreport.render.scene.scene import build_scene
from rectreport.render.svg.sheets import multiples_svg
from tests.render.snapshotting import assert_matches

MANUAL = Path(__file__).parents[2] / "site_src"
SNAPSHOTS = Path(__file__).with_name("snapshots")
FIGURES = {
    (MANUAL / project).parent.name: (MANUAL / project, view)
    for page in sorted(MANUAL.glob("gallery/*.md"))
    for project, view in re.findall(r"```rectreport\nproject: (.+)\nview: (.+)", page.read_text())
}
UNSEEN = ("script", "style", "details", "tbody", "desc")
GEOMETRY = ("d", "x", "y", "width", "height", "cx", "cy", "r", "viewbox", "transform")
LENGTH = r"~(-?[\d.]+)"


class Outline(HTMLParser):
    """All that shows in a picture, and the words round it. A length follows a `~`."""

    def __init__(self, markup):
        super().__init__()
        self.text, self._unseen, self._pictures = "", [], 0
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        is_clear = (dict(attributes).get("style") or "").startswith("opacity:0;")
        if tag in UNSEEN or is_clear or tag in self._unseen:
            self._unseen.append(tag)
        self._pictures += tag == "svg"
        if self._pictures and not self._unseen:
            given = " ".join(_written(name, value) for name, value in attributes)
            self.text += f"{' ' if tag == 'tspan' else chr(10)}{tag} {given}".rstrip()

    def handle_endtag(self, tag):
        self.text += {"g": " /g", "svg": " /svg\n"}.get(tag, "") * (not self._unseen)
        self._pictures -= tag == "svg"
        if tag in self._unseen:
            self._unseen.remove(tag)

    def handle_data(self, text):
        if text.strip() and not self._unseen:
            self.text += f"|{text.strip()}"


def _written(name, value):
    if name in GEOMETRY and not re.search("[%m]", value):
        return name + re.sub(r"[ ,]?(-?\d*\.?\d+)", lambda n: f"~{round(float(n[1]), 1):g}", value)
    return f"{name}={value}"


def on_the_move(scene):
    """A third of the way through the first move of its story, or else of its morph."""
    has_story = scene.project.presentation.story
    shots = story_shots(scene, None) if has_story else morph_shots(scene, solve_moves(scene.views))
    moving = next(k for k, shot in enumerate(shots[1:]) if shot.frames > 1)
    return shots[1 + moving // 3].draw()


@pytest.mark.parametrize("name", FIGURES)
def test_snapshot(name):
    path, view = FIGURES[name]
    report, _ = solve(rectreport.load(path), "require", Feedback())
    scene = build_scene(report)
    pictures = [figure_html(report, view, prefix="figure"), multiples_svg(scene)]
    pictures += [on_the_move(scene)] if len(scene.views) > 1 else []
    text = "\n".join(Outline(markup).text for markup in pictures)
    assert_matches(text, SNAPSHOTS / f"{name}.txt", LENGTH)


@pytest.mark.parametrize(
    "other",
    [
        '<g stroke="#fff"><path d="M0 0H20V10H0Z" fill="#123456"/></g><circle r="3"/>',
        '<g stroke="#fff"><path d="M0 0H10V10H0Z" fill="#123457"/></g><circle r="3"/>',
        '<g stroke="#000"><path d="M0 0H10V10H0Z" fill="#123456"/></g><circle r="3"/>',
        '<g stroke="#fff"><path d="M0 0H10V10H0Z" fill="#123456"/><circle r="3"/></g>',
    ],
)
def test_a_snapshot_sees_where_a_path_lies_and_how_it_is_painted(other, tmp_path, monkeypatch):
    monkeypatch.delenv("RECTREPORT_UPDATE_SNAPSHOTS", raising=False)
    first = '<g stroke="#fff"><path d="M0 0H10V10H0Z" fill="#123456"/></g><circle r="3"/>'
    (stored := tmp_path / "stored.txt").write_text(Outline(f"<svg>{first}</svg>").text)
    assert_matches(Outline(f"<svg>{first.replace('H10', 'H10.07')}</svg>").text, stored, LENGTH)
    with pytest.raises(AssertionError):
        assert_matches(Outline(f"<svg>{other}</svg>").text, stored, LENGTH)


def test_every_example_is_in_the_gallery_and_no_snapshot_is_left_over():
    examples = {path.parent.name for path in MANUAL.glob("examples/*/project.yaml")}
    assert examples == set(FIGURES) == {path.stem for path in SNAPSHOTS.iterdir()}
