import json
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import shapely

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.errors import InputError, NoLayoutError
from rectreport.model.sizes import panel_areas
from rectreport.objective.notches import aims_for
from rectreport.objective.terrain import survey
from rectreport.render.datafiles import layout_json
from rectreport.search.notched import annealer, reach, stacking, start
from rectreport.search.notched.chain import Chain
from tests import oracle
from tests.notching import assert_keeps, mild, neighbours, random_map, unions, wild, write_map
from tests.search.test_ready import sizes

NOTCHED = {"shapes": "notched", "effort": "quick"}


def built(project, **options):
    rectreport.build(project, **options)
    return oracle.read_layout(project.parent / "report")


def borders_of(project):
    return {frozenset((it.first, it.second)) for it in project.geography.borders}


def sides_of(layout):
    rects = layout["panels"][0]["rects"]
    owners = {it["id"]: it.get("region", it["id"]) for it in rects if it["kind"] != "filler"}
    contacts = oracle.contacts({it["id"]: it["box"] for it in rects if it["id"] in owners})
    return {(owners[a], owners[b], axis) for a, b, axis in contacts}


def owners_touching(pieces, sea):
    pairs = oracle.touching(dict(enumerate(pieces[:, :4].tolist())))
    owners = {frozenset(pieces[list(pair), 4].tolist()) for pair in pairs}
    return {pair for pair in owners if len(pair) == 2 and sea not in pair}


@pytest.mark.parametrize("seed", range(4))
def test_every_border_is_kept_with_zeros_and_a_million_to_one(seed, tmp_path):
    shapes = random_map(seed)
    datasets = {"mild": mild(shapes, seed), "wild": wild(shapes, seed)}
    layout = built(write_map(tmp_path, shapes, datasets))
    assert_keeps(layout, neighbours(shapes))
    for drawn in map(unions, layout["panels"]):
        assert shapely.Polygon(drawn["ring"].interiors[0]).equals(drawn["city"])
        land = shapely.union_all(list(drawn.values()))
        assert land.geom_type == "Polygon" and not land.interiors


def test_new_numbers_on_a_lock_keep_every_border_without_numba(tmp_path):
    shapes = random_map(0)
    built(write_map(tmp_path, shapes, {"mild": mild(shapes)}))
    write_map(tmp_path, shapes, {f"wild{seed}": wild(shapes, seed) for seed in range(4)})
    code = (
        "import sys, rectreport; rectreport.build('project.yaml', lock='require');"
        "sys.exit('numba' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert_keeps(oracle.read_layout(tmp_path / "report"), neighbours(shapes))


def test_the_seed_alone_decides_the_layout(tmp_path, monkeypatch):
    project = write_map(tmp_path, shapes := random_map(1), {"mild": mild(shapes)})
    first = built(project, lock="ignore")
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    assert built(project, lock="ignore") == first


def test_a_border_too_short_for_the_raster_is_kept():
    """A long thin region between two others that must not touch."""
    edges = {"west": (0, 500), "thin": (500, 512), "east": (512, 1000)}
    shapes = {id: shapely.box(left, 0, right, 800) for id, (left, right) in edges.items()}
    features = [
        {"type": "Feature", "id": id, "properties": {}, "geometry": it.__geo_interface__}
        for id, it in shapes.items()
    ]
    values = {"a": {"west": 1000, "thin": 1, "east": 1000}}
    geography = {"type": "FeatureCollection", "features": features}
    report = rectreport.realise(rectreport.make_project(geography, values, layout=NOTCHED))
    assert_keeps(json.loads(layout_json(report)), neighbours(shapes))


@pytest.mark.parametrize("change", ["comes", "goes"])
@pytest.mark.parametrize("seed", range(2))
def test_a_region_that_comes_or_goes_changes_only_its_neighbourhood(change, seed, tmp_path):
    whole = random_map(seed, 36)
    corner = min(whole, key=lambda id: whole[id].distance(shapely.Point(0, 0)))
    less = {id: it for id, it in whole.items() if id != corner}
    sides, values = [], mild(whole)
    for shapes in (less, whole) if change == "comes" else (whole, less):
        layout = built(write_map(tmp_path, shapes, {"a": {id: values[id] for id in shapes}}))
        assert_keeps(layout, neighbours(shapes))
        sides.append(sides_of(layout))
    steps = nx.shortest_path_length(nx.Graph(map(tuple, neighbours(whole))), corner)
    assert all(min(steps[a], steps[b]) <= 2 for a, b, _ in sides[0] ^ sides[1])


def changed(folder, shapes, **keys):
    """After a lock of the whole map: the new layout, and the share of its contacts that stayed."""
    values = mild(whole := random_map(1, 36))
    before = sides_of(built(write_map(folder, whole, {"a": values})))
    layout = built(write_map(folder, shapes, {"a": {id: values[id] for id in shapes}}, **keys))
    return layout, len(before & sides_of(layout)) / len(before)


def test_an_enclave_that_goes_leaves_no_hole(tmp_path):
    shapes = {id: it for id, it in random_map(1, 36).items() if id != "city"}
    layout, kept = changed(tmp_path, shapes)
    assert_keeps(layout, neighbours(shapes))
    assert kept > 0.8 and not unions(layout["panels"][0])["ring"].interiors


def test_a_new_inset_leaves_the_rest_where_it_was(tmp_path):
    shapes = random_map(1, 36)
    corner = min(shapes, key=lambda id: shapes[id].distance(shapely.Point(0, 0)))
    layout, kept = changed(tmp_path, shapes, layout={"insets": {corner: "top-right"}})
    assert_keeps(layout, {pair for pair in neighbours(shapes) if corner not in pair})
    assert kept > 0.7


def test_a_border_that_is_removed_inland_becomes_water(tmp_path):
    shapes, coast = random_map(1, 36), shapely.box(0, 0, 1500, 1000).exterior
    pair = max(
        sorted(map(sorted, neighbours(shapes))),
        key=lambda it: min(shapes[id].distance(coast) for id in it) * ("city" not in it),
    )
    keys = {"map": {"file": "map.geojson", "borders": {"remove": [pair]}}}
    layout = built(write_map(tmp_path, shapes, {"a": mild(shapes)}, **keys))
    assert_keeps(layout, neighbours(shapes) - {frozenset(pair)})


@pytest.mark.parametrize(
    ("keep", "far"), [([], ["s2", "west"]), ([["land", "west"]], ["s2"])], ids=["any", "kept"]
)
def test_a_far_exclaves_border_is_not_insisted_on_unless_it_is_to_be_kept(keep, far, tmp_path):
    """The exclave lies behind two rows of other regions, so no one shore leads to it."""
    shapes = {f"s{k}": shapely.box(100 * k, 0, 100 * k + 100, 100) for k in range(2, 5)}
    shapes["land"] = shapely.box(500, 0, 1200, 700) | shapely.box(150, 0, 200, 50)
    shapes["west"] = shapely.box(0, 0, 200, 300) - shapes["land"]
    shapes |= {f"t{x}": shapely.box(x, 100, x + 150, 300) for x in (200, 350)}
    values = {"a": {id: it.area for id, it in shapes.items()}}
    project = rectreport.load(write_map(tmp_path, shapes, values, layout={"keep": keep}))
    aims = aims_for(project, survey(project), panel_areas(project.panels[0]))
    (first,) = annealer.chains_for(aims, *start.first_pieces(project, aims), 0, 1, Feedback())
    given_up = aims.links[aims.is_border & ~reach.without_detours(project, first).is_border]
    ids = list(project.geography.index)
    assert [{ids[k] for k in it} for it in given_up] == [{"land", id} for id in far]


@pytest.mark.parametrize(("gap", "touches"), [(0, {"ad", "bc"}), (1, {"bc"})])
def test_where_four_regions_all_but_meet_only_the_nearer_two_may_touch(gap, touches, tmp_path):
    shapes = {
        "a": shapely.box(0, 0, 500, 500),
        "b": shapely.box(500, 0, 1000, 500 + gap),
        "c": shapely.box(0, 500, 500, 1000),
        "d": shapely.box(500, 500 + gap, 1000, 1000),
    }
    geography = rectreport.load(write_map(tmp_path, shapes, {"v": mild(shapes)})).geography
    assert len(geography.touches) == 2
    assert set(map("".join, reach.without_near_misses(geography).touches)) == touches


def test_four_regions_round_a_pond_may_part_with_one_contact(tmp_path):
    """No two opposite ones touch, yet in a one-sided layout two of them must."""
    pond = shapely.Point(500, 500).buffer(12, quad_segs=1)
    corners = {f"r{x}_{y}": (x, y, x + 500, y + 500) for x in (0, 500) for y in (0, 500)}
    shapes = {id: shapely.box(*it) - pond for id, it in corners.items()}
    project = rectreport.load(write_map(tmp_path, shapes, {"a": mild(shapes)}))
    aims = aims_for(project, survey(project), panel_areas(project.panels[0]))
    assert not project.geography.touches
    pieces = np.array([(*np.multiply(it, 1000), k) for k, it in enumerate(corners.values())])
    (chain,) = annealer.chains_for(aims, pieces, np.zeros(2, dtype=int), 0, 1, Feedback())
    assert chain.kinks
    chain.open_crossings()
    annealer.polish(chain, 0, lambda: None)
    assert not (chain.kinks or chain.lost) and len(chain.aims.links) == len(aims.links) + 1


def round_a_pond():
    """No two opposite ones of the middle four touch, yet in a one-sided layout two of them must."""
    pond, middle = shapely.Point(500, 500).buffer(12, quad_segs=1), shapely.box(300, 300, 700, 700)
    corners = {"a": (300, 300), "b": (500, 300), "c": (500, 500), "d": (300, 500)}
    sides = {"n": (0, 0, 600, 400), "e": (600, 0, 1000, 600)}
    sides |= {"s": (400, 600, 1000, 1000), "w": (0, 400, 400, 1000)}
    return {id: shapely.box(x, y, x + 200, y + 200) - pond for id, (x, y) in corners.items()} | {
        id: shapely.box(*it) - middle for id, it in sides.items()
    }


@pytest.mark.parametrize(("apart", "touching"), [("ac", "bd"), ("bd", "ac")])
def test_four_regions_round_a_pond_part_with_one_contact(apart, touching, tmp_path):
    shapes = round_a_pond()
    layout = built(write_map(tmp_path, shapes, {"v": mild(shapes)}, layout={"apart": [[*apart]]}))
    assert_keeps(layout, neighbours(shapes) | {frozenset(touching)})


def test_such_a_contact_is_no_reason_to_give_up_a_lock(tmp_path, caplog):
    values = mild(shapes := round_a_pond())
    before = sides_of(built(write_map(tmp_path, shapes, {"v": values})))
    [host] = {"a", "b"} & next({a, b} for a, b, _ in before if {a, b} in ({*"ac"}, {*"bd"}))
    city = shapes[host].centroid.buffer(30, cap_style="square")
    shapes |= {host: shapes[host] - city, "city": city}
    with caplog.at_level("INFO", "rectreport"):
        built(write_map(tmp_path, shapes, {"v": values | {"city": 100}}))
    assert "Repairing" in caplog.text and "new layout" not in caplog.text


def test_a_kept_border_of_an_exclave_is_reached_over_the_sea():
    ids = ["RUS", "POL", "LTU", "LVA", "EST", "BLR", "UKR", "FIN", "DEU"]
    project = rectreport.make_project(
        "europe",
        {"a": {id: 10 + k % 5 for k, id in enumerate(ids)}},
        layout=NOTCHED | {"keep": [["RUS", "POL"]]},
    )
    drawn = unions(json.loads(layout_json(rectreport.realise(project)))["panels"][0])
    assert drawn["RUS"].intersection(drawn["POL"]).length > 0


def graph_project(graph, **layout):
    edges = [(str(a), str(b)) for a, b in graph.edges]
    values = {"a": {str(node): 1 + k % 5 for k, node in enumerate(graph)}}
    return rectreport.make_project(nx.Graph(edges), values, layout=NOTCHED | layout)


@pytest.mark.parametrize(
    "graph",
    [nx.complete_graph(4), nx.octahedral_graph(), nx.cycle_graph(5), nx.star_graph(6)],
    ids=["k4", "octahedron", "cycle", "star"],
)
def test_a_planar_graph_gets_every_edge(graph):
    project = graph_project(graph)
    assert_keeps(json.loads(layout_json(rectreport.realise(project))), borders_of(project))


def test_an_edge_that_is_added_to_a_locked_graph_is_drawn(tmp_path):
    project, ids = tmp_path / "project.yaml", [f"n{k}" for k in range(12)]
    for graph in (nx.path_graph(ids), nx.cycle_graph(ids)):
        document = {
            "graph": {"edges": list(map(list, graph.edges))},
            "datasets": [{"id": "a", "values": dict.fromkeys(ids, 1)}],
            "layout": NOTCHED,
        }
        project.write_text(json.dumps(document))
        assert_keeps(built(project), set(map(frozenset, graph.edges)))


def test_a_lost_border_that_is_then_kept_is_won_on_the_lock(tmp_path):
    project, values = tmp_path / "project.yaml", sizes("europe")
    for keep, lost in (([], {"LTU", "POL"}), ([["LTU", "RUS"]], {"POL"})):
        layout = {"shapes": "notched", "keep": keep}
        document = {"map": "europe", "datasets": [{"id": "a", "values": values}], "layout": layout}
        project.write_text(json.dumps(document))
        found = set().union(*rectreport.build(project).fidelity.lost)
        assert found - {"RUS"} <= lost and ("LTU" in found) != bool(keep)


def test_a_graph_with_crossings_is_refused():
    with pytest.raises(NoLayoutError, match="without crossings"):
        rectreport.realise(graph_project(nx.complete_graph(5)))


@pytest.mark.parametrize("name", ["no-6", "no-40"])
def test_a_graph_with_no_one_sided_dual_gets_every_edge(name, shared, tmp_path):
    path = shared / "graphs" / f"{name}.yaml"
    report = rectreport.build(path, tmp_path, lock="ignore", shapes="notched", effort="quick")
    layout = oracle.read_layout(tmp_path)
    assert_keeps(layout, borders_of(report.project))
    assert not oracle.boxes_of(layout["panels"][0], "filler")


@pytest.mark.parametrize("seed", range(12))
def test_stacking_gives_any_planar_graph_a_one_sided_tiling(seed):
    random = np.random.default_rng(seed)
    graph = nx.empty_graph(count := int(random.integers(2, 14)))
    for first, second in random.integers(count, size=(3 * count, 2)).tolist():
        if first != second and nx.is_planar(nx.Graph([*graph.edges, (first, second)])):
            graph.add_edge(first, second)
    stacked = stacking.stacked_graph(graph, count)
    for pieces in (stacked, stacking.restacked(stacked, count)) if count < 4 else (stacked,):
        boxes = dict(enumerate(pieces[:, :4].tolist()))
        oracle.assert_tiles(boxes)
        assert oracle.is_one_sided(boxes)
        assert owners_touching(pieces, count) == set(map(frozenset, graph.edges))


@pytest.mark.parametrize("seed", range(3))
def test_the_last_resort_keeps_every_border(seed, tmp_path, monkeypatch):
    def leave_kinks(chain, *_):
        chain.set(kink=0, heat=1, dwelling=0)
        chain.run(100)
        assert chain.kinks

    monkeypatch.setattr(annealer, "polish", leave_kinks)
    shapes = random_map(seed, 9)
    assert_keeps(built(write_map(tmp_path, shapes, {"a": mild(shapes)})), neighbours(shapes))


@pytest.mark.parametrize("seed", range(3))
def test_the_kernels_running_cost_is_that_of_the_tiling_priced_afresh(seed, tmp_path):
    project = rectreport.load(write_map(tmp_path, shapes := random_map(seed), {"a": mild(shapes)}))
    aims = aims_for(project, survey(project), panel_areas(project.panels[0]))
    chain = Chain(aims, *start.first_pieces(project, aims), seed)
    chain.compile(Feedback())
    chain.set(**annealer.SHEDDING | {"heat": 3, "kink": 1, "dwelling": 0.2})
    for _ in range(5):
        chain.run(40)
        running = chain.cost, chain.kinks
        chain.run(0)
        assert (chain.cost, chain.kinks) == pytest.approx(running, rel=1e-6)
    boxes = dict(enumerate(chain.pieces[:, :4].tolist()))
    oracle.assert_tiles(boxes)
    assert chain.kinks and not oracle.is_one_sided(boxes)


@pytest.mark.parametrize(
    ("layout", "reason"),
    [
        ({"guarantee": "fitted"}, "always universal"),
        ({"sea": False}, "needs sea"),
        ({"apart": [["ring", "city"]]}, "keeps every border"),
        ({"place": [{"region": "r1", "north_of": "r2"}]}, "among its true neighbours"),
    ],
)
def test_a_rule_that_cannot_apply_is_refused_with_the_reason(layout, reason, tmp_path):
    project = write_map(tmp_path, shapes := random_map(0), {"a": mild(shapes)}, layout=layout)
    with pytest.raises(InputError, match=rf"project\.yaml: .*{reason}.*shapes: rectangles"):
        rectreport.build(project)


def test_regions_that_cities_squeeze_flat_are_searched_for_with_milder_sizes(shared, monkeypatch):
    def stop(_, chains, *__):
        raise InterruptedError(chains[0])

    monkeypatch.setattr(annealer, "side_by_side", stop)
    table = {"id": "a", "file": shared / "data/packaged/us-counties-labor-2009.csv"}
    project = rectreport.make_project(
        "us-counties", [table | {"value": "labor_force"}], map={"within": "Texas"}, layout=NOTCHED
    )
    with pytest.raises(InterruptedError) as caught:
        rectreport.realise(project)
    (chain,) = caught.value.args
    assert (
        len(chain.lost) < 10 and chain.aims.areas.max() < panel_areas(project.panels[0]).max() / 2
    )


def test_too_many_regions_are_refused_at_once():
    with pytest.raises(InputError, match="at most 1,000 regions, not 1,001"):
        rectreport.realise(graph_project(nx.path_graph(1001)))
