"""A row that names a region is data, wherever it stands."""

import pytest

from rectreport.errors import InputError

REST = "France,67\nBelgium,11\n"
TOPS = [
    "country,v\n",
    "Population\nSource,Office\n\ncountry,v\n",
    ",People\ncountry,v\n",
    "country,v\n,people\n",
    "country,v\nEurope,\n",
    "country,v\nEU27,447[a]\n",
    "country,v\nTotal,2000\n",
    "Germany\ncountry,v\n",
    "geo,v\n",
    "cod,v\n",
]
FIRST_VALUES = {
    "83[1]": 83,
    "83[1][2]": 83,
    "83 [note 3]": 83,
    "83 (p)": 83,
    "83 bep": 83,
    "83†": 83,
    "US$83": 83,
    "1983": 1983,
    "2010.5": 2010.5,
    "12.2019": 12.2019,
    "": None,
    "#N/A": None,
    ": c": None,
}


@pytest.mark.parametrize("top", TOPS)
def test_an_odd_first_value_under_any_header(read, top):
    for cell, value in FIRST_VALUES.items():
        assert read(f"{top}Germany,{cell}\n{REST}")[1] == (value, 67, 11), cell


@pytest.mark.parametrize("top", ["", "Population\n"])
def test_an_odd_first_value_with_no_header(read, top):
    for cell, value in FIRST_VALUES.items():
        assert read(f"{top}Germany,{cell}\n{REST}", "unit: m")[1] == (value, 67, 11), cell


@pytest.mark.parametrize("top", ["country,v\n", ",People\ncountry,v\n", ""])
@pytest.mark.parametrize("cell", ["#DIV/0!", "#REF!", "about 83", "n.v.", "10³", "<5"])
def test_an_unreadable_first_value_is_named(read, top, cell):
    with pytest.raises(InputError, match=f"line {top.count(chr(10)) + 1}: .* for Germany is"):
        read(f"{top}Germany,{cell}\n{REST}", "value: column 2")


def test_the_key_need_not_come_first(read):
    table = "rank,country,note,v\n–,Germany,estimate,83[1]\n2,France,,67\n3,Belgium,,11\n"
    assert read(table)[1] == (83, 67, 11)


def test_a_blank_total_under_the_header_of_a_long_table(read):
    table = "Country,Year,v\nAll areas,2019,\nFrance,2019,67\nFrance,2020,68\n"
    assert read(table, "key: Country, time: Year, value: v")[1] == [
        (None, n, None) for n in (67, 68)
    ]


def test_years_stay_headings(read):
    table = "TIME,2019,2020\nGEO (Labels),,\nGermany,1950,1960\nFrance,3,4\nBelgium,5,6\n"
    assert read(table, "unit: m")[1] == [(1950, 3, 5), (1960, 4, 6)]


def test_a_region_that_a_given_header_swallows_is_reported(read):
    project, _ = read(f"Germany,83\ncountry,v\n{REST}", "header: 2")
    assert "line 1: 'Germany' and its numbers" in project.notes[0]


def test_a_misspelt_first_row_is_reported(read):
    assert "did you mean 'Germany'" in read(f"country,v\nGermny,1983\n{REST}")[0].warnings[0]
    assert "'Germny' and its numbers" in read(f"Germny,83\n{REST}", "unit: m")[0].notes[0]


@pytest.mark.parametrize(
    ("table", "idaho"),
    [("ID,v\nCA,3\nID,2\n", 2), ("id,2020\nCA,3\nID,2\n", 2), ("st,v\nID,1990\nCA,3\n", 1990)],
)
def test_a_heading_that_is_also_a_code(load, table, idaho):
    text = "map: {builtin: us-states, include: [CA, ID]}\ndatasets: [{id: d, file: t.csv}]"
    assert load(text, t_csv=table).panels[0].values == (3, idaho)


@pytest.mark.parametrize(
    "table",
    [
        "c,v,note\nDE,3,000,\nFR,12,500,\nBE,800,\n",
        "c,v,a,b\nDE,3,100,,\nFR,12,,\nBE,800,,\n",
        "c,v,note\nDE,3,5,\nFR,12,new\nBE,800,\n",
        "c,v,note\nDE,3,000\nFR,12\nBE,800\n",
        "c,v,\nDE,3,100,\nFR,12,\nBE,800,\n",
        "c,name,w,v,note\nDE,Bonn, West,1,2,\nFR,Paris,3,4,\nBE,Gent,5,6,\n",
        "c v\nDE 3 100\nFR 12\nBE 800\n",
    ],
)
def test_a_number_split_by_the_separator_stops_the_build(read, table):
    with pytest.raises(InputError, match=r"line 2: has \d cells"):
        read(table)


def test_a_split_number_with_no_header_or_behind_a_filter(read):
    with pytest.raises(InputError, match="line 1: has 3 cells"):
        read("DE,3,100\nFR,12\nBE,800\n", "value: column 2")
    with pytest.raises(InputError, match="line 2: has 4 cells"):
        read("c,v,y\nDE,3,100,2020\nDE,5,2020\n", "value: v, where: {y: 2020}, aggregate: sum")
    assert "split in two" in read("c,v,n\nDE,3,100,\nFR,1,200,\nBE,8,000,\n")[0].warnings[0]


@pytest.mark.parametrize(
    "table",
    [
        "c,v,w\nDE,3,100,\nFR,12,5,\nBE,800,700,\n",
        "c,v,w\nDE,3,100\nFR,12\nBE,800,700\n",
        "c,v,w\nDE,3,1,,\nFR,12,5\nBE,800,7\n",
    ],
)
def test_spare_and_omitted_separators_are_harmless(read, table):
    project, values = read(table)
    assert (values, project.warnings) == ((3, 12, 800), ())
