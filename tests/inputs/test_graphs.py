import pytest

OWN_VALUES = "graph: {file: g.%s}\ndatasets: [{id: d, value: v}]"


def node_link(ids, *links):
    nodes = [{"id": id, "v": 1} for id in ids]
    return {"nodes": nodes, "links": [{"source": a, "target": b} for a, b in links]}


def edges_of(project):
    return [(border.first, border.second) for border in project.geography.borders]


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (node_link([1, 2, 3, 5, 6], (1, 2), (2, 3), (3, 4)), "link 3: there is no node '4'"),
        (node_link([1, 2, 3], (0, 1), (1, 2)), "link 1: there is no node '0'"),
        (node_link("abc", ("a", "b"), ("b", "z")), "link 2: there is no node 'z'"),
        (node_link("abc", (0, 1), (1, -1)), "link 2: there is no node '-1'"),
    ],
)
def test_a_dangling_link_is_named(refusal, graph, words):
    assert words in refusal(OWN_VALUES % "json", g_json=graph)


@pytest.mark.parametrize(
    "links", [((0, 1), (1, 2)), ((10, 20), ("20", 30)), (({"id": 10}, 20), (20, {"id": 30}))]
)
def test_links_by_place_or_by_id(load, links):
    project = load(OWN_VALUES % "json", g_json=node_link([10, 20, 30], *links))
    assert edges_of(project) == [("10", "20"), ("20", "30")]


GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:yworks">
<key id="d0" for="node" attr.name="v" attr.type="double"><default>5</default></key>
<key id="d1" for="edge" attr.name="v" attr.type="double"><default>9</default></key>
<key id="d2" for="node" yfiles.type="nodegraphics"/>
<graph><node id="n0"><data key="d0">1.500</data>
<data key="d2"><y:ShapeNode><y:NodeLabel>Great
hall<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<node id="n1"/><edge source="n0" target="%s"/></graph></graphml>"""


def test_graphml_defaults_and_the_labels_of_yed(load):
    project = load(OWN_VALUES % "graphml", g_graphml=GRAPHML % "n1")
    assert [region.name for region in project.geography.regions] == ["Great hall", "n1"]
    assert (project.panels[0].values, project.warnings) == ((1.5, 5), ())


def test_a_graphml_edge_to_nowhere_is_named(load):
    assert "lead to 'n7'" in load(OWN_VALUES % "graphml", g_graphml=GRAPHML % "n7").warnings[0]
