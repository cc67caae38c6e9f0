"""Keys as publishers write them, and joins that could put a value on the wrong region."""

import pandas as pd
import pytest

from rectreport.errors import InputError
from rectreport.inputs import make_project
from tests.inputs.maps.making import collection

ROWS = [("DE", "Germany", 83), ("FR", "France", 67), ("BE", "Belgium", 11)]
VALUES = (83, 67, 11)


@pytest.mark.parametrize("form", ["{}:{}", "{}: {}", "{} - {}", "[{}] {}", "{} {}", "{1} ({0})"])
def test_a_code_and_a_label_in_one_cell(read, form):
    rows = [*ROWS, ("BE0", "Belgium", 11), ("EU27", "European Union", 447)]
    table = "geo,v\n" + "".join(f"{form.format(code, name)},{v}\n" for code, name, v in rows)
    project, values = read(table, "value: v, aggregate: sum")
    assert (values, project.warnings) == (VALUES, ())


def test_a_code_in_brackets_does_not_put_a_city_on_its_country(read):
    with pytest.raises(InputError, match="names a region"):
        read("city,v\nBerlin (DE),4\nLyon (FR),1\n")


def test_a_code_that_contradicts_its_label(read):
    project, _ = read("geo,v\nDE:Germany,1\nFR:France,2\nBE:Belarus,3\n")
    assert "'BE:Belarus'" in project.warnings[0]


def test_inverted_names():
    names = ["Congo, Republic of the", "Congo, Democratic Republic of the", "Korea, South"]
    project = make_project("world", {"v": dict(zip(names, (1, 2, 3), strict=True))})
    found = {id: project.panels[0].values[k] for id, k in project.geography.index.items()}
    assert found == {"COG": 1, "COD": 2, "KOR": 3}


@pytest.mark.parametrize("key", ["code", "name"])
@pytest.mark.parametrize("codes", [("DE", "BE", "FR"), ("DEU", "BEL", "FRA"), ("BE", "DE", "FR")])
def test_codes_and_names_that_disagree(read, key, codes):
    rows = (f"{name},{code},{v}\n" for code, (_, name, v) in zip(codes, ROWS, strict=True))
    [warning] = read("name,code,v\n" + "".join(rows), f"key: {key}, value: v")[0].warnings
    assert "different regions" in warning and "France" in warning and codes[1] in warning


@pytest.mark.parametrize(
    "table",
    [
        "code,name,v\nDE,Deutschland,83\nFR,France,67\nBE,Belgien,11\n",
        "code,top_partner,v\nDE,France,83\nFR,Belgium,67\nBE,Germany,11\n",
        "name,rival,v\nGermany,France,83\nFrance,Belgium,67\nBelgium,Germany,11\n",
        "id,name,v\n4,Germany,83\n8,France,67\n12,Belgium,11\n",
    ],
)
def test_other_columns_of_places_are_no_conflict(read, table):
    project, values = read(table)
    assert (values, project.warnings) == (VALUES, ())


def test_a_wrong_code_that_takes_a_region_off_the_map(load):
    table = "code,name,v\nAUS,Austria,9\nDEU,Germany,83\nFRA,France,67\n"
    project = load("map: europe\ndatasets: [{id: d, file: t.csv, key: code}]", t_csv=table)
    assert "'Austria' beside 'AUS', which is Australia" in project.warnings[0]


def test_a_misspelt_row_that_leaves_no_gap_is_a_warning(read):
    table = "c,v\nGermany,1\nGermny,2\nFrance,3\nBelgium,4\n"
    assert "Germny" in read(table, "value: v, aggregate: sum")[0].warnings[0]


def test_keys_that_a_pivot_table_leaves_blank_are_a_warning(read):
    table = "c,sex,v\nDE,m,1\n,f,2\nFR,m,3\n,f,4\nBE,m,5\n"
    assert "line 3" in read(table, "value: v, aggregate: sum")[0].warnings[0]
    assert not read("c,v\nDE,1\nFR,3\nBE,5\n,9\n")[0].warnings


COUNTIES = collection(
    {"GEOID": "01001", "NAME": "Ash", "STATE": "Alabama"},
    {"GEOID": "01011", "NAME": "Lake", "STATE": "Alabama"},
    {"GEOID": "11001", "NAME": "Lake", "STATE": "Columbia"},
)


@pytest.mark.parametrize(
    "rows",
    [
        "01,001,1\n01,011,2\n11,001,3\n",
        "1,1,1\n1,11,2\n11,1,3\n",
        "001,01,1\n011,01,2\n001,11,3\n",
        "Alabama,Ash,1\nAlabama,Lake,2\nColumbia,Lake,3\n",
    ],
)
def test_a_key_in_two_columns(load, refusal, rows):
    text = "map: m.json\ndatasets: [{id: d, file: t.csv, %s}]"
    files = {"m_json": COUNTIES, "t_csv": "A,B,v\n" + rows}
    assert load(text % "key: [A, B]", **files).panels[0].values == (1, 2, 3)
    assert "`key: [A, B]`" in refusal(text % "value: v", **files)


WIDE = "Year,Germany,France,EU,Belgium\n2019,83,67,447,11\n2020,84,68,448,12\n"


@pytest.mark.parametrize("keys", ["unit: m", "time: Year", "columns: [2019, 2020]"])
@pytest.mark.parametrize(
    "table",
    [
        WIDE,
        f"Population\n\n{WIDE}\nSource: Eurostat\n",
        "Year;DE;FR;BE\n2019;83;67;11\n2020;84;68;12",
    ],
)
def test_regions_across_the_top(read, table, keys):
    project, values = read(table, keys)
    assert (values, project.warnings) == ([VALUES, (84, 68, 12)], ())


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (",DE,FR,BE\n,Germany,France,Belgium\n2019,83,67,11\n", "unit: m"),
        ("DE,FR,BE\n83,67,11\n", "unit: m"),
        (",DE,FR,BE\npeople,83,67,11\narea,357,552,31\n", "value: people"),
        ("year,sex,DE,FR,BE\n2019,T,83,67,11\n2019,F,4,3,5\n", "where: {sex: T}, time: year"),
        ("year,276,250,56\n2019,83,67,11\n", "across: true"),
        ("from,DE,FR,BE\nDE,83,1,2\nFR,67,3,4\nBE,11,5,6\n", "value: DE"),
    ],
)
def test_other_tables_with_regions_in_the_header(read, table, keys):
    assert read(table, keys)[1] == VALUES


def test_the_years_of_a_table_across_may_stand_anywhere(read):
    project, values = read("DE,Year,FR,BE\n83,2019.0,67,11\n84,2020.0,68,12\n", "unit: m")
    assert (values[0], [panel.step for panel in project.panels]) == (VALUES, ["2019", "2020"])


def test_a_fault_across_is_named_with_its_place(read):
    with pytest.raises(InputError, match=r"column 3: '2020' for France is 'lots'"):
        read(WIDE.replace("68", "lots"), "value: 2020")
    with pytest.raises(InputError, match="line 2: has 5 cells"):
        read("Year,DE,FR,BE\n2019,3,000,67,\n2020,84,68,\n", "unit: m")


@pytest.mark.parametrize("orient", ["columns", "index", "records", "split", "table"])
@pytest.mark.parametrize("index", ["numbers", "filtered", "regions"])
def test_json_as_pandas_writes_it(read, orient, index):
    frame = pd.DataFrame([(name, v) for _, name, v in ROWS], columns=["id", "v"])
    if index == "filtered":
        frame.index = [4, 8, 56]
    if index == "regions":
        frame = frame.set_index("id", drop=orient != "records")
    assert read(frame.to_json(orient=orient), name="t.json")[1] == VALUES


@pytest.mark.parametrize("dash", [" $ -   ", "$-", "-   €", "£ –", "$ —"])
def test_the_accounting_dash_is_zero_and_a_bare_one_is_missing(read, dash):
    assert read(f"c;v\nDE;{dash}\nFR;1.200,-\nBE;-\n")[1] == (0, 1200, None)


def test_the_accounting_dash_as_excel_pads_it(read):
    assert read('c,v\nDE, -   \nFR," 1,200.50 "\nBE,-\n')[1] == (0, 1200.5, None)
    assert read("c,v\nDE, -   \nFR, 1200\nBE, 5   \n")[1] == (None, 1200, 5)


def test_a_nuts_code_is_not_a_country(read):
    table = "geo,v\nFR,67\nFR1,12\nFRA,2\nDE,83\nDE1,11\nBE,11\nBE1,1\n"
    found, values = read(table)
    assert (values, found.warnings) == ((83, 67, 11), ())


@pytest.mark.parametrize(
    ("key", "id"),
    [
        ("Region I (Ilocos Region)", "PH-01"),
        ("National Capital Region (NCR)", "PH-00"),
        ("Bangsamoro Autonomous Region in Muslim Mindanao (BARMM)", "PH-14"),
    ],
)
def test_two_names_of_one_region(load, key, id):
    text = "map: philippines-regions\nmissing: drop\ndatasets: [{id: d, file: t.csv}]"
    table = f"region,v\n{key},5\nCaraga,6\nRegion II (Davao Region),7\n"
    assert set(load(text, t_csv=table).geography.index) == {id, "PH-13"}


def test_a_numbered_name_beside_the_plain_one_is_a_part_of_it(read):
    names = ("Germany", "France", "Belgium")
    table = "c,v\n" + "".join(f"{it},9\n{it}-1,4\n{it}-2,5\n" for it in names)
    assert read(table)[1] == (9, 9, 9)
