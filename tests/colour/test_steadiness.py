"""Colours stay when regions and categories come and go."""

from dataclasses import replace

import pytest

from rectreport.colour.neighbours import colour_slots
from rectreport.colour.scales import NEUTRAL
from rectreport.model.cartogram import ColourSlots
from rectreport.model.presentation import Colouring, Grouping
from rectreport.render.scene.scene import build_scene
from tests.render.making import YEARS, cartogram, rough, series


def by_id(made):
    return dict(zip(made.project.geography.index, build_scene(made).views[0].fills, strict=True))


def categories(names, earlier=None):
    made = cartogram(colour=Colouring("category", tuple(names)))
    made = replace(made, colours=earlier or ColourSlots())
    return dict(zip(names, build_scene(made).views[0].fills, strict=True)), colour_slots(made)


@pytest.mark.parametrize("count", [39, 41])
def test_regions_keep_their_colours_and_a_newcomer_differs_from_its_neighbours(count):
    before = rough(40, 1, 20, seed=1)
    after = replace(rough(count, 1, 20, seed=2), colours=colour_slots(before))
    old, new = by_id(before), by_id(after)
    assert all(new[id] == old[id] for id in old.keys() & new.keys())
    assert colour_slots(after).regions.keys() == old.keys() | new.keys()
    for border in after.project.geography.borders[:-1]:
        assert border.second in old or new[border.first] != new[border.second]


def test_categories_keep_theirs_when_counts_change_and_others_come_and_go():
    first, slots = categories("aaabbcd")
    second, _ = categories("ddddcce", slots)
    third, _ = categories("fffeeab", slots)
    assert all(
        later[name] == first[name] for later in (second, third) for name in "abcd" if name in later
    )
    assert second["e"] == third["e"] not in first.values() and len(set(third.values())) == 4


def test_a_continent_has_one_colour_on_any_map():
    assert (
        categories(["Asia"] * 6 + ["Africa"])[0]["Africa"]
        == categories(["Africa"] * 7)[0]["Africa"]
    )


def test_too_many_groups_for_a_legend_are_only_told_apart():
    groups = Grouping(tuple(str(place // 2) for place in range(40)))
    scene = build_scene(rough(40, 1, 20, seed=1, groups=groups, colour=Colouring("group")))
    fills = scene.views[0].fills
    assert (
        fills[::2] == fills[1::2] and len(set(fills)) > 3 and not scene.legend(scene.views).swatches
    )


def test_no_change_is_not_growth():
    years = {"1": YEARS["1990"], "2": (900_000, 420_001, 309_999, *YEARS["2000"][3:])}
    scene = build_scene(cartogram(series(years), colour=Colouring(by="change")))
    assert scene.views[1].fills[0] == NEUTRAL not in scene.views[1].fills[1:]
    assert scene.legend(scene.views).swatches[0].label == "No change"
