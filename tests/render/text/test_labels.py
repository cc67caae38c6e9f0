import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.render.text.labels import Labeller
from rectreport.render.text.metrics import Ruler

RULER = Ruler()
HAMPSHIRE = Labeller(RULER.wrappings("New Hampshire"), "NH", RULER)


@pytest.mark.parametrize(
    ("width", "height", "lines", "value", "turned"),
    [
        (200, 100, ("New Hampshire",), "1.3M", False),
        (66, 60, ("New", "Hampshire"), "1.3M", False),
        (150, 16, ("New Hampshire",), "1.3M", False),
        (85, 16, ("New Hampshire",), "", False),
        (16, 85, ("New Hampshire",), "", True),
        (24, 16, ("NH",), "", False),
        (13, 24, ("NH",), "", True),
    ],
)
def test_a_label_steps_down_and_turns(width, height, lines, value, turned):
    label = HAMPSHIRE.fit("1.3M", width, height)
    assert (label.form.lines, label.form.value, label.turned) == (lines, value, turned)


def test_the_last_step_is_nothing():
    assert HAMPSHIRE.fit("1.3M", 14, 14) is None
    assert HAMPSHIRE.fit("1.3M", 300, 9) is None


@given(
    st.text(st.characters(categories=("L", "N", "P")) | st.just(" "), max_size=80), st.floats(3, 30)
)
def test_wrapping_loses_nothing_and_keeps_to_the_line(text, room):
    lines = RULER.wrap(text, room)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(RULER.width(line) <= room for line in lines)
