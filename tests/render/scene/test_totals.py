from dataclasses import replace

import pytest

from rectreport.model.presentation import Colouring, Grouping
from rectreport.model.project import Absentee
from rectreport.render import report_files
from rectreport.render.scene.scene import build_scene
from tests.render.making import YEARS, cartogram, series, single

SIDES = (tuple("aabbbaa"), tuple("abbbbba"), tuple("abbbbba"))
GAPS = {"1990": (*YEARS["1990"][:6], None), "2000": (None, *YEARS["2000"][1:6], None)}


def tallies(view):
    return [(tally.label, tally.text) for tally in view.tallies]


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        ("values", [("b", "3.3M"), ("a", "780K"), ("Changed since the previous panel", "")]),
        ("regions", [("b", "5"), ("a", "2"), ("Changed since the previous panel", "2")]),
        ("seats", [("b", "20"), ("a", "8"), ("Changed since the previous panel", "")]),
    ],
)
def test_categories_are_totalled_and_their_changes_marked(totals, expected):
    colour = Colouring("category", category_rows=SIDES, totals=totals, mark_changes=True)
    scene = build_scene(cartogram(colour=colour, undrawn=[single("seats", range(1, 8))]))
    assert tallies(scene.views[1]) == expected
    assert [view.changed for view in scene.views] == [[], [1, 5], []]
    assert scene.legend(scene.views).swatches == ()


def test_a_total_says_which_regions_it_lacks():
    made = cartogram(series(GAPS), groups=Grouping(tuple("xxxyyyy")))
    first, second = build_scene(made).views
    assert (first.without, second.without) == ("without Coast", "without North Riding, Coast")
    assert [tally.text for tally in second.groups] == ["2.3M*", "1.1M*"]
    files = report_files(made)
    for name in ("index.html", "embed/morph.html", "multiples.svg", "morph.svg"):
        assert (
            b"people (without North Riding, Coast)" in files[name]
            and b"* Some places" in files[name]
        )


def test_totals_say_that_they_lack_a_region_which_is_not_on_the_map():
    made = cartogram(groups=Grouping(tuple("xxxyyyy")))
    gone = {"PL": Absentee("Poland", frozenset("y")), "NO": Absentee("Norway", frozenset("x"))}
    made = replace(made, project=replace(made.project, absentees=gone, lacking=("PL",)))
    view = build_scene(made).views[0]
    assert view.without == "without Poland"
    assert [tally.text.endswith("*") for tally in view.groups] == [False, True]
    assert b"No data: Poland." in report_files(made)["index.html"]


def test_of_many_that_are_lacking_the_largest_is_named():
    years = {"1": YEARS["1990"], "2": (1, None, None, None, 1, 1, 1)}
    assert (
        build_scene(cartogram(series(years))).views[1].without == "without Île d'Ouest and 2 more"
    )


@pytest.mark.parametrize(
    ("locale", "total"),
    [("en", "$24.5 trillion"), ("de", "24,5 Billionen\u00a0$"), ("ja", "$24.5兆")],
)
def test_a_multiplied_total_is_in_words(locale, total):
    values = [million * 1e6 for million in (24_450_077, 1, 1, 1, 1, 1, 1)]
    made = cartogram([single("output", values, unit="$", multiplier=1e6)], locale=locale)
    assert build_scene(made).views[0].total == total


def test_the_table_keeps_the_figures_as_they_were_given():
    made = cartogram([single("output", [123.5e6] * 7, unit="$", multiplier=1e6)])
    page = report_files(made)["index.html"].decode()
    assert "× $1 million" in page and "<td>123.5<" in page
