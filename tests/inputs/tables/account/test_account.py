"""Each kind of thing that the account of a table explains, or warns of."""

import json

import pytest

from rectreport.cli import main
from rectreport.errors import InputError
from rectreport.inputs import trace_region
from rectreport.inputs.tables.account.scales import stated_power
from tests.inputs.tables.test_workbooks import column, every_kind
from tests.inputs.tables.workbooks import Styled, edited, ods, xls, xlsx

STATES = ["Burgenland", "Kärnten", "Niederösterreich", "Oberösterreich", "Salzburg"]
STATES += ["Steiermark", "Tirol", "Vorarlberg", "Wien"]


@pytest.fixture
def austria(load):
    """Load a table whose lines for the nine states are made by `line` from 1 to 9."""

    def austria(header, line, more="", keys="value: v", rest=""):
        rows = "".join(f"{name},{line(k)}\n" for k, name in enumerate(STATES, 1))
        text = f"map: austria\ndatasets: [{{id: d, file: t.csv, {keys}}}]\n{rest}"
        return load(text, t_csv=f"Land,{header}\n{rows}{more}")

    return austria


def amount(k):
    return 1000 + 7 * k  # they add up to 9,315


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ("Österreich,9315", "totals or groups"),
        ("Bund,9315", "totals or groups"),
        ("Ost,4000\nWest und Süd,5315", "totals or groups"),
        ("Total,9319", "totals or groups"),
        ("Total,1035", "totals or groups"),
        ("Suisse,8100", "not on the map"),
        ("Tirol Nord,400", "parts of a region"),
    ],
)
def test_a_row_with_a_known_reason_is_a_note(austria, more, reason):
    found = austria("v", amount, more)
    assert not found.warnings and any(reason in note for note in found.notes)


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ("Abroad,4", "line 11: rows that match no region: Abroad"),
        ("Rest of the world,40000", "Rest of the world"),
        ("Pendler,<5", "Pendler"),
        (",40", "line 11"),
        ("Pendler,40\nTotal,9355", "Pendler"),
        ("Total,9325", "line 11: 'Total' has 9,325 in 'v', but the regions add up to 9,315"),
        ("Asia and Africa,40", "Asia and Africa"),
        ("Sum of all states,9415", "has 9,415"),
        ("Total,931", "'Total' has 931"),
        ("Österreich,8315", "'Österreich' has 8,315"),
    ],
)
def test_a_row_that_cannot_be_explained_is_one_warning(austria, more, said):
    assert [said in it for it in austria("v", amount, more).warnings] == [True]


@pytest.mark.parametrize("key", ["Czechia", "Alder Republic", "Gargantua"])
def test_a_row_that_a_region_may_have_lost_is_not_explained_away(load, key):
    names = ["Alder", "Birch", "Cedar", "Dale", "Elm", "Bohemia"]
    table = "c,v\n" + "".join(f"{name},5\n" for name in names[:-1]) + f"{key},90\n"
    graph = {"edges": [[names[0], name] for name in names[1:]]}
    text = f"graph: {graph}\nmissing: drop\ndatasets: [{{id: d, file: t.csv}}]"
    assert [key in it for it in load(text, t_csv=table).warnings] == [True]


def test_what_is_ignored_still_counts_towards_the_total(austria):
    found = austria("v", amount, "Abroad,40\nTotal,9355", "value: v, ignore: [Abroad]")
    assert not found.warnings
    said = "11 rows: 9 for regions on the map, 1 for totals or groups, 1 left out as the project"
    assert any(said in it for it in found.guesses)


def test_a_total_row_is_no_second_header_for_having_a_columns_name(read):
    found, values = read("c,v,Total\nDE,1,5\nFR,2,6\nTotal,6,18\nBE,3,7\n")
    assert (values, found.warnings) == ((1, 2, 3), ())


def test_each_time_has_its_own_total(austria):
    later = "".join(f"{name},2021,{10 * k + 1}\n" for k, name in enumerate(STATES, 1))
    more = f"Total,2020,9315\n{later}Total,2021,495"
    [said] = austria("y,v", lambda k: f"2020,{amount(k)}", more, "value: v, time: y").warnings
    assert "line 21: 'Total' has 495 in 'v', but the regions add up to 459" in said


def test_a_total_column_is_checked_by_the_other_rows(austria):
    [said] = austria(
        "v,w,All", lambda k: f"{amount(k)},501,{amount(k) + 501 + 9 * (k == 4)}"
    ).warnings
    assert "line 5: 'All' for Oberösterreich is 1,538" in said and "add up to 1,529" in said


@pytest.mark.parametrize(
    ("label", "is_warned"), [("TOTAL", False), ("Insgesamt", False), ("T", True)]
)
def test_a_total_is_not_added_to_its_parts(read, label, is_warned):
    table = "c,sex,age,v\n" + "".join(
        f"{c},{sex},{age},{k * a * b}\n"
        for k, c in enumerate(("DE", "FR", "BE"), 1)
        for sex, a in (("F", 11), ("M", 12), (label, 23))
        for age, b in (("young", 31), ("old", 52), ("All ages", 83))
    )
    found, values = read(table, "value: v, aggregate: sum")
    assert (values, bool(found.warnings)) == ((1909, 3818, 5727), is_warned)
    with pytest.raises(InputError, match=f"sex: {label}, age: All ages") as caught:
        read(table)
    assert "aggregate" not in str(caught.value)


@pytest.mark.parametrize(
    ("kinds", "values", "is_warned"),
    [
        ({"{}": 303, "{} north": 101, "{} south": 202}, (303, 606, 909), True),
        ({"cars": 303, "of which electric": 21}, (303, 606, 909), False),
        ({"red": 3, "green": 2, "blue": 1}, (6, 12, 18), False),
    ],
)
def test_a_row_that_contains_others_without_being_called_total(read, kinds, values, is_warned):
    table = "c,kind,v\n" + "".join(
        f"{c},{kind.format(c)},{k * v}\n"
        for k, c in enumerate(("DE", "FR", "BE"), 1)
        for kind, v in kinds.items()
    )
    found, sums = read(table, "value: v, aggregate: sum")
    assert (sums, bool(found.warnings)) == (values, is_warned)


def test_rows_that_were_pasted_twice(read):
    rows = "".join(f"{c},a,5\n{c},b,7\n" for c in ("DE", "FR", "BE"))
    assert "twice" in read("c,k,v\n" + 2 * rows, "value: v, aggregate: sum")[0].warnings[0]


def test_districts_with_a_total_or_with_parts_or_with_both(read):
    table = "c,district,mode,v\nDE,a,TOTAL,401\nDE,b,post,11\nDE,b,booth,22\nDE,c,post,101\n"
    table += "DE,c,booth,202\nDE,c,TOTAL,303\nFR,d,TOTAL,0\nFR,d,post,7\nBE,e,TOTAL,9\n"
    found, values = read(table, "value: v, aggregate: sum")
    assert (values, found.warnings) == ((737, 7, 9), ())


def test_a_total_that_its_parts_never_make_up_asks(read):
    table = "c,firm,v\nDE,Total,51\nDE,Shell,712\nDE,Esso,301\nFR,Total,93\nFR,Esso,11\nBE,Esso,3\n"
    with pytest.raises(InputError, match="line 2: 'firm' is 'Total' for DE"):
        read(table, "value: v, aggregate: sum")
    keys = "value: v, aggregate: sum, where: {firm: [Total, Shell, Esso]}"
    assert read(table, keys)[1] == (1064, 104, 3)


def test_a_whole_that_bears_the_name_of_its_part(load, refusal):
    text = "map: {builtin: world, include: [CHN, TWN]}\ndatasets: [{id: d, file: t.csv}]"
    table = 'Area,v\nChina,695\n"China, mainland",680\n'
    found = load(text, t_csv=table + '"China, Taiwan Province of",15\n')
    assert (found.panels[0].values, found.warnings) == ((680, 15), ())
    said = refusal(text, t_csv=table)
    assert "`ignore`" in said and "aggregate" not in said


def test_parts_may_exceed_their_whole_by_rounding_only(austria):
    keys = "value: v, parts: [a, b]"
    assert austria("v,a,b", lambda k: "120.1,60.1,60.1", keys=keys).panels[0].values[0] == 120.1
    with pytest.raises(InputError, match="add up to more"):
        austria("v,a,b", lambda k: "120.1,60.1,60.3", keys=keys)


def test_parts_that_are_percentages_or_hold_their_total(austria):
    keys = "value: v, parts: [a, b]"
    with pytest.raises(InputError, match="'a' holds percentages"):
        austria("v,a,b", lambda k: "30000,40%,55%", keys=keys)
    assert "like percentages" in austria("v,a,b", lambda k: "30000,40,55", keys=keys).warnings[0]
    with pytest.raises(InputError, match="'v' is the total of the others"):
        austria("v,a,b", lambda k: f"{amount(k) + 55},{amount(k)},55", keys="parts: [a, b, v]")


@every_kind
def test_hidden_rows_are_read_or_skipped_as_the_project_says(read, kind):
    book = kind(Data=[*column(1, 2, 3), [Styled("France", hides_row=True), 50]])
    for keys, france, warnings in (("", 52, 1), ("hidden: read", 52, 0), ("hidden: skip", 2, 0)):
        found, values = read(book, f"value: v, aggregate: sum, {keys}")
        assert (values, len(found.warnings)) == ((1, france, 3), warnings)


def test_a_hidden_column_is_not_drawn_unawares(read):
    rows = [["c", 2019, 2020], ["DE", 1, 4], ["FR", 2, 5], ["BE", 3, 6]]
    hide = ("<sheetData>", '<cols><col min="2" max="2" hidden="1"/></cols><sheetData>')
    book = edited(xlsx(Data=rows), hide)
    assert "hidden columns are drawn too: '2019'" in read(book, "unit: x")[0].warnings[0]
    assert read(book, "hidden: skip")[1] == (4, 5, 6)


@pytest.mark.parametrize(
    ("header", "keys", "is_warned"),
    [
        ("2018,2019,2020", "columns: [2018, 2019]", True),
        ("pop2018,pop2019,pop2020", "columns: {pop2018: a, pop2019: b}", True),
        ("2018,2019,2020 (first estimate)", "unit: x", True),
        ("2018,2019,2020", "columns: [2018, 2019], ignore: [2020]", False),
        ("2018,2019,2020", "columns: [2019, 2020]", False),
        ("pop2018,pop2019,area2020", "columns: [pop2018, pop2019]", False),
    ],
)
def test_a_new_period_is_not_passed_over_in_silence(austria, header, keys, is_warned):
    warnings = austria(header, lambda k: f"{k},{k + 1},{k + 2}", keys=keys).warnings
    assert ["2020" in it for it in warnings] == [True] * is_warned


def test_a_new_time_in_a_long_table(read):
    table = "c,y,v\n" + "".join(
        f"{c},{y},5\n" for c in ("DE", "FR", "BE") for y in (2018, 2019, 2020)
    )
    [said] = read(table, "value: v, time: y, times: [2018, 2019]")[0].warnings
    assert "goes on with 2020" in said


@pytest.mark.parametrize(
    ("power", "headings"),
    [
        (3, "Population (thousands)|pop_thousands|Sales, $000|People ('000)|Einwohner in 1000"),
        (3, "Thousand persons|Dollars (x 1,000)|人口（千人）|GDP per head (thousand $)"),
        (5, "Population (in lakhs)|Voters, lakh"),
        (6, "GDP (US$ million)|BIP in Mio. EUR|Millions of dollars|GDP (current US$, millions)"),
        (7, "GSDP (₹ crore)|GSDP (Rs. in crore)|Outlay in Rs Cr"),
        (12, "GSDP (₹ lakh crore)"),
        (0, "Deaths per million|Cases (per lakh)|Cities over 1 million|Millionaires|MN|Cr|인천"),
        (0, "Births (per 1,000)|Ärzte je 1000|Population (2000)|Million-plus cities|Thousand Oaks"),
        (0, "Birth rate (1,000 women)|Income (1,000-4,999)|Surface du lac|Cases/million|1000"),
    ],
)
def test_the_scale_that_a_heading_states(power, headings):
    assert [it for it in headings.split("|") if stated_power(it) != power] == []


@pytest.mark.parametrize(
    ("keys", "first"),
    [
        ("unit: people", 110_000),
        ("multiplier: 1e5", 110_000),
        ("multiplier: 1", 1.1),
        ("unit: lakh people", 1.1),
        ("title: People in lakhs", 1.1),
        ("title: Census 2000", 110_000),
        ("title: Familias", 110_000),
        ("title: Lakhs flee the cities", 110_000),
        ("title: Lakhs of people", 1.1),
        ("title: Where a million people live", 110_000),
        ("columns: [People (lakh)]", 1.1),
    ],
)
def test_a_stated_scale_is_applied_once(read, keys, first):
    found, values = read("c,People (lakh)\nDE,1.1\nFR,2 crore\nBE,3\n", keys)
    assert (values[0], found.warnings) == (first, ())


def test_a_figure_that_is_given_in_full_is_not_scaled_again(read):
    assert read("c,People (lakh)\nDE,1.1\nFR,2 crore\nBE,3\n", "unit: x")[1] == (11e4, 2e7, 3e5)
    rows = column(*(Styled(it, "#,##0,") for it in (83_155_000, 67_000, 0)), name="v (thousands)")
    shown = [(f"</text:span>{it}000<", f"</text:span>{it}<") for it in (83155, 67)]
    for book in (xlsx(Data=rows), xls(Data=rows), edited(ods(Data=rows), *shown)):
        assert read(book, "unit: x")[1] == (83_155_000, 67_000, 0)


@pytest.mark.parametrize(
    ("name", "scales"),
    [("SCALAR_FACTOR", ("millions", "thousands", "units")), ("UNIT_MULT", "630")],
)
def test_a_column_of_scales(read, name, scales):
    table = f"c,{name},v\n" + "".join(map("{},{},1.1\n".format, ("DE", "FR", "BE"), scales))
    assert read(table)[1] == (1_100_000, 1100, 1.1)
    assert "several scales" in read(table, "value: v, multiplier: 1000")[0].warnings[0]


def test_a_title_with_another_scale_is_warned_of(read):
    found, values = read("c,GDP (thousands)\nDE,1\nFR,2\nBE,3\n", "title: GDP in millions")
    assert values[0] == 1000 and "gives another scale" in found.warnings[0]


def test_the_year_2000_is_no_scale(read):
    table = "c,SCALAR_FACTOR,1999,2000\n" + "".join(
        f"{c},thousands,1,2\n" for c in ("DE", "FR", "BE")
    )
    assert read(table, "columns: [1999, 2000]")[1] == [(1000,) * 3, (2000,) * 3]


def test_a_scale_that_may_not_be_the_figures_is_only_mentioned(read):
    found, values = read("Homes (in thousands)\n\nc,v\nDE,1\nFR,2\nBE,3\n")
    assert values == (1, 2, 3) and any("`multiplier: 1000`" in it for it in found.notes)
    assert "different units" in read("c,unit,v\nDE,THS,1\nFR,NR,2\nBE,NR,3\n")[0].warnings[0]


def test_unnamed_and_blank_categories(austria):
    colour = "colour: {file: t.csv, column: won, colours: {Democratic: blue, Republican: red}%s}"
    winners = {1: "Democractic", 2: "", 3: "Republican"}

    def warnings(more=""):
        return austria(
            "v,won", lambda k: f"5,{winners.get(k, 'Democratic')}", rest=colour % more
        ).warnings

    blank, unnamed = warnings()
    assert "no category for Carinthia" in blank
    assert "line 2" in unnamed and "'Democractic' (did you mean 'Democratic'?)" in unnamed
    assert warnings(', missing_marks: [""]') == (unnamed,)


@pytest.mark.parametrize(
    ("locale", "typed", "meant"),
    [("de", "Bayren", "Bayern"), ("en", "Bayren", "Bayern"), ("de", "Bavria", "Bayern")],
)
def test_a_suggestion_is_in_the_projects_language(load, locale, typed, meant):
    text = f"locale: {locale}\nmap: {{builtin: germany, include: [BY, HE]}}\n"
    found = load(f"{text}datasets: [{{id: d, values: {{{typed}: 1, Hessen: 2}}}}]")
    assert f"{typed} (did you mean '{meant}'?)" in found.warnings[0]
    assert ("no row for Bayern" in found.warnings[1]) == (locale == "de")


@pytest.mark.parametrize(
    ("row", "lacking"), [("Poland,", ("POL",)), ("Polnad,5", ("POL",)), ("", ())]
)
def test_a_country_that_the_table_meant_to_have_is_lacking(load, row, lacking):
    table = f"c,v\nFrance,1\nSpain,2\n{row}\n"
    assert load("map: europe\ndatasets: [{id: d, file: t.csv}]", t_csv=table).lacking == lacking


@pytest.mark.parametrize(
    ("table", "keys", "cells"),
    [
        ("Year,Germany,France,Belgium\n2019,1,2,3\n2020,4,5,6\n", "unit: x", ["C2", "C3"]),
        ("Year,Germany,France,Belgium\n2019,1,2,3\n2020,4,5,6\n", "time: Year", ["C2", "C3"]),
        (
            "sex,geo\\time\t2019\t2020\nT,DE\t1\t2\nT,FR\t3\t4\nT,BE\t5\t6\n",
            "unit: x",
            ["B3", "C3"],
        ),
        ("c,a,b\nDE,1,2\nFR,3,4\nBE,5,6\n", "parts: [a, b]", ["B3", "C3"]),
    ],
)
def test_a_rearranged_table_is_traced_to_the_files_cells(read, tmp_path, table, keys, cells):
    read(table, keys)
    values = trace_region(tmp_path / "p.yaml", "France").values
    assert [origin.cell for it in values for origin in it.origins] == cells


def test_check_prints_where_a_regions_value_came_from(read, tmp_path, capsys):
    rows = [*column(Styled("830", footnote="1"), 2, 3, name="v (lakh)"), ["Germany", 5]]
    read(xlsx(Data=rows), "aggregate: sum", "t.xlsx")
    command = ["check", str(tmp_path / "p.yaml"), "--region"]
    assert main([*command, "Deutschland"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["Germany (DEU)", "  panel d: 83,500,000"]
    assert (
        "t.xlsx, sheet Data, cell B2: 'v (lakh)' for 'Germany' is '830[1]', read as 830" in lines[2]
    )
    assert "cell B5" in lines[3] and "multiplied by 100,000" in lines[3] and "sum" in lines[4]
    assert main([*command, "DE", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["region"]["values"][0]["value"] == 83_500_000
    assert main([*command, "Germny"]) == 2 and "'Germany'" in capsys.readouterr().err
