"""Breaks and shades, against brute force and the palettes' published colours."""

import random
from itertools import combinations, pairwise
from statistics import pvariance

import pytest

from rectreport.colour.colours import luminance
from rectreport.colour.palettes import palette_named
from rectreport.colour.scales import FALLING, RISING, class_breaks, scale_for
from rectreport.model.presentation import Colouring
from tests.render.making import cartogram


def scale(numbers, by="dataset", **keys):
    return scale_for(cartogram(colour=Colouring(by, **keys)).project, list(numbers))


@pytest.mark.parametrize("seed", range(20))
def test_natural_breaks_are_near_the_best_grouping(seed):
    dice = random.Random(seed)
    numbers = sorted(round(dice.lognormvariate(2, 1), 1) for _ in range(13))

    def spread(limits):
        classes = ([it for it in numbers if a <= it < b] for a, b in pairwise([0, *limits, 1e9]))
        return sum(len(its) * pvariance(its) for its in classes if its)

    best = min(map(spread, combinations(sorted(set(numbers))[1:], 3)))
    assert spread(class_breaks(numbers, "natural", False, 4)) <= best + 0.01 * spread([])


def test_an_outlier_has_a_colour_of_its_own_unless_the_project_is_of_the_older_kind():
    shares = [5.4, 6.7, 7.8, 8.2, 9.1, 9.4, 10, 10.1, 11.2, 12.4, 12.4, 18.6, 19.6, 20.2, 22.7, 27]
    new, old = scale(shares), scale(shares, "column")
    assert [sum(it.fill(n) == it.fill(27) for n in shares) for it in (new, old)] == [1, 3]


def test_equal_steps_are_equal_and_round():
    assert class_breaks([0.5, 3, 41, 99], "equal", False, 4) == [25, 50, 75]


@pytest.mark.parametrize("by", ["column", "dataset"])
@pytest.mark.parametrize("breaks", ["quantile", "natural", "equal", (-2.0, -1.0, 0.0, 1.0, 2.0)])
def test_opposite_numbers_are_equally_strong(by, breaks):
    found = scale([-4, -3, -2, -1, -1, -0.5, 0.5, 1, 1, 1, 2, 3, 4], by, breaks=breaks)
    for size in (0.5, 1, 2, 3, 4):
        assert RISING.index(found.fill(size)) == FALLING.index(found.fill(-size))


def test_a_continuous_scale_runs_through_its_palette():
    viridis = palette_named("Viridis")
    found = scale([0, 3, 100], scale="continuous", palette=viridis.colours, is_one_way=True)
    assert (found.fill(0), found.fill(100)) == ("#440154", "#fde725")
    lights = [luminance(found.fill(it)) for it in range(0, 101, 2)]
    assert lights == sorted(set(lights))
    assert palette_named("viridis_r").colours[0] == "#fde725"


def test_a_continuous_scale_is_palest_at_zero_and_stops_at_its_breaks():
    found = scale(
        [-5, 80], scale="continuous", palette=palette_named("RdBu").colours, breaks=(-10, 20)
    )
    assert found.fill(0) == "#f7f7f7" and found.fill(20) == found.fill(80) == "#053061"


@pytest.mark.parametrize("numbers", [[3], [0, 0], [-2, -2], [1e-300, 1e300], [0, 1], [-1, 0]])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"breaks": "equal"},
        {"scale": "continuous"},
        {"scale": "continuous", "breaks": "natural"},
    ],
)
def test_any_numbers_get_colours(numbers, keys):
    found = scale(numbers, **keys)
    assert len(set(map(found.fill, numbers))) == len(set(numbers))


@pytest.mark.parametrize("kind", ["steps", "continuous"])
def test_numbers_that_differ_only_by_rounding_have_one_colour(kind):
    numbers = [(k * 0.1) / (k * 0.3) for k in range(1, 40)]
    assert len(set(numbers)) > 1 == len(set(map(scale(numbers, scale=kind).fill, numbers)))
