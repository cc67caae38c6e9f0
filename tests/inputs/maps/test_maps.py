import io
import sqlite3
import zipfile

import pytest
import shapefile
import shapely

from rectreport.errors import InputError
from rectreport.inputs import make_project
from rectreport.inputs.atlas.regions import builtin_entries
from rectreport.inputs.region_names import Roster

box = shapely.box


def measured(shapes, **options):
    features = [
        {"id": id, "geometry": shape.__geo_interface__}
        for id, shape in zip("ABCD", shapes, strict=False)
    ]
    values = dict.fromkeys("ABCD"[: len(shapes)], 1)
    return make_project({"features": features}, {"v": values}, map=options)


def borders_of(project):
    return sorted("".join(sorted((b.first, b.second))) for b in project.geography.borders)


@pytest.mark.parametrize("gap", [0, 0.002, -0.002])
def test_borders_survive_gaps_and_overlaps_and_a_corner_is_none(gap):
    squares = [box(x + gap, y + gap, x + 1 - gap, y + 1 - gap) for y in (0, 1) for x in (0, 1)]
    project = measured(squares)
    assert borders_of(project) == ["AB", "AC", "BD", "CD"]
    assert project.geography.touches == (("A", "D"), ("B", "C"))


def test_sides_are_left_top_right_bottom_with_y_to_the_south():
    found = measured([box(0, 0, 2, 2), box(0, 2, 2, 4)], coordinates="projected").geography
    assert found.borders[0].extent == (0, 2, 0, 0)
    assert found.regions[0].position == (1, -1)
    assert found.regions[0].footprint.coast == (0.25, 0, 0.25, 0.25)


def test_an_overseas_part_neither_moves_a_region_nor_gives_it_a_border():
    empire = shapely.MultiPolygon([box(0, 0, 2, 2), box(50, 0, 51, 1)])
    found = measured([empire, box(51, 0, 53, 2)], coordinates="screen").geography
    assert (found.regions[0].position, found.borders, found.touches) == ((1, 1), (), (("A", "B"),))


def test_a_ring_over_the_antimeridian_and_a_bow_tie():
    jumping = shapely.Polygon([(179, 0), (-179, 0), (-179, 1), (179, 1)])
    bow_tie = shapely.Polygon([(178, 0), (179, 1), (179, 0), (178, 1)])
    assert borders_of(measured([bow_tie, jumping, box(-179, 0, -178, 1)])) == ["AB", "BC"]


def test_land_is_not_tilted_towards_where_it_is_finely_divided():
    def cells(west, size):
        corners = [(x, y) for x in range(west, west + 20, size) for y in range(30, 50, size)]
        return {f"{x} {y}": box(x, y, x + size, y + size) for x, y in corners}

    shapes = cells(0, 4) | cells(20, 1) | {"far isle": box(-70, 20, -69, 21)}
    features = [{"id": id, "geometry": shape.__geo_interface__} for id, shape in shapes.items()]
    found = make_project({"features": features}, {"v": dict.fromkeys(shapes, 1)}).geography
    (x, y), (north_x, north_y) = (found.regions[found.index[f"20 {y}"]].position for y in (30, 49))
    # The meridian through the middle of the land stands upright, to within a degree.
    assert abs(north_x - x) < 0.017 * (y - north_y)


def test_a_pile_of_regions_is_refused():
    features = [{"id": k, "geometry": box(0, 0, 1, 1 + k).__geo_interface__} for k in range(50)]
    with pytest.raises(InputError, match="overlaps"):
        make_project({"features": features}, {"v": {1: 1}})


def test_borders_can_be_edited_and_regions_merged():
    row = [box(x, 0, x + 1, 1) for x in (0, 1, 2, 5)]
    edits = {"add": [("M", "D")], "remove": [("A", "M")]}
    project = measured(row, merge={"M": ["B", "C"]}, borders=edits)
    assert (borders_of(project), project.panels[0].values) == (["DM"], (1, 1, 2))


ROWS = [("A", "Łódź", 3, box(0, 0, 500, 500)), ("B", "Bee", 4, box(500, 0, 900, 500))]


def zipped_shapefile():
    parts, data = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}, io.BytesIO()
    with shapefile.Writer(**parts, encoding="cp1250") as writer:
        for field in (("CODE", "C"), ("NAME", "C"), ("POP", "N")):
            writer.field(*field)
        for *record, shape in ROWS:
            writer.record(*record)
            writer.shape(shape.__geo_interface__)
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("in/m.cpg", "1250")
        for end, part in parts.items():
            archive.writestr(f"in/m.{end}", part.getvalue())
    return data.getvalue()


def geopackage():
    database = sqlite3.connect(":memory:")
    database.executescript("""
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, definition);
        INSERT INTO gpkg_geometry_columns VALUES ('m', 'geom', 'POLYGON', 0);
        CREATE TABLE m (code, name, pop, geom);""")
    rows = [(*record, b"GP\0\1\0\0\0\0" + shape.wkb) for *record, shape in ROWS]
    database.executemany("INSERT INTO m VALUES (?, ?, ?, ?)", rows)
    database.commit()
    return database.serialize()


@pytest.mark.parametrize("make", [zipped_shapefile, geopackage])
def test_binary_formats(load, refusal, make):
    text = "map: m.bin\ndatasets: [{id: v, value: pop}]"
    project = load(text, m_bin=make())
    assert [region.name for region in project.geography.regions] == ["Łódź", "Bee"]
    assert (borders_of(project), project.panels[0].values) == (["AB"], (3, 4))
    assert "m.bin" in refusal(text, m_bin=make()[:200])


@pytest.mark.parametrize(
    ("key", "id"),
    {"NA": "NAM", "Niger": "NER", "Korea, Rep.": "KOR", "EL": "GRC", "4": "AFG"}.items(),
)
def test_countries_are_known_by_name_and_code(key, id):
    assert Roster(builtin_entries("world")).matches(key) == (id,)


def test_the_world_follows_the_data_and_never_guesses():
    project = make_project("world", {"v": {"Tuvalu": 1, "Singapore": 2, "Germny": 3}})
    assert [region.short for region in project.geography.regions] == ["SG", "TV"]
    assert "did you mean 'Germany'" in project.warnings[0]


def test_the_states_have_their_borders_and_insets():
    found = make_project("us-states", {"v": {"CA": 1}}).geography
    at = {region.short: region.position for region in found.regions}
    assert len(found.borders) == 105 + 2  # the 48 states' and the District of Columbia's
    assert list(found.insets) == ["02", "15"]
    assert at["AK"][0] < at["HI"][0] < at["TX"][0] and at["AK"][1] > at["AZ"][1]
