from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rectreport.colour.categories import CATEGORY_PALETTE
from rectreport.colour.colours import NO_COLOUR, contrast, ink_on, luminance, parse_colour
from rectreport.colour.neighbours import PALETTE
from rectreport.colour.scales import SEQUENTIAL, class_breaks
from rectreport.model.presentation import Colouring
from rectreport.render.scene.scene import build_scene
from tests.render.making import YEARS, cartogram, rough, series, single

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
VISIONS = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def lab(colour, vision):
    linear = ((np.array(list(bytes.fromhex(colour[1:]))) / 255 + 0.055) / 1.055) ** 2.4
    x, y, z = np.cbrt(TO_XYZ @ (VISIONS[vision] @ linear).clip(0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def coloured(panels=None, **colouring):
    return build_scene(cartogram(panels, colour=Colouring(**colouring)))


@pytest.mark.parametrize("vision", VISIONS)
@pytest.mark.parametrize("palette", [PALETTE, CATEGORY_PALETTE, SEQUENTIAL])
def test_palettes_stay_distinct_for_colour_blind_readers(palette, vision):
    for first, second in combinations(palette, 2):
        assert np.linalg.norm(lab(first, vision) - lab(second, vision)) > 10, (first, second)


def test_contrast_matches_known_figures():
    assert contrast("#000000", "#ffffff") == pytest.approx(21)
    assert contrast("#767676", "#ffffff") == pytest.approx(4.54, abs=0.005)


@given(st.binary(min_size=3, max_size=3))
def test_a_label_can_be_read_on_any_fill(levels):
    fill = "#" + levels.hex()
    assert contrast(ink_on(fill), fill) >= 4.5


@pytest.mark.parametrize("text", ["#4682B4", "4682b4", "rgb(70, 130, 180)", " SteelBlue"])
def test_ways_to_write_a_colour(text):
    assert parse_colour(text) == "#4682b4"


@pytest.mark.parametrize("seed", range(4))
def test_regions_that_touch_in_any_panel_differ_and_keep_their_colour(seed):
    scene = build_scene(rough(80, 3, 20, seed))
    for view in scene.views:
        assert view.fills == scene.views[0].fills
        for i, j in combinations(range(80), 2):
            a, b = view.rooms[i], view.rooms[j]
            shared = np.minimum(a[2:], b[2:]) - np.maximum(a[:2], b[:2])
            assert shared.min() < 0 or view.fills[i] != view.fills[j]


def test_categories_take_their_named_colours_and_the_legend_lists_them():
    kinds = ("hill", "fen", "fen", None, "hill", "fen", "town")
    scene = coloured(
        by="category", categories=kinds, category_colours={"town": "red", "moor": "tan"}
    )
    swatches = {swatch.label: swatch.fill for swatch in scene.legend(scene.views).swatches}
    assert list(swatches) == ["town", "fen", "hill", "Not available"]
    assert scene.views[2].fills == [swatches[kind or "Not available"] for kind in kinds]
    assert swatches["town"] == "#ff0000" and len(set(swatches.values())) == 4


def test_a_larger_number_is_never_lighter():
    scene = coloured(by="column", numbers=(1, 2, 3, 5, 8, 13, 21))
    lightness = [luminance(fill) for fill in scene.views[0].fills]
    assert lightness == sorted(lightness, reverse=True) and len(set(lightness)) >= 4


def test_given_breaks_and_colours_are_used_as_they_are():
    palette = ("#111111", "#222222", "#333333")
    scene = coloured(by="column", numbers=(-9, 0, 1, 2, 3, 4, None), breaks=(0, 3), palette=palette)
    assert scene.views[0].fills == [palette[k] for k in (0, 1, 1, 1, 2, 2)] + [NO_COLOUR]
    assert scene.legend(scene.views).ticks == ("0", "3")


def test_change_is_blue_for_growth_and_orange_for_loss():
    scene = coloured(by="change")
    assert set(scene.views[0].fills) == {NO_COLOUR}
    for fill, before, after in zip(scene.views[1].fills, YEARS["1990"], YEARS["2000"], strict=True):
        assert (fill[5:] > fill[1:3]) == (after > before)
    assert scene.style.shading.readings[1][0] == "−66.7%"


def test_a_ratio_pairs_two_series_by_their_steps():
    homes = series(
        {year: [v / n for v in YEARS[year]] for year, n in (("2000", 4), ("2010", 2))}, "homes"
    )
    scene = coloured([*series(), *homes], by="ratio", of="people", to="homes")
    assert [row[0] for row in scene.style.shading.readings] == ["", "4", "2", "4", "2"]
    assert scene.legend(scene.views).title == "People ÷ Homes"


def test_zero_and_missing_differ_from_each_other_and_are_explained():
    scene = build_scene(cartogram([single("some", (0, None, 1, 2, 3, 4, 5))]))
    zero, missing, *others = scene.views[0].fills
    assert zero != missing and not {zero, missing} & set(others)
    assert [(swatch.fill, swatch.label) for swatch in scene.legend(scene.views).swatches] == [
        (zero, "Zero (not to scale)"),
        (missing, "No data (not to scale)"),
    ]


@given(
    st.lists(st.floats(-1e12, 1e12, allow_subnormal=False), min_size=1, max_size=30), st.booleans()
)
def test_breaks_rise_and_lie_among_the_numbers(numbers, diverging):
    breaks = class_breaks(numbers, "quantile", diverging)
    assert breaks == sorted(set(breaks)) and len(breaks) <= 5
    assert all(limit == 0 or min(numbers) < limit <= max(numbers) for limit in breaks)
