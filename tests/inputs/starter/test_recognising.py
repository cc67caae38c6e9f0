import json
import random

import pytest

from rectreport import InputError
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.maps.builtin import builtin_roster


def table(keys, heading="name"):
    rows = (f'"{key}",{(k * 37) % 101 + 5}\n' for k, key in enumerate(keys))
    return f"{heading},amount\n{''.join(rows)}"


def regions(name, prefix=""):
    return [it for it in builtin_roster(name).drawn.values() if it.id.startswith(prefix)]


@pytest.mark.parametrize("name", random.Random(1).sample(sorted(builtin_maps())[:-9], 12))
@pytest.mark.parametrize("field", ["name", "id"])
def test_a_maps_own_names_or_codes_choose_it(init, name, field):
    found = init(table(getattr(entry, field) for entry in regions(name)))
    assert found.map == name
    assert found.panels["amount"][regions(name)[1].id] == 42


@pytest.mark.parametrize(
    ("keys", "heading", "name", "count"),
    [
        (["Peru", "Chile"], "name", "world", 2),
        (["France", "Spain", "Italy"], "name", "europe", 3),
        (["Ohio", "Georgia", "Utah"], "name", "us-states", 3),
        (["CA", "CO", "DE", "IN"], "country", "world", 4),
        (["CA", "CO", "DE", "IN"], "state", "us-states", 4),
        (["39", "06", "48"], "fips", "us-states", 3),
        (["Finistère", "Morbihan", "Côtes-d'Armor", "Ille-et-Vilaine"], "nom", "france", 4),
        ([f"{it.name} State" for it in regions("nigeria")], "name", "nigeria", 37),
        ([it.properties["code"] for it in regions("france")], "code", "france", 101),
        ([it.id for it in regions("us-counties", "39")], "code", "us-counties", 88),
        ([f"{it.name} County" for it in regions("us-counties", "39")], "a", "us-counties", 88),
        (["Ohio", *(it.name for it in regions("us-counties", "39"))], "a", "us-counties", 88),
    ],
)
def test_short_and_partial_tables(init, keys, heading, name, count):
    found = init(table(keys, heading))
    assert (found.map, found.regions) == (name, count)


@pytest.mark.parametrize(
    ("keys", "heading", "offered"),
    [
        (range(1, 48), "id", "--map"),
        (range(1, 17), "code", "--map"),
        (range(4, 200, 4), "number", "--map"),
        ("ABCDEFGHIJKLM", "class", "--map"),
        (["Georgia", "Jordan", "Chad", "Alice", "Bob", "Priya", "Wei"], "name", "--map"),
        (["Northern", "Southern", "Eastern", "Western"], "region", "--map"),
        (["Madrid", "Barcelona", "Valencia", "Sevilla"], "name", "--map spain"),
        (["CA", "CO", "DE", "IN"], "code", "--map us-states"),
        (["Nairobi", "Mombasa", "Kisumu", "Nakuru"], "county", "--map FILE"),
    ],
)
def test_weak_evidence_stops(init, keys, heading, offered):
    with pytest.raises(InputError, match=f"(?s)cannot tell for sure.*{offered}"):
        init(table(keys, heading))


def test_a_column_that_only_says_where_smaller_places_lie_is_no_key(init):
    towns = (
        "Lyon,France,5\nLille,France,2\nNice,France,3\nBonn,Germany,3\nUlm,Germany,1\nBari,Italy,3"
    )
    with pytest.raises(InputError, match="cannot tell for sure"):
        init(f"town,country,people\n{towns}")


def test_one_city_in_each_country_is_no_table_of_countries(init):
    with pytest.raises(InputError, match="cannot tell for sure"):
        init("city,country,people\nParis,France,21\nRome,Italy,28\n")


def test_candidates_are_no_smaller_places(init):
    states = ["Ohio", "Iowa", "Utah"]
    rows = (
        f"{it},{party} of {it},{party},{len(party) + k}\n"
        for k, it in enumerate(states)
        for party in ("Red", "Blue")
    )
    found = init("state,candidate,party,votes\n" + "".join(rows))
    assert [panel["39"] for panel in found.panels.values()] == [3, 4]


def test_naming_the_map_settles_bare_numbers(init):
    found = init(table(range(1, 17), "code"), map="Germany")
    assert found.map == "germany" and found.panels["amount"]["DE-HH"] == 42


def test_a_named_map_must_fit(init):
    with pytest.raises(InputError, match="none of its columns names the regions of japan"):
        init(table(["Peru", "Chile"]), map="japan")


@pytest.mark.parametrize("by", ["codes", "names"])
def test_counties_in_two_columns(init, by):
    counties = regions("us-counties", "10") + regions("us-counties", "44")
    keys = (
        f"{int(it.id[:2])},{int(it.id[2:])}"
        if by == "codes"
        else f"{it.properties['state']},{it.name}"
        for it in counties
    )
    found = init("STATE,COUNTY,n\n" + "".join(f"{key},{90 - k}\n" for k, key in enumerate(keys)))
    assert found.panels["n"] == {it.id: 90 - k for k, it in enumerate(counties)}


def test_a_namesake_is_settled_by_the_other_ones_row(init):
    names = ["Kyiv" if it.id == "UA-30" else it.name for it in regions("ukraine")]
    found = init(table(names))
    assert found.keys["datasets"][0]["aliases"] == {"Kyiv": "UA-30"}


def test_former_regions_are_not_taken_for_todays(init):
    text = table([*(it.name for it in regions("vietnam")), "Bình Dương"])
    with pytest.raises(InputError, match=r"'Ho Chi Minh City' or 'Bình Dương' has 2 rows.*--sum"):
        init(text)


def test_local_names_in_an_old_encoding_set_the_language(init):
    names = [
        "dolnośląskie",
        "kujawsko-pomorskie",
        "lubelskie",
        "lubuskie",
        "łódzkie",
        "małopolskie",
        "mazowieckie",
        "opolskie",
        "podkarpackie",
        "podlaskie",
        "pomorskie",
        "śląskie",
        "świętokrzyskie",
        "warmińsko-mazurskie",
        "wielkopolskie",
    ]
    found = init(table(names, "województwo").replace("amount", "ludność").encode("cp1250"))
    assert (found.map, found.keys["locale"]) == ("poland", "pl")
    assert sum(value is not None for value in found.panels["ludność"].values()) == 15


def test_the_world_is_grouped_by_continent(init):
    assert init(table(["Peru", "Japan"])).keys["groups"] == "continent"


def test_a_topojson_object_is_chosen_by_its_fit(init, tmp_path):
    def layer(*ids):
        shapes = [{"type": "Polygon", "id": id, "arcs": [[k]]} for k, id in enumerate(ids)]
        return {"type": "GeometryCollection", "geometries": shapes}

    arcs = [[[k, 0], [k + 1, 0], [k + 1, 1], [k, 1], [k, 0]] for k in range(2)]
    objects = {"town": layer("all"), "wards": layer("Mill", "Dock")}
    path = tmp_path / "town.json"
    path.write_text(json.dumps({"type": "Topology", "arcs": arcs, "objects": objects}))
    found = init(table(["Mill", "Dock"]), map=str(path))
    assert found.keys["map"] == {"file": "town.json", "object": "wards"}
