"""Keys that look like one region's and are another's."""

import pytest

from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_roster
from rectreport.inputs.region_names import KnownRegion, Roster


@pytest.fixture
def join(load):
    """Each key has its place in the list, from 1, as its value."""

    def join(map, keys, heading="k", more=""):
        rows = "".join(f'"{key}",{k}\n' for k, key in enumerate(keys, 1))
        text = (
            f"map: {map}\nmissing: placeholder\ndatasets: [{{id: d, file: t.csv, value: v{more}}}]"
        )
        project = load(text, t_csv=f"{heading},v\n{rows}")
        values = zip(project.geography.index, project.panels[0].values, strict=True)
        return {id: value for id, value in values if value}, "\n".join(project.warnings)

    return join


@pytest.mark.parametrize(
    ("name", "key", "ids"),
    [
        ("china", "CN-11", ["CN-BJ"]),
        ("france", "fr-gf", ["FR-973"]),
        ("poland", "PL-MZ", ["PL-14"]),
        ("mexico", "MX-DIF", ["MX-CMX"]),
        ("norway", "NO-02", ["NO-32"]),
        ("norway", "NO02", []),  # Eurostat's Innlandet
        ("japan", "JP-1", ["JP-01"]),
        ("world", "Aruba (Netherlands)", ["ABW"]),
        ("world", "Guam, USA", ["GUM"]),
        ("world", "France - Réunion", ["REU"]),
        ("world", "Jersey (British Crown Dependency)", ["JEY"]),
        ("world", "Georgia (United States)", []),
    ],
)
def test_former_codes_and_territories(name, key, ids):
    assert list(builtin_roster(name).matches(key)) == ids


def test_zeros_inside_a_code():
    roster = Roster([KnownRegion(id, id) for id in ("NV-1", "NV-10", "UT-02", "SE1", "101.1")])
    keys = ("NV-01", "nv 001", "UT-2", "NV-010", "SE01", "101.01")
    assert [roster.matches(key) for key in keys] == [
        *(("NV-1",), ("NV-1",), ("UT-02",), ("NV-10",), (), ())
    ]


def test_every_list_of_numbers_has_each_region_and_no_number_twice():
    for name in [name for name, about in builtin_maps().items() if not about.table]:
        roster = builtin_roster(name)
        for scheme, index in roster.by_scheme.items():
            codes = [
                code for it in roster.drawn.values() for its, code in it.schemes if its == scheme
            ]
            assert len(codes) == len(index) and {id for _, id in index.values()} == roster.wanted


FINNISH = [1, 2, *range(4, 20), 21]
FORMER_IRANIAN = [f"IR-{k:02}" for k in range(1, 33) if k != 9]


@pytest.mark.parametrize(
    ("name", "keys", "heading", "expected"),
    [
        ("finland", FINNISH, "maakunta", {"FI-18": 1, "FI-01": 19}),
        ("finland", range(1, 20), "maakunta", {"FI-18": 18, "FI-01": 1}),
        ("iran", FORMER_IRANIAN, "iso", {"IR-23": 7, "IR-03": 1}),
        ("iran", [f"IR-{k:02}" for k in range(31)], "iso", {"IR-23": 24}),
        ("south-korea", [11, *range(21, 27), 29, *range(31, 40)], "k", {"KR-41": 9, "KR-31": 7}),
        ("world", ["BRN", "JPN"], "IOC code", {"BHR": 1, "JPN": 2}),
        ("world", ["BRN", "JPN"], "code", {"BRN": 1}),
        ("world", ["GER", "SUI", "BRN", "INA"], "k", {"DEU": 1, "CHE": 2, "BHR": 3, "IDN": 4}),
        ("world", ["CH", "GM", "AU"], "FIPS", {"CHN": 1, "DEU": 2, "AUT": 3}),
    ],
)
def test_a_column_is_read_by_the_list_that_it_is_from(join, name, keys, heading, expected):
    values, warnings = join(name, keys, heading)
    assert expected.items() <= values.items() and not warnings


def test_numbers_that_fit_two_lists_warn_until_one_is_chosen(join):
    assert "'2' is Eastern, not Southern" in join("rwanda", range(1, 6))[1]
    for codes, id in (("iso", "RW-02"), ("national", "RW-05")):
        values, warnings = join("rwanda", range(1, 6), more=f", codes: {codes}")
        assert values[id] == 2 and not warnings


def test_a_list_that_is_not_known_warns(join):
    assert "names another list" in join("world", [4, 8, 12], "FAO code", ", key: FAO code")[1]


def test_codes_that_match_by_chance_stop_the_build(refusal):
    rows = "".join(f"{k},{1000 + k}\n" for k in range(1, 100))
    project = "map: world\ndatasets: [{id: d, file: t.csv, value: v}]"
    assert "by chance" in refusal(project, t_csv=f"area code,v\n{rows}")


VIRGINIA = "{builtin: us-counties, within: Virginia}"


@pytest.mark.parametrize(
    ("keys", "id", "is_doubtful"),
    [
        (["Richmond", "Henrico County", "Loudoun County"], "51760", False),
        (["Richmond", "Richmond County"], "51760", False),
        (["Richmond", "Richmond city"], "51159", False),
        (["Richmond, VA", "Henrico, VA"], "51159", True),
    ],
)
def test_a_city_beside_its_namesake_county(join, keys, id, is_doubtful):
    values, warnings = join(VIRGINIA, keys)
    assert values[id] == 1 and ("Richmond City (51760)" in warnings) == is_doubtful


def test_aliases_settle_a_namesake(join):
    assert join(VIRGINIA, ["Richmond"], more=", aliases: {Richmond: 51760}") == ({"51760": 1}, "")


def test_regions_of_another_year_name_the_map_that_has_them(join):
    new_england = "{builtin: us-counties, within: [Connecticut, Maine]}"
    assert "`us-counties-2023` has '09110'" in join(new_england, ["23001", "09110"])[1]
