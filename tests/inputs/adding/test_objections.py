"""What may not be added, outside election tables too, and that each remedy settles it."""

import random
import re
from itertools import combinations

import pytest
import shapely

import rectreport
from rectreport.errors import InputError
from rectreport.inputs.sums import find_sums
from rectreport.render.datafiles import data_csv
from tests.inputs.adding.test_election_habits import IDS
from tests.inputs.maps.making import collection

SUM = "value: v, aggregate: sum"


@pytest.fixture
def austria(load):
    """Load a table whose lines for each state are made by `lines` from 1 to 9."""

    def austria(header, lines, keys=SUM, map="austria", rest=""):
        rows = "".join(f"{it},{line}\n" for k, it in enumerate(IDS, 1) for line in lines(k))
        text = f"map: {map}\ndatasets: [{{id: d, file: t.csv, {keys}}}]\n{rest}"
        return load(text, t_csv=f"state,{header}\n{rows}")

    return austria


def first(project):
    return project.panels[0].values[project.geography.index["AT-1"]]


@pytest.mark.parametrize("seed", range(20))
def test_the_judge_finds_just_the_sums_that_trying_every_set_does(seed):
    chance = random.Random(seed)
    names = chance.sample("abcdefgh", 8)
    members = chance.sample(names[1:], chance.randint(2, 6) * (seed % 4 > 0))
    cases = []
    for _ in range(9):
        case = {it: chance.randint(100, 90_000) for it in sorted(names)}
        cases.append(case | {names[0]: sum(case[it] for it in members) or case[names[0]]})
    true = {
        (whole, parts)
        for whole in names
        for size in range(2, 8)
        for parts in combinations(sorted({*names} - {whole}), size)
        if all(case[whole] == sum(case[it] for it in parts) for case in cases)
    }
    found = find_sums([{name: [it] for name, it in case.items()} for case in cases])
    assert {(it.whole, it.parts) for it in found} == true and len(true) == bool(members)


@pytest.mark.parametrize(
    ("header", "lines", "value"),
    [
        ("part,v", lambda k: [f"a,{60 + k}%", f"b,{50 + k}%"], "v"),
        ("part,Deaths per 1000", lambda k: [f"a,{300 + k}", f"b,{200 + k}"], "Deaths per 1000"),
        ("part,v,w", lambda k: [f"a,{30.5 + k},{69.5 - k}", f"b,{10.5 + k},{89.5 - k}"], "v"),
        ("part,v", lambda k: [f"a,{30.5 + k}", f"b,{69.5 - k}"], "v"),
        ("part,unit,v", lambda k: [f"a,Percent,{30 + k}", f"b,Percent,{20 + k}"], "v"),
    ],
)
def test_a_rate_is_not_added_unawares(austria, header, lines, value):
    keys = f"value: {value}, aggregate: sum"
    [said] = austria(header, lines, keys).warnings
    assert f"'{value}' looks like a rate" in said
    assert not austria(header, lines, f"{keys}, adds_up: true").warnings
    with pytest.raises(InputError) as caught:
        austria(header, lines, f"value: {value}")
    assert "aggregate: sum" not in str(caught.value)


@pytest.mark.parametrize("name", ["Tonnes per year", "Average population", "Turnout", "Top 1% pay"])
def test_an_amount_with_a_rates_word_is_added(austria, name):
    found = austria(
        f"part,{name}", lambda k: [f"a,{700 + k}", f"b,{500 + 3 * k}"], "aggregate: sum"
    )
    assert (first(found), found.warnings, found.panels[0].adds_up) == (1204, (), True)


def test_shares_of_one_whole_add_up(austria):
    found = austria("v", lambda k: [f"{k / 0.45:.2f}%"], "value: v", EAST)
    assert not found.warnings and found.panels[0].adds_up


EAST = "{builtin: austria, merge: {East: [Burgenland, Wien]}}"


def test_a_merged_regions_rate_needs_its_own_row(austria):
    [said] = austria("rate", lambda k: [k + 0.5], "value: rate", EAST).warnings
    assert "'rate'" in said and "its sum for East" in said
    found = austria("rate", lambda k: [f"{k + 0.5}" + "\nEast,7" * (k == 9)], "value: rate", EAST)
    assert (found.panels[0].values[found.geography.index["East"]], found.warnings) == (7, ())


def test_a_rate_has_no_total_for_the_map_or_for_a_group(austria, tmp_path):
    rest = "groups: {file: t.csv, column: half}\nwhat_if: true"
    for name, is_shown in (("homes", True), ("jobless rate", False)):
        austria(f"half,{name}", lambda k: [f"{'EW'[k > 4]},{k}.25"], f"value: {name}", rest=rest)
        rectreport.build(tmp_path / "p.yaml", lock="ignore")
        for file in ("index.html", "panels/d.svg"):
            text = (tmp_path / "report" / file).read_text("utf-8")
            assert [it in text for it in ("Total: 47", ">36.", "36.2")].count(True) >= 2 * is_shown
            assert is_shown or not re.search(r"Total: \d|47\.25|>36\.[23]", text)


@pytest.mark.parametrize(
    ("value", "is_warned"), [("valid votes", True), ("jobless rate", True), ("seats", False)]
)
def test_a_tally_by_winner_takes_only_what_the_winner_gets(austria, value, is_warned):
    rest = "colour: {file: t.csv, column: winner%s}\ntally: true"
    table = (f"winner,{value}", lambda k: [f"{'LR'[k % 2]},{900 + k}"], f"value: {value}")
    assert ["mislead" in it for it in austria(*table, rest=rest % "").warnings] == [
        True
    ] * is_warned
    assert not austria(*table, rest=rest % ", totals: regions").warnings


@pytest.mark.parametrize("order", [1, -1])
def test_districts_are_not_added_to_their_own_towns(austria, order):
    def lines(k):
        towns = [[1000 + 17 * k, 2300 + k, 411], [5100 + 3 * k, 977 + k]]
        figures = [it for its in towns for it in (sum(its), *its)]
        return [f"place {k} {n},{it}" for n, it in enumerate(figures)][::order]

    found = austria("place,v", lines)
    assert first(found) == 1017 + 2301 + 411 + 5103 + 978
    assert ["is the sum of others" in it for it in found.warnings] == [True]


def test_a_member_under_two_parties_has_one_seat(austria):
    def lines(k):
        return [f"Name {k},Small,{90 + k}"] * (k < 4) + [
            f"Name {k},Large,{900 + k}",
            f"No. {k},Small,7",
        ]

    found = austria("candidate,party,votes", lines, "aggregate: count, parts_by: party")
    assert {it.label: sum(it.values) for it in found.panels[0].parts} == {"Large": 9, "Small": 9}
    assert ["line 2: 'Name 1'" in it for it in found.warnings] == [True]


def test_an_alliance_that_is_asked_for_stands_for_its_parties(austria):
    def lines(k):
        return [f"Pact,{6000 + 9 * k}", f"A,{4000 + 2 * k}", f"B,{2000 + 7 * k}", f"C,{3333 + k}"]

    found = austria("party,v", lines, "value: v, parts_by: party, parts: [Pact, C]")
    assert (first(found), found.panels[0].parts[0].values[0]) == (6009 + 3334, 6009)


def test_an_alliances_column_is_not_added_to_its_parties_columns(austria):
    def lines(k):
        return [f"{6000 + 9 * k},{4000 + 2 * k},{2000 + 7 * k},{3333 + k}"]

    [said] = austria("Pact,A,B,C", lines, "parts: [Pact, A, B, C]").warnings
    assert "'Pact' is the sum of 'A', 'B' in 9 of 9" in said
    assert not austria("Ensemble,A,B,C", lines, "parts: [Ensemble, C]").warnings


def test_together_is_a_total_where_it_adds_up(austria):
    def lines(k):
        return [f"Hommes,{410 + k}", f"Femmes,{430 + k}", f"Ensemble,{840 + 2 * k}"]

    for keys in (SUM, "value: v, parts_by: sexe"):
        assert first(austria("sexe,v", lines, keys)) == 842


def test_a_question_names_a_column_that_only_later_rows_differ_in(austria):
    def lines(k):
        return [f"a,old,{500 + k}", f"b,old,{700 + 3 * k}"] + [f"b,new,{k}"] * (k == 9)

    with pytest.raises(InputError, match=r"kind: a, b\n  edition: old, new") as caught:
        austria("kind,edition,v", lines, "value: v")
    pick = re.search("`(where: .*?)`", str(caught.value))[1]
    assert first(austria("kind,edition,v", lines, f"value: v, {pick}")) == 501


@pytest.mark.parametrize("has_levels", [True, False])
def test_a_boundary_file_of_two_levels_is_told_how_to_draw_one(load, has_levels):
    boxes = {"A": (0, 0, 1, 2), "A1": (0, 0, 1, 1), "A2": (0, 1, 1, 2), "B": (1, 0, 2, 2)}
    boxes |= {"B1": (1, 0, 2, 2)}
    features = [
        {
            "type": "Feature",
            "id": id,
            "properties": {"v": 1} | ({"level": len(id), "zone": 2} if has_levels else {}),
            "geometry": shapely.box(*box).__geo_interface__,
        }
        for id, box in boxes.items()
    ]
    file = collection() | {"features": features}
    text = "map: {file: m.json, %s}\ndatasets: [{id: d, value: v}]"
    [said] = load(text % "", m_json=file).warnings
    assert "A covers A1, A2, and 1 more" in said
    found = load(text % re.search("`(.*)`", said)[1], m_json=file)
    assert (list(found.geography.index), found.warnings) == (["A1", "A2", "B1"], ())


def test_a_part_called_remainder_has_a_heading_of_its_own(austria):
    found = austria("v,remainder", lambda k: [f"{90 + k},{k}"], "value: v, parts: [remainder]")
    header, line = data_csv(found).decode("utf-8-sig").splitlines()[:2]
    assert header == "id,name,d,d:remainder,d:remainder_" and line.endswith("91,1,90")


BY_KIND = "value: v, parts_by: kind"


def figure(k, n):
    return 1000 + (k + 1) * (n + 2) ** 4 * 37 % 991


@pytest.mark.parametrize(
    ("header", "labels", "keys"),
    [
        ("kind,v", ["Voters", "Abstentions", "Blank"], BY_KIND),
        ("kind,v", ["Voters", "Abstentions", "Not registered"], BY_KIND),
        ("kind,v", ["All other", "Wheat", "Rye"], BY_KIND),
        ("unit,v", ["Cardiology", "Oncology"], SUM),
        ("units,v", ["22", "13"], SUM),
        ("race,party,v", ["White,Left", "Black,Left", "White,Right"], SUM),
        ("year,v", ["2020", "2021"], SUM),
    ],
)
def test_a_clean_table_that_looks_like_a_trap_is_added(austria, header, labels, keys):
    sizes = {k: [figure(k, n) + 9000 * (n == 0) for n in range(len(labels))] for k in range(1, 10)}
    found = austria(header, lambda k: map("{},{}".format, labels, sizes[k]), keys)
    assert (first(found), found.warnings) == (sum(sizes[1]), ())


@pytest.mark.parametrize(
    ("header", "labels", "word"),
    [
        ("Stimme,Anzahl", ["1", "2"], "contests"),
        ("id_election,voix", ["2022_legi_t1", "2022_legi_t2"], "contests"),
        ("year,Population", ["2020", "2021"], "times"),
        ("Series,v", ["Population", "Unemployment rate (%)"], "measures"),
    ],
)
def test_rows_of_different_things_are_named_by_their_column(austria, header, labels, word):
    facet, value = header.split(",")
    table = header, lambda k: [f"{it},{figure(k, n)}" for n, it in enumerate(labels)]
    [said] = austria(*table, f"value: {value}, aggregate: sum").warnings
    assert f"'{facet}'" in said and f"different {word}" in said
    found = austria(*table, f"value: {value}, " + re.search("`(where: .*?)`", said)[1])
    assert (first(found), found.warnings) == (figure(1, 0), ())


@pytest.mark.parametrize(("last", "whole"), [(["Pact,50000"], 50_000), (["Pact,500", "A,1"], 501)])
def test_an_alliance_counts_where_it_is_not_its_parties_sum(austria, last, whole):
    def lines(k):
        a, b, c = (figure(k, n) for n in range(3))
        return last if k == 9 else [f"Pact,{a + b}", f"A,{a}", f"B,{b}", f"C,{c}"]

    found = austria("kind,v", lines, BY_KIND)
    assert found.panels[0].values[found.geography.index["AT-9"]] == whole
    assert ["'Pact'" in it and "where_not" not in it for it in found.warnings] == [True]


def test_an_alliance_with_one_member_in_each_region(austria):
    def lines(k):
        name = "UNION" if k == 1 else "Union"
        return [f"{name},{figure(k, 0)}", f"{'CSU' if k == 4 else 'CDU'},{figure(k, 0)}", "SPD,900"]

    assert first(austria("kind,v", lines, BY_KIND)) == figure(1, 0) + 900


def test_an_electorate_in_an_unknown_language_has_no_party_and_outnumbers_all(austria):
    def lines(k):
        return [f"Valijad,,{9000 + k}", f"A,Left,{figure(k, 0)}", f"B,Right,{figure(k, 1)}"]

    found = austria("candidate,party,v", lines, "value: v, parts_by: party")
    assert first(found) == figure(1, 0) + figure(1, 1) and "'Valijad'" in found.warnings[0]


def test_a_total_of_votes_leaves_out_the_spoilt_ones(austria):
    def lines(k):
        a, b = figure(k, 0), figure(k, 1)
        return [f"A,Left,{a}", f"B,Right,{b}", "Over Votes,,7", f"Total Votes Cast,,{a + b}"]

    found = austria("candidate,party,v", lines, "value: v, parts_by: party")
    assert (first(found), found.warnings) == (figure(1, 0) + figure(1, 1), ())


def test_two_members_of_one_district_are_two(austria):
    def lines(k):
        return [f"District {k}{n},{party}" for n in (1, 2) for party in ("Red", "Blue")]

    found = austria("district,party", lines, "aggregate: count, parts_by: party")
    assert (first(found), found.warnings) == (4, ())


def test_where_not_takes_its_values_to_the_letter(austria):
    table = "age,v", lambda k: ["15,10", "15+,200", "16,3000"]
    assert first(austria(*table, SUM + ", where_not: {age: [15+]}")) == 3010
    assert "Did you mean '15+'" in austria(*table, SUM + ", where_not: {age: [15++]}").warnings[0]


def test_rates_that_happen_to_come_to_100_are_still_rates(austria):
    found = austria("jobless rate", lambda k: [f"{k / 0.45:.2f}%"], "value: jobless rate", EAST)
    assert "its sum for East" in found.warnings[0]


def test_parties_shares_may_divide_a_region(austria):
    found = austria("kind,v", lambda k: [f"A,{30 + k}%", f"B,{70 - k}%"], BY_KIND)
    assert (first(found), found.warnings, found.panels[0].adds_up) == (100, (), False)
    assert austria("kind,v", lambda k: [f"A,{3 + k}%", f"B,{k}%"], BY_KIND).warnings
