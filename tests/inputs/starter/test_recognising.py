import json
import random

import openpyxl
import pytest

from rectreport import InputError
from rectreport.inputs.atlas.catalogue import builtin_maps
from rectreport.inputs.atlas.regions import builtin_roster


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
    assert [panel["39"] for panel in found.panels.values()] == [3 + 4]
    assert found.keys["datasets"][0]["parts_by"] == "party"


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
    with pytest.raises(
        InputError, match=r"'Ho Chi Minh City' or 'Bình Dương' has 2 rows.*\n.*--sum"
    ):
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


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def austrian(first):
    return [["state", "people"], *([it.name, first + k] for k, it in enumerate(regions("austria")))]


def test_the_sheet_of_the_maps_own_regions_is_chosen(init, tmp_path):
    towns = [
        [it.name, f"{it.id} {town}", 7 + k]
        for it in regions("austria")
        for k, town in enumerate("abc")
    ]
    path = workbook(
        tmp_path / "t.xlsx", Towns=[["state", "town", "people"], *towns], States=austrian(50)
    )
    for options in ({}, {"map": "austria"}):
        assert init(path, **options).panels["people"]["AT-1"] == 50


@pytest.mark.parametrize("titles", [("2021", "2023", "2022"), ("Men", "Total", "Women")])
def test_the_latest_or_the_total_sheet_is_chosen(init, tmp_path, titles):
    sheets = {title: austrian(first) for title, first in zip(titles, (10, 40, 30), strict=True)}
    path = workbook(tmp_path / "t.xlsx", **sheets)
    assert init(path).panels["people"]["AT-1"] == 40
    assert init(path, sheet=titles[0]).panels["people"]["AT-1"] == 10


@pytest.mark.parametrize("adds_up", [True, False])
def test_regions_among_smaller_places_must_be_their_totals(init, adds_up):
    rows = [
        f"{it.name},{(6000 if adds_up else 900) * k}\n"
        + "".join(f"Ort {chr(96 + k)}{town},{n * 1000 * k}\n" for n, town in enumerate("abc", 1))
        for k, it in enumerate(regions("austria"), 1)
    ]
    text = "place,people\n" + "".join(rows)
    if adds_up:
        assert init(text).panels["people"]["AT-2"] == 12000
    else:
        with pytest.raises(InputError, match="cannot tell for sure"):
            init(text)


def test_a_given_map_takes_the_column_that_covers_it(init):
    rows = (
        f"{it.name},{it.id} {k},{k + 9 * n}\n"
        for n, it in enumerate(regions("uk"), 1)
        for k in range(3)
    )
    text = "region,area,votes\n" + "".join(rows).replace("GB-NIR 0", "N92000002")
    with pytest.raises(InputError, match="--map uk --sum"):
        init(text)
    found = init(text, map="uk", sum=True)
    assert found.regions == 12 and found.panels["votes"]["GB-EE"] == 9 + 10 + 11


def test_a_group_in_place_of_its_regions_is_asked_about(init):
    south = [it.name for it in regions("belgium") if it.properties["region"] != "Flanders"]
    with pytest.raises(InputError, match=r"--map belgium: .*'Flanders' whole"):
        init(table(["Flanders", *south]))
    assert init(table(["Flanders", *south]), map="belgium").panels["amount"]["Flanders"] == 5


def test_a_region_given_as_its_provinces_is_asked_about(init):
    others = [it.name for it in regions("italy-regions") if it.id != "IT-32"]
    text = table(["P.A. Bolzano", "P.A. Trento", *others])
    with pytest.raises(InputError, match="do not overlap, add them with --sum"):
        init(text)
    assert init(text, sum=True).panels["amount"]["IT-32"] == 5 + 42


@pytest.mark.parametrize("name", ["us-counties", "us-counties-2023"])
def test_the_edition_of_the_counties_follows_connecticut(init, name):
    found = init(table(it.id for it in regions(name, "09") + regions(name, "44")))
    assert found.map == name and None not in found.panels["amount"].values()


def test_a_territory_in_its_owners_row_keeps_its_own_numbers(init):
    text = "province,country,cases\n,Denmark,500\nGreenland,Denmark,5\n,Peru,80\n,Chile,40\n"
    assert init(text).panels["cases"] == {"DNK": 500, "GRL": 5, "PER": 80, "CHL": 40}
    text += "Ontario,Canada,7\nQuebec,Canada,9\n"
    cases = init(text, map="world", sum=True).panels["cases"]
    assert (cases["DNK"], cases["GRL"], cases["CAN"]) == (500, 5, 16)


def test_former_codes_choose_their_map(init):
    assert init(table(it.former_ids[0] for it in regions("china"))).map == "china"


@pytest.mark.parametrize(
    ("southwest", "name"),
    [(["광주광역시", "전라남도"], "south-korea"), (["전남광주통합특별시"], "south-korea-2026")],
)
def test_korea_is_known_before_and_after_its_merger(init, southwest, name):
    rest = "서울 부산 대구 인천 대전 울산 세종 경기 강원 충북 충남 전북 경북 경남 제주"
    rows = [f"{place},{100 + k}" for k, place in enumerate([*rest.split(), *southwest])]
    made = init("\n".join(["시도,인구", *rows]))
    assert (made.map, made.regions) == (name, len(rows))
    assert None not in next(iter(made.panels.values())).values()
