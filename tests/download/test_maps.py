"""From each service's reply to a file, and from that file and a table to a project."""

import json
import random
from itertools import combinations
from math import isqrt
from pathlib import Path

import numpy as np
import pytest
import shapely

import rectreport
from rectreport.inputs.atlas.divisions import levels
from rectreport.inputs.atlas.downloads import download_named, ordinal
from tests.download.replies import GISCO, box, in_rows, offer_country, offer_nuts, zipped

CENSUS = "/geo/tiger/GENZ2024/shp/cb_2024_us_cd119_5m.zip"
DISTRICTS = [it.split("|")[0] for it in levels()["BD"][1].names.values()]


def regions_in(path):
    return {it["id"]: it["properties"] for it in json.loads(path.read_bytes())["features"]}


@pytest.fixture
def draw(run, tmp_path):
    """Runs init on rows and a map, and gives each region's value by its name."""

    def draw(rows, file, heading="region", name="table.csv"):
        (tmp_path / "project.yaml").unlink(missing_ok=True)
        lines = [f"{heading},people", *(f"{key},{value}" for key, value in rows.items())]
        (tmp_path / name).write_text("\n".join(lines), "utf-8")
        done = run("init", name, "--map", file)
        if done.status == 0:
            done.project = rectreport.load(tmp_path / "project.yaml")
            names = (it.name for it in done.project.geography.regions)
            done.values = dict(zip(names, done.project.panels[0].values, strict=True))
        return done

    return draw


def test_the_list_needs_no_network_and_every_name_in_it_is_understood(mirror, run):
    names = [line.split()[0] for line in run("download", "--list").said.splitlines()[:-1]]
    assert {"bangladesh-2", "nuts-2", "nuts-2-2021", "us-congress-119"} < set(names)
    assert [download_named(it).name for it in names] == names
    kenya = run("download", "--list", "Kenya").said
    assert "kenya-1" in kenya and "47 counties" in kenya and "nuts" not in kenya
    assert mirror.asked == []


@pytest.fixture
def bangladesh(mirror, run):
    spelt = {"Cumilla": "Comilla", "Brahmanbaria": "Brahamanbaria"}
    offer_country(mirror, "BGD", 2, in_rows([spelt.get(it, it) for it in DISTRICTS], 8))
    offer_country(mirror, "BGD", 1, [("Dhaka", box(0, 0, 8, 3.2)), ("Sylhet", box(0, 3.2, 8, 5))])
    return run("download", "bangladesh-2")


def test_a_country_has_ids_names_parents_and_terms(bangladesh, tmp_path):
    path = tmp_path / "bangladesh-2.geojson"
    about, regions = json.loads(path.read_bytes()), regions_in(path)
    assert (about["source"], about["year"]) == ("geoBoundaries, from Survey Office", 2020)
    assert about["licence"] in bangladesh.said
    assert (regions["BD-08"]["name"], regions["BD-04"]["name"]) == ("Comilla", "Brahmanbaria")
    assert [it["parent"] for it in regions.values()] == ["Dhaka"] * 24 + ["Sylhet"] * 40


def test_a_table_fits_in_its_own_spellings(bangladesh, draw):
    done = draw(
        {f"{it} District": 100 + k for k, it in enumerate(DISTRICTS)}, "bangladesh-2.geojson"
    )
    assert (done.values["Comilla"], done.values["Brahmanbaria"]) == (107, 103)
    assert not done.project.warnings


def test_a_table_of_one_parent_draws_only_that(bangladesh, draw):
    assert (
        list(draw(dict.fromkeys(DISTRICTS[:24], 5), "bangladesh-2.geojson").values.values())
        == [5] * 24
    )


def test_a_table_of_a_few_regions_draws_only_those(bangladesh, draw):
    few = DISTRICTS[20:30]
    assert list(draw(dict.fromkeys(few, 5), "bangladesh-2.geojson").values) == few


def test_the_uns_codes_are_not_taken_for_isos(bangladesh, draw):
    assert draw({f"BD{k}": 500 + k for k in range(10, 60, 5)}, "bangladesh-2.geojson").status == 2


def test_without_the_level_above_iso_gives_the_parents(mirror, run, tmp_path):
    offer_country(mirror, "BGD", 2, in_rows(DISTRICTS, 8))
    assert "warning: " in run("download", "bangladesh-2").said
    assert regions_in(tmp_path / "bangladesh-2.geojson")["BD-08"]["parent"] == "Chattogram"


def test_districts_are_not_drawn_as_the_divisions_of_their_names(mirror, run, draw):
    offer_country(mirror, "BGD", 1, in_rows(["Dhaka", "Khulna", "Rangpur", "Sylhet"], 2))
    run("download", "bangladesh-1")
    done = draw(dict.fromkeys(DISTRICTS, 5), "bangladesh-1.geojson")
    assert done.status == 2
    assert "rectreport download bangladesh-2\n" in done.said


def test_divisions_are_not_drawn_as_the_districts_of_their_names(bangladesh, draw):
    done = draw({"Dhaka": 44, "Sylhet": 11}, "bangladesh-2.geojson")
    assert done.status == 2
    assert "rectreport download bangladesh-1\n" in done.said
    by_id = draw({"BD-13": 44, "BD-60": 11}, "bangladesh-2.geojson")
    assert by_id.values == {"Dhaka": 44, "Sylhet": 11}


def test_many_parents_are_not_each_given_a_colour(mirror, run, draw):
    names = [f"Shire {a}{b}" for a in "abcde" for b in "abcdefghij"]
    offer_country(mirror, "TCD", 2, in_rows(names, 2))
    offer_country(mirror, "TCD", 1, [(it, box(0, k, 2)) for k, it in enumerate(names[::2])])
    run("download", "chad-2")
    done = draw(dict.fromkeys(names, 5), "chad-2.geojson")
    assert len(done.values) == 50
    assert "colour" not in Path("project.yaml").read_text()


def test_a_map_that_is_here_is_not_asked_for_again(bangladesh, run):
    Path("t.csv").write_text("name,v\n" + "".join(f"{it},5\n" for it in DISTRICTS))
    said = run("init", "t.csv").said
    assert "rectreport build t.csv --map bangladesh-2.geojson" in said and "download" not in said


def test_a_chance_match_is_not_drawn(bangladesh, draw):
    rows = dict.fromkeys(["Feni", "Alba", "Borea", "Corva"], 5)
    assert "may be chance" in draw(rows, "bangladesh-2.geojson").said


def test_no_region_is_left_off_while_a_key_may_be_meant_for_it(bangladesh, draw):
    rows = dict.fromkeys([*DISTRICTS[20:30], "Thakurgon"], 5)
    assert len(draw(rows, "bangladesh-2.geojson").values) == 64


def test_a_level_that_is_numbered_otherwise_points_to_the_next(mirror, run, draw):
    offer_country(mirror, "BGD", 2, in_rows(["Dhaka", "Khulna", "Rangpur", "Sylhet"], 2))
    run("download", "bangladesh-2")
    assert "download bangladesh-3" in draw(dict.fromkeys(DISTRICTS, 5), "bangladesh-2.geojson").said


def test_namesakes_stay_apart(mirror, run, draw, tmp_path):
    names = ["Kaliganj", "Savar", "Amtali", "Kaliganj", "Sadar", "Sadar"]
    offer_country(mirror, "BGD", 3, in_rows(names, 3))
    offer_country(mirror, "BGD", 2, [("Gazipur", box(0, 0, 3)), ("Satkhira", box(0, 1, 3))])
    run("download", "bangladesh-3")
    assert len(regions_in(tmp_path / "bangladesh-3.geojson")) == 6
    rows = {
        "Kaliganj,Satkhira": 70,
        "Kaliganj,Gazipur": 80,
        "Savar,Gazipur": 9,
        "Amtali,Gazipur": 4,
    }
    values = draw(rows, "bangladesh-3.geojson", "upazila,district").values
    assert (values["Kaliganj, Satkhira"], values["Kaliganj, Gazipur"]) == (70, 80)
    assert "could be" in draw({"Kaliganj": 7, "Savar": 9}, "bangladesh-3.geojson").said


def test_a_files_wrong_codes_give_no_region_anothers_names(mirror, run, tmp_path):
    codes = list(levels()["BD"][1].names)
    names = [*DISTRICTS[:-1], "Unheard Of"]
    shifted = dict(zip(names, codes[1:] + codes[:1], strict=True))
    offer_country(mirror, "BGD", 2, in_rows(names, 8), shifted)
    run("download", "bangladesh-2")
    regions = regions_in(tmp_path / "bangladesh-2.geojson")
    assert (regions["BD-01"]["name"], regions["Unheard Of"]["name"]) == ("Bandarban", "Unheard Of")


def test_a_newer_region_is_told_so(mirror, run, draw):
    names = ["Afar", "Amhara", "Oromia", "Somali", "Tigray", "SNNPR", "Harari", "Dire Dawa"]
    offer_country(mirror, "ETH", 1, in_rows(names, 4), boundaryYearRepresented="2016")
    run("download", "ethiopia-1")
    said = draw(dict.fromkeys([*names, "Sidama"], 5), "ethiopia-1.geojson").said
    assert "another year" in said and "boundaries of 2016, without 'Sidama'" in said


def test_simplifying_keeps_every_border(mirror, run, tmp_path):
    points = shapely.multipoints(np.random.default_rng(1).uniform(0, 6, (30, 2)))
    frame = shapely.box(0, 0, 6, 6)
    cells = shapely.get_parts(shapely.voronoi_polygons(points, extend_to=frame)) & frame
    wavy = shapely.transform(
        shapely.segmentize(cells, 0.01), lambda it: (it + 0.02 * np.sin(9 * it[:, ::-1])).round(9)
    )
    regions = [(f"R{k:02}", it.__geo_interface__) for k, it in enumerate(wavy)]
    sent = mirror.files[offer_country(mirror, "TCD", 1, regions)]
    run("download", "chad-1", "-o", "map.json")
    written = (tmp_path / "map.json").read_bytes()
    after = [shapely.geometry.shape(it["geometry"]) for it in json.loads(written)["features"]]
    assert len(written) < len(sent) / 10
    for a, b in combinations(range(30), 2):
        length = cells[a].intersection(cells[b]).length
        assert 0 < length < 0.03 or after[a].intersects(after[b]) == (length > 0)


FRANCE = ["FR10", "FRB0", "FRC1", "FRC2", "FRD1", "FRD2", "FRE1", "FRE2", "FRF1", "FRF2"]


@pytest.fixture
def nuts(mirror, run):
    abroad = [("FRY1", box(-61, 16, 0.4, 0.4)), ("FRY4", box(55, -21, 0.4, 0.4))]
    regions = [*in_rows(FRANCE, 4, 0, 45), ("CH01", box(4, 45)), ("CH02", box(4, 46)), *abroad]
    offer_nuts(mirror, 2024, 2, regions)
    offer_nuts(mirror, 2024, 1, in_rows(dict.fromkeys(it[:3] for it, _ in regions), 4))
    return run("download", "nuts-2")


def test_nuts_is_non_commercial_and_has_parents(nuts, tmp_path):
    assert "non-commercial" in nuts.said
    region = regions_in(tmp_path / "nuts-2.geojson")["FRC2"]
    assert (region["parent"], region["country"]) == ("Land frc", "France")


def test_other_levels_of_a_nuts_table_are_left_out_quietly(nuts, draw):
    rows = dict.fromkeys([*FRANCE[:4], "CH01"], 10) | {"FR": 41, "FRC": 20, "FRC11": 3, "FRZZ": 1}
    done = draw(rows, "nuts-2.geojson")
    assert (list(done.values.values()), done.project.warnings) == ([10] * 5, ())


def test_a_country_with_no_regions_rows_is_not_taken_for_a_total(nuts, draw):
    assert "no region: CH" in draw(dict.fromkeys(FRANCE, 10) | {"CH": 7}, "nuts-2.geojson").said


def test_nuts_of_another_year_names_its_map(nuts, draw):
    said = draw(dict.fromkeys(["FR10", "FR21", "FR22", "CH01", "CH02"], 5), "nuts-2.geojson").said
    assert "another year" in said and "`rectreport download nuts-2-2013`" in said
    assert "did you mean" not in said


@pytest.mark.parametrize("seed", range(8))
def test_distant_regions_lie_just_off_the_coast(seed, mirror, run, draw):
    chance = random.Random(seed)
    far = {
        f"Isle {letter}": (chance.choice([-1, 1]) * chance.uniform(20, 70), chance.uniform(-40, 40))
        for letter in "ABC"
    }
    names = [f"Shire {k}" for k in range(9 if seed % 2 else 36)]
    islands = [(name, box(*it, chance.uniform(0.1, 3), 0.5)) for name, it in far.items()]
    offer_country(mirror, "TCD", 1, [*in_rows(names, isqrt(len(names)), -3, -3), *islands])
    run("download", "chad-1")
    geography = draw(dict.fromkeys([*names, *far], 5), "chad-1.geojson").project.geography
    shapes = {it.name: shapely.multipolygons(it.land) for it in geography.regions}
    home = shapely.union_all([shapes[it] for it in names])
    width = home.area**0.5
    assert set(geography.insets) == set(far)
    for name, (x, _) in far.items():
        assert 0.02 * width < shapes[name].distance(home) < width
        assert (shapes[name].centroid.x < home.centroid.x) == (x < 0)
        assert not any(shapes[name].intersects(shapes[it]) for it in far if it != name)


def test_a_project_says_whether_distant_regions_move(nuts, mirror, tmp_path):
    (own := tmp_path / "own.geojson").write_bytes(mirror.files[GISCO.format(2024, 2)])
    values = {"v": dict.fromkeys([*FRANCE, "FRY1", "FRY4"], 1)}

    def insets(file, **keys):
        return set(rectreport.make_project(file, values, map=keys).geography.insets)

    assert insets("nuts-2.geojson") == insets(own, move_distant=True) == {"FRY1", "FRY4"}
    assert insets("nuts-2.geojson", move_distant=False) == insets(own) == set()


def test_every_page_and_picture_has_the_credit_as_text(mirror, run, draw, tmp_path):
    names = ["Alba", "Borea", "Corva"]
    offer_country(mirror, "TCD", 1, in_rows(names, 3), boundarySource="<b>Office</b>")
    run("download", "chad-1")
    draw(dict.fromkeys(names, 5), "chad-1.geojson")
    with (tmp_path / "project.yaml").open("a") as file:
        file.write("tiles: 5\n")  # which needs no search
    asked = len(mirror.asked)
    assert run("build", "project.yaml").status == 0
    made = [it for it in (tmp_path / "report").rglob("*") if it.suffix in (".html", ".svg")]
    assert len(made) > 2 and len(mirror.asked) == asked
    for text in (it.read_text("utf-8") for it in made):
        assert "geoBoundaries, from &lt;b&gt;Office" in text and "<b>Office" not in text


@pytest.fixture
def congress(mirror, run):
    geoids = [*(f"36{k:02}" for k in range(1, 27)), "5000", "1198", "09ZZ"]
    regions = [*in_rows(geoids, 6, -80, 40), ("0200", box(-150, 62))]
    mirror.files[CENSUS] = zipped({"cb": [({"GEOID": id}, shape) for id, shape in regions]})
    return run("download", "us-congress-119")


@pytest.mark.parametrize(
    ("numbered", "at_large"),
    [
        ("NY-{:02}", "AK-AL"),
        ("NY-{}", "AK-01"),
        ("NY{:02}", "AK00"),
        ("New York {}", "Alaska at-large"),
        ("36{:02}", "0200"),
        ("5001900US36{:02}", "5001900US0200"),
        ("NY,{}", "AK,0"),
        ("NY CD {:02}", "AK CD 00"),
        (
            '"Congressional District {} (119th Congress), New York"',
            '"Congressional District (at Large) (119th Congress), Alaska"',
        ),
    ],
)
def test_districts_match_as_tables_write_them(numbered, at_large, congress, draw):
    rows = {numbered.format(k): 1000 + k for k in range(1, 27)} | {at_large: 999}
    done = draw(rows, "us-congress-119.geojson", "state,cd" if at_large == "AK,0" else "geoid")
    expected = {f"New York {ordinal(k)}": 1000 + k for k in range(1, 27)} | {"Alaska At Large": 999}
    assert done.values == expected | {"Vermont At Large": None}
    assert list(done.project.geography.insets) == ["AK-AL"]
    assert "another year" not in done.said


@pytest.mark.parametrize(
    ("seats", "name", "wanted"),
    [(27, "house.csv", 117), (27, "house-2016.csv", 115), (26, "house-2022.csv", 118)],
)
def test_another_congress_is_told_so(seats, name, wanted, congress, draw):
    rows = {f"NY-{k + 1}": 1000 + k for k in range(seats)}
    said = draw(rows, "us-congress-119.geojson", name=name).said
    assert "another year" in said and f"download us-congress-{wanted}`" in said


def test_a_short_file_of_districts_gets_a_warning(congress):
    assert "has 28 districts, but the House has 435" in congress.said
