"""A page carries nothing of a feature that it does not use, and keeps its downloads.

`python -m benchmarks.weight` measures the bytes.
"""

import json
import re
import shutil
import zlib
from base64 import b64decode
from functools import cache
from html import unescape
from pathlib import Path

import pytest

import rectreport
from rectreport.model.project import Part
from tests.render.making import cartogram, single

ROOT = Path(__file__).parents[3]
PROJECT = """
map: germany
datasets: [{id: seats, file: seats.csv, time: year, value: seats, parts_by: party}]
"""
FEATURES = {
    "tiles": ("tiles: 1", "index.html"),
    "notched": ("layout: {shapes: notched}", "index.html"),
    "tally": ("tally: {majority: 50}", "index.html"),
    "truemap": ("true_map: true", "index.html"),
    "story": ("story: [{text: First.}, {text: Then.}]", "embed/story.html"),
    "live": ("live: 30", "index.html"),
    "what-if": ("what_if: true", "embed/what-if.html"),
}
"""By its name in `templates/`: the setting that asks for each, and the page that then has it."""


@pytest.fixture(scope="module")
def page_with(tmp_path_factory):
    """One page of a project that has just these features."""

    @cache
    def report(features):
        folder = tmp_path_factory.mktemp("weight")
        shutil.copy(ROOT / "tests/stored/tiles/seats.csv", folder)
        settings = [FEATURES[feature][0] for feature in features]
        (folder / "project.yaml").write_text(PROJECT + "\n".join(settings))
        rectreport.build(folder / "project.yaml")
        return folder / "report"

    return lambda *features, name="index.html": (report(features) / name).read_text("utf-8")


def elements(page, tag):
    return "".join(re.findall(rf"<{tag}>(.*?)</{tag}>", page, re.DOTALL))


def own(feature, folder, pattern):
    """What the pattern finds in a feature's sources, and in no others."""
    mine, others = set(), set()
    for path in (ROOT / "templates" / folder).rglob("*.*s"):
        found = mine if feature in (path.stem, path.parent.name) else others
        found.update(re.findall(pattern, path.read_text("utf-8")))
    return mine - others


def marks(feature, page):
    """The functions, classes and style classes that a page has of a feature."""
    declared, styled = r"\b(?:function|class) ([\w$]+)(?= ?[({]| extends)", r"\.(rr-[\w-]+)"
    script = own(feature, "script", declared) & {*re.findall(declared, elements(page, "script"))}
    style = own(feature, "style", styled) & {*re.findall(styled, elements(page, "style"))}
    return script, style


def data_keys(page):
    """The data attributes, and the keys of their JSON that hold anything."""
    keys = set(re.findall(r" (data-[\w-]+)=", re.sub("(?s)<script>.*?</script>", "", page)))
    for _, text in re.findall(r""" data-[\w-]+=(["'])(\{.*?\})\1[ >]""", page):
        json.loads(unescape(text), object_hook=lambda it: keys.update(filter(it.get, it)) or it)
    return keys


@pytest.mark.parametrize("feature", FEATURES)
def test_only_a_page_that_uses_a_feature_has_its_script_and_style(feature, page_with):
    script, style = marks(feature, page_with(feature, name=FEATURES[feature][1]))
    assert script and (style or feature in ("tiles", "notched"))
    others = [other for other in FEATURES if other != feature]
    assert marks(feature, page_with()) == marks(feature, page_with(*others)) == (set(), set())


@pytest.mark.parametrize("feature", FEATURES)
def test_only_a_page_that_uses_a_feature_has_its_data(feature, page_with):
    others = [other for other in FEATURES if other != feature]
    without = data_keys(page_with()) | data_keys(page_with(*others))
    assert data_keys(page_with(feature, name=FEATURES[feature][1])) - without


@pytest.mark.parametrize("feature", ["story", "what-if"])
def test_a_feature_with_a_page_of_its_own_adds_nothing_to_the_report(feature, page_with):
    page, plain = page_with(feature), page_with()
    assert data_keys(page) == data_keys(plain)
    assert all(elements(page, tag) == elements(plain, tag) for tag in ("script", "style"))


@pytest.mark.parametrize("name", ["floor-plan", "vote-shares", "votes", "europe"])
def test_a_report_carries_its_files(name, tmp_path):
    rectreport.build(ROOT / "site_src/examples" / name / "project.yaml", tmp_path, lock="require")
    page = (tmp_path / "index.html").read_bytes()
    carried = re.findall(rb'download="([^"]+)" data-packed="([^"]+)"', page)
    assert {file.decode(): zlib.decompress(b64decode(it)) for file, it in carried} == {
        file: (tmp_path / file).read_bytes() for file in ("data.csv", "multiples.svg")
    }


@pytest.mark.parametrize("values", [(5,) * 7, (5, 15, 115, 5, 25, None, 0)])
def test_texts_that_end_alike_reach_the_script_whole(values, built, visit):
    halves = [value and value / 2 for value in values]
    parts = (Part("a", "A", tuple(halves)), Part("b", "B", tuple(halves)))
    folder = built(cartogram([single("odd", values, parts=parts, unit="a|b}")]))
    panel = visit(folder / "index.html").evaluate(
        "document.querySelector('.rr').rectreport.data.panels[0]"
    )
    assert panel["values"] == ["" if value is None else str(value) for value in values]
    texts = panel["parts"][0]["texts"]
    assert [text.count("a|b}") for text in texts] == [bool(value) for value in values]
    assert [bool(text) for text in texts] == [bool(value) for value in values]
