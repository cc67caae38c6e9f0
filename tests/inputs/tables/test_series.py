import pytest

HEAD = "map: {builtin: europe, include: [FRA, DEU]}\ndatasets: [{id: people, file: t.csv, %s}]"


def french(project):
    return {it.step: it.values[project.geography.index["FRA"]] for it in project.panels}


def wide(headings, german=None):
    numbers = list(map(str, range(10, 10 + len(headings))))
    rows = (["country", *headings], ["France", *numbers], ["Germany", *(german or numbers)])
    return "\n".join(map(",".join, rows))


def test_a_pattern_finds_its_columns_and_orders_them(load):
    table = wide(["pop_2021", "births_2021", "pop_2019", "pop_change"])
    assert french(load(HEAD % "columns: 'pop_{time}'", t_csv=table)) == {"2019": 12, "2021": 10}
    some = load(HEAD % "columns: 'pop_{time}', times: 2019", t_csv=table)
    assert french(some) == {"2019": 12}


@pytest.mark.parametrize("keys", ["columns: '{time}'", "unit: ''"])
def test_months_in_digits_are_a_series(load, keys):
    found = load(HEAD % keys, t_csv=wide(["202301", "202212"]))
    assert list(french(found).items()) == [("202212", 11), ("202301", 10)]


def test_a_pattern_that_finds_nothing_lists_the_headings(refusal):
    assert "are country, a, b" in refusal(HEAD % "columns: 'pop {time}'", t_csv=wide("ab"))


def test_recent_times_end_with_the_latest_full_one(load):
    years = list(map(str, range(1990, 2025)))
    found = load(HEAD % "columns: '{time}', times: recent", t_csv=wide(years, ["5"] * 34 + [""]))
    assert french(found) == {str(y): y - 1980 for y in [*range(1990, 2021, 5), 2023]}
    assert any("no panel for 2024" in note for note in found.notes)


def test_recent_times_of_a_table_with_more_than_can_be_drawn(load):
    rows = "".join(f"France,{y}-{m:02},{y + m}\n" for y in range(1800, 2024) for m in range(1, 13))
    found = load(HEAD % "time: t, value: v, times: recent", t_csv=f"country,t,v\n{rows}")
    assert french(found) == {f"{y}-12": y + 12 for y in range(2016, 2024)}


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        (wide(["2019", "2020"]), "value: 2020"),
        ("c,y,v\nFrance,2020,1", "where: {y: 2020}, value: v"),
    ],
)
def test_a_lone_panel_is_dated(load, table, keys):
    assert load(HEAD % keys, t_csv=table).panels[0].title == "People, 2020"


def test_rows_can_be_counted(load):
    found = load(HEAD % "aggregate: count", t_csv="who,country\na,France\nb,Germany\nc,France\n")
    assert french(found) == {None: 2}
