"""`plot`, held to what the command does with the same table in a file."""

import logging
import pickle
import re
import subprocess
import sys
from pathlib import Path

import geopandas as gpd
import nbclient
import nbformat
import networkx as nx
import pandas as pd
import polars as pl
import pytest
import yaml
from shapely import box

import rectreport
from rectreport import plot
from rectreport.cli import main
from rectreport.common.feedback import Feedback
from rectreport.model.sizes import panel_areas
from rectreport.pipeline.building import solve
from tests import oracle

EXAMPLES = Path(__file__).parents[2] / "site_src/examples"
RESULTS = EXAMPLES / "data/us-states-presidential-results-1976-2020.csv"
LÄNDER = {
    "Baden-Württemberg": 11280, "Bayern": 13369, "Berlin": 3755, "Brandenburg": 2573, "Bremen": 685,
    "Hamburg": 1892, "Hessen": 6391, "Mecklenburg-Vorpommern": 1628, "Niedersachsen": 8140,
    "Nordrhein-Westfalen": 18139, "Rheinland-Pfalz": 4159, "Saarland": 993, "Sachsen": 4086,
    "Sachsen-Anhalt": 2187, "Schleswig-Holstein": 2953, "Thüringen": 2127,
}  # fmt: skip


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def länder():
    sides = ["Ost" if k % 3 else "West" for k in range(len(LÄNDER))]
    return pd.DataFrame({"Land": list(LÄNDER), "Einwohner": LÄNDER.values(), "Teil": sides})


@pytest.fixture(scope="module")
def world():
    return pd.read_csv(EXAMPLES / "data/world-measures.csv")


def rectangles(report):
    return [report.boxes(panel) for panel in report.panels]


def warned(caplog):
    found = [it.getMessage() for it in caplog.records if it.levelno == logging.WARNING]
    caplog.clear()
    return found


def of_the_gallery(name):
    project = rectreport.load(EXAMPLES / name / "project.yaml")
    return solve(project, "require", Feedback())[0]


def test_the_election_piece_is_one_call():
    figure = plot(
        pd.read_csv(RESULTS), "total_votes", colour="winner", layout=EXAMPLES / "votes/project.yaml"
    )
    gallery = of_the_gallery("votes")
    assert rectangles(figure) == rectangles(gallery)
    colours = (it.project.presentation.colour.category_rows for it in (figure, gallery))
    assert next(colours) == next(colours)


def test_the_world_by_continent_is_one_call(world):
    datasets = [
        {"value": "population_2020"},
        {"value": "gdp_ppp_musd", "multiplier": 1e6},
        {"value": "co2_2010_kt", "multiplier": 1000},
    ]
    figure = plot(world, datasets=datasets, layout=EXAMPLES / "world/project.lock.json")
    gallery = of_the_gallery("world")
    assert rectangles(figure) == rectangles(gallery)
    assert figure.project.presentation.groups == gallery.project.presentation.groups


class Asked(Exception):
    pass


@pytest.mark.parametrize("name", ["votes", "world"])
def test_with_no_lock_the_search_is_asked_what_the_project_file_asks(name, world, monkeypatch):
    """The search is repeatable, and takes too long to run four times here."""

    def question(draw):
        with pytest.raises(Asked) as stop:
            draw()
        project = stop.value.args[0]
        regions = [(it.id, it.position) for it in project.geography.regions]
        sizes = [panel_areas(it).tolist() for it in project.panels]
        return regions, project.geography.borders, sizes, project.layout

    def refuse(project, *_, **__):
        raise Asked(project)

    monkeypatch.setattr("rectreport.search.find_cartogram", refuse)
    file = EXAMPLES / name / "project.yaml"
    keys = yaml.safe_load(file.read_text("utf-8"))
    datasets = [{k: it[k] for k in ("value", "multiplier") if k in it} for it in keys["datasets"]]
    frame = world if name == "world" else pd.read_csv(RESULTS)
    assert question(lambda: plot(frame, datasets=datasets, layout=keys["layout"])) == question(
        lambda: rectreport.build(file, "report", lock="ignore")
    )


def test_the_länder_are_as_the_command_draws_them(länder):
    länder.to_csv("data.csv", index=False)
    assert main(["build", "data.csv", "--quiet"]) == 0
    drawn = oracle.boxes_of(oracle.read_layout(Path("report"))["panels"][0], "region")
    for figure in (plot(länder), plot(länder, value="Einwohner", colour="Teil")):
        assert rectangles(figure) == [{id: tuple(it) for id, it in drawn.items()}]
        assert figure.project.presentation.locale == "de"


def test_a_project_is_written_out_whole(länder):
    länder.loc[0, "Teil"], länder["Anteil"] = "=1+1", länder.Einwohner / 1000
    Path("look.css").write_text("h1 { color: red }")
    figure = plot(länder, "Anteil", colour="Teil", title="No: 1", css="look.css", unit="yes")
    figure.save("away/map.yaml")
    assert not list(Path("away").glob("*.csv"))  # where a spreadsheet would run the formula
    built = rectreport.build("away/map.yaml", lock="require", strict=True)
    assert rectangles(built) == rectangles(figure)
    assert built.project.panels == figure.project.panels
    assert built.project.presentation.colour == figure.project.presentation.colour
    assert (built.project.presentation.title, built.project.presentation.css) == (
        "No: 1",
        "h1 { color: red }",
    )


def test_a_graph_is_written_out_too():
    sizes = pd.Series({"a": 1.234, "b": 2.345, "c": 3.456})
    figure = plot(sizes, graph=nx.path_graph("abc"))
    figure.save("g.yaml")
    assert yaml.safe_load(Path("g.yaml").read_text())["datasets"][0]["file"] == "g.data.csv"
    assert rectreport.build("g.yaml", lock="require").project.panels == figure.project.panels


def test_a_geodataframe_is_its_own_map():
    shapes = {name: box(k * 1e4, 0, (k + 1) * 1e4, 1e4) for k, name in enumerate("xyz")}
    rows = [(name, year, year - 1990 + k) for year in (2000, 2010) for k, name in enumerate(shapes)]
    frame = pd.DataFrame(rows, columns=["ward", "year", "people"])
    frame = gpd.GeoDataFrame(frame, geometry=[shapes[it] for it in frame.ward], crs=3857)
    figure = plot(frame.assign(Ort=frame.ward + "ton"), "people", layout={"exact": True})
    assert "xton" in figure.svg()
    assert [panel.values for panel in figure.project.panels] == [(10, 11, 12), (20, 21, 22)]
    assert figure.fidelity.guaranteed == (("x", "y"), ("y", "z"))
    figure.save("wards.yaml")
    assert rectangles(rectreport.build("wards.yaml", lock="require")) == rectangles(figure)


@pytest.mark.parametrize("spoil", ["name", "category", "blank category"])
def test_the_commands_warnings_come_once_each(länder, caplog, capsys, spoil):
    column, text = {"name": ("Land", "Bayren"), "category": ("Teil", "Wets")}.get(
        spoil, ("Teil", None)
    )
    länder.loc[1, column] = text
    colour = {"column": "Teil", "colours": {"Ost": "red", "West": "blue"}}
    figure = plot(länder, "Einwohner", colour=colour)
    figure.svg(), figure.save("page.html"), figure.save("map.yaml"), figure.write("report")
    ours = warned(caplog)
    assert main(["build", "map.yaml", "--quiet", "-o", "other"]) == 0
    theirs = [line for line in capsys.readouterr().err.splitlines() if line.startswith("warning")]
    assert ours and len(set(ours)) == len(ours)
    as_key, as_argument = '`missing_marks: [""]`', 'colour={..., "missing_marks": [""]}'
    expected = [it.split(": ", 2)[2].replace(as_key, as_argument) for it in theirs]
    assert [it.split(": ", 1)[1] for it in ours] == expected


def test_make_project_names_a_slip_once(caplog):
    people = pd.Series(LÄNDER).rename({"Bayern": "Bayren"})
    project = rectreport.make_project("germany", {"people": people})
    rectreport.realise(project, rectreport.find_layout(project)).html()
    assert sum("Bayren" in message for message in warned(caplog)) == 1


def test_a_region_without_data_keeps_its_place_and_is_named(world, caplog):
    people = world.set_index("iso_a3").population_2020.astype(float)
    first = plot(people, map="europe")
    warned(caplog)
    people["FRA"] = float("nan")
    later = rectreport.make_project("europe", {"population_2020": people})
    for report in (plot(people, layout=first), rectreport.realise(later, first.arrangement)):
        before, after = rectangles(first)[0], rectangles(report)[0]
        assert before.keys() - after.keys() == {"FRA"}
        assert [*after.values()] == [pytest.approx(before[id], abs=10) for id in after]
    assert ["no data for France" in it for it in warned(caplog)] == [True, True]


def test_a_layout_takes_rows_in_any_order_and_outlives_its_process(länder):
    first = pickle.loads(pickle.dumps(plot(länder, "Einwohner")))
    assert rectangles(plot(pl.DataFrame(länder[::-1].to_dict("list")), layout=first)) == rectangles(
        first
    )


def test_a_layout_of_another_map_is_refused_by_name(länder):
    rooms = plot({"hall": 1, "study": 2}, graph=nx.Graph([("hall", "study")]))
    with pytest.raises(rectreport.InputError, match=r"Bayern.* added; hall, study removed"):
        plot(länder, map="germany", locale="de", layout=rooms)


def test_saving(länder):
    figure = plot(länder.assign(Jahr=2022), "Einwohner", time="Jahr")
    assert figure.svg(2022) == figure.svg("Einwohner-2022")
    for name, start in (("a.svg", b"<?xml"), ("a.png", b"\x89PNG"), ("a.html", b"<!")):
        figure.save(name)
        assert Path(name).read_bytes().startswith(start)
    for name, more, said in (
        ("a.jpg", {}, "ending in"),
        ("a.html", {"width": "85mm"}, "applies only"),
        ("a.svg", {"panel": 1999}, "Einwohner-2022"),
        ("a.svg/b.svg", {}, "a.svg"),
    ):
        with pytest.raises(rectreport.InputError, match=said):
            figure.save(name, **more)


def test_no_library_of_frames_is_needed():
    code = (
        "import sys, rectreport; rectreport.plot({'a': 1, 'b': 2}, graph={'edges': [['a', 'b']]}); "
        "sys.exit(bool({'pandas', 'polars', 'geopandas'} & sys.modules.keys()))"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_in_a_notebook():
    data = LÄNDER | {"Bayren": 1}
    cells = ["import pandas as pd, rectreport", *[f"rectreport.plot(pd.Series({data}))"] * 2]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    nbclient.NotebookClient(notebook, kernel_name="python3", timeout=300).execute()
    for cell in notebook.cells[1:]:
        *streams, shown = cell.outputs
        assert "".join(it.text for it in streams).count("Bayren") == 1
        assert all("Sachsen" in shown.data[kind] for kind in ("text/html", "image/svg+xml"))


def test_saving_a_project_loses_no_file():
    figure, table = plot(LÄNDER), Path("map.data.csv")
    table.write_text("mine")
    with pytest.raises(rectreport.InputError, match=r"map\.data\.csv is here already"):
        figure.save("map.yaml")
    assert [it.name for it in Path().iterdir()] == [table.name] and table.read_text() == "mine"
    table.unlink()
    figure.save("map.yaml")
    for path in (table, Path("map.yaml")):
        path.write_text(path.read_text("utf-8") + "# edited\n", "utf-8")
    figure.save("map.yaml")
    for name in ("map.data.previous-1.csv", "map.previous-1.yaml"):
        assert Path(name).read_text("utf-8").endswith("# edited\n")


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
def test_saving_follows_a_link_keeps_a_mode_and_knows_the_home_folder(tmp_path, monkeypatch):
    figure, real = plot(LÄNDER), tmp_path / "home/real.svg"
    monkeypatch.setenv("HOME", str(real.parent))
    figure.save("~/real.svg", width=200)
    real.chmod(0o640)
    Path("link.svg").symlink_to(real)
    figure.save("link.svg")
    figure.write("~/report")
    assert Path("link.svg").is_symlink() and real.read_text("utf-8") == figure.svg()
    assert real.stat().st_mode & 0o777 == 0o640 and (real.parent / "report/index.html").exists()
    assert not Path("~").exists()


def test_a_notebook_shows_a_picture_if_it_drops_scripts_and_the_figure_if_not(browser):
    html, page = plot(LÄNDER)._repr_html_(), browser.new_page()
    page.set_content(re.sub(r"(?s)<(script|style|svg)\b.*?</\1>", "", html))
    assert page.inner_text("body").strip() == ""
    assert page.locator("img").evaluate("it => it.naturalWidth") > 300
    page.set_content(html * 2)
    assert page.locator(".rr-live").count() == 2 and page.locator("img").count() == 0
    page.close()
