"""The geometry, against Shapely."""

import numpy as np
import pytest
import shapely

import rectreport
from rectreport.render.scene.scene import build_scene
from rectreport.render.truemap.outlines import SQUARE, lands_of
from rectreport.render.truemap.pairing import crossings, paired, pairing
from tests.render.making import single
from tests.render.truemap import shaping
from tests.render.truemap.shaping import assert_untwisted, mapped, rambling, spiral, staircase


def same_shape(first, second, within=1e-9):
    return shapely.hausdorff_distance(*map(shapely.LinearRing, (first, second))) <= within


@pytest.mark.parametrize("target_of", [staircase, lambda seed: SQUARE * (0.2 + seed % 7, 1.5)])
def test_a_paired_outline_reaches_any_target_without_crossing_itself(target_of):
    found = 0
    for seed in range(80):
        outline, target = rambling(seed), target_of(seed) + 5
        if len(places := pairing(outline, [target])):
            start, end = paired(outline, places, target)
            assert same_shape(start, outline) and same_shape(end, target)
            assert_untwisted(start, end, seed)
            found += 1
    assert found > 60


def test_a_crossing_is_found_wherever_shapely_sees_one():
    random, seen = np.random.default_rng(1), set()
    for _ in range(150):
        angles = np.sort(random.uniform(0, 2 * np.pi, (2, 7)))
        rings = np.stack([np.cos(angles), np.sin(angles)], axis=-1) * random.uniform(
            0.3, 1, (2, 7, 1)
        )
        start, end = rings[0], np.roll(rings[1], random.integers(3), axis=0)
        between = start + (end - start) * np.linspace(0, 1, 400)[:, None, None]
        simple = shapely.is_simple(shapely.linearrings(between))
        if simple[0] and simple[-1]:
            seen.add(crosses := not simple.all())
            assert bool(len(crossings(start, end)[0])) == crosses
    assert seen == {True, False}


@pytest.mark.parametrize("name", ["us-states", "world", "japan", "germany", "chile", "croatia"])
def test_every_region_of_a_real_map_flows_as_one_ring(name, tmp_path):
    (tmp_path / "p.yaml").write_text(f"{{map: {name}, datasets: [{{id: a, equal: true}}]}}")
    regions = rectreport.load(tmp_path / "p.yaml").geography.regions
    random = np.random.default_rng(0)
    for region, land in zip(regions, lands_of(regions, 700)[0], strict=True):
        target = SQUARE * random.lognormal(3, 0.7, 2)
        places = pairing(land.main, [target])
        assert len(places), region.name
        assert_untwisted(*paired(land.main, places, target), region.name)


def drawn(flows, truth):
    """What the non-zero rule fills."""
    rings = [shapely.Polygon(flow.at(truth)) for flow in (*flows.main, *flows.islands)]
    land, holes = (
        [it for it in rings if it.exterior.is_ccw == up and it.area] for up in (True, False)
    )
    assert all(ring.is_valid for ring in land + holes)
    assert all(land[0].contains(hole) for hole in holes)
    return shapely.union_all(land).difference(shapely.union_all(holes))


@pytest.mark.parametrize("odd", [None, shapely.Polygon(spiral() * 0.8 + (115, 30))])
def test_regions_begin_as_their_land_and_end_as_their_rectangles(odd):
    lands = [[odd] if odd and k == 5 else land for k, land in enumerate(shaping.LANDS)]
    scene = build_scene(mapped(lands=lands))
    true_map, whole = scene.true_map, shapely.total_bounds(np.concatenate(lands))
    zoom = min(1000 / (whole[2] - whole[0]), scene.height / (whole[3] - whole[1]))
    middle = (whole[:2] + whole[2:]) / 2
    for view in scene.views:
        for place, flows in enumerate(true_map.flows(view.panel.id)):
            land = shapely.union_all(lands[place] + lands[shaping.ENCLAVE] * (place == 3))
            land = shapely.transform(
                land, lambda xy: (xy - middle) * zoom + (500, scene.height / 2)
            )
            assert (drawn(flows, 1) ^ land).area < 0.02 * land.area
            assert land.buffer(1).contains(shapely.box(*true_map.rooms[place]))
            assert (drawn(flows, 0) ^ shapely.box(*view.rooms[place])).area < 1e-6
            assert all(drawn(flows, truth).area for truth in np.linspace(0.02, 0.98, 25))
    assert bool(odd) == (not len(true_map.pairings[scene.views[0].panel.id][5]))


def test_an_enclave_stays_on_top_however_large_it_grows():
    order = build_scene(mapped([single("one", (1, 1, 1, 1, 500, 1, 1))])).true_map.order
    assert order.index(shaping.ENCLAVE) > order.index(shaping.ROUND_ENCLAVE)


def test_a_region_too_small_for_the_grid_still_has_an_outline():
    lands = [*shaping.LANDS[:6], [shapely.box(100, 70, 100.001, 70.001)]]
    scene = build_scene(mapped(lands=lands))
    assert_untwisted(*scene.true_map.flows(scene.views[0].panel.id)[6].main[0])
