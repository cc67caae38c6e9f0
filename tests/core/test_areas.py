import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.core import Layout, PrecisionError, realise
from tests import oracle
from tests.core import brute

seeds = st.integers(0, 10**6)


def areas_of(boxes):
    return (boxes[..., 2:] - boxes[..., :2]).prod(axis=-1)


@given(st.integers(1, 40), seeds, st.floats(0.2, 5))
def test_the_only_drawing_with_some_areas_is_the_one_they_came_from(count, seed, aspect):
    boxes = brute.random_boxes(count, seed) * (aspect, 1, aspect, 1)
    layout = Layout.from_sides(Layout.from_rectangles(boxes).sides)
    elsewhere = realise(layout, 1e5 ** np.random.default_rng(seed).random(count))
    for start in (None, elsewhere):
        assert realise(layout, areas_of(boxes), aspect=aspect, start=start) == pytest.approx(
            boxes, abs=1e-9
        )


@pytest.mark.parametrize("count", [50, 1000])
@pytest.mark.parametrize("make", [brute.random_boxes, brute.one_sided_boxes])
def test_values_spanning_a_million(count, make):
    values = 1e6 ** np.random.default_rng(count).random((3, count))
    boxes = realise(Layout.from_rectangles(make(count, 1)), values)
    assert np.abs(areas_of(boxes) / values - 1).max() < 1e-7
    if count < 100:
        oracle.assert_tiles(dict(enumerate(boxes[0])))


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_the_unit_does_not_matter(unit):
    values = np.arange(1, 6) * unit
    assert areas_of(
        realise(Layout.from_rectangles(brute.PINWHEEL), values)
    ) / values == pytest.approx(1)


@pytest.mark.parametrize("span", [1e18, 1e200])
def test_beyond_floating_point_the_error_reached_is_given(span):
    layout = Layout.from_rectangles(brute.random_boxes(100, 0))
    with pytest.raises(PrecisionError, match="relative error of") as caught:
        realise(layout, span ** np.random.default_rng(0).random(100))
    assert caught.value.error > 1e-7


@pytest.mark.parametrize(
    "areas", [[1, 2, 3], [1, 2, 3, 0], [1, 2, 3, np.nan], {"a": 1}, [1, 2, 3, -1]]
)
def test_bad_areas_are_refused(areas):
    with pytest.raises(ValueError):
        realise(Layout.from_rectangles(brute.BRICKS), areas)
