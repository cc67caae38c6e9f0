"""What borders and false contacts are worth, on maps of equal squares."""

import pytest

import rectreport
from rectreport.objective.terrain import contact_prices, survey
from tests.samples import feature_collection


def worths_along(values):
    """Of each border, from west to east."""
    squares = {f"r{k:02}": (k, 0) for k in range(len(values))}
    datasets = {"v": dict(zip(squares, values, strict=True))}
    project = rectreport.make_project(feature_collection(squares), datasets)
    ids = list(project.geography.index)
    links = survey(project).links
    return [link.worth for link in sorted(links, key=lambda it: min(ids[it.first], ids[it.second]))]


def test_a_border_is_dear_only_if_both_of_its_regions_are_large():
    small, mixed, large, *_ = worths_along([1, 1, 30, 30] + [1] * 36)
    assert mixed == pytest.approx(small, rel=0.05)
    assert large > 5 * small


def test_a_large_regions_border_with_its_largest_neighbour_comes_first():
    yielding = worths_along([8, 8, 24] + [1] * 37)[0]
    unrivalled = worths_along([8, 8, 1, 24] + [1] * 36)[0]
    assert unrivalled > 2 * yielding


def test_regions_that_are_large_only_beside_very_many_count_for_less():
    among_few, among_many = (worths_along([5, 5] + [1] * count)[0] for count in (38, 398))
    assert among_few > 2 * among_many


def test_a_false_contact_is_cheap_inland_and_dear_across_a_sea_or_in_a_graph():
    def across_the_middle(project):
        index = project.geography.index
        return contact_prices(survey(project))[index["1,2"], index["3,2"], 0]

    land = {f"{x},{y}": (x, y) for x in range(5) for y in range(5)}
    gulf = {name: (x, y) for name, (x, y) in land.items() if x != 2 or y == 0}
    inland, across_a_sea = (
        across_the_middle(
            rectreport.make_project(feature_collection(squares), {"v": dict.fromkeys(squares, 1)})
        )
        for squares in (land, gulf)
    )
    row = ["1,2", "2,2", "3,2"]
    graph = {"edges": [row[:2], row[1:]], "positions": {name: list(land[name]) for name in row}}
    in_a_graph = across_the_middle(
        rectreport.make_project(None, {"v": dict.fromkeys(row, 1)}, graph=graph)
    )
    assert 0 < 3 * inland < min(across_a_sea, in_a_graph)
