"""What borders are worth, on a row of equal squares where only the values differ."""

import pytest

import rectreport
from rectreport.objective.terrain import survey
from rectreport.objective.weights import weights_for
from tests.samples import feature_collection


def worths_along(values):
    """Of each border, from west to east."""
    squares = {f"r{k:02}": (k, 0) for k in range(len(values))}
    datasets = {"v": dict(zip(squares, values, strict=True))}
    project = rectreport.make_project(feature_collection(squares), datasets)
    ids = list(project.geography.index)
    links = survey(project, weights_for(project)).links
    return [link.worth for link in sorted(links, key=lambda it: min(ids[it.first], ids[it.second]))]


def test_a_border_is_dear_only_if_both_of_its_regions_are_large():
    small, mixed, large, *_ = worths_along([1, 1, 30, 30] + [1] * 36)
    assert mixed == pytest.approx(small, rel=0.05)
    assert large > 10 * small


def test_a_large_regions_border_with_its_largest_neighbour_comes_first():
    yielding = worths_along([8, 8, 24] + [1] * 37)[0]
    unrivalled = worths_along([8, 8, 1, 24] + [1] * 36)[0]
    assert unrivalled > 3 * yielding


def test_regions_that_are_large_only_beside_very_many_count_for_less():
    among_few, among_many = (worths_along([5, 5] + [1] * count)[0] for count in (38, 398))
    assert among_few > 3 * among_many
