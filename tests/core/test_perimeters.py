import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import OptimizeResult

from rectreport.core import ImpossibleError, Layout, PrecisionError, realise_perimeters
from tests import oracle
from tests.core import brute


def perimeters_of(boxes):
    return 2 * (boxes[:, 2:] - boxes[:, :2]).sum(axis=1)


@given(st.integers(1, 25), st.integers(0, 10**6))
def test_in_a_given_frame_the_drawing_is_unique_and_in_a_free_one_it_exists(count, seed):
    boxes = brute.random_boxes(count, seed) * (3, 2, 3, 2)
    layout = Layout.from_rectangles(boxes)
    assert realise_perimeters(layout, perimeters_of(boxes), frame=(3, 2)) == pytest.approx(
        boxes, abs=1e-7
    )
    free = realise_perimeters(layout, perimeters_of(boxes))
    assert perimeters_of(free) == pytest.approx(perimeters_of(boxes), rel=1e-9)
    assert oracle.contacts(dict(enumerate(free))) == oracle.contacts(layout.rectangles())


def test_a_centre_too_large_for_its_ring_is_impossible():
    with pytest.raises(ImpossibleError) as caught:
        realise_perimeters(Layout.from_rectangles(brute.PINWHEEL), [2, 2, 2, 2, 20])
    assert "e" in caught.value.regions and len(caught.value.regions) == 3


def test_order_equivalence_allows_more():
    layout, wanted = Layout.from_rectangles(brute.BRICKS), {"a": 4, "b": 6, "c": 6, "d": 4}
    with pytest.raises(ImpossibleError):
        realise_perimeters(layout, wanted)
    boxes = realise_perimeters(layout, wanted, equivalent=False)
    assert perimeters_of(boxes) == pytest.approx([4, 6, 6, 4])
    assert layout.changed_contacts(boxes) == ([("a", "d")], [("b", "c")])


def test_a_rectangle_without_a_perimeter_is_free():
    boxes = realise_perimeters(Layout.from_rectangles(brute.PINWHEEL), [2, 3, 2, 3, np.nan])
    assert perimeters_of(boxes)[:4] == pytest.approx([2, 3, 2, 3])
    oracle.assert_tiles(dict(enumerate(boxes)))


@pytest.mark.parametrize(
    ("status", "message"), [(1, "Time limit reached"), (4, "Unknown"), (2, "Model error")]
)
def test_a_solver_that_fails_proves_nothing(monkeypatch, status, message):
    failure = OptimizeResult(success=False, status=status, message=message, x=None)
    monkeypatch.setattr("rectreport.core.perimeters.linprog", lambda *_, **__: failure)
    with pytest.raises(PrecisionError, match="may or may not"):
        realise_perimeters(Layout.from_rectangles(brute.PINWHEEL), [2, 2, 2, 2, 1])


@pytest.mark.parametrize("larger", [1e8, 1e12, 1e20, 1e40])
def test_a_drawing_too_thin_to_compute_is_not_called_impossible(larger):
    side_by_side = Layout.from_rectangles([(0, 0, 1, 1), (1, 0, 2, 1)])
    with pytest.raises(PrecisionError):
        realise_perimeters(side_by_side, [1, larger])
