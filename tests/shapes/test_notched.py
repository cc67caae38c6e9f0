import json
import re
import shutil
from dataclasses import replace

import numpy as np
import pytest
import shapely

import rectreport
from rectreport.core.areas import realise
from rectreport.render.datafiles import layout_json
from rectreport.render.scene.scene import build_scene
from tests import oracle
from tests.notching import assert_keeps, mild, neighbours, random_map, unions, wild, write_map
from tests.render.html.test_what_if import BOXES, PAGE, paste, pasted

SHAPES = random_map(2)
DATASETS = {"first": mild(SHAPES, 1), "second": mild(SHAPES, 2)}
PIECES = """(it => it.shapes.piecesOf(it.frame))
    (document.querySelector('.rr').rectreport.pictures[0])"""


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    project = write_map(tmp_path_factory.mktemp("notched"), SHAPES, DATASETS, what_if=True)
    return project.parent, rectreport.build(project)


@pytest.fixture
def locked(first_build, tmp_path):
    """Writes the project with other keys, beside its lock."""
    shutil.copy(first_build[0] / "project.lock.json", tmp_path)
    return lambda datasets=DATASETS, **keys: write_map(tmp_path, SHAPES, datasets, **keys)


def polygon(path):
    """Of a path of absolute or relative lines."""
    rings, at = [], np.zeros(2)
    for command, text in re.findall(r"([MLHVmlhv])([^A-Za-z]*)", path):
        numbers = np.array(re.findall(r"-?(?:\d+\.?\d*|\.\d+)", text), dtype=float)
        axes = {"h": [0], "v": [1]}.get(command.lower(), [0, 1])
        rings += [[]] * (command in "Mm")
        for step in numbers.reshape(-1, len(axes)):
            at[axes] = step + at[axes] * command.islower()
            rings[-1].append(at.copy())
    return shapely.Polygon(rings[0], rings[1:])


def drawn(page, selector=".rr-player .rr-regions path"):
    paths = page.locator(selector).evaluate_all("all => all.map((it) => it.getAttribute('d'))")
    return dict(zip(SHAPES, map(polygon, paths), strict=True))


def slide(page, position):
    """Without letting go, which would end the morph."""
    script = "(it, at) => ((it.value = at), it.dispatchEvent(new Event('input')))"
    page.locator(".rr-slider").evaluate(script, position)


def test_each_region_is_one_path_of_the_right_area(first_build, visit):
    page = visit(first_build[0] / "report/index.html")
    for place, values in enumerate(DATASETS.values()):
        shapes = drawn(page, f'.rr-grid [data-panel="{place}"] .rr-regions path')
        scales = [shapes[id].area / values[id] for id in SHAPES]
        assert max(scales) == pytest.approx(min(scales), rel=0.01)
        assert len(shapes["ring"].interiors) == 1


def test_every_frame_of_the_morph_has_every_border_and_exact_areas(first_build, visit):
    page = visit(first_build[0] / "report/index.html")
    first, second = (np.array(list(it.values())) for it in DATASETS.values())
    for position in (0.2, 0.5, 0.9):
        slide(page, position)
        assert neighbours(drawn(page)) == neighbours(SHAPES)
        areas = [sum(map(oracle.area, boxes)) for boxes in page.evaluate(PIECES)]
        blend, *_ = np.linalg.lstsq(np.c_[first, second], areas)
        assert (blend > 0).all() and np.c_[first, second] @ blend == pytest.approx(areas, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_a_readers_wild_numbers_keep_every_border(seed, first_build, visit):
    page, values = visit(first_build[0] / "report" / PAGE), wild(SHAPES, seed)
    paste(page, pasted(SHAPES, values.values()))
    assert oracle.is_one_sided(dict(enumerate(page.evaluate(BOXES))))
    pieces = zip(SHAPES, page.evaluate(PIECES), strict=True)
    shapes = {id: shapely.union_all(shapely.box(*np.transpose(its))) for id, its in pieces}
    assert neighbours(shapes) == neighbours(SHAPES)
    scales = [shapes[id].area / value for id, value in values.items() if value]
    assert max(scales) == pytest.approx(min(scales), rel=1e-5)


def test_a_label_lies_in_its_own_region_and_not_on_an_enclave_for_any_numbers(first_build):
    views, random = build_scene(first_build[1]).views, np.random.default_rng(0)
    first = views[0].shapes
    others = [
        replace(first, boxes=realise(first.layout, random.lognormal(0, 2, len(first.layout))))
        for _ in range(20)
    ]
    for shapes in (*(view.shapes for view in views), *others):
        for region, room in enumerate(shapes.rooms):
            outline, *holes = shapes.rings(region)
            assert shapely.Polygon(outline, holes).contains(shapely.box(*room))
            assert holes or len(outline) > 4 or np.array_equal(room, shapes.bounds[region])


def test_parts_divide_a_whole_region_exactly(locked, visit):
    project = locked()
    shares = dict(zip(SHAPES, np.linspace(0.1, 0.9, len(SHAPES)), strict=True))
    rows = [
        f"{id},{year},{share * values[id]},{(1 - share) * values[id]}"
        for year, values in zip((2020, 2021), DATASETS.values(), strict=True)
        for id, share in shares.items()
    ]
    (project.parent / "t.csv").write_text("\n".join(["id,year,pro,con", *rows]))
    project.write_text(
        "map: {file: map.geojson}\nlayout: {shapes: notched}\n"
        "datasets: [{id: v, file: t.csv, key: id, time: year, parts: [pro, con]}]\n"
        "colour: {colours: {Pro: '#ff0000', Con: '#0000ff'}}\n"
    )
    rectreport.build(project, lock="require")
    page = visit(project.parent / "report/index.html")
    for position in (0, 0.5):
        slide(page, position)
        paths = page.locator(".rr-player .rr-parts path").evaluate_all(
            "all => all.map((it) => [it.getAttribute('fill'), it.getAttribute('d')])"
        )
        reddish = [d for fill, d in paths if int(fill[1:3], 16) > int(fill[5:7], 16)]
        yes = shapely.union_all([polygon(f"M{it}") for d in reddish for it in d.split("M")[1:]])
        for id, shape in drawn(page).items():
            assert (shape & yes).area / shape.area == pytest.approx(shares[id], abs=0.01)


def test_exports_and_the_true_map_draw_it(locked):
    groups = {"values": {id: "ab"[k % 2] for k, id in enumerate(SHAPES)}}
    project = locked(true_map=True, groups=groups)
    rectreport.build(project, lock="require", exports=["pdf", "geojson"])
    report = project.parent / "report"
    shapes = unions(oracle.read_layout(report)["panels"][0])
    features = json.loads(next(report.rglob("first.geojson")).read_bytes())["features"]
    areas = {it["id"]: shapely.geometry.shape(it["geometry"]).area for it in features}
    scales = [areas[id] / shapes[id].area for id in SHAPES]
    assert max(scales) == pytest.approx(min(scales), rel=1e-4)
    assert next(report.rglob("first.pdf")).read_bytes().startswith(b"%PDF")


def test_plot_takes_notches(first_build):
    layout = {"shapes": "notched", "effort": "quick"}
    figure = rectreport.plot(DATASETS["first"], map=first_build[0] / "map.geojson", layout=layout)
    assert_keeps(json.loads(layout_json(figure)), neighbours(SHAPES))


def test_tiles_laid_from_it_keep_its_borders(locked):
    report = rectreport.build(locked(tiles=25))
    assert len(report.fidelity.lost) <= 0.05 * len(neighbours(SHAPES))
