"""morph.svg, as Chromium draws it."""

from xml.etree import ElementTree

import numpy as np
import pytest

from rectreport.model.presentation import Colouring
from tests.render import seeing
from tests.render.making import cartogram, rough

SHAPES = "#regions > *"
STEP, REST = 3.2, 1.76


def at(page, time):
    page.evaluate(seeing.SEEK, time)
    return seeing.boxes(page, SHAPES)


def shown(page, selector):
    return page.evaluate(
        """selector => [...document.querySelectorAll(selector)]
            .filter(text => text.getBoundingClientRect().width).map(text => text.textContent)""",
        selector,
    )


@pytest.mark.parametrize(("count", "panels", "spread"), [(12, 2, 30), (50, 3, 1e4)])
def test_every_frame_is_a_true_cartogram(visit, built, count, panels, spread):
    made = rough(count, panels, spread, seed=count)
    page = visit(built(made) / "morph.svg")
    rests = [at(page, STEP * place + 0.5) for place in range(panels)]
    for rest, panel in zip(rests, made.project.panels, strict=True):
        scales = seeing.areas(rest) / panel.values
        assert scales == pytest.approx(np.median(scales), rel=0.003)
    for place, start in enumerate(rests):
        shares = []
        for time in np.linspace(REST, STEP, 41)[1:-1]:
            drawn = at(page, STEP * place + time)
            share, error = seeing.share_of_the_way(drawn, start, rests[(place + 1) % panels])
            assert error < 0.01
            seeing.assert_same_walls(drawn, start)
            shares.append(share)
        assert shares == sorted(shares) and shares[0] < 0.05 < 0.95 < shares[-1]


def test_labels_stay_inside_while_it_moves(visit, built):
    page = visit(built(rough(25, 3, 300, seed=4)) / "morph.svg")
    for time in np.arange(0.05, 3 * STEP, 0.31):
        at(page, time)
        assert len(seeing.checked_labels(page, seeing.IN_FILE)) > 10


def test_titles_labels_and_colours_follow_the_frames(visit, built):
    page = visit(built(cartogram(colour=Colouring(by="change"))) / "morph.svg")
    fills = []
    for place, (year, value) in enumerate([("1990", "900K"), ("2000", "300K"), ("2010", "2.4M")]):
        at(page, STEP * place + 0.5)
        assert [text for text in shown(page, "[id$=caption] text") if text.isdigit()] == [year]
        assert shown(page, "#labels text")[0].endswith(value)
        fills.append(page.locator(SHAPES).first.evaluate("shape => getComputedStyle(shape).fill"))
    assert len(set(fills)) == 3


def test_it_moves_by_itself_inside_an_img(visit, shires, tmp_path):
    tags = {
        element.tag.rpartition("}")[2] for element in ElementTree.parse(shires / "morph.svg").iter()
    }
    assert "script" not in tags
    host = tmp_path / "host.html"
    host.write_text(f'<img src="{(shires / "morph.svg").as_uri()}" width="400">')
    page = visit(host)
    first = page.screenshot()
    for _ in range(40):
        page.wait_for_timeout(400)
        if page.screenshot() != first:
            return
    pytest.fail("the picture never changed")
