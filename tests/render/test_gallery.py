"""A snapshot of every figure in the gallery, on its page and as a file.

To accept a change, run this file with RECTREPORT_UPDATE_SNAPSHOTS=1 and read the diff. A snapshot
holds all of a figure's words, and how much of each colour lies where.
"""

import re
from collections import defaultdict
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from rectreport.common.feedback import Feedback
from rectreport.publish.solved import solve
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


class Outline(HTMLParser):
    """For each panel, its words, then each fill's number of rectangles, side and middle."""

    def __init__(self, markup):
        super().__init__()
        self.lines, self._words, self._rects, self._unseen = [], [], defaultdict(list), 0
        self.feed(markup)
        self._end_panel()

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self._unseen += tag in UNSEEN
        if tag == "figure" or given.get("id", "").endswith("-caption"):
            self._end_panel()
        if tag == "rect":
            numbers = [float(given.get(name, 0)) for name in ("x", "y", "width", "height")]
            self._rects[given.get("fill")].append(numbers)

    def handle_endtag(self, tag):
        self._unseen -= tag in UNSEEN

    def handle_data(self, text):
        if text.strip() and not self._unseen:
            self._words.append(text.strip())

    def _end_panel(self):
        self.lines += ["|".join(self._words)]
        for fill, rects in self._rects.items():
            corners, sides = np.hsplit(np.array(rects), 2)
            side, (x, y) = sides.prod(axis=1).sum() ** 0.5, (corners + sides / 2).mean(axis=0)
            self.lines.append(f"  {fill} ×{len(rects)} ~{side:.1f} ~{x:.1f} ~{y:.1f}")
        self._words, self._rects = [], defaultdict(list)


@pytest.mark.parametrize("name", FIGURES)
def test_snapshot(name):
    path, view = FIGURES[name]
    solved = solve(path, Feedback(), locked=True)
    assert solved.report, solved.error
    pictures = (solved.report.html(view), multiples_svg(build_scene(solved.report)))
    outline = "\n\n".join("\n".join(Outline(markup).lines) for markup in pictures)
    assert_matches(outline + "\n", SNAPSHOTS / f"{name}.txt", r"~(-?[\d.]+)")


def test_every_example_is_in_the_gallery_and_no_snapshot_is_left_over():
    examples = {path.parent.name for path in MANUAL.glob("examples/*/project.yaml")}
    assert examples == set(FIGURES) == {path.stem for path in SNAPSHOTS.iterdir()}
