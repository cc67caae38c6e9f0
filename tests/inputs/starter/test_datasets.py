from itertools import product

import pytest

from rectreport import InputError
from rectreport.inputs.series import chosen_times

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
