"""Moving tiles in a session, judged from their cells and from the next build."""

import json
import random
import re
from collections import Counter

import pytest

import rectreport
from rectreport import search
from rectreport.editor.changes import Refusal, decisions_of
from rectreport.editor.page_data import project_json, state_json
from rectreport.editor.session import Order
from tests import oracle
from tests.editor.driving import Driver, built_tiles, drawn_by_hand, stored, tiled_bricks
from tests.samples import BRICKS
from tests.tiles import checking

TRUE = oracle.touching({id: [x, y, x + 1, y + 1] for id, (x, y) in BRICKS.items()})
SEATS = {id: 3 + k % 4 for k, id in enumerate(BRICKS)}
SERIES = {"before": SEATS, "same": SEATS, "after": SEATS | {"a1": 5, "b2": 4, "c3": 7}}
FAR = (-12, 0)


def as_panel(owners):
    rects = (
        {"id": id, "kind": "region", "tiles": [at for at in owners if owners[at] == id]}
        for id in set(owners.values())
    )
    return {"rects": list(rects)}


def assert_saved_and_built(session, project):
    session.do("save")
    lock, shown = session.lock.read_bytes(), session.owners()
    assert list(map(checking.owners_of, built_tiles(project))) == shown
    assert session.lock.read_bytes() == lock
    assert tuple(json.loads(lock)["edits"].get("tiled", ())) == session.now.edits.tiled


def said(message, outcome):
    found = re.search(rf"(\d+) borders? {outcome}:", message)
    return int(found[1]) if found else 0


@pytest.mark.parametrize(
    ("grid", "seats"),
    [("squares", SERIES), ("hexagons", SERIES), ("hexagons", {"one": dict.fromkeys(BRICKS, 1)})],
    ids=["squares", "hexagons", "one-each"],
)
def test_random_moves_keep_counts_and_wholeness_and_say_what_they_cost(bricks, grid, seats):
    session, rng = Driver(tiled_bricks(bricks, grid, datasets=seats)), random.Random(grid)
    is_hexagon, outcomes = grid == "hexagons", Counter()

    def kept(owners):
        return TRUE & checking.meetings(as_panel(owners), is_hexagon=is_hexagon)

    def is_whole(owners):
        rects = as_panel(owners)["rects"]
        return all(checking.piece_count(it["tiles"], is_hexagon) == 1 for it in rects)

    for _ in range(100 if seats is SERIES else 30):
        panel, before = rng.randrange(len(seats)), session.owners()
        old, whole = before[panel], rng.random() < 0.2
        start = rng.choice(sorted(old))
        end = (start[0] + rng.randint(-2, 2), start[1] + rng.randint(-2, 2))
        swapped = {{start: end, end: start}.get(cell, cell): id for cell, id in old.items()}
        try:
            message = session.do("move", old[start], start=start, end=end, whole=whole, panel=panel)
        except Refusal as refusal:
            assert "in pieces" in str(refusal) and session.owners() == before
            assert whole or not is_whole(swapped)
            outcomes["refused"] += 1
            continue
        after = session.owners()
        new = after[panel]
        if not whole and is_whole(swapped):
            assert new == swapped
        assert new[end] == old[start]
        assert said(message, "lost") == len(kept(old) - kept(new))
        assert said(message, "regained") == len(kept(new) - kept(old))
        holes = [sum(checking.hole_sizes(it, is_hexagon)) for it in (old, new)]
        assert holes[1] <= holes[0] or "leaves a hole." in message
        assert holes[1] or "leaves a hole." not in message
        concerned = {id for _, id in old.items() ^ new.items()}
        for was, now, values in zip(
            before, after, (seats[it.id] for it in session.project.panels), strict=True
        ):
            assert Counter(now.values()) == values and is_whole(now)
            assert {id for _, id in was.items() ^ now.items()} <= concerned
            assert was != old or now == new
        outcomes["swapped" if "swapping" in message else "moved"] += new != old
    assert min(outcomes["swapped"], outcomes["moved"]) >= 2
    assert bool(outcomes["refused"]) == (seats is SERIES)
    assert_saved_and_built(session, bricks)


def test_a_drop_gives_what_was_foreseen_and_is_one_decision(bricks):
    session = Driver(tiled_bricks(bricks, datasets=SERIES))
    first, (x, y) = session.owners(), session.cells("a0")[0]
    hop = {"start": (x, y), "end": (x - 12, y), "whole": True}
    step, forecast = session.foresee(Order("foresee", session.revision, (0,), **hop))
    assert session.owners() == first and session.is_saved
    assert re.match(r"This moves a0\. .*lost: a0–a1", forecast)
    session.do("move", "a0", **hop)
    assert session.owners() == session.owners(step)
    for was, now in zip(first, session.owners(), strict=True):
        assert now == {(x - 12 * (id == "a0"), y): id for (x, y), id in was.items()}
    session.carry("c3", by=(12, 0))
    [decision] = decisions_of(session.project, session.now.edits)
    assert decision.text == "a0 and c3 were laid by hand"
    shown = session.owners()
    session.do("forget", choice=0)
    assert not session.now.edits and session.owners() == shown
    assert_saved_and_built(session, bricks)


def test_an_island_follows_a_tile_that_is_pulled_from_its_region(bricks):
    session = Driver(tiled_bricks(bricks))
    x, y = session.cells("a1")[0]
    with pytest.raises(Refusal, match=r"leave a1 in pieces.*select it first"):
        session.do("move", "a1", start=(x, y), end=(x, y + 20))
    session.carry("a0", "a1", by=FAR)
    (x, y), before = session.cells("a1")[0], session.owners()[0]
    assert "Moved a0 and a1" in session.do("move", "a1", start=(x, y), end=(x, y + 20))
    moved = {(x, y + 20 * (id in ("a0", "a1"))): id for (x, y), id in before.items()}
    assert session.owners()[0] == moved


@pytest.mark.parametrize("layout", ["odd-r", "even-q"])
def test_a_map_from_a_file_is_edited_in_the_lock_and_holes_and_groups_are_told(tmp_path, layout):
    project = drawn_by_hand(tmp_path, "abcde", "fghij", "klmno", layout=layout, groups="side")
    session = Driver(project)
    [home], [last] = session.cells("g"), session.cells("o")
    away = (last[0] + 5, last[1])
    message = session.do("move", "g", start=home, end=away)
    assert "6 borders lost" in message and "leaves a hole. That splits West." in message
    message = session.do("move", "g", start=away, end=home)
    assert "6 borders regained" in message and "fills a hole. That joins up West." in message
    assert "g, swapping with o" in session.do("move", "g", start=home, end=last)
    assert_saved_and_built(session, project)


def test_tidying_lays_only_a_region_and_its_neighbours_again(tmp_path):
    project = stored("tiles", tmp_path)  # which has parts, and a lock from an earlier release
    session = Driver(project)
    first = session.owners()
    near = {id for it in checking.meetings(as_panel(first[0])) if "DE-SH" in it for id in it}
    assert "Tidied Schleswig-Holstein." in session.do("tidy", "DE-SH")
    for was, now in zip(first, session.owners(), strict=True):
        assert {id for _, id in was.items() ^ now.items()} <= near
    assert session.owners()[0] != first[0] and session.now.edits.tiled == ("DE-SH",)
    session.do("save")
    picture, parts = state_json(session)["picture"]["tiles"], session.project.panels[0].parts
    for panel, table in zip(built_tiles(project, "require"), picture["panels"], strict=True):
        checking.assert_sound(panel)
        shown = [[x, y, parts[part].column] for x, y, _, part in picture["tables"][table]]
        assert shown == [tile for it in checking.regions_of(panel) for tile in it["tiles"]]


def test_what_cannot_be_done_to_tiles_is_refused(bricks):
    session = Driver(tiled_bricks(bricks))
    now = session.now
    for order, more, words in [
        *(
            ((it, "a0", "a1"), {}, "for rectangles")
            for it in ("touch", "part", "others", "send_back")
        ),
        (("tidy",), {}, "Select a region"),
        (("tidy", "a0"), {"panel": 2}, "no such panel"),
        (("move", "a0"), {"start": (99, 99)}, "no tile there"),
        (("move", "a0"), {"end": (10**30, 0), "whole": True}, "too far out"),
        (("move", "a0"), {"start": (-2000, 0), "end": (2000, 0), "whole": True}, "too far out"),
        (("mend",), {}, "No way was found"),
    ]:
        with pytest.raises(Refusal, match=words):
            session.do(*order, **more)
        assert session.now is now


def test_rectangles_cannot_be_tidied_and_only_they_need_the_search(bricks, monkeypatch):
    warmed = []
    monkeypatch.setattr(search, "warm_up", lambda project, *_: warmed.append(project.tiles))
    (session := Driver(bricks)).warm_up()
    with pytest.raises(Refusal, match="Only tiles"):
        session.do("tidy", "a0")
    Driver(tiled_bricks(bricks)).warm_up()
    assert warmed == [None]


def test_a_move_keeps_the_projects_rules_and_ends_a_decision_that_it_undoes(bricks):
    session = Driver(tiled_bricks(bricks, keep=[["a0", "a1"]]))
    session.do("save")
    lock = json.loads(session.lock.read_bytes())
    lock["edits"] |= {"put": ["b0"], "keep": [["c2", "c3"]]}
    session.lock.write_text(json.dumps(lock))
    session = Driver(bricks)
    with pytest.raises(Refusal, match="break `keep a0–a1`"):
        session.carry("a0", by=FAR)
    assert "ends your `keep c2–c3`" in session.carry("c3", by=(12, 0))
    listed = [it["text"] for it in state_json(session)["decisions"]]
    assert listed == ["b0 stays put", "c3 was laid by hand"]


def test_a_rule_that_the_tiles_break_can_be_mended(tmp_path):
    session = Driver(project := drawn_by_hand(tmp_path, "abc", "def", "ghi"))
    session.do("move", "a", start=session.cells("a")[0], end=session.cells("f")[0])
    session.do("move", "b", start=session.cells("b")[0], end=session.cells("d")[0])
    session.do("save")
    project.write_text(project.read_text() + "layout: {keep: [[a, b]]}\n")
    session.follow_files()
    assert state_json(session)["failing"] == ["keep a–b"]
    session.do("mend")
    session.do("save")
    assert frozenset("ab") in checking.meetings(built_tiles(project)[0], is_hexagon=True)


@pytest.mark.parametrize("is_saved", [True, False])
def test_undo_outlasts_a_build_that_adds_tiles_to_the_lock(bricks, is_saved):
    session = Driver(tiled_bricks(bricks))
    first, lock = session.owners(), session.lock.read_bytes()
    session.carry("a0", by=FAR)
    second = session.owners()
    if is_saved:
        session.do("undo")
    revision = session.revision
    assert list(map(checking.owners_of, built_tiles(bricks))) == first
    assert session.lock.read_bytes() != lock
    session.follow_files()
    assert (session.is_saved, session.revision) == (is_saved, revision)
    session.do("redo" if is_saved else "undo")
    assert session.owners() == (second if is_saved else first)
    assert_saved_and_built(session, bricks)


def test_a_lock_with_other_tiles_is_read_again(bricks):
    ours, theirs = Driver(tiled_bricks(bricks)), Driver(bricks)
    theirs.carry("a0", by=FAR)
    theirs.do("save")
    ours.follow_files()
    assert ours.owners() == theirs.owners() and "read again" in ours.message


def test_unsaved_tiles_follow_new_numbers_and_are_not_given_up(bricks):
    session = Driver(tiled_bricks(bricks, datasets={"before": SEATS}))
    session.carry("a0", by=FAR)
    island = session.cells("a0")
    for change, said in (
        ({"grid": "hexagons"}, "Undo that"),
        ({"more": {"tiles": 0.1}}, "Save first"),
    ):
        tiled_bricks(bricks, datasets={"before": SEATS}, **change)
        session.follow_files()
        assert said in session.trouble
    tiled_bricks(bricks, datasets={"before": SERIES["after"]})
    session.follow_files()
    assert Counter(session.owners()[0].values()) == SERIES["after"] and not session.trouble
    assert session.cells("a0") == island and not session.is_saved
    assert_saved_and_built(session, bricks)


@pytest.mark.parametrize(
    ("more", "c3", "has_tiles"),
    [({}, 0, False), ({"missing": "drop"}, None, False), ({"live": 30}, None, True)],
    ids=["zero", "dropped", "awaited"],
)
def test_a_region_with_no_figure_does_not_hinder_the_rest(bricks, more, c3, has_tiles):
    rectreport.build(tiled_bricks(bricks, datasets={"before": SEATS}))
    session = Driver(tiled_bricks(bricks, more=more, datasets={"before": SEATS | {"c3": c3}}))
    assert len(project_json(session)["regions"]) == 12 and bool(session.cells("c3")) == has_tiles
    if not has_tiles:
        for action in ("tidy", "move"):
            with pytest.raises(Refusal, match="no tile of c3"):
                session.do(action, "c3", whole=True, end=(5, 5))
    session.carry("a0", "c3", by=FAR)
    island = session.cells("a0")
    assert state_json(session)["picture"]["lost"]
    assert_saved_and_built(session, bricks)
    [panel] = built_tiles(tiled_bricks(bricks, more=more, datasets={"before": SEATS}), "require")
    checking.assert_sound(panel)
    assert sorted(at for at, id in checking.owners_of(panel).items() if id == "a0") == island


def test_regions_of_one_colour_that_come_to_touch_are_told_apart(tmp_path):
    project = drawn_by_hand(tmp_path, "abcde", "fghij", "klmno")
    session = Driver(project)
    ids = list(session.project.geography.index)
    for id in "acekmo":
        session.do("move", id, start=session.cells(id)[0], end=session.cells("h")[0])
        fills = dict(zip(ids, state_json(session)["picture"]["fills"][0], strict=True))
        pairs = checking.meetings(as_panel(session.owners()[0]), is_hexagon=True)
        assert all(fills[a] != fills[b] for a, b in pairs)
    session.do("save")
    assert state_json(Driver(project))["picture"] == state_json(session)["picture"]
