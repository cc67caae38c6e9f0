"""What init makes of election tables."""

import pytest

from rectreport.errors import InputError
from rectreport.inputs.atlas.regions import builtin_roster

STATES = {"Ohio": "39", "Iowa": "19", "Utah": "49", "Texas": "48"}
HOUSE = [
    ("Ohio", "Republican", 10),
    ("Ohio", "Democrat", 5),
    ("Iowa", "Republican", 4),
    ("Utah", "Democrat", 1),
    ("Utah", "Independent", 2),
    ("Texas", "Republican", 6),
    ("Texas", "Democrat", 3),
]
SEATS = {"39": 15, "19": 4, "49": 3, "48": 9}
MEMBERS = [(state, party) for state, party, count in HOUSE for _ in range(count)]


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def drawn(found):
    return [
        {id: it for id, it in panel.items() if it is not None} for panel in found.panels.values()
    ]


def is_counted(found):
    return (found.keys.get("tiles"), found.keys.get("tally")) == ("1", "true")


@pytest.mark.parametrize("header", ["state,party,seats", "state,bloc,Sitze", "state,party,n"])
def test_a_long_table_of_seats(init, header):
    found = init(table(header, HOUSE))
    assert drawn(found) == [SEATS] and is_counted(found)
    assert found.keys["datasets"][0]["parts_by"] == header.split(",")[1]
    assert list(found.keys["colour"]["colours"]) == ["Democrat", "Independent", "Republican"]


def test_a_long_table_of_votes_gets_no_tiles_and_adds_up_candidates(init):
    rows = [
        (year, state, f"{party} no. {k}", party, 1000 * count + k, 99_000)
        for year in (2016, 2020)
        for state, party, count in HOUSE
        for k in (1, 2)
    ]
    found = init(table("year,state,candidate,party,candidatevotes,totalvotes", rows))
    assert found.steps == ["2016", "2020"] and drawn(found)[1]["19"] == 8003
    assert "tiles" not in found.keys and found.keys["colour"]["by"] == "winner"
    assert "tally" in found.keys


def test_seats_come_before_votes_and_a_total_is_no_party(init):
    rows = [(*row, 7001 * row[2]) for row in HOUSE]
    rows += [(state, "Total", SEATS[id], 7001 * SEATS[id]) for state, id in STATES.items()]
    found = init(table("state,party,seats,votes", rows))
    assert drawn(found) == [SEATS] and "Not drawn: votes" in found.said
    assert "Total" not in found.keys["colour"]["colours"]


def test_small_parties_are_drawn_together(init):
    rows = [(state, f"P{k}", 100 * k + 7) for state in STATES for k in range(1, 15)]
    found = init(table("state,party,votes", rows))
    assert found.keys["datasets"][0]["parts"] == [f"P{k}" for k in range(14, 5, -1)]
    assert drawn(found)[0]["39"] == sum(100 * k + 7 for k in range(1, 15))


def test_a_list_of_members_is_counted_whatever_else_it_says_of_them(init):
    rows = [
        (f"M{k}", *it, 40 + k % 9, 2019 + k % 2 * 4, "FM"[k % 2]) for k, it in enumerate(MEMBERS)
    ]
    found = init(table("name,state,party,age,since,gender", rows))
    assert drawn(found) == [SEATS] and is_counted(found)


def test_of_candidates_only_the_elected_are_counted(init):
    rows = [(f"M{k}", *it, 5000 + 37 * k, "yes") for k, it in enumerate(MEMBERS)]
    rows += [(f"L{state}", state, "Democrat", 90, "no") for state in STATES]
    assert drawn(init(table("candidate,state,party,votes,elected", rows))) == [SEATS]


def test_candidates_with_only_shares_are_not_taken_for_members(init):
    rows = [(f"C{k}", state, party, 9.5 + count) for k, (state, party, count) in enumerate(HOUSE)]
    assert "tally" not in init(table("candidate,state,party,share", rows)).keys


def test_two_chambers_are_asked_about(init):
    rows = [(*it, "House") for it in MEMBERS] + [(it, "Democrat", "Senate") for it in STATES]
    with pytest.raises(InputError, match="--where chamber=House"):
        init(table("state,party,chamber", rows))
    found = init(table("state,party,chamber", rows), where={"chamber": ("House",)})
    assert drawn(found) == [SEATS]


def test_two_rounds_are_not_added_up(init):
    rows = [(*row[:2], kind, 1000 * row[2]) for row in HOUSE for kind in ("primary", "general")]
    with pytest.raises(InputError, match="add them with --where stage=primary --sum"):
        init(table("state,party,stage,votes", rows))


def test_a_margin_and_a_turnout_do_not_size_a_winners_seat(init):
    rows = [(it, "RD"[k % 2], 60.5 + k, 911 * k + 3) for k, it in enumerate(STATES)]
    found = init(table("state,first17,turnout17,majority", rows))
    assert set(drawn(found)[0].values()) == {1} and is_counted(found)
    assert found.keys["colour"]["column"] == "first17"


def test_winners_take_all_of_a_regions_seats(init):
    rows = [
        (year, it, SEATS[id], "RD"[year % 8 // 4])
        for year in (2016, 2020)
        for it, id in STATES.items()
    ]
    found = init(table("year,state,electoral_votes,winner", rows))
    assert drawn(found) == [SEATS, SEATS] and is_counted(found)
    assert found.keys["colour"]["time"] == "year"


def test_a_column_of_winners_for_each_election(init):
    found = init(table("state,winner 2020,winner 2016", [(it, "D", "R") for it in STATES]))
    assert found.steps == ["2016", "2020"]
    assert found.keys["colour"]["columns"] == ["winner 2016", "winner 2020"]


def test_seats_that_the_map_lacks_count_towards_the_majority(init):
    names = "Burgenland,Carinthia,Lower Austria,Upper Austria,Salzburg,Styria,Tyrol,Vorarlberg"
    rows = [(it, "XY"[k % 2]) for k, it in enumerate([*names.split(","), "Vienna", "Abroad"])]
    assert init(table("state,party", rows), map="austria").keys["tally"] == {"majority": "6"}


def test_a_region_with_no_seats_is_left_off_and_not_called_missing(init):
    names = [it.name for it in builtin_roster("germany").drawn.values() if it.name != "Bremen"]
    rows = [(name, party, len(party) + len(name)) for name in names for party in ("SPD", "Linke")]
    found = init(table("state,party,seats", rows))
    assert (found.regions, found.keys["map"]["exclude"]) == (15, ["Bremen"])
