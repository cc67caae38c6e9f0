"""The atlas's data: that each name and code leads to the right shape."""

import csv
import json

import pytest
import shapely

from rectreport import make_project
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_entries, builtin_roster
from rectreport.inputs.maps.source import builtin_polygons

ATLAS = [name for name, about in builtin_maps().items() if not about.table]


def test_every_region_has_a_shape_and_answers_to_its_id_name_and_label():
    for name in ATLAS:
        about, roster = builtin_maps()[name], builtin_roster(name)
        assert builtin_polygons(name).keys() == roster.drawn.keys(), name
        assert (
            len(roster.drawn) == about.count and {*about.insets, *about.optional} <= roster.wanted
        )
        for entry in builtin_entries(name) if not about.divides else ():
            code = entry.properties["code"]
            for key in filter(None, (entry.id, entry.id.lower(), code, entry.name, entry.short)):
                assert roster.matches(key) == (entry.id,), (name, key)
            assert all(entry.properties[group] in its for group, its in about.groups.items())


@pytest.mark.parametrize(
    ("name", "id", "keys"),
    [
        ("germany", "DE-BY", "BY|09|DE2|Bayern|Bavaria|Freistaat Bayern"),
        ("germany", "DE-TH", "Thueringen|THÜRINGEN|16"),
        ("france", "FR-2A", "2A|Corse-du-Sud|FRM01|Département de la Corse-du-Sud"),
        ("japan", "JP-13", "13|13000|東京都|東京|Tokyo|Tokyo-to|Tōkyō Prefecture"),
        ("china", "CN-GD", "44|440000|广东|广东省|Guangdong Province"),
        ("netherlands", "NL-FR", "Fryslân|Friesland|PV21|NL12|Provincie Fryslân"),
        ("poland", "PL-22", "22|pl-22|PL63|pomorskie|Pomerania|woj. pomorskie"),
        ("poland", "PL-24", "PL22|Śląskie|Slaskie"),
        ("mexico", "MX-MEX", "15|México|Edomex|Estado de México"),
        ("russia", "RU-MOS", "Moscow Oblast|Moscow Region|Московская область"),
        ("russia", "RU-MOW", "Moscow|Moscow City|Москва"),
        ("taiwan", "TW-CYI", "Chiayi City|嘉義市"),
        ("philippines-regions", "PH-40", "Region IV-A|CALABARZON"),
        ("us-counties", "39167", "Washington County, Ohio|Washington, OH|0500000US39167"),
        ("us-counties", "24510", "Baltimore city|Baltimore city, Maryland"),
        ("us-counties", "46102", "46113|Oglala Lakota County"),
        ("us-counties-2023", "09110", "9110|Capitol Planning Region, Connecticut"),
        ("us-counties-2023", "02063", "Chugach Census Area, Alaska"),
        ("india", "IN-OD", "IN-OR|OR|OD|Odisha|Orissa|ओडिशा"),
        ("india", "IN-TS", "IN-TG|Telangana"),
        ("india", "IN-CG", "IN-CT|Chhattisgarh"),
        ("india", "IN-UK", "IN-UT|Uttarakhand"),
        ("india", "IN-DL", "NCT of Delhi|Delhi"),
        ("uk-nations", "GB-ENG", "England|ENG|E92000001|Lloegr"),
    ],
)
def test_spellings(name, id, keys):
    roster = builtin_roster(name)
    assert {key: roster.matches(key) for key in keys.split("|")} == dict.fromkeys(
        keys.split("|"), (id,)
    )


@pytest.mark.parametrize(
    ("name", "key", "count"),
    [
        ("austria", "AT1", 0),
        ("sweden", "Regions", 0),
        ("japan", "Tokyo County", 0),
        ("ukraine", "Kyiv", 2),
    ],
)
def test_a_doubtful_key_names_no_single_region(name, key, count):
    assert len(builtin_roster(name).matches(key)) == count


@pytest.mark.parametrize(
    ("name", "region", "town"),
    [
        ("russia", "Moscow", (37.62, 55.75)),
        ("russia", "Karelia", (33.5, 62.5)),
        ("russia", "Murmansk", (33.4, 67.6)),
        ("ecuador", "Tungurahua", (-78.62, -1.24)),
        ("guyana", "Upper Takutu-Upper Essequibo", (-59.3, 3.2)),
        ("afghanistan", "Paktia", (69.23, 33.6)),
        ("afghanistan", "Daykundi", (66.13, 33.72)),
        ("iran", "Fars", (52.53, 29.6)),
        ("malawi", "Karonga", (33.85, -9.95)),
        ("norway", "Innlandet", (10.47, 61.1)),
        ("uk", "East Midlands", (-1.13, 52.64)),
        ("uk-nations", "England", (-1.13, 52.64)),
        ("india", "Telangana", (78.47, 17.38)),
        ("india", "Ladakh", (77.58, 34.16)),
    ],
)
def test_regions_that_the_source_mislabels_lie_where_they_should(name, region, town):
    (id,) = builtin_roster(name).matches(region)
    shells = [shapely.Polygon(rings[0]) for rings in builtin_polygons(name)[id]]
    assert shapely.contains_xy(shells, *town).any()


def test_statistical_codes_agree_with_the_offices_own_files(shared):
    wild = shared / "data" / "wild"
    with (wild / "donnees_departements.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter=";"):
            (id,) = builtin_roster("france").matches(row["CODDEP"])
            region = builtin_roster("france").entries[id].properties["region"]
            regions = builtin_roster("france-regions")
            assert builtin_roster("france").matches(row["DEP"]) == (id,)
            assert regions.matches(row["CODREG"]) == regions.matches(region) != ()
    provinces = builtin_roster("netherlands")
    for feature in json.loads((wild / "provincie_2023.geojson").read_bytes())["features"]:
        its = feature["properties"]
        assert provinces.matches(its["statcode"]) == provinces.matches(its["name"]) != ()


def test_overseas_regions_are_drawn_only_with_data_and_others_always():
    project = make_project("france", {"v": {"Paris": 2, "Réunion": 1}})
    ids = project.geography.index
    assert len(ids) == 97 and "FR-974" in ids and "FR-976" not in ids
    assert project.geography.insets.keys() == {"FR-974"}


@pytest.mark.parametrize(
    ("name", "locale", "id", "expected"),
    [
        ("germany", "en", "DE-BY", "Bavaria"),
        ("germany", "de-AT", "DE-BY", "Bayern"),
        ("germany", "fr", "DE-BY", "Bavière"),
        ("spain", "es", "ES-SE", "Sevilla"),
        ("us-states", "de", "06", "Kalifornien"),
        ("germany", "zu", "DE-BY", "Bavaria"),
    ],
)
def test_names_follow_the_locale(name, locale, id, expected):
    geography = make_project(name, {"v": {id: 1}}, locale=locale).geography
    assert geography.regions[geography.index[id]].name == expected


def test_a_projects_own_name_is_not_translated():
    options = {"name": {"BY": "South"}}
    regions = make_project("germany", {"v": {"BY": 1}}, locale="de", map=options).geography.regions
    assert {"South", "Hessen"} <= {region.name for region in regions}
