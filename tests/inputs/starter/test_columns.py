"""Columns, titles and keys that `init` must judge by what they hold."""

import io
import re
import zipfile

import pytest

from rectreport import InputError
from tests.inputs.adding.test_election_habits import IDS
from tests.inputs.tables.workbooks import xlsx


def table(header, line, above="", key="{name}"):
    rows = (f"{key.format(name=name, k=k)},{line(k)}\n" for k, name in enumerate(IDS, 1))
    return f"{above}state,{header}\n{''.join(rows)}"


def firsts(found):
    return [panel["AT-1"] for panel in found.panels.values()]


@pytest.mark.parametrize("header", ["score,upperwhisker,lowerwhisker", "score,a,b"])
def test_bounds_are_not_drawn_in_place_of_their_estimate(init, header):
    found = init(table(header, lambda k: f"{5 + k / 8},{5.08 + k / 8},{4.92 + k / 8}"))
    assert firsts(found) == [5.125] and found.keys["datasets"][0]["adds_up"] == "false"


def test_a_partys_column_is_not_taken_for_the_total(init):
    found = init(table("ANO,SPOLU", lambda k: f"{900 + k},{700 + 3 * k}"))
    assert [it["title"] for it in found.keys["datasets"]] == ["ANO", "SPOLU"]


def test_a_ranking_is_not_drawn(init):
    assert firsts(init(table("place,homes", lambda k: f"{4 * k % 9 + 1},{700 + 13 * k}"))) == [713]


def test_a_row_that_numbers_the_columns_is_no_region(init):
    text = table("homes,schools", lambda k: f"{700 + k},{40 + k * k}").replace("\n", "\n1,2,3\n", 1)
    assert firsts(init(text)) == [701, 41]


@pytest.mark.parametrize("line", ["This worksheet contains one table.", "Unit: -"])
def test_what_a_sheet_says_of_itself_is_no_title(init, line):
    found = init(table("homes", lambda k: 700 + k, f"{line}\n\n"))
    assert found.keys["title"] == "Austria: Homes"


def test_a_long_title_gives_its_first_clause_and_its_year(init):
    title = "T2: Homes by number of rooms and by age of the building for all the states, mid-2021 "
    found = init(
        table("all sizes", lambda k: 700 + k, f'"{title.replace("all", "all nine of")}"\n\n')
    )
    assert found.keys["title"] == "Homes by number of rooms"
    assert found.keys["datasets"][0]["title"] == "All sizes, 2021"


@pytest.mark.parametrize("years", [["1399", "1400", "1401"], ["2560", "2565"], ["110", "111"]])
def test_years_of_other_calendars_are_times(init, years):
    found = init(table(",".join(years), lambda k: ",".join(f"{k}{it}" for it in years)))
    assert found.steps == years


def test_the_year_that_r_writes_as_a_power_of_ten(init):
    rows = (f"{it},{year},{len(it) * 101}\n" for it in IDS for year in ("1999", "2e3", "2001"))
    assert init("state,year,litres\n" + "".join(rows)).steps == ["1999", "2000", "2001"]


def test_ranges_are_named_as_the_reason_for_having_no_amounts(init):
    found = init(table("cases", lambda k: "1-4" if k > 3 else 50 * k))
    assert firsts(found) == [50] and "'1-4' gives no figure" in found.said
    with pytest.raises(InputError, match="'cases' has cells such as '10-19'"):
        init(table("cases", lambda k: f"{k}0-{k}9"))


def test_a_scale_is_multiplied_out_and_leaves_the_title(init):
    found = init(table("Homes (thousands)", lambda k: 700 + k))
    assert firsts(found) == [701_000] and found.keys["datasets"][0]["title"] == "Homes"


def test_a_number_after_a_name_is_not_taken_for_its_code(init):
    text = table("homes", lambda k: 700 + k, key="{name}-{k}").replace("-1,", "-2,")
    assert firsts(init(text)) == [701]


def test_sister_datasets_have_the_same_times(init):
    rows = (
        f"{name},2021-{month:02},{area},{1000 * k + month}\n"
        if month < 13
        else f"{name},2022-{month - 12:02},{area},{1000 * k + month}\n"
        for k, name in enumerate(IDS, 1)
        for month in range(1, 15)
        for area in ("Rural", "Urban")[: 2 - (month == 14 and k > 7)]
    )
    steps = init("state,month,area,jobs\n" + "".join(rows)).steps
    assert steps[: len(steps) // 2] == steps[len(steps) // 2 :]


def test_a_style_extension_does_not_damage_a_workbook(init):
    book, copy = xlsx(Data=[["state", "homes"], *([it, 7 + len(it)] for it in IDS)]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            extended = (
                b'<patternFill patternType="none"><extLst><ext uri="x"/></extLst></patternFill>'
            )
            new.writestr(
                name, re.sub(rb'<patternFill patternType="none"/>', extended, old.read(name))
            )
        assert b"extLst" in new.read("xl/styles.xml")
    assert firsts(init(copy.getvalue(), "t.xlsx")) == [17]
