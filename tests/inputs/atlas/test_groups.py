import pytest

from rectreport.inputs.maps.builtin import public_entries


@pytest.mark.parametrize("name", ["world", "europe"])
def test_every_country_has_a_continent(name):
    continents = {entry.id: entry.properties["continent"] for entry in public_entries(name)}
    assert all(continents.values())
    assert [continents[id] for id in ("MEX", "BRA", "XKX", "EGY", "TUR", "PNG")] == [
        "North America",
        "South America",
        "Europe",
        "Africa",
        "Asia",
        "Oceania",
    ]
