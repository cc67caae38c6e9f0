"""One pass through every dependency. `.ci/check-lowest` runs it on their lowest versions too."""

import io
import shutil

import markdown
import networkx as nx
import pytest
from PIL import Image

import rectreport
from rectreport.publish.extension import RectreportExtension
from rectreport.render import report_files
from rectreport.render.exports import film, painting
from tests import oracle
from tests.inputs.maps.making import shapefile_parts
from tests.inputs.tables import workbooks
from tests.publish import sites
from tests.render.making import cartogram, series
from tests.samples import write_bricks


def test_a_search_its_lock_and_its_pictures(tmp_path):
    project = write_bricks(tmp_path)
    rectreport.build(project)
    rectreport.build(project, lock="require", exports=["png"])
    oracle.assert_sound(oracle.read_layout(tmp_path / "report"))
    assert (tmp_path / "report/multiples.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("kind", ["gif", "mp4"])
def test_an_animation(monkeypatch, kind):
    if kind == "mp4" and not shutil.which("ffmpeg"):
        pytest.skip("ffmpeg is not installed")
    monkeypatch.setattr(film, "RATE", 1)
    files = report_files(cartogram(series()[:2]), exports=[kind])
    assert {"gif": b"GIF8", "mp4": b"ftyp"}[kind] in files[f"morph.{kind}"][:8]


def test_a_picture_so_tall_that_it_is_scaled_by_a_fraction(monkeypatch):
    monkeypatch.setattr(painting, "LARGEST_PNG_SIDE", 500)
    png = report_files(cartogram(series()[:1]), exports=["png"])["multiples.png"]
    assert Image.open(io.BytesIO(png)).height == 500


@pytest.mark.parametrize("locale", ["fr", "mt"])
def test_an_exact_layout_in_another_language(locale):
    values = {k: 1e9 * (k + 1) for k in range(5)}
    datasets = [
        {"id": "areas", "values": values, "format": "compact"},
        {"id": "rims", "values": dict.fromkeys(values, 1000), "measure": "perimeter"},
    ]
    project = rectreport.make_project(nx.wheel_graph(5), datasets, locale=locale)
    assert f'lang="{locale}"' in rectreport.realise(project).html()


@pytest.mark.parametrize("write", [workbooks.xlsx, workbooks.xls, workbooks.ods])
@pytest.mark.parametrize(("names", "page"), [("Città Roma", "utf-8"), ("서울 부산시", "cp949")])
def test_a_shapefile_and_a_workbook(tmp_path, write, names, page):
    names = names.split()
    for name, data in shapefile_parts([name.encode(page) for name in names]).items():
        (tmp_path / name.replace("_", ".")).write_bytes(data)
    (tmp_path / "t.bin").write_bytes(write(Data=[["name", "v"], [names[0], 5], [names[1], 6]]))
    project = rectreport.make_project(tmp_path / "m.shp", {"v": tmp_path / "t.bin"})
    ids = [region.id for region in project.geography.regions]
    assert dict(zip(ids, project.panels[0].values, strict=True)) == {names[0]: 5, names[1]: 6}


def test_a_figure_for_print(tmp_path):
    figure = rectreport.plot({"a": 1, "b": 2}, graph={"edges": [["a", "b"]]}, title="Two")
    figure.save(tmp_path / "a.pdf", width="85mm")
    figure.save(tmp_path / "a.png", width="2in")
    assert b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()
    assert Image.open(tmp_path / "a.png").width == 600


def test_a_figure_in_markdown(tmp_path):
    sites.write_project(tmp_path / "flat/project.yaml")
    extension = RectreportExtension(docs_dir=str(tmp_path))
    assert "<svg" in markdown.markdown(sites.block(), extensions=["fenced_code", extension])


def test_a_built_in_map():
    assert len(rectreport.make_project("us-states", {"v": {"CA": 1}}).geography.borders) == 107
