"""Which features make which region, and which region gets which value."""

import pytest
import shapely

from tests.inputs.maps.making import collection, square


def values_by_name(project):
    pairs = zip(project.geography.regions, project.panels[0].values, strict=True)
    return {region.name: value for region, value in pairs}


def own(options="", keys="value: v"):
    return f"map: {{file: m.json, {options}}}\ndatasets: [{{id: d, {keys}}}]"


def wards(*values):
    return collection(*({"county": c, "v": v} for c, v in zip("NNS", values, strict=True)))


def test_features_that_share_an_id_are_rows_of_one_region(load, refusal):
    summed = own("id: county", "value: v, aggregate: sum")
    assert load(summed, m_json=wards(5, 6, 7)).panels[0].values == (11, 7)
    assert "aggregate: sum" in refusal(own("id: county"), m_json=wards(5, 6, 7))
    assert "whole region's" in load(summed, m_json=wards(5, 5, 7)).warnings[0]


@pytest.mark.parametrize("values", [(5, 5, 7), (None, 5, 7), (5, None, 7)])
def test_islands_that_repeat_or_omit_their_regions_value(load, values):
    project = load(own("id: county"), m_json=wards(*values))
    assert (project.panels[0].values, project.warnings) == ((5, 7), ())


TREES = ("Ash", "Birch", "Cedar")


@pytest.mark.parametrize("heading", ["code", "area"])
@pytest.mark.parametrize("codes", [("01", "02", "03"), (2, 3, 5), (1001, 1002, 1003)])
@pytest.mark.parametrize("row_numbers", ["own", "id", "cartodb_id"])
def test_real_codes_are_preferred_to_row_numbers(load, row_numbers, codes, heading):
    properties = [
        {row_numbers: 3 - k, "MUNCOD": code, "name": name}
        for k, (code, name) in enumerate(zip(codes, TREES, strict=True))
    ]
    table = f"{heading},v\n" + "".join(f"{code},{10 * k}\n" for k, code in enumerate(codes, 1))
    features = collection(*properties, ids=(3, 2, 1) if row_numbers == "own" else ())
    project = load(own(keys="file: t.csv, value: v"), m_json=features, t_csv=table)
    assert values_by_name(project) == {"Ash": 10, "Birch": 20, "Cedar": 30}
    assert set(project.geography.index) == {"1", "2", "3"}  # as in any lock made before


def test_numbers_that_fit_ids_and_codes_alike_need_a_choice(load, refusal):
    properties = ({"code": k, "name": name, "v": k} for k, name in enumerate(TREES, 1))
    files = {"m_json": collection(*properties, ids=(3, 2, 1)), "t_csv": "nr,v\n1,1\n2,2\n3,3"}
    keys = "file: t.csv, value: v"
    assert "`id`" in refusal(own(keys=keys), **files)
    assert values_by_name(load(own("id: code", keys), **files))["Ash"] == 1
    assert values_by_name(load(own("id: id", keys), **files))["Ash"] == 3
    assert values_by_name(load(own(), **files))["Ash"] == 1


def test_a_code_is_preferred_to_ids_that_only_count_the_rows(load):
    properties = ({"code": 3 - k, "name": name} for k, name in enumerate(TREES))
    files = {"m_json": collection(*properties, ids=(1, 2, 3)), "t_csv": "nr,v\n1,1\n2,2\n3,3"}
    assert values_by_name(load(own(keys="file: t.csv, value: v"), **files))["Ash"] == 3


def test_a_project_can_name_a_region_by_its_padded_code(load):
    properties = ({"code": f"0{k}", "name": name, "v": k} for k, name in enumerate(TREES, 1))
    project = load(own("exclude: ['01']"), m_json=collection(*properties, ids=(3, 2, 1)))
    assert set(values_by_name(project)) == {"Birch", "Cedar"}


@pytest.mark.parametrize("first", [{"AREA": 0.31}, {"Shape_Leng": 7000}, {"pop": 900}])
def test_a_quantity_is_no_id(load, first):
    [(name, base)] = first.items()
    properties = ({name: base * k, "POLYID": k, "v": 1} for k in (1, 2, 3))
    assert list(load(own(), m_json=collection(*properties)).geography.index) == ["1", "2", "3"]


@pytest.mark.parametrize("mark", ["-99", "-099", -1, 0, "000", "N/A", "999", "XX", "-"])
def test_placeholder_codes_do_not_merge_regions(load, mark):
    codes = zip(TREES, (mark, "276", mark), strict=True)
    features = collection(*({"name": name, "code": code, "v": 1} for name, code in codes))
    assert set(load(own("id: code"), m_json=features).geography.index) == {"Ash", "276", "Cedar"}


@pytest.mark.parametrize(
    ("options", "states", "is_warned"),
    [
        ("", "NNSS", True),
        ("", "NNNN", True),
        ("id: name", "NNSS", True),
        ("id: name", "NNNN", False),
    ],
)
def test_distant_namesakes(load, options, states, is_warned):
    names = zip(("Lake", "Pine", "Oak", "Lake"), states, strict=True)
    features = collection(*({"name": name, "state": state, "v": 1} for name, state in names))
    assert ["'Lake'" in it for it in load(own(options), m_json=features).warnings] == [
        True
    ] * is_warned


def test_a_small_far_island_is_no_namesake(load):
    shapes = [square(0), square(1), shapely.box(9, 40, 9.1, 40.1)]
    properties = ({"name": n, "area": it.area, "v": 1} for n, it in zip("ABA", shapes, strict=True))
    assert not load(own(), m_json=collection(*properties, shapes=shapes)).warnings


def test_a_feature_with_no_geometry_is_named_until_it_is_excluded(load):
    features = collection(*({"name": name, "v": 1} for name in TREES))
    features["features"][1]["geometry"] = None
    features["features"][2]["geometry"] = {"type": "MultiPolygon", "coordinates": []}
    assert "no geometry for Birch, Cedar" in load(own(), m_json=features).warnings[0]
    assert not load(own("exclude: [Birch, Cedar]"), m_json=features).warnings


def test_a_point_among_polygons_is_only_a_note(load):
    shapes = [square(0), square(1), shapely.Point(0, 0)]
    features = collection(*({"name": name, "v": 1} for name in TREES), shapes=shapes)
    project = load(own(), m_json=features)
    assert not project.warnings and "Cedar" in project.notes[0]
