from itertools import product

import pytest

from rectreport import InputError
from rectreport.inputs import load_project
from rectreport.inputs.tables.series import chosen_times

STATES = {"Ohio": 11, "Iowa": 3, "Utah": 4}


def by_sex_and_age(sexes, ages):
    """The last of each is the total. A state has 90 people for each unit of its size."""
    rows = (
        f"040,3,6,{state},{sex},{age},{size * of_sex * of_age}\n"
        for (state, size), (sex, of_sex), (age, of_age) in product(
            STATES.items(),
            zip(sexes, (4, 5, 9), strict=False),
            zip(ages, (1, 2, 7, 10), strict=False),
        )
    )
    return "SUMLEV,REGION,DIVISION,NAME,SEX,AGE,POP\n" + "".join(rows)


@pytest.mark.parametrize(
    ("sexes", "ages"),
    [("120", (0, 1, 85, 999)), ("FMT", ("Y0", "Y1", "Y2", "TOTAL")), ("FMB", "abcz")],
)
def test_totals_are_kept_in_place_of_their_parts(init, sexes, ages):
    found = init(by_sex_and_age(sexes, ages))
    assert found.panels == {"population": {"39": 990, "19": 270, "49": 360}}
    assert "Kept the totals" in found.said


def test_without_totals_nothing_is_summed_or_dropped_unasked(init):
    text = by_sex_and_age("12", (0, 1, 85))
    with pytest.raises(InputError, match=r"(?s)'Ohio' has 6 rows.*SEX: 1, 2.*--where SEX=1.*--sum"):
        init(text)
    assert init(text, sum=True).panels["population"]["39"] == 990
    assert init(text, where={"SEX": ("1",), "AGE": ("85",)}).panels["population"]["39"] == 308


def test_a_few_categories_make_a_dataset_each(init):
    runs = [(2012, "Ames"), (2012, "Bell"), (2016, "Cole"), (2016, "Dunn")]
    rows = [
        f"{y},{s},{c},{100 * k + n}" for k, (y, c) in enumerate(runs) for s, n in STATES.items()
    ]
    found = init("year,state,candidate,votes\n" + "\n".join(rows))
    assert [panel["39"] for panel in found.panels.values()] == [11, 111, 211, 311]


def test_a_repeated_row_is_named(init):
    with pytest.raises(InputError, match=r"'Peru' has 2 rows \(lines 3, 5\)"):
        init("country,litres\nChile,9.5\nPeru,8\nBolivia,6\nPeru,2\n")


def test_a_blank_total_above_the_data(init):
    found = init(
        "Country,Year,Value\nAll areas,2019,\n"
        "France,2019,67\nFrance,2020,68\nSpain,2019,47\nSpain,2020,48"
    )
    assert found.panels == {
        "value-2019": {"ESP": 47, "FRA": 67},
        "value-2020": {"ESP": 48, "FRA": 68},
    }


@pytest.mark.parametrize(
    "column",
    [
        ",1,2,3",
        "Unnamed: 0,0,1,2",
        "nr,1,2,3",
        "zone_code,12,40,33",
        "area,012,040,033",
        "Lat,46,40,42",
        "change,4,-1,2",
        "rank,2,3,1",
    ],
)
def test_numbers_that_are_no_amounts_make_no_panel(init, column):
    rows = zip(
        column.split(","), ["country,people", "France,67", "Spain,47", "Italy,59"], strict=True
    )
    assert list(init("\n".join(map(",".join, rows))).panels) == ["people"]


def test_columns_of_one_name_are_told_apart_by_place(init):
    found = init("country,v,v\nPeru,40,2\nChile,50,7\n")
    assert [panel["PER"] for panel in found.panels.values()] == [40, 2]


def test_counts_are_drawn_before_rates(init):
    found = init("country,GDP per capita,people\nFrance,41,67\nSpain,30,47\n")
    assert list(found.panels) == ["people"] and "look like rates: GDP per capita" in found.said


@pytest.mark.parametrize(
    "column", ["jobless_rate,7.1,12", "jobless,7%,12%", "jobless,0.07,0.12", "失業率,7.1,12"]
)
def test_a_lone_rate_is_drawn_with_a_remark(init, column):
    rows = zip(["country", "France", "Spain"], column.split(","), strict=True)
    assert "looks like a rate" in init("\n".join(map(",".join, rows))).said


def test_years_in_headings_make_a_series(init):
    found = init("state,births_2010,pop_2010,pop_2020\nOhio,1,115,118\nIowa,2,30,32\n")
    assert found.steps == ["2010", "2020"] and found.panels["population-2020"]["39"] == 118


def test_a_title_is_in_the_language_of_the_report(init):
    states = "Burgenland Kärnten Niederösterreich Oberösterreich Salzburg Steiermark Tirol Wien"
    rows = [f"{name},{10 + k},{30 - k}" for k, name in enumerate(states.split())]
    found = init("\n".join(["Land,Betten;2021;[Anzahl],Betten;2022;[Anzahl]", *rows]))
    assert (found.keys["locale"], found.keys["title"]) == ("de", "Österreich: Betten [Anzahl]")


def test_a_doubtful_decimal_mark_is_asked_about(init):
    text = "country;people\nFrance;1.234\nSpain;2.500\n"
    with pytest.raises(InputError, match="--decimal comma"):
        init(text)
    assert init(text, decimal="comma").panels["people"]["FRA"] == 1234
    assert init(text + "Italy;987\n").panels["people"]["FRA"] == 1234


@pytest.mark.parametrize(
    ("name", "text", "title"),
    [
        ("wine_exports-2024.csv", "country,litres", "Wine exports 2024"),
        ("tps00001.csv", "country,litres", "Europe: Litres"),
        ("data.csv", "Table 3. Wine sold abroad\n\ncountry,litres", "Wine sold abroad"),
        ("data.csv", 'country,"a: b # {c}"', "Europe: A"),
    ],
)
def test_titles(init, name, text, title):
    assert init(f"{text}\nFrance,5\nSpain,9\n", name).keys["title"] == title


@pytest.mark.parametrize(
    ("coverage", "expected"),
    [
        ({str(y): min(200, y - 1749) for y in range(1750, 2022)}, [*range(1950, 2011, 10), 2021]),
        ({str(y): 50 if y < 2024 else 9 for y in range(2020, 2025)}, [2020, 2021, 2022, 2023]),
        ({str(y): 50 for y in range(1990, 2024)}, [*range(1990, 2021, 5), 2023]),
        (
            {f"{y}-{m:02}": 9 for y in (2021, 2022, 2023) for m in range(1, 13)},
            ["2021-12", "2022-12", "2023-12"],
        ),
        (
            {f"{y}-Q{q}": 9 for y in range(2015, 2024) for q in range(1, 5)},
            [f"{y}-Q4" for y in range(2016, 2024)],
        ),
        (
            {f"2020-03-{d:02}": 9 for d in range(1, 32)},
            [f"2020-03-{d:02}" for d in range(3, 32, 4)],
        ),
    ],
)
def test_times_are_recent_round_and_well_covered(coverage, expected):
    assert chosen_times(coverage) == list(map(str, expected))


def table_of(headings, *rows):
    lines = [f"state,{headings}", *(f"{s},{row}" for s, row in zip(STATES, rows, strict=True))]
    return "\n".join(lines) + "\n"


def ohio(found):
    return {id: values["39"] for id, values in found.panels.items()}


def test_a_total_comes_before_its_parts(init):
    found = init(table_of("men,women,adults", "410,430,840", "150,170,320", "90,120,210"))
    assert list(ohio(found).items()) == [("adults", 840), ("men", 410), ("women", 430)]


def test_many_parts_are_left_to_their_total(init):
    rows = (",".join(map(str, [*(k * n for n in range(11, 17)), 81 * k])) for k in (3, 5, 9))
    found = init(table_of("a,b,c,d,e,f,g", *rows))
    assert ohio(found) == {"g": 243} and "parts of a total: " in found.said


def test_results_give_the_valid_votes_and_each_candidates(init):
    rows = (f"{900 * k},{700 * k},Ames,{300 * k},Bell,{400 * k}" for k in (3, 5, 9))
    found = init(table_of("voters,valid votes,name,votes,name,votes", *rows))
    assert ohio(found) == {"valid-votes": 2100} and found.keys["colour"]["by"] == "winner"
    assert list(found.keys["datasets"][0]["parts"].values()) == ["Bell", "Ames"]
    assert {name: it["39"] for name, it in found.parts[0].items()} == {"Bell": 1200, "Ames": 900}


@pytest.mark.parametrize(
    "headings",
    [
        "2021,2022,2023",
        "pop2021,pop2022,pop2023",
        "Jobs Nov 2022,Jobs Dec 2022,Jobs Jan 2023",
        "Q3 2023 sales,Q4 2023 sales,Q1 2024 sales",
        "Tax FY98,Tax FY99,Tax FY00",
        "平成30年人口,令和元年人口,令和2年人口",
        "v202211,v202212,v202301",
        "18/19,19/20,20/21",
    ],
)
def test_a_written_series_draws_a_new_column(init, tmp_path, headings):
    init(table_of(headings.rpartition(",")[0], "11,12", "3,4", "5,7"))
    (tmp_path / "data.csv").write_text(table_of(headings, "11,12,15", "3,4,6", "5,7,8"))
    project = load_project(tmp_path / "project.yaml")
    assert [it.values[project.geography.index["39"]] for it in project.panels] == [11, 12, 15]
    assert not project.warnings


@pytest.mark.parametrize("first", [2022, 2020, 1950])
def test_a_written_series_draws_new_rows(init, tmp_path, first):
    def until(last):
        rows = (f"{s},{y},{n * y}\n" for y in range(first, last + 1) for s, n in STATES.items())
        return "state,year,people\n" + "".join(rows)

    assert init(until(2022)).steps[-1] == "2022"
    (tmp_path / "data.csv").write_text(until(2023))
    project = load_project(tmp_path / "project.yaml")
    assert (project.panels[-1].step, max(project.panels[-1].values)) == ("2023", 11 * 2023)
    assert not project.warnings


def test_a_series_with_a_faulty_column_is_listed(init):
    found = init(table_of("2020,2021,2022", "11,-1,13", "3,4,5", "6,7,9"))
    assert found.steps == ["2020", "2022"]


@pytest.mark.parametrize(
    "times", [("202212", "202301"), ("平成30年", "令和元年"), ("FY99", "FY00"), ("2565", "2566")]
)
def test_times_in_other_spellings_make_a_series(init, times):
    rows = (f"{s},{t},{n + 20 * k}\n" for k, t in enumerate(times[::-1]) for s, n in STATES.items())
    assert init("state,period,v\n" + "".join(rows)).steps == list(times)


def test_a_year_and_a_quarter_make_one_time(init):
    times = ("2024,1", "2023,4", "2023,3")
    rows = (f"{s},{t},{n + 20 * k}\n" for k, t in enumerate(times) for s, n in STATES.items())
    found = init("state,year,quarter,v\n" + "".join(rows))
    assert ohio(found) == {"v-2023-Q3": 51, "v-2023-Q4": 31, "v-2024-Q1": 11}


def test_a_time_above_the_header_dates_the_panel(init):
    found = init("date,2020\n\n" + table_of("deaths,code", "11,a", "3,b", "5,c"))
    assert found.keys["datasets"][0]["title"] == "Deaths, 2020"


def test_withheld_figures_are_missing(init):
    found = init(table_of("cases", "12", "<5", "<5"))
    assert found.panels == {"cases": {"39": 12, "19": None, "49": None}} and "'<5'" in found.said


def test_winners_alone_make_equal_regions_in_their_colours(init):
    found = init(table_of("party", "Red", "Blue", "Red"))
    assert found.panels == {"party": {"39": 1, "19": 1, "49": 1}}
    assert found.keys["colour"]["column"] == "party"


def test_rates_are_not_added_up(init):
    with pytest.raises(InputError, match="added up: 'jobless rate' looks like a rate"):
        init("state,jobless rate\nOhio,4.5\nOhio,3.1\nIowa,2.2\nUtah,7.5\n", sum=True)


def test_a_locale_can_be_given(init):
    text = "country,litres\nFrance,5\nGermany,9\n"
    found = init(text, locale="pt-BR")
    assert found.keys["locale"] == "pt-BR" and found.ids["Alemanha"] == "DEU"
    with pytest.raises(InputError, match="--locale: there is no locale 'klingon'"):
        init(text, locale="klingon")
