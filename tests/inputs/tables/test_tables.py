import io
from contextlib import suppress

import openpyxl
import pytest
from babel.numbers import format_decimal
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rectreport.errors import InputError
from rectreport.inputs.tables.numbers import parse, undress
from rectreport.inputs.tables.times import in_order


def project(keys="value: v", file="t.csv"):
    return f"graph: {{edges: [[A, Bö], [Bö, '01']]}}\ndatasets: [{{id: d, file: {file}, {keys}}}]"


CLEAN = "id,v\nA,1234.5\nBö,2000\n01,\n"
VALUES = (1234.5, 2000, None)


@pytest.mark.parametrize(
    "table",
    [
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac-roman")
        ),
        *(CLEAN.replace(",", mark) for mark in "\t;|"),
        *(CLEAN.replace("\n", end) for end in ("\r", "\r\n", "\n\n", ",,\n")),
        "sep=;\nid;v\nA;1.234,5\nBö;2.000\n01;-\n",
        'Title, 2020\nSource,Office\n\nid,v\nA,"$1,234.50"\nBö,"$2,000"\n01,n/a\n\nNote: a, b\n',
        ",People\nid,v\nA,1234.5*\nBö,2e3\n01,..\n",
        "unit,geo\\time\tv \nNR,A\t1234.5 b\nNR,Bö\t2000 ep\nNR,01\t: c\n",
        " ID , V \n.a ,1 234.5\nBO [1],2'000\n1,NA\n",
        '[{"id": "A", "v": 1234.5}, {"id": "Bö", "v": "2000"}, {"id": 1, "v": null}]',
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(load, table):
    found = load(project(), t_csv=table)
    assert found.panels[0].values == VALUES
    assert not found.warnings


def test_a_workbook_with_a_cover_sheet_and_a_title(load):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    for row in (["Title"], [], ["id", 2020], ["A", 1234.5], ["Bö", "2000"], [1, "#N/A"]):
        sheet.append(row)
    book.save(data)
    assert load(project("value: 2020", "t.xlsx"), t_xlsx=data.getvalue()).panels[0].values == VALUES


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("id,v\nA,1\nBö,-2\n", ["t.csv, line 3", "negative"]),
        ("id,sex,v\nA,F,1\nA,M,2\n", ["line 3", "where: {sex: F}", "aggregate"]),
        ("id,v\nA,0\nBö,\n", ["t.csv", "zero"]),
        ("id;v\nA;1.234\nBö;12\n", ["line 2", "1.234 or 1234", "decimal"]),
        ("id;v\nA;1.5\nBö;2,5\n", ["line 3", "two styles"]),
        ("id,v\nA,1,234\nBö,2\n", ["line 2", "3 cells"]),
        ('id,v\nA,1\n"Bö,2\nsee note\n', ["line 3", "quote"]),
        ("id,v\nA,1\nBö,5 m\n", ["line 3", "not a number"]),
        ("id,v\nA,$1\nBö,€2\n", ["line 3", "mixes"]),
        ("id,v\nBö,1\nçé,2\n".encode() + b"\xeb,3", ["line 4", "mixed"]),
        ("id,vv\nA,1\n", ["p.yaml, line 2", "Did you mean 'vv'"]),
    ],
)
def test_a_fault_is_named_with_its_place(refusal, table, words):
    message = refusal(project(), t_csv=table)
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("keys", "table", "values"),
    [
        ("decimal: comma", "id;v\nA;1.234\nBö;12\n01;1\n", (1234, 12, 1)),
        ("aggregate: sum", "id,v\nA,1\nA,2\nBö,4\n", (3, 4, None)),
        ("where: {s: [f]}", "id,s,v\nA,F,1\nA,M,2\nBö,F,4\n", (1, 4, None)),
        ("missing: drop", "id,v\nA,1\nBö,4\n", (1, 4)),
        ("missing_marks: -9", "id,v\nA,1\nBö,-9\n", (1, None, None)),
        ("aliases: {Zed: A}", "id,v\nZed,1\nBö,2\n", (1, 2, None)),
        ("ignore: A", "id,v\nA,-1\nBö,2\n", (None, 2, None)),
        ("aliases: {Zed: A}, value: v", "id,v\nZed,2001\nBö,2\n", (2001, 2, None)),
        ("header: 0, value: column 2", "A,2001\nBö,2\n", (2001, 2, None)),
    ],
)
def test_a_key_settles_it(load, keys, table, values):
    assert load(project(keys), t_csv=table).panels[0].values == values


def test_missing_values_can_be_an_error(refusal):
    assert "01" in refusal(project("missing: error"), t_csv=CLEAN)


def test_a_long_table_makes_panels_in_time_order(load):
    found = load(project("time: t, value: v"), t_csv="id,t,v\nA,Jan 2021,2\nA,Dec 2020,1\n")
    assert [(p.id, p.values[0]) for p in found.panels] == [("d-Dec-2020", 1), ("d-Jan-2021", 2)]


@pytest.mark.parametrize(
    "times",
    [
        ["9", "10"],
        ["Q4 2019", "Q1 2020"],
        ["2020M2", "2020M10"],
        ["31.12.2009", "01.01.2010"],
        ["12/31/2009", "1/2/2010"],
        ["März 2020", "Januar 2021"],
        ["2009/10", "2018/19"],
        ["Week 9", "Week 10"],
        ["April 1, 2010", "Feb 2, 2011"],
    ],
)
def test_times_sort_as_times(times):
    assert in_order(times[::-1], None, "") == times


def test_dates_that_read_two_ways_need_a_key():
    dates = ["01/02/2024", "02/01/2024"]
    with pytest.raises(InputError, match="day-first"):
        in_order(dates, None, "")
    assert in_order(dates, "day-first", "") == dates[::-1]


@given(st.integers(0, 10**12), st.sampled_from(["en.", "de,", "fr,", "en_IN.", "sv,"]))
def test_numbers_as_babel_writes_them(cents, style):
    digits, _ = undress(format_decimal(cents / 100, locale=style[:-1]))
    assert parse(digits, style[-1]) == cents / 100


PIECES = [
    "id",
    "v",
    "A",
    "01",
    ",",
    ";",
    "\n",
    "\r",
    '"',
    "1",
    ".",
    "-",
    "2020",
    "\\",
    "[",
    "²",
    " ",
]


@settings(max_examples=300, suppress_health_check=list(HealthCheck))
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join), st.booleans())
def test_any_text_is_read_or_refused(load, text, has_header):
    with suppress(InputError):
        values = load(project("unit: x"), t_csv="id,v\nA," * has_header + text).panels[0].values
        assert all(value is None or value >= 0 for value in values)
