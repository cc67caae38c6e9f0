"""What `init` says of a table whose map is not built in, and files of several levels."""

import json
from pathlib import Path

import pytest

from rectreport.errors import InputError
from rectreport.inputs.atlas.divisions import levels
from tests.download.replies import box, collection, in_rows, nuts, zipped


def table(heading, keys):
    return "\n".join([f"{heading},people", *(f"{it},{900 + 7 * k}" for k, it in enumerate(keys))])


def refusal(init, text, name="data.csv", **flags):
    with pytest.raises(InputError) as caught:
        init(text, name, **flags)
    return str(caught.value)


def names_of(country, level=1):
    return [f'"{it.split("|")[0]}"' for it in levels()[country][level - 1].names.values()]


TOWNS = [f"Town {a}{b}" for a in "abcdefgh" for b in "xyz"]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (table("county", names_of("KE")), "kenya-1"),
        (table("region", names_of("GH")), "ghana-1"),
        (table("code", levels()["MA"][0].names), "morocco-1"),
        (table("name", names_of("PH", 2)), "philippines-2"),
        (table("geo", ["DE11", "DE12", "FR21", "FR22", "PL11", "UKI3", "DE", "FR"]), "nuts-2-2013"),
        (
            table("geo", ["NL35: Utrecht", "NL36: Zuid", "NL11: Gr", "NL12: Fr", "PT19: C"]),
            "nuts-2",
        ),
        (table("district", [f"TX-{k}" for k in range(1, 39)]), "us-congress-119"),
        (table("state,district", [f"Ohio,{k}" for k in range(1, 17)]), "us-congress-117"),
        (table("GEO_ID", [f"5001800US010{k}" for k in range(1, 8)]), "us-congress-118"),
        (table("ADM0_EN,ADM3_EN", [f"Mali,{it}" for it in TOWNS]), "mali-3"),
    ],
    ids=lambda it: it[:20],
)
def test_it_names_the_map_and_the_next_commands(text, wanted, init):
    said = refusal(init, text, decimal="comma").splitlines()
    assert said[1] == f"  rectreport download {wanted}"
    assert said[2].endswith(f"data.csv --decimal comma --map {wanted}.geojson")


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("04-kreise-b.xlsx", "nuts-3-2021"),
        ("nama_10r_2gdp.tsv", "nuts-2-2013"),
        ("urbanization-index-2022.csv", "us-congress-118"),
        ("Jumlah Penduduk Menurut Provinsi di Indonesia.xlsx", "indonesia-1"),
        ("eth_admpop_adm1_2022_v2.csv", "ethiopia-1"),
        ("bangladesh-data.csv", "bangladesh-2"),
    ],
)
def test_publishers_tables(name, wanted, init, shared):
    assert f"  rectreport download {wanted}\n" in refusal(init, shared / "data/wild/offices" / name)


def test_a_few_rows_of_another_map_are_not_drawn(init):
    countries = ["Kenya", "Uganda", "Kenya"] * 16
    rows = [f"{it},{country}" for it, country in zip(names_of("KE"), countries, strict=False)]
    assert "download kenya-1" in refusal(init, table("county,partner", rows))
    assert "download bangladesh-2" in refusal(init, table("n", names_of("BD", 2)), map="india")


def test_constituencies_are_not_sent_to_a_map_of_districts(init):
    rows = [f"India,{it},{it} East" for it in TOWNS]
    said = refusal(init, table("country,district,constituency", rows))
    assert "where to get others, such as constituencies" in said
    assert "india-2" not in said


@pytest.fixture
def levelled(tmp_path):
    small = [f"{country}{a}{b}" for country in ("AT", "BE") for a in "12" for b in "123"]
    middle = [(code, box(0, k, 3)) for k, code in enumerate(["AT1", "AT2", "BE1", "BE2"])]
    regions = [*in_rows(small, 3), *middle, ("AT", box(0, 0, 3, 2)), ("BE", box(0, 2, 3, 2))]
    (tmp_path / "nuts.geojson").write_bytes(nuts(regions))
    return str(tmp_path / "nuts.geojson"), small


def test_the_level_that_fits_is_drawn(levelled, init):
    file, small = levelled
    assert list(init(table("geo", small), map=file).ids.values()) == small
    assert init(table("geo", ["AT1", "AT2", "BE1", "BE2"]), map=file).regions == 4
    assert list(init(table("geo", small[:4]), map=file).ids.values()) == small[:4]
    assert list(init(table("geo", small[:9]), map=file).ids.values()) == small[:9]
    assert init(table("geo", [*small, "AT", "BE"]), map=file, within="LEVL_CODE=0").regions == 2


def test_within_a_country_one_level_is_still_chosen(levelled, init, tmp_path):
    file, small = levelled
    document = json.loads(Path(file).read_bytes())
    for it in document["features"]:
        it["properties"]["CNTR_CODE"] = it["properties"]["NUTS_ID"][:2]
    Path(file).write_text(json.dumps(document))
    found = init(table("geo", small), map=file, within="CNTR_CODE=AT")
    assert list(found.ids.values()) == small[:6]


def test_a_given_map_draws_its_own_rows_among_finer_ones(init):
    keys = [*(f"AT{it}" for it in (11, 12, 13, 21, 22, 31, 32, 33, 34)), "AT", "DE", "FR"]
    assert init(table("geo", keys), map="europe").regions == 3


def test_it_asks_if_two_levels_fit(init, tmp_path):
    wholes = [(name, box(0, k, 2)) for k, name in enumerate(["Alba", "Borea", "Corva"])]
    parts = in_rows(["Alba", "Dun", "Borea", "Esk", "Fell", "Garth"], 2)
    items = [({"id": f"{tier}{name}", "name": name, "tier": tier}, shape)
             for tier, its in (("a", wholes), ("b", parts)) for name, shape in its]  # fmt: skip
    (file := tmp_path / "map.geojson").write_bytes(collection(items))
    said = refusal(init, table("name", ["Alba", "Borea"]), map=str(file))
    assert "--within tier=a: 3 regions" in said and "--within tier=b: 6 regions" in said


def test_the_layer_that_fits_is_drawn(init, tmp_path):
    layers = {"adm1": ["Alba", "Borea"], "adm2": ["Alba", "Dun", "Borea", "Esk"]}
    shapes = {k: [({"name": n}, it) for n, it in in_rows(its, 2)] for k, its in layers.items()}
    (file := tmp_path / "map.zip").write_bytes(zipped(shapes))
    for layer, names in layers.items():
        assert init(table("name", names), map=str(file)).keys["map"]["object"] == layer


def test_within_keeps_part_of_a_built_in_map(init):
    names = ["Kent", "New Castle", "Sussex"]
    assert init(table("county", names), map="us-counties", within="Delaware").regions == 3


def test_eurostats_rates_are_not_drawn_beside_its_amounts(init):
    rows = [
        f"{unit},{it}" for unit in ("EUR_HAB", "MIO_EUR") for it in ("AT", "BE", "DE", "FR", "IT")
    ]
    assert [it["title"] for it in init(table("unit,geo", rows)).keys["datasets"]] == [
        "People: Million EUR"
    ]
