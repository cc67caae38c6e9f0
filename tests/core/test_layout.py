import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.core import Layout, LayoutError, Segment, counterexample, realise
from tests import oracle
from tests.core import brute

boxes_of = st.builds(brute.random_boxes, st.integers(1, 30), st.integers(0, 10**6))


def test_the_segments_of_bricks():
    assert Layout.from_rectangles(brute.BRICKS).segments() == [
        Segment(0, 1, 1, 2, ("c",), ("d",)),
        Segment(0, 2, 0, 1, ("a",), ("b",)),
        Segment(1, 1, 0, 3, ("a", "b"), ("c", "d")),
    ]


@given(boxes_of)
def test_contacts_and_one_sidedness_match_brute_force(boxes):
    layout = Layout.from_rectangles(boxes)
    rectangles = layout.rectangles()
    assert np.array_equal(list(rectangles.values()), boxes)
    assert set(map(tuple, layout.contacts().tolist())) == oracle.contacts(rectangles)
    assert brute.pairs(layout.dual_graph()) == oracle.touching(rectangles)
    assert layout.is_one_sided == oracle.is_one_sided(rectangles)
    assert len(layout.segments()) == len(layout) - 1


@given(boxes_of)
def test_sides_fix_a_layout_up_to_order_equivalence(boxes):
    layout = Layout.from_rectangles(boxes)
    redrawn = Layout.from_sides(layout.sides)
    assert redrawn.is_order_equivalent(layout)
    assert brute.order_shape(redrawn.boxes) == brute.order_shape(boxes)
    same = oracle.contacts(redrawn.rectangles()) == oracle.contacts(layout.rectangles())
    assert redrawn.is_equivalent(layout) == same


def test_equivalence_goes_by_name():
    bricks = Layout.from_rectangles(brute.BRICKS)
    assert bricks.is_equivalent(Layout.from_rectangles(dict(reversed(brute.BRICKS.items()))))
    assert not bricks.is_order_equivalent(Layout.from_rectangles(bricks.boxes, "bacd"))


@pytest.mark.parametrize(
    ("boxes", "words"),
    [
        ([(0, 0, 2, 1), (1, 0, 3, 1)], "overlap"),
        ([(0, 0, 1, 1), (2, 0, 3, 1)], "gap"),
        ([(0, 0, 1, 1), (0, 0, 1, 1)], "overlap"),
        ([(0, 0, 1, 1), (1, 0, 2, 1), (0, 1, 1, 2), (1, 1, 2, 2)], "Four rectangles"),
        ([(0, 0, 0, 1)], "left < right"),
        ([(0, 0, np.nan, 1)], "finite"),
        ([], "one or more"),
        ([(0, 0, "x", 1)], "numbers"),
    ],
)
def test_what_is_no_layout_is_refused(boxes, words):
    with pytest.raises(LayoutError, match=words):
        Layout.from_rectangles(boxes)


def test_rounding_errors_are_closed_up():
    assert len(Layout.from_rectangles([(0, 0, 0.1 + 0.2, 1), (0.3, 0, 1, 1)]).contacts()) == 1


@given(boxes_of | st.builds(brute.one_sided_boxes, st.integers(1, 30), st.integers(0, 10**6)))
def test_one_sided_if_and_only_if_no_weights_change_a_contact(boxes):
    layout = Layout.from_rectangles(boxes)
    evidence = counterexample(layout)
    assert (evidence is None) == oracle.is_one_sided(layout.rectangles())
    guaranteed = set(map(tuple, layout.guaranteed_contacts().tolist()))
    for drawn in realise(layout, 1e4 ** np.random.default_rng(0).random((5, len(layout)))):
        contacts = oracle.contacts(dict(enumerate(drawn)))
        assert guaranteed <= contacts
        assert evidence or contacts == oracle.contacts(layout.rectangles())
    if evidence:
        drawn = realise(layout, evidence.weights)
        assert not evidence.segment.is_one_sided
        assert frozenset(evidence.contact) in oracle.touching(layout.rectangles())
        assert frozenset(evidence.contact) not in oracle.touching(dict(enumerate(drawn)))
        assert evidence.contact in layout.changed_contacts(drawn)[0]
