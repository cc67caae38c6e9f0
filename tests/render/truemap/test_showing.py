"""The true map on the player and in the animations."""

import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
import yaml
from axe_playwright_python.sync_playwright import Axe
from PIL import Image, ImageSequence
from playwright.sync_api import expect

import rectreport
from rectreport.cli.commands import DEMO
from rectreport.errors import InputError
from rectreport.inputs import starter_project
from rectreport.model.presentation import Colouring
from rectreport.render import report_files
from rectreport.render.animation.moves import FLOW
from rectreport.render.exports import film
from rectreport.render.scene.scene import build_scene
from tests.render import seeing
from tests.render.conftest import write
from tests.render.making import NAMES, YEARS, rough, single
from tests.render.truemap import shaping
from tests.render.truemap.shaping import mapped

LANDS, KEY = ".rr-player .rr-lands > g", ".rr-player .rr-current .rr-key"
POSITION = "Number(document.querySelector('.rr-slider').value)"
SPIRAL = [
    *shaping.LANDS[:5],
    [shapely.Polygon(shaping.spiral() * 0.8 + (115, 30))],
    shaping.LANDS[6],
]


@pytest.fixture(scope="module")
def made():
    return mapped(lands=SPIRAL, colour=Colouring(by="change"), open=2)


@pytest.fixture(scope="module")
def folder(made, tmp_path_factory):
    return write(tmp_path_factory.mktemp("true"), report_files(made))


def rings_drawn(page):
    """Each region's, in the order of drawing and in units of the canvas."""
    paths = page.locator(LANDS).evaluate_all(
        "all => all.map(g => [...g.children].map(path => path.getAttribute('d')).join(''))"
    )
    return [
        [np.array(ring.split(), float).reshape(-1, 2) / 16 for ring in re.findall("M(.*?)Z", path)]
        for path in paths
    ]


def fills(page, selector):
    return page.locator(selector).evaluate_all("all => all.map(it => it.getAttribute('fill'))")


def assert_rings(page, scene, view, truth):
    flows = scene.true_map.flows(view.panel.id)
    for place, rings in zip(scene.true_map.order, rings_drawn(page), strict=True):
        wanted = [flow.at(truth) for flow in (*flows[place].islands, *flows[place].main)]
        assert np.concatenate(rings) == pytest.approx(np.concatenate(wanted), abs=0.15)


@pytest.mark.parametrize("truth", [1, 0.6, 0.02])
def test_the_browser_draws_the_rings_that_python_does(visit, made, folder, truth):
    scene = build_scene(made)
    page = visit(folder / "index.html", f"#panel=people-1990&t=-{truth}")
    assert_rings(page, scene, scene.views[0], truth)
    expect(page.locator(KEY)).to_be_hidden()
    assert not re.search(r"\d", page.locator(".rr-player .rr-labels").text_content())
    if truth < 1:
        expect(page.locator(".rr-player .rr-readout")).to_contain_text("not sized by the values")


def test_a_page_begins_on_the_true_map_and_comes_to_rest_on_its_opening_panel(visit, folder):
    page = visit(folder / "index.html", clock=True)
    assert page.evaluate(POSITION) == -1
    expect(page.locator(".rr-tab[aria-pressed=true]")).to_have_text("The true map")
    for _ in range(50):
        page.clock.run_for(500)
        if page.evaluate(POSITION) == 2:
            break
    expect(page.locator(KEY)).to_be_visible()
    expect(page.locator(".rr-player .rr-outlines")).to_be_hidden()
    wanted = seeing.boxes(page, '.rr-grid [data-panel="2"] .rr-regions rect')
    assert seeing.boxes(page) == pytest.approx(wanted, abs=0.06)
    assert "#" not in seeing.address(page)


@pytest.mark.parametrize(
    ("fragment", "options", "position"),
    [("", {"reduced_motion": "reduce"}, 2), ("#panel=people-2000", {}, 1)],
)
def test_it_does_not_for_reduced_motion_or_a_link(visit, folder, fragment, options, position):
    page = visit(folder / "index.html", fragment, **options)
    assert page.evaluate(POSITION) == position
    expect(page.locator(".rr-menu option:checked")).to_have_text(list(YEARS)[position])


def test_colours_and_the_chosen_region_carry_through(visit, made, folder):
    page = visit(folder / "index.html", "#panel=people-2000&region=r1", clock=True)
    scene, before = build_scene(made), fills(page, ".rr-player .rr-regions rect")
    page.get_by_role("button", name="The true map").dispatch_event("click")
    for _ in range(4):
        page.clock.run_for(500)
        assert fills(page, f"{LANDS} > :last-child") == [before[k] for k in scene.true_map.order]
        own = page.locator(f"{LANDS} > :last-child").nth(scene.true_map.order.index(1))
        assert page.locator(".rr-chosen path").first.get_attribute("d") == own.get_attribute("d")
    assert set(seeing.address(page).partition("#")[2].split("&")) == {
        "panel=people-2000",
        "t=-1",
        "region=r1",
    }
    expect(page.locator(".rr-player .rr-map")).to_have_attribute(
        "aria-label", "The true map, in the colours of People, 2000."
    )


def test_play_and_the_arrow_keys_take_it_as_the_first_stop(visit, folder):
    page = visit(folder / "embed/morph.html", "#panel=people-2010", clock=True)
    page.locator(".rr-play").dispatch_event("click")
    positions = [page.clock.run_for(300) or page.evaluate(POSITION) for _ in range(45)]
    onwards = positions[positions.index(-1) :]
    assert onwards == sorted(onwards) and {0, 1, 2} < set(onwards)
    for _ in range(4):
        page.locator(".rr-slider").press("ArrowLeft")
    page.clock.run_for(2000)
    assert page.evaluate(POSITION) == -1


def test_outlines_answer_the_pointer_and_axe_finds_no_violation(visit, made, folder):
    page, scene = visit(folder / "index.html", "#panel=people-1990&t=-1"), build_scene(made)
    island = scene.true_map.lands[shaping.ARCHIPELAGO].islands[0].mean(axis=0)
    enclave = scene.true_map.lands[shaping.ENCLAVE].main.mean(axis=0)
    for place, point in ((shaping.ARCHIPELAGO, island), (shaping.ENCLAVE, enclave)):
        x, y = page.locator(".rr-player .rr-map").evaluate(
            "(map, [x, y]) => ['x', 'y'].map(k => new DOMPoint(x, y).matrixTransform(map.getScreenCTM())[k])",  # noqa: E501
            point.tolist(),
        )
        page.mouse.click(x, y)
        expect(page.locator(".rr-tip b")).to_have_text(NAMES[place])
    results = Axe().run(page, options=seeing.WCAG)
    assert results.violations_count == 0, results.generate_report()


def test_one_panel_gets_a_player_and_still_shows_without_a_script(visit, built):
    report = built(mapped([single("one", YEARS["1990"])]))
    assert (report / "morph.svg").exists() and (report / "embed/morph.html").exists()
    expect(visit(report / "index.html").locator(".rr-tab")).to_have_text(["The true map", "One"])
    plain = visit(report / "index.html", java_script_enabled=False)
    expect(plain.locator(".rr-map")).to_be_visible()
    expect(plain.locator(".rr-play")).to_be_hidden()


def test_morph_svg_goes_from_the_true_map_through_every_panel_and_back(visit, folder):
    page = visit(folder / "morph.svg")
    seconds = float(page.locator("animate").first.get_attribute("dur")[:-1])
    seen = []
    for time in np.arange(0.05, seconds, 0.2):
        page.evaluate(seeing.SEEK, time)
        shown = page.evaluate(
            """() => [...document.querySelectorAll('[id$=caption]')]
                .filter(it => it.getBoundingClientRect().width)
                .map(it => [it.firstChild.textContent, it.textContent.includes('='),
                    getComputedStyle(document.querySelector('#cartogram')).opacity === '1'])"""
        )
        ((heading, has_key, is_exact),) = shown
        assert has_key == is_exact
        seen += [heading] * (seen[-1:] != [heading])
    assert seen == ["The true map", *YEARS, "The true map"]
    page.evaluate(seeing.SEEK, FLOW.rest + FLOW.move - 0.001)
    lands = "[id^=true-map-land-1-] path"
    assert seeing.boxes(page, lands) == pytest.approx(
        seeing.boxes(page, "#regions > *")[:1], abs=0.2
    )


def test_a_gif_of_one_panel_flows_from_the_true_map_and_back(monkeypatch):
    monkeypatch.setattr(film, "RATE", 2)
    made = mapped([single("one", YEARS["1990"])])
    files = report_files(made, exports=["gif"], size="300x300")
    gif = ImageSequence.Iterator(Image.open(io.BytesIO(files["morph.gif"])))
    frames = [np.array(frame.convert("RGB")).astype(int) for frame in gif]
    colours = [list(bytes.fromhex(fill[1:])) for fill in set(build_scene(made).views[0].colours)]
    covered = [sum((frame == colour).all(axis=2).sum() for colour in colours) for frame in frames]
    assert len(frames) == 9 and abs(frames[0] - frames[-1]).max() < 30
    assert covered[:5] == sorted(covered[:5]) and covered[0] > 5000


def test_a_report_without_it_carries_none_of_it(made, folder):
    off = replace(made.project.presentation, true_map=False)
    files = report_files(replace(made, project=replace(made.project, presentation=off)))
    for mark in (b'"trueMap"', b"rr-outlines"):
        assert mark in (folder / "index.html").read_bytes()
        assert not any(mark in content for content in files.values())
        assert mark not in (folder / "embed/multiples.html").read_bytes()
    assert files["multiples.svg"] == (folder / "multiples.svg").read_bytes()


def test_new_projects_and_the_demo_ask_for_it_and_a_graph_cannot(tmp_path):
    assert yaml.safe_load(starter_project(None, tmp_path)["project.yaml"])["true_map"] is True
    assert rectreport.load(DEMO).presentation.true_map
    graph = {"graph": {"edges": [["a", "b"]]}, "datasets": [{"id": "v", "equal": True}]}
    (tmp_path / "p.yaml").write_text(json.dumps(graph)[:-1] + ",\ntrue_map: true}")
    with pytest.raises(InputError, match=r"line 2.*a graph or a tree has no true map"):
        rectreport.load(tmp_path / "p.yaml")


@pytest.fixture(scope="module")
def tiled(tmp_path_factory):
    """Germany, where Bremen has no tile at first and Bavaria's tiles change."""
    project = yaml.safe_load("{map: germany, tiles: 1, true_map: true}")
    ids = "BB BE BW BY HB HE HH MV NI NW RP SH SL SN ST TH"
    seats = dict(zip(ids.split(), (3, 4, 11, 13, 0, 6, 2, 2, 8, 18, 4, 3, 1, 4, 2, 2), strict=True))
    project["datasets"] = [
        {"id": name, "values": {f"DE-{id}": count for id, count in values.items()}}
        for name, values in (("then", seats), ("now", seats | {"HB": 1, "BY": 17}))
    ]
    path = tmp_path_factory.mktemp("tiled") / "project.yaml"
    path.write_text(yaml.safe_dump(project))
    return build_scene(rectreport.build(path)), path.parent / "report"


def test_outlines_flow_into_their_tiles(tiled):
    scene, _ = tiled
    for view in scene.views:
        for place, flows in enumerate(scene.true_map.flows(view.panel.id)):
            squares = shapely.box(*view.shapes.cover([place]).T) if view.shapes.areas[place] else []
            arrived = shapely.make_valid(shapely.Polygon(flows.main[0].end))
            assert (arrived ^ shapely.union_all(squares)).area < 1e-3
            shaping.assert_untwisted(*flows.main[0])


def test_the_player_flows_into_the_tiles_of_the_panel_that_it_goes_to(visit, tiled):
    scene, report = tiled
    page = visit(report / "index.html", "#panel=then&t=-0.5", clock=True)
    assert_rings(page, scene, scene.views[0], 0.5)
    page.locator(".rr-tab").first.dispatch_event("click")
    page.clock.run_for(2000)
    page.locator(".rr-tab").last.dispatch_event("click")
    page.clock.run_for(1000)
    assert_rings(page, scene, scene.views[1], (1 - page.evaluate(POSITION)) / 2)
    page.clock.run_for(1000)
    drawn, wanted = (
        seeing.boxes(page, f"{figure} .rr-regions path")
        for figure in (".rr-player", '.rr-grid [data-panel="1"]')
    )
    assert drawn == pytest.approx(wanted, abs=0.1)
    expect(page.locator(".rr-player .rr-seams")).to_have_css("opacity", "1")


@pytest.mark.parametrize("count", [160, 610])
def test_a_crowd_on_the_move_looks_as_it_does_when_stopped(visit, built, count):
    page = visit(built(rough(count, 1, 5, seed=1, true_map=True)) / "embed/morph.html", "#panel=p0")
    pictures = []
    for staying in (False, True):
        page.locator(".rr").evaluate(
            "(it, still) => it.rectreport.player.seek(-0.5, still)", staying
        )
        expect(page.locator(".rr-lands")).to_have_attribute(
            "display", "inline" if staying else "none"
        )
        png = page.locator(".rr-map").screenshot()
        pictures.append(np.array(Image.open(io.BytesIO(png)).convert("RGB")).astype(int))
    assert (abs(pictures[0] - pictures[1]).max(axis=2) > 60).mean() < 0.08 < pictures[0].std() / 255


def test_a_search_during_the_opening_leaves_the_address_of_what_is_shown(visit, folder):
    page = visit(folder / "index.html")
    page.locator(".rr-find").fill("Fenland")
    page.wait_for_function(f"{POSITION} === 2")
    page.wait_for_url("**#panel=people-2010&region=r5")
