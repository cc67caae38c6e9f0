"""Cells and files as other programs write them."""

import csv

import pytest

from rectreport.errors import InputError
from rectreport.inputs import limits
from tests.inputs.tables.test_workbooks import by_openpyxl, column, every_kind
from tests.inputs.tables.workbooks import Styled, edited, ods, xls, xlsx


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,23,45,678", 12_345_678),
        ("123,45,678.50", 12_345_678.5),
        ("Rs. 1,23,456/-", 123_456),
        ("4.35 lakh", 435_000),
        ("₹1.1 Cr", 11_000_000),
        ("5 cr", 50_000_000),
        ("2 lakh crore", 2e12),
        ("12 करोड़", 120_000_000),
        ("8.3 million[2]", 8_300_000),
        ("1,5 Mio. €", 1_500_000),
        ("$5m", 5_000_000),
        ("5bn", 5e9),
        ("540万", 5_400_000),
        *((text, 830) for text in ("830¹", "¹830", "830²⁾", "830 1)", "830ᵃ", "830[1,2]", "830 b")),
    ],
)
def test_numbers_with_words_and_marks(read, text, value):
    assert read(f'c,v\nDE,"{text}"\nFR,2000\nBE,3000\n')[1] == (value, 2000, 3000)


@every_kind
@pytest.mark.parametrize("mark", ["1", "12)", "1,2", "a b", "(p)"])
def test_a_raised_mark_is_no_digit(read, kind, mark):
    cells = Styled("830", leading=mark), Styled("370", footnote=mark), Styled("..", footnote=mark)
    assert read(kind(Data=column(*cells)))[1] == (830, 370, None)


def test_a_raised_mark_in_an_inline_string(read):
    runs = '<r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r><r><t>830</t></r>'
    inline = ('<c r="B2" t="n"><v>7</v></c>', f'<c r="B2" t="inlineStr"><is>{runs}</is></c>')
    assert read(edited(by_openpyxl(Data=column(7, 2, 3)), inline))[1] == (830, 2, 3)


@pytest.mark.parametrize("kind", [xlsx, xls])
@pytest.mark.parametrize("code", ['[=0]"-";0.0%', '[<0.001]"<0.1%";[Red]0%', '"a;b"0%', ";;0%"])
def test_a_percent_sign_in_any_section_of_a_format(read, kind, code):
    cells = (Styled(value, code) for value in (0.125, 0.5, 0))
    assert read(kind(Data=column(*cells)))[1] == (12.5, 50, 0)


@pytest.mark.parametrize(
    ("shown", "value"), [("12.5%", 12.5), ("13 %", 12.5), ("0.125%", 0.125), ("#0", 0.125)]
)
def test_an_ods_cell_is_what_it_stores(read, shown, value):
    book = edited(ods(Data=column(0.125, 0, 0)), ("</text:span>0.125<", f"</text:span>{shown}<"))
    assert read(book)[1] == (value, 0, 0)


def test_escaped_returns(read):
    rows = [["c", "v\r\n2020"], ["Germany\r", 1], ["France", "2\r"], ["Belgium", 3]]
    assert read(xlsx(Data=rows), "value: v 2020")[1] == (1, 2, 3)
    assert read("c,v\nGermany_x000D_,1\nFrance,2\nBelgium,3\n")[1] == (1, 2, 3)


def test_a_strict_workbook(read):
    namespaces = [
        (f"http://schemas.openxmlformats.org/{it}/2006/", f"http://purl.oclc.org/ooxml/{it}/")
        for it in ("spreadsheetml", "officeDocument")
    ]
    assert read(edited(xlsx(Data=column(1, 2, 3)), *namespaces))[1] == (1, 2, 3)


def test_odd_cells_in_an_unused_column_stop_nothing(read):
    rows = [[*row, Styled(20200131, "yyyy-mm-dd"), 777] for row in column(1, 2, 3)]
    rows[0][2:] = ["when", "odd"]
    books = [xls(Data=rows), edited(xlsx(Data=rows), ("<v>777", "<v>NaN"))]
    books += [edited(ods(Data=rows), ('value="777"', 'value="1,5"'))]
    books += ["c,v,note\nDE,1,one\0two\nFR,2,\nBE,3,\n"]
    longest = csv.field_size_limit()
    for table in (*books, f'c,v,shape\nDE,1,"{"1 2, " * 100_000}"\nFR,2,x\nBE,3,y\n'):
        project, values = read(table)
        assert (values, project.warnings) == ((1, 2, 3), ())
    assert csv.field_size_limit() == longest


@every_kind
def test_limits_hold_for_the_whole_workbook(read, kind, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 30)
    with pytest.raises(InputError, match="limit of 30 rows"):
        read(kind(**{f"s{k}": column(1, 2, 3) for k in range(10)}))


@pytest.mark.parametrize("last", ['gauge 5"', ""])
@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_a_stray_quote_swallows_no_rows(read, separator, last):
    table = f'c,v,note\nDE,1,"new rule\nFR,2,\nBE,3,{last}\n'.replace(",", separator)
    project, values = read(table)
    assert values == (1, 2, 3)
    assert ["line 2: a quote is left open" in it for it in project.warnings] == [True]


def test_a_note_of_several_lines_between_numbers_is_one_cell(read):
    project, values = read('c,w,note,v\nDE,5,"one\ntwo",1\nFR,6,"a\nb",2\nBE,7,,3\n')
    assert (values, project.warnings) == ((1, 2, 3), ())


def test_a_note_of_several_lines_is_one_cell(read):
    project, values = read(
        'c,v,note\nDE,1,"one, two\nthree, four, five"\nFR,2,\nBE,x1,\n',
        "value: v, missing_marks: [x1]",
    )
    assert (values, project.warnings) == ((1, 2, None), ())


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ('"a" "v"\n"Germany" 5 1\n"France" 6 2\n"Belgium" 7 3\n', "value: v"),
        ('"c","v"\n"1","Germany",1\n"2","France",2\n"3","Belgium",3\n', "value: v"),
        ("c\tv\n1\tGermany\t1\n2\tFrance\t2\n3\tBelgium\t3\n", "value: v"),
        ("v\ta\nGermany\t1\t5\nFrance\t2\t6\nBelgium\t3\t7\n", "value: v"),
    ],
)
def test_row_names_as_r_writes_them(read, table, keys):
    assert read(table, keys)[1] == (1, 2, 3)


def test_row_names_that_could_be_a_decimal_comma_ask(read):
    with pytest.raises(InputError, match="row names"):
        read("Land,v\nGermany,1,5\nFrance,2,6\nBelgium,3,7\n")


def test_an_arcgis_answer_as_a_table(read):
    features = [{"attributes": {"c": c, "v": v}} for c, v in (("DE", 1), ("FR", 2), ("BE", 3))]
    answer = {"fields": [{"name": "c"}], "features": features, "exceededTransferLimit": True}
    project, values = read(answer, name="t.json")
    assert values == (1, 2, 3) and "only its first features" in project.warnings[0]
