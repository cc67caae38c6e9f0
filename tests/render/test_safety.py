"""Users' text stays text, and their files stay where they belong."""

import csv
import io
import json
from dataclasses import replace
from pathlib import PurePosixPath
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.model.presentation import Annotation, Colouring, Grouping
from rectreport.model.project import Panel, Part
from rectreport.render import file_stems, report_files
from rectreport.render.text.escaping import markdown_html
from tests.render.making import YEARS, cartogram, single

AWKWARD = "</script><b id=x>]]>{{ 7*7 }}'\"&amp;<!--</textarea></style>"
CONTROLS = "a\x00\x08\x1b\ud800\uffffb"


def awkward_everywhere(text):
    panels = [Panel(text + y, YEARS[y], text, text, text + y, text) for y in ("1990", "2000")]
    panels[1] = replace(panels[1], parts=(Part(text, text, (1,) * 7),))
    return cartogram(
        panels,
        names=[f"{text}{place}" for place in range(7)],
        ids=[f"{text}{place}" for place in range(7)],
        **dict.fromkeys(("title", "description", "byline", "source", "notes"), text),
        colour=Colouring(by="category", categories=(text,) * 7, title=text, totals="values"),
        annotations=(Annotation(f"{text}0", text), Annotation(f"{text}1", text, leader=True)),
        groups=Grouping((text,) * 7, text),
        undrawn=[replace(panels[0], id=text, dataset=text + "2")],
        other_names=((text,),) * 7,
        url=text,
        words={"play": text, "total": text + "{value}", "source": text + "{source}"},
        css=f"/* {text} */",
    )


def test_awkward_text_stays_text_in_pages(visit, built):
    folder = built(awkward_everywhere(AWKWARD))
    for path in (folder / "index.html", min(folder.glob("embed/panels/*.html"))):
        page = visit(path)
        page.locator(".rr-regions rect").first.hover()
        assert page.title() == page.locator("h1").inner_text() == AWKWARD
        assert page.locator(".rr-tip b").inner_text() == AWKWARD + "0"
        assert page.locator("#x").count() == 0
        assert page.locator("script").count() == (4 if path.name == "index.html" else 2)


@pytest.mark.parametrize(
    ("text", "shown"), [(AWKWARD, AWKWARD), (CONTROLS, "a" + "\ufffd" * 5 + "b")]
)
def test_awkward_text_stays_text_in_every_picture(text, shown):
    files = report_files(awkward_everywhere(text))
    for name in (name for name in files if name.endswith(".svg")):
        root = ElementTree.fromstring(files[name])
        assert root[0].text == shown
        assert not {"script", "b"} & {element.tag.rpartition("}")[2] for element in root.iter()}
    assert not set(files["index.html"]) & {0, 8, 27}
    assert json.loads(files["layout.json"])["panels"][0]["rects"][0]["id"] == text + "0"


@pytest.mark.parametrize(
    "source",
    [
        "<script>alert(1)</script>",
        "<img src=x onerror=alert(1)>",
        "[a](javascript:alert(1))",
        "[a](JaVa&#83;cript:alert(1))",
        "[a][b]\n\n[b]: data:text/html,x",
        "<javascript:alert(1)>",
        "[a](data:image/png;base64,AAAA)",
    ],
)
def test_markdown_makes_no_script_and_no_link_to_one(source):
    root = ElementTree.fromstring(f"<div>{markdown_html(source)}</div>")
    assert {element.tag for element in root.iter()} == {"div", "p"}


def test_markdown_keeps_links_but_loads_no_image():
    html = markdown_html("**Bold** [a](https://example.org/a:b) ![b](b.png)")
    assert "<strong>" in html and 'href="https://example.org/a:b"' in html and "<img" not in html


def test_formulas_stay_text_in_the_csv():
    names = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", 'a,"b"\nc', "Île"]
    files = report_files(cartogram([single("=id", (1, 2.5, None, 0, 5, 6, 7))], names=names))
    rows = list(csv.reader(io.StringIO(files["data.csv"].decode("utf-8-sig"))))
    assert rows[0] == ["id", "name", "'=id"]
    assert [row[1] for row in rows[1:]] == ["'" + name for name in names[:5]] + names[5:]
    assert [row[2] for row in rows[1:]] == ["1", "2.5", "", "0", "5", "6", "7"]


def test_no_panel_id_leads_out_of_the_folder_or_onto_another_file():
    ids = ["../../x", "/etc/x", "..\\x", "..", "X", "CON", "morph", "é" * 300]
    files = report_files(cartogram([single(id, YEARS["1990"]) for id in ids]))
    pictures = [name for name in files if PurePosixPath(name).parent.name == "panels"]
    assert len({name.casefold() for name in pictures}) == 2 * len(ids)
    assert not any(".." in name or name.startswith("/") or "\\" in name for name in files)


@given(st.lists(st.text(max_size=12) | st.sampled_from(["a", "A", "a-2", "nul", "a."]), max_size=8))
def test_file_stems_are_plain_and_distinct(ids):
    stems = file_stems(ids)
    assert len({stem.casefold() for stem in stems}) == len(ids)
    for stem in stems:
        assert stem and stem[0] not in ".-" and not set(stem) & set('/\\:*?"<>|\0 ')


def test_filler_ids_never_clash_with_regions():
    ids = ["~1", "~~1", *"abcde"]
    panel = json.loads(report_files(cartogram(ids=ids))["layout.json"])["panels"][0]
    assert len({rect["id"] for rect in panel["rects"]}) == 8
    assert [rect["kind"] for rect in panel["rects"]] == ["region"] * 7 + ["filler"]
