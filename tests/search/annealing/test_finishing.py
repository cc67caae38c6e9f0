import numpy as np
import pytest

from rectreport.core.layout import Layout
from rectreport.search.annealing.annealer import settled_on_grid
from rectreport.search.annealing.first_layout import Sketch


@pytest.mark.parametrize(("masses", "is_held"), [([0, 0], True), ([0, 1], False)])
def test_a_contact_that_true_areas_part_is_kept_only_if_land_hangs_by_it(masses, is_held):
    # Two regions overlap across a wall, but their true areas are too small to reach each other.
    boxes = np.array([[0, 0, 6, 1], [4, 1, 10, 2], [6, 0, 10, 1], [0, 1, 4, 2]], float)
    sketch = Sketch(Layout.from_rectangles(boxes), boxes[None])
    layout, _ = settled_on_grid(
        sketch, np.array([[2.0, 2.0]]), np.array(masses), 5.0, one_sided=False
    )
    assert ([0, 1] in layout.contacts()[:, :2].tolist()) == is_held


def test_a_filler_that_the_search_left_inside_out_does_no_harm():
    boxes = np.array(
        [[0, 0, 6, 1], [4, 1, 10, 2], [6, 0, 10, 1], [0, 1, 4, 2], [0, 2, 10, 3]], float
    )
    layout = Layout.from_rectangles(boxes)
    boxes[-1, 3] = 1.999
    settled, _ = settled_on_grid(
        Sketch(layout, boxes[None]), np.array([[2.0, 2.0]]), np.zeros(2, int), 5.0, one_sided=False
    )
    assert [0, 1] in settled.contacts()[:, :2].tolist()
