"""Names that call for a colour of their own."""

import colorsys
import tomllib

import pytest

from rectreport.colour import parties
from rectreport.colour.categories import category_colours
from rectreport.model.presentation import Colouring
from tests.render.making import NAMES, cartogram

HUES = {"red": (345, 375), "blue": (200, 235), "green": (90, 160)}


def colours_of(*names, **keys):
    categories = tuple(names[k % len(names)] for k in range(len(NAMES)))
    return category_colours(cartogram(colour=Colouring("category", categories, **keys)).project, {})


def looks(fill):
    hue = 360 * colorsys.rgb_to_hsv(*bytes.fromhex(fill[1:]))[0]
    return next((name for name, (a, b) in HUES.items() if (hue - a) % 360 <= b - a), None)


@pytest.mark.parametrize(
    "expected",
    [
        {"Red": "red", "Blue": "blue", "Greens": "green"},
        {"rot": "red", "GRÜNE": "green"},
        {"Republican": "red", "Democrat": "blue"},
        {"Con": "blue", "Lab": "red", "Green": "green"},
        {"Liberal": "red", "Conservative": "blue"},
    ],
)
def test_a_name_gets_the_colour_that_it_says(expected):
    assert {name: looks(fill) for name, fill in colours_of(*expected).items()} == expected


def test_the_project_has_the_last_word():
    assert colours_of("Red", "Blue", category_colours={"Red": "#000080"})["Red"] == "#000080"
    assert colours_of("Red", "Blue", palette=("#111111", "#222222"))["Red"] == "#111111"


def test_no_other_name_gets_a_colour_that_would_pass_for_it():
    found = colours_of("Red", "a", "b", "c", "d", "e", "f")
    assert "#b5533c" not in found.values() and len(set(found.values())) == 7


@pytest.mark.parametrize("names", [("White", "Black"), ("A", "B", "D", "I"), ("Lab", "Field")])
def test_other_meanings_are_left_alone(names):
    plain = colours_of(*(f"{name} x" for name in names))
    assert list(colours_of(*names).values()) == list(plain.values())


def test_a_second_party_brings_the_usual_colours_to_both():
    project = cartogram(colour=Colouring("category", ("Republican",) * 6 + ("Democrat",))).project
    found = category_colours(project, {"Republican": 0})
    assert list(map(looks, found.values())) == ["red", "blue"]


@pytest.mark.parametrize(
    ("country", "expected"),
    [
        ("FR", {"Republicans": "blue", "Nouveau Front populaire (NFP)": "red"}),
        (
            "DE",
            {"Bündnis 90/Die Grünen": "green", "Social Democrats (SPD)": "red"},
        ),
        ("AU", {"Liberal": "blue", "Australian Labor Party": "red"}),
        ("CA", {"Liberal": "red", "The Conservative Party": "blue"}),
        ("US", {"Lean Republican": "red", "Safe D": "blue"}),
        (None, {"Les Républicains": "blue", "NUPES": "red"}),
    ],
)
def test_parties_are_those_of_the_maps_country(country, expected):
    found = colours_of(*expected, country=country)
    assert {name: looks(fill) for name, fill in found.items()} == expected


def test_another_countrys_parties_are_plain_names():
    names = ("Republican", "Democratic")
    assert [*colours_of(*names, country="PH").values()] == [*colours_of("a", "b").values()]


def test_no_party_is_a_grey_of_its_own():
    found = colours_of("Toss-up", "Vacant", "Republican", "Democrat", country="US")
    greys = [bytes.fromhex(found[name][1:]) for name in ("Toss-up", "Vacant")]
    assert all(max(it) - min(it) < 12 for it in greys) and len(set(found.values())) == 4


def test_no_name_in_the_list_means_two_parties():
    for country, listed in tomllib.loads(parties.LIST.read_text("utf-8")).items():
        for hue, names in listed.items():
            found = {parties.party_named(name, country) for name in names.split("|")}
            assert found == {parties.FILLS[hue]}, (country, names)
