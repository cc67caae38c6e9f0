"""`equal`, `parts_by` and `aggregate: count`."""

import random
from collections import Counter

import pytest

from rectreport.errors import InputError
from rectreport.inputs import make_project, trace_region

COUNTRIES = ("DEU", "FRA", "BEL")
SEATS = "c,party,v\nDEU,Left,3\nDEU,Right,5\nFRA,Right,4\nBEL,Left,1\nBEL,Farm,2\n"
BY_PARTY = "value: v, parts_by: party"
THREE = "map: {builtin: europe, include: [DEU, FRA, BEL]}\n"


def parts_of(project, panel=0):
    index = project.geography.index
    return {
        part.label: tuple(part.values[index[id]] for id in COUNTRIES)
        for part in project.panels[panel].parts
    }


def test_a_long_table_gives_parts_from_the_largest(read):
    project, values = read(SEATS, BY_PARTY)
    assert values == (8, 4, 3)
    assert list(parts_of(project).items()) == [
        ("Right", (5, 4, 0)),
        ("Left", (3, 0, 1)),
        ("Farm", (0, 0, 2)),
    ]
    assert not project.warnings


@pytest.mark.parametrize("seed", range(5))
def test_members_and_their_sums_agree_with_a_plain_count(read, seed):
    chance = random.Random(seed)
    members = [
        (id, chance.choice("ABCD"), year)
        for id in COUNTRIES
        for year in ("2019", "2024")
        for _ in range(chance.randint(1, 12))
    ]
    chance.shuffle(members)
    counts = Counter(members)
    listed = "c,party,year\n" + "".join(",".join(member) + "\n" for member in members)
    summed = "c,party,year,v\n" + "".join(f"{','.join(it)},{n}\n" for it, n in counts.items())
    for table, keys in ((listed, "aggregate: count"), (summed, "value: v")):
        project, values = read(table, f"{keys}, parts_by: party, time: year")
        for place, year in enumerate(("2019", "2024")):
            assert parts_of(project, place) == {
                party: tuple(counts[id, party, year] for id in COUNTRIES)
                for party in {party for _, party, _ in members}
            }
            assert values[place] == tuple(
                sum(it[::2] == (id, year) for it in members) for id in COUNTRIES
            )


def test_parts_take_the_order_of_the_colours(load):
    text = (
        f"{THREE}datasets: [{{id: d, file: t.csv, {BY_PARTY}}}]\n"
        "colour: {colours: {Farm: green, Left: red}}"
    )
    assert list(parts_of(load(text, t_csv=SEATS))) == ["Farm", "Left", "Right"]


def test_listed_parts_leave_the_rest_in_the_whole(read):
    project, values = read(SEATS, f"{BY_PARTY}, parts: {{left: Lefties, Right: '', Rihgt: ''}}")
    assert values == (8, 4, 3)
    assert parts_of(project) == {"Lefties": (3, 0, 1), "Right": (5, 4, 0), "Rihgt": (0, 0, 0)}
    assert "in the remainder: Farm" in " ".join(project.notes)
    assert "Did you mean 'Right'" in project.warnings[0]


def test_columns_and_a_multiplier_apply_to_each_part(read):
    table = "c,party,2019,2024\nDEU,L,1,2\nDEU,R,3,4\nFRA,L,5,6\nBEL,R,7,8\n"
    project, values = read(table, "parts_by: party, multiplier: 10")
    assert values == [(40, 50, 70), (60, 60, 80)]
    assert parts_of(project, 1) == {"R": (40, 0, 80), "L": (20, 60, 0)}


@pytest.mark.parametrize("name", ["Total", "Total valid votes"])
def test_a_total_row_is_the_whole_and_no_part(read, name):
    project, values = read(SEATS + f"DEU,{name},10\nFRA,{name},4\n", BY_PARTY)
    assert values == (10, 4, 3)
    assert list(parts_of(project)) == ["Right", "Left", "Farm"]


def test_a_total_with_no_name_is_found_by_its_sums(read):
    rows = (
        f"{id},L,{a}\n{id},R,{b}\n{id},Valid,{a + b}\n"
        for id, a, b in zip(COUNTRIES, (1201, 3307, 911), (4409, 1013, 2203), strict=True)
    )
    project, values = read("c,party,v\n" + "".join(rows), BY_PARTY)
    assert values == (5610, 4320, 3114)
    assert set(parts_of(project)) == {"L", "R"}
    assert "hold the sum" in project.warnings[0]


def test_a_party_may_be_called_all_something(read):
    assert read(SEATS + "FRA,All Progressives,9\n", BY_PARTY)[1] == (8, 13, 3)


def test_districts_are_added_without_their_totals(read):
    table = "c,party,mode,v\nDEU,L,post,2\nDEU,L,booth,3\nDEU,L,Total,5\nFRA,R,post,1\nBEL,L,post,1"
    project, values = read(table, f"{BY_PARTY}, aggregate: sum")
    assert values == (5, 1, 1)
    assert parts_of(project)["L"] == (5, 0, 1)


def test_rows_with_no_party_are_the_remainder(read):
    project, values = read(
        "c,party\nDEU,L\nDEU,\nFRA,\nBEL,R\n", "aggregate: count, parts_by: party"
    )
    assert values == (2, 1, 1)
    assert parts_of(project) == {"L": (1, 0, 0), "R": (0, 0, 1)}
    assert project.panels[0].is_rest_blank
    assert "line 3: rows with no 'party'" in " ".join(project.notes)


@pytest.mark.parametrize(("winner", "left"), [("", 0), ("Left", 1)])
def test_a_party_with_a_colour_is_a_part_before_it_wins(load, winner, left):
    text = (
        f"{THREE}datasets: [{{id: d, file: t.csv, aggregate: count, parts_by: party}}]\n"
        "colour: {colours: {Left: red, Right: blue}}\ntally: true"
    )
    project = load(text, t_csv=f"c,seat,party\nDEU,a,{winner}\nDEU,b,\nFRA,c,\nBEL,d,\n")
    assert parts_of(project) == {"Left": (left, 0, 0), "Right": (0, 0, 0)}
    assert sum(project.panels[0].values) == 4


def test_merged_regions_add_up_their_parts(load):
    text = (
        "map: {builtin: europe, include: [DEU, FRA, BEL], merge: {West: [FRA, BEL]}}\n"
        f"datasets: [{{id: d, file: t.csv, {BY_PARTY}}}]"
    )
    project = load(text, t_csv=SEATS)
    place = project.geography.index["West"]
    assert [part.values[place] for part in project.panels[0].parts] == [4, 1, 2]
    assert not project.warnings


def test_a_misspelt_region_is_warned_of(read):
    assert "did you mean 'France'" in read(SEATS + "Frnace,Left,1", BY_PARTY)[0].warnings[0]


def test_two_spellings_of_a_party_are_one_party(read):
    project, _ = read(SEATS + "FRA,LEFT.,1", BY_PARTY)
    assert parts_of(project)["Left"] == (3, 1, 1) and len(parts_of(project)) == 3
    assert "counting 'LEFT.' as 'Left'" in " ".join(project.notes)


@pytest.mark.parametrize(
    ("more", "keys", "said"),
    [
        ("DEU,Left,1", BY_PARTY, "line 7: 'DEU' has 2 rows"),
        ("DEU,Total,7", BY_PARTY, "line 7: the total for DEU is 7, but its parts add up to 8"),
        ("DEU,Subtotal left,3", BY_PARTY, "line 7: 'party' is 'Subtotal left'"),
        ("DEU,Total,8", "aggregate: count, parts_by: party", "may count other rows again"),
        ("", "value: v", "set `parts_by: party`"),
        ("", "value: v, parts_by: prty", "Did you mean 'party'"),
        ("", "value: v, parts_by: v", "already holds the values"),
        ("", "value: v, key: c, parts_by: c", "names the regions"),
        ("", f"{BY_PARTY}, aggregate: median", "would not add up"),
        ("", "aggregate: count, parts: [v]", "unless `parts_by`"),
        ("", "equal: true, value: v", "every region counts 1"),
        ("".join(f"DEU,P{k},1\n" for k in range(100)), BY_PARTY, "List the main ones"),
    ],
)
def test_doubtful_tables_are_refused(read, more, keys, said):
    with pytest.raises(InputError) as caught:
        read(SEATS + more, keys)
    assert said in str(caught.value)


def test_equal_needs_no_table_and_brings_no_territories():
    project = make_project("us-states", [{"id": "seats", "equal": True}])
    assert project.panels[0].values == (1,) * 51
    assert not project.warnings


def test_equal_follows_the_other_datasets_on_a_large_map():
    people = {"id": "people", "values": {"Peru": 34, "Chile": 20}}
    assert make_project("world", [{"id": "one", "equal": True}, people]).panels[0].values == (1, 1)


def test_with_equal_a_region_that_has_no_row_yet_still_counts(read):
    table = "c,year,won\nDEU,2020,L\nFRA,2020,R\nBEL,2020,L\nDEU,2024,R\n"
    project, values = read(table, "equal: true, time: year")
    assert values == [(1, 1, 1)] * 2
    assert [panel.step for panel in project.panels] == ["2020", "2024"]


@pytest.mark.parametrize(
    ("keys", "lines"),
    [
        (BY_PARTY, ["d: 8", "cell C2: 'v' for 'DEU' and 'Left' is '3'", "'Right' has 5"]),
        ("aggregate: count, parts_by: party", ["d: 2", "line 3", "count`", "'Left' has 1"]),
        (f"{BY_PARTY}, parts: [Left]", ["cell C3", "the remainder has 5"]),
        ("equal: true", ["d: 1", "as `equal` says"]),
    ],
)
def test_every_part_can_be_traced(read, tmp_path, keys, lines):
    read(SEATS, keys)
    traced = str(trace_region(tmp_path / "p.yaml", "Germany"))
    assert [line for line in lines if line not in traced] == []
