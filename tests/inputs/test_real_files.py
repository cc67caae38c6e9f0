import json

import pytest

from rectreport.errors import InputError
from rectreport.inputs import load_project


def borders_of(project):
    return {frozenset((border.first, border.second)) for border in project.geography.borders}


def values_of(project):
    ids = project.geography.index
    return {panel.id: dict(zip(ids, panel.values, strict=True)) for panel in project.panels}


@pytest.mark.parametrize("name", ["us", "us-votes", "europe", "france", "world"])
def test_borders_and_values_equal_the_reference(shared, name):
    project = load_project(shared / "bench" / f"{name}.yaml")
    reference = json.loads((shared / "bench" / f"{name}.reference.json").read_text())
    assert borders_of(project) == set(map(frozenset, reference["borders"]))
    assert set(map(frozenset, project.geography.touches)) >= set(
        map(frozenset, reference["allowed"])
    )
    assert values_of(project) == reference["values"]


def test_publishers_files(shared):
    for name, expected in json.loads((shared / "inputs/expected.json").read_text()).items():
        path = shared / "inputs" / f"{name}.yaml"
        if "error" in expected:
            with pytest.raises(InputError) as caught:
                load_project(path)
            assert all(word in str(caught.value) for word in expected["error"]), name
            continue
        project = load_project(path)
        said, count = " ".join(project.warnings + project.notes), len(project.geography.regions)
        assert all(word in said for word in expected.get("warning", [])), name
        assert count == expected.get("regions", count), name
        assert borders_of(project) >= set(map(frozenset, expected.get("borders", []))), name
        for panel, values in expected.get("values", {}).items():
            assert values.items() <= values_of(project)[panel].items(), name
