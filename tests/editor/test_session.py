import json
import re

import pytest

import rectreport
from rectreport.cli import main
from rectreport.editor.changes import Refusal
from rectreport.editor.session import Order
from tests import oracle
from tests.editor.driving import Driver, built, east_of_all, middle, stored
from tests.samples import BRICKS, contents, write_bricks

NEW_NUMBERS = {"new": {id: 3 + 5 * k % 4 for k, id in enumerate(BRICKS)}}


def easternmost(boxes):
    return max(boxes, key=lambda id: middle(boxes[id]).real)


@pytest.fixture
def moved(bricks):
    """A session in which a0 has gone from the far west to the far east."""
    session = Driver(bricks)
    session.drag("a0", east_of_all(session.boxes(), "a0"))
    return session


def test_only_save_writes_and_a_build_then_draws_what_was_shown(bricks, moved, locked_bricks):
    old = (locked_bricks / "project.lock.json").read_bytes()
    before = contents(bricks.parent)
    assert before["project.lock.json"] == old and not moved.is_saved
    moved.do("save")
    first = moved.lock.read_bytes()
    moved.do("part", "b1", "b2")
    moved.do("save")
    after = contents(bricks.parent)
    assert after.pop("project.lock.previous-1.json") == old
    assert after.pop("project.lock.previous-2.json") == first
    assert [name for name in after if after[name] != before.get(name)] == ["project.lock.json"]
    for panel, boxes in enumerate(built(bricks)):
        assert oracle.drift(moved.boxes(panel), boxes) == (1, pytest.approx([0] * 12, abs=1e-6))
        assert easternmost(boxes) == "a0"


def test_a_drag_that_cannot_be_followed_says_so_and_decides_nothing(tmp_path):
    session = Driver(write_bricks(tmp_path, squares={"west": (0, 0), "east": (1, 0)}, sea=False))
    box, now = session.boxes()["west"], session.now
    message = session.drag("west", middle(box) - (box[2] - box[0]) / 4)
    assert message.startswith("Nothing changed: west cannot go that way.")
    assert session.now is now and not now.edits


def test_a_drop_gives_what_was_foreseen_and_says_what_it_costs(bricks):
    session = Driver(bricks)
    first, revision = session.boxes(), session.revision
    by = east_of_all(first, "a0") - middle(first["a0"])
    step, forecast = session.foresee(Order("foresee", revision, (0,), by=(by.real, by.imag)))
    assert (session.boxes(), session.revision) == (first, revision) and session.is_saved
    outcome = session.do("move", "a0", by=(by.real, by.imag))
    assert session.boxes() == session.boxes(step=step) != first
    true = oracle.touching({id: [x, y, x + 1, y + 1] for id, (x, y) in BRICKS.items()})
    lost = true & oracle.touching(first) - oracle.touching(session.boxes())
    assert frozenset(("a0", "a1")) in lost
    for message in (forecast, outcome):
        assert re.search(rf"\b{len(lost)} borders? lost: .*a0–a1", message), message


def test_undo_and_redo_restore_each_picture_and_whether_it_is_saved(bricks):
    session = Driver(bricks)
    first = session.boxes()
    session.drag("a0", east_of_all(first, "a0"))
    second = session.boxes()
    assert session.do("undo") == "Undone: move a0."
    assert session.boxes() == first and session.is_saved
    assert "nothing to undo" in session.do("undo")
    session.do("redo")
    assert session.boxes() == second != first and not session.is_saved
    session.do("undo")
    session.do("part", "b1", "b2")
    assert "nothing to redo" in session.do("redo")


def test_decisions_outlast_new_numbers_and_a_repair_until_relayout(bricks, moved, capsys):
    moved.do("part", "b1", "b2")
    moved.do("touch", "a2", "c2")
    moved.do("save")
    fewer = {id: square for id, square in BRICKS.items() if id != "c0"}
    for change, lock in (({"datasets": NEW_NUMBERS}, "require"), ({"squares": fewer}, "use")):
        for boxes in built(write_bricks(bricks.parent, **change), lock):
            assert easternmost(boxes) == "a0"
            assert frozenset(("b1", "b2")) not in oracle.touching(boxes)
            assert frozenset(("a2", "c2")) in oracle.touching(boxes)
    assert main(["build", str(bricks), "--relayout"]) == 0
    assert "will discard 3 decisions" in capsys.readouterr().err
    assert easternmost(built(bricks)[0]) != "a0"


def test_a_decision_can_be_reversed_forgotten_or_dragged_apart(bricks, moved):
    assert easternmost(moved.boxes()) == "a0"
    moved.do("send_back", "a0")
    assert middle(moved.boxes()["a0"]).real < middle(moved.boxes()["a1"]).real
    moved.do("part", "b1", "b2")
    moved.do("touch", "b1", "b2")
    assert moved.now.settled.memory.edits.apart == ()
    assert "ends your `keep b1–b2`" in moved.drag("b1", east_of_all(moved.boxes(), "b1"))
    picture = moved.boxes()
    moved.do("forget", choice=0)
    assert not moved.now.settled.memory.edits and moved.boxes() == picture


def test_other_arrangements_all_differ_and_the_chosen_one_is_saved(bricks):
    session, area = Driver(bricks), ("a0", "a1", "b0", "b1")
    session.do("others", *area)
    pictures = [session.boxes(step=step) for step in (session.now, *session.offers)]
    assert len({frozenset(oracle.contacts(it)) for it in pictures}) == len(pictures) > 2
    assert session.is_saved
    session.do("choose", choice=1)
    session.do("save")
    assert oracle.contacts(built(bricks)[0]) == oracle.contacts(pictures[2])
    assert json.loads(session.lock.read_bytes())["edits"]["arranged"] == [list(area)]


@pytest.mark.parametrize(
    ("rules", "order", "words"),
    [
        ({"keep": [["a0", "a1"]]}, ("part", "a0", "a1"), "`keep a0–a1`"),
        ({"apart": [["a0", "c3"]]}, ("touch", "a0", "c3"), "`apart a0–c3`"),
        ({"place": [{"region": "a0", "at": [0, 0]}]}, ("move", "a0"), "place a0 at"),
        ({}, ("touch", "a0"), "two regions"),
        ({}, ("others",), "Select a region"),
        ({}, ("choose",), "no such arrangement"),
    ],
)
def test_what_cannot_be_done_is_refused_and_changes_nothing(bricks, rules, order, words):
    session = Driver(write_bricks(bricks.parent, **rules))
    now = session.now
    with pytest.raises(Refusal, match=words):
        session.do(*order)
    assert session.now is now


def test_a_drag_never_breaks_the_projects_rule(bricks):
    session = Driver(write_bricks(bricks.parent, place=[{"region": "a0", "west_of": "a1"}]))
    try:
        session.drag("a0", east_of_all(session.boxes(), "a0"))
    except Refusal as refusal:
        assert "a0 west_of a1" in str(refusal)
    session.do("save")
    assert all(middle(it["a0"]).real < middle(it["a1"]).real for it in built(bricks))


def test_a_rule_that_the_lock_breaks_can_be_mended(bricks, capsys):
    lock = bricks.with_suffix(".lock.json")
    document, rule = json.loads(lock.read_bytes()), {"region": "a0", "east_of": "a3"}
    document["fingerprint"]["layout"]["place"] = [rule]  # as if new numbers had broken it
    lock.write_text(json.dumps(document))
    assert main(["build", str(write_bricks(bricks.parent, place=[rule]))]) == 3
    assert "rectreport edit" in capsys.readouterr().err
    session = Driver(bricks)
    assert session.now.failing
    session.do("mend")
    session.do("save")
    assert all(middle(it["a0"]).real > middle(it["a3"]).real for it in built(bricks))


def test_an_order_from_a_page_that_is_out_of_date_is_refused(bricks):
    session = Driver(bricks)
    old = session.revision
    session.do("part", "b1", "b2")
    with pytest.raises(Refusal, match="changed meanwhile"):
        session.obey(Order("undo", old))


def test_unsaved_work_outlasts_changes_to_the_files(bricks, moved):
    bricks.write_text("map: [")
    moved.follow_files()
    assert "cannot be used" in moved.message and "project.yaml" in moved.trouble
    write_bricks(bricks.parent, squares=dict(list(BRICKS.items())[:4]))
    moved.follow_files()
    assert "Save first" in moved.trouble
    write_bricks(bricks.parent, datasets=NEW_NUMBERS)
    moved.follow_files()
    assert [panel.id for panel in moved.project.panels] == ["new"] and not moved.trouble
    assert easternmost(moved.boxes()) == "a0" and not moved.is_saved


def test_a_lock_that_changed_meanwhile_is_kept_on_saving(bricks, moved):
    moved.do("save")
    moved.do("undo")
    theirs = moved.lock.read_bytes() + b"\n"
    moved.lock.write_bytes(theirs)
    moved.follow_files()
    moved.do("save")
    assert bricks.with_suffix(".lock.previous-2.json").read_bytes() == theirs


def test_a_save_that_fails_leaves_the_work_unsaved(moved):
    moved.lock.unlink()
    moved.lock.mkdir()
    with pytest.raises(rectreport.InputError, match=r"project\.lock\.json"):
        moved.do("save")
    assert not moved.is_saved


def test_a_lock_of_format_1_can_be_edited(tmp_path):
    project = stored("format-1", tmp_path)
    first, session = built(project), Driver(project)
    assert session.is_saved
    hawaii = session.boxes()["15"]
    session.drag("15", east_of_all(session.boxes(), "15"))
    session.do("save")
    assert easternmost(built(project)[0]) == "15" and session.boxes()["15"] != hawaii
    del first[0]["15"]
    oracle.assert_stayed_put(first[0], built(project)[0])


def test_a_tree_is_not_opened(tmp_path, capsys):
    path = tmp_path / "tree.yaml"
    path.write_text("{tree: {a: [b, c]}, datasets: [{id: v, values: {a: 1, b: 2, c: 3}}]}")
    assert main(["edit", str(path)]) == 2
    assert "cannot be edited" in capsys.readouterr().err
