import random

import pytest
from babel.dates import get_month_names

from rectreport.inputs.tables.times import are_times, in_order, is_time, moment


@pytest.mark.parametrize(
    "times",
    [
        "FY98|FY99|FY00|FY01",
        "FY98/99|FY99/00|FY00/01",
        "98/99|99/00|00/01|09/10|10/11",
        "2009-10|2010-11|2011-12|2012-13",
        "Fiscal year 1999|Fiscal year 2000",
        "Q3 FY99|Q4 FY99|Q1 FY00",
        "FY2019-20 Q4|FY2020-21 Q1|FY2020-21 Q2",
        "2019/20 Q4|2020/21 Q1",
        "4Q99|1Q00|2Q00",
        "Q4 '19|Q1 '20",
        "3º trimestre 2023|4º trimestre 2023|1º trimestre 2024",
        "4e trimestre 2023|1er trimestre 2024",
        "4. Quartal 2023|1. Quartal 2024",
        "IV квартал 2023 г.|I квартал 2024 г.",
        "Fourth quarter of 2023|First quarter of 2024",
        "2023 4e kwartaal|2024 1e kwartaal*",
        "2023KW04|2024KW01",
        "2023-IV|2024-I|2024-II",
        "2º semestre 2023|1º semestre 2024",
        "Oct-Dec 2023|Jan-Mar 2024|Apr-Jun 2024",
        "2023年第四季度|2024年第一季度|2024年第二季度",
        "2023年10-12月期|2024年1-3月期",
        "2023년 4분기|2024년 1분기",
        "2023 4/4|2024 1/4",
        "昭和64年|平成2年|平成30年|令和元年|令和2年",
        "平成31年4月|令和元年5月|令和元年10月",
        "平成３０年度|令和元年度",
        "Heisei 30|Reiwa 1",
        "S60|H2|H30|R1",
        "民國99年12月|民國100年1月",
        "ธ.ค. 2565|ม.ค. 2566|ก.พ. 2566",
        "202212|202301|202302",
        "2022.9|2022.10|2023.1",
        "2022.09|2022.1|2022.11",
        "2022. 12 월|2023. 01 월",
        "2022년 9월|2022년 10월|2023년 1월",
        "декабрь 2022 г.|январь 2023 г.",
        "ديسمبر ٢٠٢٢|يناير ٢٠٢٣",
        "2022. december|2023. január",
        "4. Vj. 2019|1. Vj. 2020",
        "Year ending March 2019|Year ending March 2020",
        "99年|100年|112年",
        "Tháng 12/2022|Tháng 1/2023",
    ],
)
def test_times_are_known_together_and_put_in_order(times):
    times = times.split("|")
    assert in_order(times[::-1], None, "") == times == in_order(sorted(times), None, "")
    assert are_times(times)


@pytest.mark.parametrize("language", ["ru", "uk", "el", "ar", "he", "hi", "th", "tr", "cs", "fi"])
def test_months_in_other_languages(language):
    months = get_month_names("wide", "stand-alone", language)
    times = [f"{months[k]} {year}" for year in (2022, 2023) for k in range(1, 13)]
    assert in_order(random.Random(1).sample(times, 24), None, "") == times


@pytest.mark.parametrize(
    ("text", "expected"),
    [("令和元年5月1日", (2019, 5, 1)), ("พ.ศ. 2566", (2023,)), ("2º trimestre 2024", (2024, 4))],
)
def test_other_calendars_are_converted(text, expected):
    assert moment(text) == expected


@pytest.mark.parametrize(
    "text", ["201005", "2566", "R2", "H30", "0-19", "19-20", "Age 20", "Total 2016", "Q7 2020", "T"]
)
def test_amounts_codes_and_ages_are_no_times(text):
    assert not is_time(text)


@pytest.mark.parametrize("texts", [["16-17", "18-19"], ["H1", "R1"], ["201005", "201320"]])
def test_ages_and_codes_are_no_times_together(texts):
    assert not are_times(texts)


def test_steps_with_no_western_year():
    assert in_order(["1402/01", "1401/12"], None, "") == ["1401/12", "1402/01"]
    assert in_order(["Nov", "Dec", "Jan"], None, "") == ["Nov", "Dec", "Jan"]


@pytest.mark.parametrize(
    ("heading", "late", "early"), [("quarter", "1", "4"), ("month", "1", "12"), ("p", "Q1", "Q4")]
)
def test_a_time_in_two_columns(read, heading, late, early):
    rows = (
        f"{name},{time},{first + k}\n"
        for time, first in ((f"2024,{late}", 4), (f"2023,{early}", 1))
        for k, name in enumerate(("Germany", "France", "Belgium"))
    )
    text = f"country,year,{heading},v\n{''.join(rows)}"
    assert read(text, f"value: v, time: year + {heading}")[1] == [(1, 2, 3), (4, 5, 6)]


def test_a_row_of_units_does_not_name_the_columns(read):
    rows = "Germany,1,2\nFrance,3,4\nBelgium,5,6\n"
    project, values = read(f"Geography,Q4 2020,Q1 2021\n,Persons,\n{rows}", "unit: ''")
    assert values == [(1, 3, 5), (2, 4, 6)]
    assert [panel.step for panel in project.panels] == ["Q4 2020", "Q1 2021"]
    for name in ("Area", "km²", "Area km²"):
        assert read(f"Land,People,Area\n,Number,km²\n{rows}", f"value: {name}")[1] == (2, 4, 6)
