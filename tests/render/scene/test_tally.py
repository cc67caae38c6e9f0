"""The tally: its sums, and what pages and files draw of them."""

import xml.etree.ElementTree as ET
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from rectreport.colour.colours import NO_COLOUR, contrast, parse_colour
from rectreport.errors import InputError
from rectreport.inputs import make_project
from rectreport.model.presentation import Colouring, TallyOptions
from rectreport.model.project import Part
from rectreport.render import report_files
from rectreport.render.html.bundler import bundle
from rectreport.render.scene.parts import TIE
from rectreport.render.scene.scene import build_scene
from rectreport.render.text.labels import roles
from tests.render.making import NAMES, cartogram, series, single

SEATS = (9, 4, 3, 6, 1, 2, 5)
FILLS = {"Whig": "#cc8800", "Tory": "#003399"}
WINNERS = (
    ("Tory", "Whig", None, "Tory", "Whig", None, "Tory"),
    ("Whig", "Whig", "Tory", "Whig", "Whig", "Tory", "Tory"),
)
LEFT, RIGHT = (4, 2, 0, 5, 1, 0, 1), (5, 2, 3, 1, 0, 2, 2)
TALLY = TallyOptions()


def election(rows=WINNERS, fills=FILLS, tally=TALLY, seats=SEATS, totals=None, **more):
    panels = series({str(1830 + k): seats for k in range(len(rows))}, "seats", "seats")
    colour = Colouring("category", category_rows=rows, category_colours=fills, totals=totals)
    return cartogram(panels, colour=colour, tally=tally, **more)


def parliament(tally=None, **more):
    parts = (Part("l", "Left", LEFT), Part("r", "Right", RIGHT))
    return cartogram([single("seats", SEATS, unit="seats", parts=parts, **more)], tally=tally)


def bar_of(made, place=0):
    return build_scene(made).views[place].bar


def sums(bar):
    return [(segment.label, segment.total) for segment in bar.listed]


def test_two_sides_have_the_undecided_between_them():
    bar = bar_of(election())
    assert sums(bar) == [("Whig", 5), ("Undecided", 5), ("Tory", 20)]
    assert (bar.majority, bar.majority_text) == (16, "Majority: 16")
    assert bar.segments[1].fill == NO_COLOUR


@pytest.mark.parametrize("seed", range(5))
def test_segments_keep_the_order_of_the_colours_and_add_up(seed):
    random = np.random.default_rng(seed)
    names = random.permutation(list("PQRS")).tolist()
    row = tuple([*names, None][k] for k in random.integers(0, 5, 7))
    seats = random.integers(1, 50, 7).tolist()
    fills = {name: f"#{k}0{k}0{k}0" for k, name in enumerate(names)}
    bar = bar_of(election([row], fills, seats=seats))
    assert [(it.fill, it.total) for it in bar.segments] == [
        (
            fills.get(name, NO_COLOUR),
            sum(n for n, its in zip(seats, row, strict=True) if its == name),
        )
        for name in (*names, None)
    ]
    assert 2 * (bar.majority - 1) <= sum(seats) < 2 * bar.majority


def test_before_any_result_both_sides_have_none():
    assert sums(bar_of(election([(None,) * 7]))) == [("Whig", 0), ("Undecided", 30), ("Tory", 0)]


def test_the_colours_totals_say_what_is_counted():
    bar = bar_of(election(totals="regions"))
    assert (sums(bar), bar.majority) == ([("Whig", 2), ("Undecided", 2), ("Tory", 3)], 4)


def test_amounts_that_are_not_whole_mark_the_half():
    assert bar_of(election(seats=(1.5, 1, 1, 1, 1, 1, 1.5))).majority_text == "Majority: > 4.0"


def test_parts_and_the_seats_that_the_table_lacks():
    bar = bar_of(parliament(TallyOptions(total=40)))
    assert sums(bar) == [("Left", 13), ("Other", 2), ("Undecided", 10), ("Right", 15)]
    assert bar.majority == 21
    blank = bar_of(parliament(TALLY, is_rest_blank=True))
    assert sums(blank) == [("Left", 13), ("Undecided", 2), ("Right", 15)]


@pytest.mark.parametrize("locale", ["en", "ar"])
def test_a_file_draws_each_segment_to_scale(locale):
    files = report_files(election(tally=TallyOptions(majority=18), locale=locale))
    root = ET.fromstring(files["panels/seats-1830.svg"])
    assert "Tory 20. " in root.find("{*}desc").text
    caption = next(it for it in root.iter() if it.get("id", "").endswith("-caption"))
    rects = [it.attrib for it in caption if it.tag.endswith("rect")]
    segments = [it for it in rects if it["height"] == "20"]
    widths = np.array([float(it["width"]) for it in segments])
    assert [it["fill"] for it in segments] == [FILLS["Whig"], NO_COLOUR, FILLS["Tory"]]
    assert widths / widths.sum() == pytest.approx([5 / 30, 5 / 30, 20 / 30], abs=1e-4)
    mark = (float(rects[-1]["x"]) + 1) / widths.sum()
    assert mark == pytest.approx(0.6 if locale == "en" else 0.4, abs=1e-4)


def test_a_report_without_one_carries_none_of_it():
    assert b"rr-tally" in report_files(election())["index.html"]
    assert b"rr-tally" not in report_files(election(tally=None))["index.html"]


def shares_drawn(tally):
    return tally.evaluate(
        """tally => {
            const bar = tally.querySelector(".rr-bar");
            return [...bar.children].map(it => it.getBoundingClientRect().width / bar.clientWidth);
        }"""
    )


def test_it_follows_the_player_and_can_be_redrawn(built, visit):
    page = visit(built(election()) / "index.html")
    tally = page.locator(".rr-player .rr-current .rr-tally")
    assert shares_drawn(tally) == pytest.approx([1 / 6, 1 / 6, 2 / 3], abs=0.005)
    page.evaluate(
        """() => {
            const { animate } = Element.prototype;
            window.glides = [];
            Element.prototype.animate = function (frames, timing) {
                glides.push(frames.width.map(parseFloat).map(Math.round));
                return animate.call(this, frames, 0);
            };
        }"""
    )
    page.locator(".rr-tab").last.click()
    expect(tally).to_contain_text("Whig 20")
    assert page.evaluate("glides") == [[17, 67], [17, 0], [67, 33]]
    assert tally.inner_text().split() == ["Whig", "20", "Tory", "10", "Majority:", "16"]
    exports = bundle("script/tally/bar.js").removesuffix(";")
    tally.evaluate(
        f"""(tally, [seats, winners]) => {{
            const {{ redrawTally, sumBy }} = {exports};
            redrawTally(tally, sumBy(seats, winners), 30, String);
        }}""",
        [[2 * count for count in SEATS], [name or "" for name in WINNERS[0]]],
    )
    assert tally.inner_text().split() == [
        "Whig",
        "10",
        "Undecided",
        "10",
        "Tory",
        "40",
        "Majority:",
        "31",
        "✓",
        "Tory",
    ]
    assert shares_drawn(tally) == pytest.approx([1 / 6, 1 / 6, 2 / 3], abs=0.005)


def test_seats_are_counted_unless_shares_are_asked_for():
    def texts(made):
        return [tally.text for tally in build_scene(made).views[0].tallies]

    assert texts(parliament()) == ["13 seats", "15", "2"]
    assert texts(parliament(parts_as="shares")) == ["43.3%", "50.0%", "6.7%"]


def test_tooltips_omit_empty_parts_and_the_true_map_shows_ties(built, visit):
    page = visit(built(parliament()) / "index.html")
    page.locator(".rr-regions rect").nth(2).hover()
    expect(page.locator(".rr-tip")).to_contain_text("Right: 3 seats (100")
    expect(page.locator(".rr-tip")).not_to_contain_text("Left")
    fills = page.locator(".rr-locator > path").evaluate_all(
        "all => all.map(it => it.getAttribute('fill'))"
    )
    # In the last region, a part is level only with the remainder.
    assert [place for place, fill in enumerate(fills) if fill == TIE] == [1]
    assert page.locator(".rr-aside figcaption").inner_text().split()[3:] == (
        ["Colour:", "the", "largest", "part", "Tie"]
    )


def test_the_large_true_map_has_a_key_for_ties(built, visit):
    made = parliament()
    shown = replace(made.project.presentation, true_map=True)
    folder = built(replace(made, project=replace(made.project, presentation=shown)))
    page = visit(folder / "embed" / "morph.html", reduced_motion="reduce")
    expect(page.get_by_text("Tie", exact=True)).to_be_hidden()
    page.locator(".rr-tab").first.click()
    expect(page.get_by_text("Tie", exact=True)).to_be_visible()


def test_equal_regions_have_no_fraction_in_their_key_and_no_number_in_their_labels():
    panel = replace(single("seats", (1,) * 7), is_equal=True)
    view = build_scene(cartogram([panel])).views[0]
    assert (view.key_text, set(view.briefs)) == ("", {""})
    assert "All 7 places have the same size" in view.alt


def read(tally, colour=True):
    winners = {"values": {"CA": "D", "TX": "R", "NY": ""}, "by": "category"}
    datasets = {"seats": {"CA": 52, "TX": 38, "NY": 26}}
    more = {"colour": winners} if colour else {}
    return make_project("us-states", datasets, missing="drop", tally=tally, **more)


def test_a_blank_winner_is_no_fault_beside_a_tally():
    project = read(True)
    assert not project.warnings and "count as undecided" in " ".join(project.notes)


@pytest.mark.parametrize(
    ("tally", "said"),
    [
        ({"majority": 218}, "116, which is less than the `majority` of 218"),
        ({"majority": 5}, "5 is far from a majority"),
        ({"total": 100}, "more than the `total` of 100"),
    ],
)
def test_a_majority_that_does_not_suit_the_numbers_is_warned_of(tally, said):
    assert said in read(tally).warnings[0]


@pytest.mark.parametrize(
    ("tally", "colour", "said"),
    [
        (True, False, "nothing to add up"),
        ({"majority": 0}, True, "above 0"),
        ({"of": "saets"}, True, "Did you mean 'seats'"),
        (270, True, "expected true or false"),
    ],
)
def test_a_tally_that_cannot_be_drawn_is_refused(tally, colour, said):
    with pytest.raises(InputError, match=said):
        read(tally, colour)


def test_on_an_election_map_no_name_takes_the_room_of_a_number():
    scene, random = build_scene(election()), np.random.default_rng(0)
    assert scene.labelling == "numbers" and build_scene(cartogram()).labelling == "auto"
    values, kinds = [str(10 + count) for count in SEATS], set()
    for sides in (14 * 8 ** random.random((200, 7, 2))).tolist():
        given = roles(scene.labellers, "numbers", sides, values)
        for labeller, role, value, size in zip(scene.labellers, given, values, sides, strict=True):
            label = labeller.fit(role, value, *size)
            # Two rows of two characters, at 9 pixels.
            if size[0] >= 19 and size[1] >= 23:
                assert label.form.value == value
            if label:
                kinds.add((label.form.lines == (labeller.short,), bool(label.form.value)))
    assert kinds == {(True, True), (True, False), (False, True)}


def test_a_label_over_parts_can_be_read_on_each_of_them(built, visit):
    parts = (Part("l", "Left", LEFT), Part("r", "Right", RIGHT))
    fills = {"Left": "#ffee88", "Right": "#202060"}
    panel = single("seats", np.add(LEFT, RIGHT).tolist(), parts=parts)
    folder = built(cartogram([panel], colour=Colouring(category_colours=fills), labels="short"))
    script = """texts => texts.map(it => [it.textContent, ...["fill", "stroke"].map(
        name => it.closest(`[${name}]`)?.getAttribute(name) ?? "none")])"""
    for scripted in (True, False):
        page = visit(folder / "index.html", java_script_enabled=scripted)
        found = page.locator(".rr-labels text").evaluate_all(script)
        assert len(found) == len(NAMES)
        for text, ink, halo in found:
            place = [name[:2].upper() for name in NAMES].index(text[:2])
            under = [fills[part.label] for part in parts if part.values[place]]
            assert (halo != "none") == (len(under) > 1)
            for ground in under if halo == "none" else [halo]:
                assert contrast(parse_colour(ink), parse_colour(ground)) >= 4.5
