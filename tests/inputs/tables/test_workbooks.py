import io

import openpyxl
import pytest

from rectreport.errors import InputError
from tests.inputs.tables.workbooks import Styled, ods, xls, xlsx

every_kind = pytest.mark.parametrize("kind", [xlsx, xls, ods])


def column(*cells, name="v"):
    return [["country", name], *zip(("Germany", "France", "Belgium"), cells, strict=True)]


def percent(fraction):
    return Styled(fraction, "0.0%")


@every_kind
def test_numbers_blanks_and_raised_footnotes(read, kind):
    rows = [["Title"], [], *column(Styled("83", footnote="1"), 67.5, None)]
    assert read(kind(Data=rows), name="t.bin")[1] == (83, 67.5, None)


@every_kind
def test_a_merged_key_covers_all_its_rows(read, kind):
    rows = [["code", "year", "v"]]
    for k, key in enumerate(("Germany", 250, "BE")):
        rows += [[Styled(key, rows=3), Styled(2019, rows=2), k], [None, None, 10], [None, 2020, 5]]
    project, values = read(kind(Data=rows), "time: year, value: v, aggregate: sum")
    assert (values, project.warnings) == ([(10, 11, 12), (5, 5, 5)], ())


@every_kind
def test_a_merged_value_counts_once(read, kind):
    rows = [["country", "city", "v"], [Styled("DE", rows=2), "Bonn", Styled(83, rows=2)]]
    rows += [[None, "Ulm"], ["FR", "Lyon", Styled(78, rows=2)], ["BE", "Gent"]]
    for keys in ("value: v", "value: v, aggregate: sum"):
        project, values = read(kind(Data=rows), keys)
        assert values == (83, 78, None)
        assert ["for BE is merged" in warning for warning in project.warnings] == [True]


@every_kind
@pytest.mark.parametrize(
    ("keys", "values"),
    [
        ("unit: '%'", (12.5, 7, 40)),
        ("format: '{:.1f}%'", (12.5, 7, 40)),
        ("format: '.1%'", (0.125, 0.07, 0.4)),
        ("format: '0.0%'", (0.125, 0.07, 0.4)),
    ],
)
def test_percentages_are_labelled_as_the_workbook_shows_them(read, kind, keys, values):
    assert read(kind(Data=column(percent(0.125), percent(0.07), "40%")), keys)[1] == values


@every_kind
def test_a_bare_number_among_percentages_is_in_doubt(read, kind):
    with pytest.raises(InputError, match=r"row 4: 'v' mixes 0\.4 with percentages such as 12\.5%"):
        read(kind(Data=column(percent(0.125), 0, 0.4)))


@pytest.mark.parametrize("kind", [xlsx, xls])
def test_a_quoted_percent_sign_scales_nothing(read, kind):
    cells = Styled(12.5, '0.0"%"'), Styled(7, r"0\%"), Styled(40, "0_%")
    assert read(kind(Data=column(*cells)))[1] == (12.5, 7, 40)


def by_openpyxl(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in sheets["Data"]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("kind", [xlsx, by_openpyxl, ods])
def test_a_formula_with_no_saved_result(read, kind):
    project, values = read(kind(Data=column("=B3*2", 0, 11)))
    assert values == (None, 0, 11)
    assert "row 2: 'v' has a formula with no saved result for Germany" in project.warnings[0]
    with pytest.raises(InputError, match="recalculate"):
        read(kind(Data=column("=1", "=2", "=3")), "unit: m")


def test_an_error_cell_is_named(read):
    with pytest.raises(InputError, match="row 2: 'v' for Germany is '#DIV/0!'"):
        read(by_openpyxl(Data=column("#DIV/0!", 1, 2)))


@every_kind
def test_the_sheet_is_the_one_with_the_regions_numbers(read, kind):
    project, values = read(
        kind(
            Contents=[[k, f"Table {k}", 10 * k] for k in range(1, 20)],
            Structure=[[k, name] for k, name in enumerate(("Germany", "France", "Belgium"), 1)],
            Ages=[["age", "v"], *([f"{k} years", 1000 + k] for k in range(50))],
            Area=column(357, 552, 31, name="km2"),
            People=column(83, 67, 11),
        )
    )
    assert (values, project.warnings) == ((83, 67, 11), ())


@every_kind
def test_sheets_that_fit_alike_need_a_choice(read, kind):
    book = kind(Before=column(1, 2, 3), After=column(4, 5, 6))
    assert "'After' would fit as well. Set `sheet`" in read(book)[0].warnings[0]
    project, values = read(book, "value: v, sheet: after")
    assert (values, project.warnings) == ((4, 5, 6), ())


@every_kind
def test_a_workbook_cut_short_is_refused(read, kind):
    with pytest.raises(InputError, match=r"t\.csv: .* Save it again"):
        read(kind(Data=column(1, 2, 3))[:300])


def test_a_web_page_under_a_workbooks_name(read):
    with pytest.raises(InputError, match="web page"):
        read("<html><table><tr><td>DE,1", name="t.xls")
