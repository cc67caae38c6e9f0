import pytest

import rectreport
from rectreport.cli import main
from tests import oracle
from tests.samples import BRICKS, write_bricks


def panels(folder):
    layout = oracle.read_layout(folder / "report")
    oracle.assert_sound(layout)
    return layout["panels"]


def share_of_the_frame(panel, id):
    box, boxes = oracle.boxes_of(panel)[id], oracle.boxes_of(panel).values()
    return [(box[k] + box[k + 2]) / 2 / max(it[k + 2] for it in boxes) for k in (0, 1)]


@pytest.mark.parametrize("guarantee", ["universal", "fitted"])
def test_rules_hold_in_a_fresh_search_and_under_new_numbers(tmp_path, guarantee):
    place = [{"region": "a0", "east_of": "a1"}, {"region": "z9", "at": [0.1, 0.9]}]
    squares = {**BRICKS, "z9": (5, 0)}
    rules = {"squares": squares, "guarantee": guarantee, "apart": [["b2", "b3"]], "place": place}
    for datasets in (None, {"new": {id: 3 + 5 * k % 3 for k, id in enumerate(squares)}}):
        project = write_bricks(tmp_path, datasets=datasets, **rules)
        rectreport.build(project, lock="require" if datasets else "use")
        for panel in panels(tmp_path):
            boxes = oracle.boxes_of(panel, "region")
            assert oracle.centres(boxes)["a0"].real > oracle.centres(boxes)["a1"].real
            assert frozenset(("b2", "b3")) not in oracle.touching(boxes)
            assert share_of_the_frame(panel, "z9") == pytest.approx([0.1, 0.9], abs=0.12)
    rectreport.build(write_bricks(tmp_path, **rules | {"place": place[:1]}))
    assert share_of_the_frame(panels(tmp_path)[0], "z9")[0] > 0.5


def test_a_rule_repairs_a_ready_layout_nearby():
    seats = {"seats": {id: 3 + k % 5 for k, id in enumerate(us_states())}}
    plain = rectreport.realise(rectreport.make_project("us-states", seats)).boxes("seats")
    kind = "west_of" if plain["50"][0] > plain["33"][0] else "east_of"
    layout = {"place": [{"region": "Vermont", kind: "New Hampshire"}]}
    steered = rectreport.realise(rectreport.make_project("us-states", seats, layout=layout))
    assert steered.boxes("seats") != plain
    oracle.assert_stayed_put(plain, steered.boxes("seats"))


def us_states():
    return rectreport.make_project("us-states", {"any": {"CA": 1}}).geography.index


CIRCLE = [{"region": a, "north_of": b} for a, b in (("a0", "a1"), ("a1", "a2"))]


@pytest.mark.parametrize(
    ("rules", "status", "words"),
    [
        (
            {"keep": [["a0", "a1"]], "apart": [["a1", "a0"]]},
            3,
            ["`keep a0–a1`", "`apart a0–a1`"],
        ),
        (
            {"place": [*CIRCLE, {"region": "a0", "south_of": "a2"}]},
            3,
            ["a0 north_of a1", "a1 north_of a2", "a0 south_of a2"],
        ),
        (
            {"place": [{"region": "a0", "at": [0, 0]}, {"region": "a0", "at": [1, 1]}]},
            3,
            ["at [0, 0]", "at [1, 1]"],
        ),
        (
            {"squares": {"a0": (0, 0), "a1": (1, 0)}, "sea": False, "apart": [["a0", "a1"]]},
            3,
            ["`apart a0–a1`", "None was found"],
        ),
        ({"place": [{"region": "a0"}]}, 2, ["layout.place", "north_of"]),
        ({"place": [{"region": "a0", "at": [5, 10]}]}, 2, ["layout.place.at", "from 0 to 1"]),
        ({"place": [{"region": "a0", "west_of": "a0"}]}, 2, ["other than a0"]),
        ({"apart": [["a0", "a9"]]}, 2, ["layout.apart", "no region 'a9'"]),
    ],
)
def test_rules_that_cannot_be_followed_are_named(tmp_path, capsys, rules, status, words):
    assert main(["build", str(write_bricks(tmp_path, **rules))]) == status
    message = capsys.readouterr().err
    assert all(word in message for word in words), message
    assert not list(tmp_path.glob("*.lock.json"))
