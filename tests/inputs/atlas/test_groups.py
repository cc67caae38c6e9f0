import pytest

from rectreport import InputError, make_project
from rectreport.inputs.atlas.regions import builtin_roster, public_entries


def drawn(name, **options):
    values = dict.fromkeys(builtin_roster(name).drawn, 1)
    return make_project(name, {"v": values}, map=options).geography


@pytest.mark.parametrize("name", ["world", "europe"])
def test_every_country_has_a_continent(name):
    continents = {entry.id: entry.properties["continent"] for entry in public_entries(name)}
    assert all(continents.values())
    found = [continents[id] for id in ("MEX", "BRA", "XKX", "EGY", "TUR", "PNG")]
    assert found == ["North America", "South America", "Europe", "Africa", "Asia", "Oceania"]


@pytest.mark.parametrize(
    ("name", "within", "count"),
    [
        ("us-counties", "Ohio", 88),
        ("us-counties", ["DE", "44"], 8),
        ("world", "EU", 27),
        ("europe", "european union", 27),
        ("us-states", "New England", 6),
        ("france", "Bretagne", 4),
        ("france", "Île-de-France", 8),
        ("spain", "Andalucía", 8),
        ("italy", "Lombardia", 12),
        ("brazil", "Nordeste", 9),
        ("turkey", "TR3", 8),
        ("uk", "England", 9),
    ],
)
def test_within_keeps_a_groups_regions(name, within, count):
    assert len(drawn(name, within=within).regions) == count


def test_include_and_exclude_adjust_a_group():
    ids = drawn("europe", within="EU", include="Norway", exclude="Malta").index
    assert len(ids) == 27 and "NOR" in ids and "MLT" not in ids


def test_a_county_says_its_state_only_among_other_states():
    assert drawn("us-counties", within="Delaware").regions[0].name == "Kent"
    assert drawn("us-counties", within=["Delaware", "RI"]).regions[0].name == "Kent, DE"


@pytest.mark.parametrize("within", ["Iowa", ["Iowa", "Idaho"]])
@pytest.mark.parametrize("key", ["Cass, IA", "CASS IA"])
def test_a_county_and_its_state_do_not_run_into_another_name(within, key):
    project = make_project("us-counties", {"v": {key: 7, "19001": 1}}, map={"within": within})
    assert project.panels[0].values[project.geography.index["19029"]] == 7


def test_namesakes_outside_a_group_are_each_counted():
    values = dict.fromkeys(builtin_roster("us-counties").drawn, 1)
    project = make_project("us-counties", {"v": values}, map={"within": "Delaware"})
    assert f"and {len(values) - 3 - 4:,} more" in " ".join(project.notes)


def test_a_moved_state_is_no_inset_on_its_own():
    assert drawn("us-counties", within="Hawaii").insets == {}
    assert set(drawn("spain").insets) == {"ES-GC", "ES-TF"}


@pytest.mark.parametrize(
    ("name", "within", "message"),
    [("world", "Afrika", "Did you mean 'Africa'"), ("germany", "East", "has no groups")],
)
def test_an_unknown_group_is_explained(name, within, message):
    with pytest.raises(InputError, match=message):
        drawn(name, within=within)


def test_within_cuts_a_users_map_by_any_property():
    features = [
        {
            "type": "Feature",
            "id": str(k),
            "properties": {"name": name, "bank": bank},
            "geometry": {"type": "Polygon", "coordinates": [[[k, 0], [k + 1, 0], [k, 1], [k, 0]]]},
        }
        for k, (name, bank) in enumerate([("A", "North"), ("B", "North"), ("North", "South")])
    ]
    shapes = {"type": "FeatureCollection", "features": features}
    project = make_project(shapes, {"v": {"A": 1, "B": 2}}, map={"within": "north"})
    assert [region.name for region in project.geography.regions] == ["A", "B"]
