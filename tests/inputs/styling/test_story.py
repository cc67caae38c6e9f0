"""The `story` key: what each step shows, and the mistakes that it can hold."""

import pytest

from rectreport import InputError

STATES = """map: us-states
missing: drop
datasets:
  - {id: land, values: {GA: 154, FL: 170, AL: 136}}
  - {id: votes, file: v.csv}
story:
"""
VOTES = "state,2016,2020\nGA,41,50\nFL,94,110\nAL,21,23\n"


@pytest.fixture
def story(load):
    return lambda steps: load(STATES + steps, v_csv=VOTES).presentation.story


def test_a_step_that_names_no_picture_keeps_the_one_before(story):
    steps = story(
        """  - {text: a, true_map: true}
  - {text: b}
  - {text: c, panel: votes-2016, highlight: [Georgia, FL], zoom: AL}
  - {text: d}
  - {text: e, true_map: true}
  - {text: f, true_map: false}
  - {text: g, panel: votes, true_map: true}
"""
    )
    assert [step.panel for step in steps] == ["votes-2016"] * 6 + ["votes-2020"]
    assert [step.true_map for step in steps] == [True, True, False, False, True, False, True]
    assert (steps[2].highlight, steps[2].zoom) == (("13", "12"), ("01",))
    assert steps[3].highlight == steps[3].zoom == ()


def test_a_story_that_names_no_panel_is_on_the_opening_one(story):
    assert story("  - {text: a}\nopen: votes-2016")[0].panel == "votes-2016"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            "panel: vots-2020",
            "story.panel: there is no panel 'vots-2020'. Did you mean 'votes-2020'",
        ),
        (
            "highlight: [GA, Florda]",
            "highlight: there is no region 'Florda'. Did you mean 'Florida'",
        ),
        ("zoom: Gorgia", "story.zoom: there is no region 'Gorgia'. Did you mean 'Georgia'"),
        ("annotations: [{region: Alabma, text: x}]", "Did you mean 'Alabama'"),
        ("annotations: [{region: AL, text: x, panel: land}]", "on the step's own panel"),
        ("zoom: Texas", "is not on the map"),
        ("seconds: 0", "story.seconds: expected a number from 0.1 to 600"),
        ("hilight: GA", "Did you mean 'highlight'"),
    ],
)
def test_a_mistake_is_named_with_its_line(refusal, keys, message):
    found = refusal(f"{STATES}  - text: a\n  - text: b\n    {keys}\n", v_csv=VOTES)
    assert "p.yaml, line 9: " in found and message in found


def test_all_the_mistakes_are_listed_at_once(refusal):
    steps = "  - {text: a, panel: lnd, zoom: Gorgia}\n  - {text: b, seconds: -1}\n"
    assert len(refusal(STATES + steps, v_csv=VOTES).splitlines()) == 3


def test_a_graph_has_no_true_map(refusal):
    project = "graph: {edges: [[a, b]]}\ndatasets: [{id: v, values: {a: 1, b: 2}}]\n"
    found = refusal(project + "story: [{text: a, true_map: true}]")
    assert "line 3: story.true_map: a graph or a tree has no true map" in found


def test_a_story_of_too_many_steps_is_refused(story):
    with pytest.raises(InputError, match="story: more than the limit of 1,000 steps"):
        story("  - {text: a}\n" * 1001)
