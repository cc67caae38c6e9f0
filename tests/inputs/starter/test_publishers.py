"""Publishers' files as they come. Each expected value is copied from the raw file."""

import pytest

from rectreport import InputError


@pytest.mark.parametrize(
    ("file", "name", "regions", "id", "last"),
    [
        ("12411-0010.csv", "germany", 16, "DE-BY", 13076721),
        ("donnees_departements.csv", "france", 100, "FR-01", 23),
        ("jhu-01-01-2021-netherlands.csv", "netherlands", 12, "NL-FR", 14858),
        ("API_SP.POP.TOTL_DS2_en_csv_v2.csv", "world", 216, "ABW", 104822),
        ("annual-co2-emissions-per-country.csv", "world", 219, "AFG", 11874211),
        ("demo_r_pjanaggr3.tsv", "europe", 37, "AUT", 9197213),
        ("tps00001.tsv", "europe", 49, "ALB", 2845955),
        ("nst-est2019-alldata.csv", "us-states", 51, "06", 39512223),
        ("nst-est2019-01.xlsx", "us-states", 51, "06", 39512223),
        ("apportionment.csv", "us-states", 51, "06", 39538223),
    ],
)
def test_a_starter_project_needs_no_editing(shared, init, file, name, regions, id, last):
    found = init(shared / "data" / "wild" / file)
    assert (found.map, found.regions) == (name, regions)
    assert list(found.panels.values())[-1][id] == last


def test_one_states_counties(shared, init):
    header, *rows = (shared / "data/packaged/us-counties-labor-2009.csv").read_text().splitlines()
    found = init("\n".join([header, *(row for row in rows if row.startswith("01"))]))
    assert found.keys["map"] == {"builtin": "us-counties", "within": "Alabama"}
    assert found.regions == 67 and found.panels["labor-force"]["01001"] == 23288


def test_london_needs_its_boundaries(shared, init):
    wild = shared / "data" / "wild"
    with pytest.raises(InputError, match="--map FILE"):
        init(wild / "london-borough-profiles.csv")
    found = init(wild / "london-borough-profiles.csv", map=str(wild / "london_boroughs.geojson"))
    people = found.panels["gla-population-estimate-2017"]
    assert found.regions == 33 and people[found.ids["Barking and Dagenham"]] == 209000
