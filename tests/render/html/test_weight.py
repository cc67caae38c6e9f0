"""A page that uses no newer feature stays as light as it was, and keeps its downloads."""

import re
import zlib
from base64 import b64decode
from dataclasses import replace
from pathlib import Path

import pytest

import rectreport
from rectreport.model.project import Part
from tests.render.making import cartogram, single

EXAMPLES = Path(__file__).parents[3] / "site_src/examples"
RELEASED = {"floor-plan": 86_024, "vote-shares": 222_516, "votes": 303_535, "world": 430_063}
"""Bytes of index.html at 438a5d8. `python -m benchmarks.weight` says which part has grown."""


@pytest.mark.parametrize("name", RELEASED)
def test_a_plain_report_is_within_2_kb_of_the_release_and_carries_its_files(name, tmp_path):
    report = rectreport.build(EXAMPLES / name / "project.yaml", tmp_path, lock="require")
    if report.project.presentation.true_map:
        plain = replace(report.project.presentation, true_map=False)
        replace(report, project=replace(report.project, presentation=plain)).write(tmp_path)
    page = (tmp_path / "index.html").read_bytes()
    assert len(page) <= RELEASED[name] + 2000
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
