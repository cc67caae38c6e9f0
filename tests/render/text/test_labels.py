import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.render.text.labels import Labeller, roles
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
    label = HAMPSHIRE.fit("name", "1.3M", width, height)
    assert (label.form.lines, label.form.value, label.turned) == (lines, value, turned)


def test_the_last_step_is_nothing():
    assert HAMPSHIRE.fit("name", "1.3M", 14, 14) is None
    assert HAMPSHIRE.fit("name", "1.3M", 300, 9) is None


@given(
    st.text(st.characters(categories=("L", "N", "P")) | st.just(" "), max_size=80), st.floats(3, 30)
)
def test_wrapping_loses_nothing_and_keeps_to_the_line(text, room):
    lines = RULER.wrap(text, room)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(RULER.width(line) <= room for line in lines)


def labelled(kind, **sides):
    """The text and the turn of each label, for states named with underscores."""
    labellers = [
        Labeller(RULER.wrappings(name.replace("_", " ")), name[:2].upper(), RULER) for name in sides
    ]
    given = roles(labellers, kind, list(sides.values()))
    fitted = (
        a.fit(role, "", *size)
        for a, role, size in zip(labellers, given, sides.values(), strict=True)
    )
    return [label and " ".join(label.form.lines) + "↑" * label.turned for label in fitted]


def test_a_large_region_with_a_code_leaves_no_smaller_one_with_a_name():
    sides = {"Texas": (90, 90), "Pennsylvania": (45, 45), "Ohio": (40, 40), "Utah": (35, 20)}
    assert labelled("auto", **sides) == ["Texas", "PE", "OH", "UT"]
    assert labelled("name", **sides) == ["Texas", None, "Ohio", "Utah"]
    assert labelled("short", **sides) == ["TE", "PE", "OH", "UT"]
    assert labelled("none", **sides) == [None] * 4


def test_a_small_region_with_a_code_costs_no_other_its_name():
    sides = {"Texas": (600, 600), "Pennsylvania": (45, 45), "Ohio": (40, 40), "Vermont": (20, 70)}
    assert labelled("auto", **sides) == ["Texas", "PE", "Ohio", "VE"]


def test_a_name_turns_only_if_that_saves_many_level_ones():
    assert labelled("auto", California=(30, 120), Texas=(50, 50)) == ["CA", "TE"]
    assert labelled("auto", Texas=(90, 90), California=(30, 120)) == ["Texas", "California↑"]


def test_a_region_with_no_abbreviation_has_its_name_or_nothing():
    county = Labeller(RULER.wrappings("Philadelphia"), "", RULER)
    assert county.fit("short", "", 80, 20).form.lines == ("Philadelphia",)
    assert county.fit("name", "", 30, 30) is None


@pytest.mark.parametrize(
    "words",
    [
        "北海道",
        "神奈川県",
        "茅ヶ崎市",
        "呼和浩特市",
        "南アフリカ",
        "アメリカ|合衆国",
        "中央|アフリカ|共和国",
        "ボスニア・|ヘルツェゴビナ",
        "刚果|民主共和国",
        "新疆维吾尔|自治区",
        "特立尼达和|多巴哥",
        "제주|특별자치도",
    ],
)
def test_a_name_without_spaces_breaks_only_between_its_words(words):
    parts = words.split("|")
    runs = {"".join(parts[a:b]) for b in range(len(parts) + 1) for a in range(b)}
    ways = RULER.wrappings("".join(parts))
    assert {line for way in ways for line in way} <= runs
    assert (len(ways) > 1) == (len(parts) > 1)
    room = max(map(RULER.width, parts))
    assert set(RULER.wrap("".join(parts), room, is_name=True)) <= runs
