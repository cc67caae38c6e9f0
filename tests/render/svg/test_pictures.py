"""The standalone SVGs. Set RECTREPORT_UPDATE_SNAPSHOTS=1 to accept a change, then look at it."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from rectreport.model.presentation import Annotation, Colouring, Grouping, Theme
from rectreport.render import report_files
from tests.render import seeing
from tests.render.making import YEARS, cartogram, divided, rough, series, single
from tests.render.snapshotting import assert_matches
from tests.tiles.checking import with_tiles

SNAPSHOTS = Path(__file__).with_name("snapshots")
TWO_YEARS = {"1990": YEARS["1990"], "2000": (300_000, 1_900_000, None, 90_000, 0, 260_000, 480_000)}
EVERY_MARK = {
    "panels": divided()[:2],
    "groups": Grouping(("West", "West", None, "West", None, "East", "East")),
    "highlight": ("r1",),
    "true_map": True,
}
CASES = {
    "plain": ("multiples.svg", {}),
    "morph": (
        "morph.svg",
        {"panels": series({"1": YEARS["1990"], "2": np.array(YEARS["1990"]) + 1e5})},
    ),
    "parts": ("morph.svg", EVERY_MARK),
    "tiles": ("morph.svg", EVERY_MARK),
    "dressed": (
        "panels/people-2000.svg",
        {
            "panels": series(TWO_YEARS, unit="Menschen"),
            "description": "Wer *wo* wohnt",
            "source": "[Amt](https://example.org)",
            "locale": "de",
            "words": {"total": "Insgesamt {value}", "source": "Quelle: {source}"},
            "theme": Theme(heading_font="Georgia, serif", mode="dark"),
            "colour": Colouring(by="change"),
            "highlight": ("r1",),
            "annotations": (Annotation("r0", "Die Werke schlossen."),),
        },
    ),
}


def group(root, suffix):
    return [element for element in root.iter() if element.get("id", "").endswith(suffix)]


def area(rect):
    return float(rect.get("width")) * float(rect.get("height"))


def area_per_value(made):
    root = ElementTree.fromstring(report_files(made)["multiples.svg"])
    scales = []
    for regions, panel in zip(group(root, "-regions"), made.project.panels, strict=True):
        each = np.array([area(rect) for rect in regions]) / panel.values
        assert each == pytest.approx(each[0], rel=0.003)
        scales.append(each[0])
    return scales


@pytest.mark.parametrize("name", CASES)
def test_snapshot(name):
    path, options = CASES[name]
    made = cartogram(**options)
    svg = report_files(with_tiles(made, 100_000) if name == "tiles" else made)[path].decode()
    svg = svg.replace("><", ">\n<").replace(">\n<tspan", "><tspan")
    assert_matches(svg, SNAPSHOTS / f"{name}.svg", r"(-?\d+(?:\.\d+)?)")


def test_the_same_cartogram_gives_the_same_bytes():
    assert report_files(rough(20, 3, 50, seed=3)) == report_files(rough(20, 3, 50, seed=3))


def test_a_series_shares_a_scale_though_its_sea_differs():
    first, *others = area_per_value(cartogram())
    assert others == pytest.approx([first, first], rel=0.003)


@pytest.mark.parametrize(
    ("panels", "scale", "shared"),
    [
        (series(), "free", False),
        ([single(year, values) for year, values in YEARS.items()], "auto", False),
        ([single(year, values) for year, values in YEARS.items()], "shared", True),
        (series({"men": YEARS["1990"], "women": YEARS["2010"]}), "auto", True),
        (series({"people": YEARS["1990"], "farms": np.array(YEARS["2010"]) / 900}), "auto", False),
    ],
)
def test_which_panels_share_a_scale(panels, scale, shared):
    scales = area_per_value(cartogram(panels, scale=scale))
    assert (scales[-1] == pytest.approx(scales[0], rel=0.003)) == shared


def test_the_key_is_true_in_files_and_on_the_page(visit, shires):
    root = ElementTree.parse(shires / "panels/people-1990.svg").getroot()
    *_, square, text = group(root, "-caption")[0]
    people = int(re.fullmatch(r"= ([\d,]+) people", text.text)[1].replace(",", ""))
    expected = people / YEARS["1990"][0]
    assert area(square) / area(group(root, "-regions")[0][0]) == pytest.approx(expected, rel=0.003)
    page = visit(shires / "embed/panels/people-1990.html", width=500)
    key = page.locator(".rr-square").bounding_box()
    zoom = page.locator(".rr-map").bounding_box()["width"] / 1000
    drawn = seeing.areas(seeing.boxes(page, ".rr-regions rect"))[0] * zoom**2
    assert key["width"] * key["height"] / drawn == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("locale", ["en", "he"])
def test_long_words_wrap_inside_the_picture_and_do_not_collide(visit, built, locale):
    long = "A long line of words that runs on well past the edge of any picture. " * 3
    made = cartogram(
        series(dataset=long[:70], unit=long[:50]),
        **dict.fromkeys(("title", "description", "source", "notes"), long),
        colour=Colouring(by="category", categories=tuple(long[: 30 + k] for k in range(7))),
        annotations=(Annotation("r0", long), Annotation("r4", "Small"), Annotation("r4", "Again")),
        locale=locale,
    )
    page = visit(built(made) / "multiples.svg")
    texts = np.array(
        page.locator("text").evaluate_all(
            """all => all.map(text => text.getBoundingClientRect())
                .map(box => [box.left, box.top, box.right, box.bottom])"""
        )
    )
    sheet = seeing.boxes(page, "#background")[0]
    assert (texts[:, :2] >= 0).all() and (texts[:, 2:] <= sheet[2:]).all()
    overlap = np.minimum(texts[:, None, 2:], texts[:, 2:]) - np.maximum(
        texts[:, None, :2], texts[:, :2]
    )
    assert (overlap > 1).all(axis=2).sum() == len(texts)


def test_pictures_open_well_in_an_editor(shires):
    svg = (shires / "multiples.svg").read_text("utf-8")
    ids = re.findall(r' id="([^"]+)"', svg)
    assert len(ids) == len(set(ids)) and "panel-1-people-1990-1-North-Riding" in ids
    assert not re.search(r"<style|class=|var\(|url\(|currentColor", svg)


def test_the_key_of_small_counts_is_a_whole_one_without_the_plural():
    made = cartogram([single("house", (30, 14, 12, 9, 5, 4, 3), unit="seats")])
    assert b">= 1 seat<" in report_files(made)["multiples.svg"]
