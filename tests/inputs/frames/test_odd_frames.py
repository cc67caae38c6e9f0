"""Frames as analysis leaves them: pivoted, filtered and of unusual types."""

from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rectreport
from rectreport import InputError
from rectreport.colour.categories import category_colours
from rectreport.inputs import frame_project

SEATS = {"Arizona": 9, "California": 52, "Idaho": 2, "Nevada": 4, "Oregon": 6, "Utah": 5}
NUMBERS = tuple(SEATS.values())


@pytest.fixture
def frame():
    return pd.DataFrame({"state": list(SEATS), "seats": NUMBERS, "side": list("ababab")})


def read(data, value=None, **keys):
    return frame_project(data, {"value": value, **keys}, "plot")


def values(*arguments, **keys):
    return [panel.values for panel in read(*arguments, **keys).panels]


def test_cells_of_unusual_types(frame):
    exact = [Decimal("NaN"), *map(Decimal, NUMBERS[1:])]
    odd = frame.assign(seats=exact, shape=[np.arange(2)] * len(frame))
    assert values(odd, "seats") == [(None, *NUMBERS[1:])]


def test_single_precision_gains_no_digits(frame):
    tenths = frame.assign(seats=(frame.seats / 10).astype("float32"))
    polar = pl.DataFrame(tenths.to_dict("list"), schema_overrides={"seats": pl.Float32})
    for data in (tenths, tenths.astype({"seats": "Float32"}), polar.lazy()):
        assert values(data, "seats") == [(0.9, 5.2, 0.2, 0.4, 0.6, 0.5)]


def test_a_date_with_a_time_zone_is_a_date(frame):
    dated = frame.assign(day=pd.Timestamp("2020-11-03", tz="US/Pacific"))
    assert read(dated, "seats", time="day").panels[0].step == "2020-11-03"


def test_a_tuple_names_a_column_of_a_pivot(frame):
    pivot = frame.groupby("state").agg({"seats": ["sum", "count"], "side": ["first"]})
    project = read(pivot, ("seats", "sum"), colour=("side", "first"))
    assert [it.values for it in project.panels] == [NUMBERS]
    assert project.presentation.colour.categories == tuple("ababab")


def test_years_that_were_joined_by_concat(frame):
    both = pd.concat({2010: frame, 2020: frame.assign(seats=frame.seats + 1)})
    assert values(both, "seats") == [NUMBERS, tuple(it + 1 for it in NUMBERS)]


def test_a_filtered_column_stays_with_its_rows(frame):
    sides = frame.side[frame.seats > 4]
    with pytest.raises(InputError, match="reindex"):
        read(frame, "seats", colour=sides)
    colour = read(frame, "seats", colour=sides.reindex(frame.index)).presentation.colour
    assert colour.categories == ("a", "b", None, None, "a", "b")


@pytest.mark.parametrize("keys", [{}, {"map": "us-states"}])
def test_neither_row_numbers_nor_amounts_pass_for_codes(frame, keys):
    with pytest.raises(InputError, match="set_index"):
        read(frame.seats, **keys)
    by_code = pd.DataFrame({"seats": [9, 53, 2, 4, 6, 5]}, index=[4, 6, 16, 32, 41, 49])
    with pytest.raises(InputError, match="rename_axis" if keys else None):
        read(by_code, "seats", **keys)
    project = read(by_code.rename_axis("fips"), "seats", **keys)
    assert project.panels[0].values[project.geography.index["06"]] == 53


def test_what_only_looks_like_a_frame_is_refused(frame):
    with pytest.raises(InputError):
        read(frame.style, "seats")


def homes(**columns):
    states = ["Oregon", "Idaho", "Nevada", "Utah", "Texas", "Ohio"]
    return pd.DataFrame({"state": states, "homes": [5, 9, 14, 30, 55, 80], **columns})


def legend_of(frame, **arguments):
    project = frame_project(frame, {"value": "homes", "missing": "drop", **arguments}, "plot")
    return category_colours(project, {})


def test_ordered_categories_order_the_legend():
    bands = pd.cut(homes().homes, [0, 6, 60, 99], labels=["few", "some", "many"])
    for given in ({"colour": "band"}, {"colour": bands}, {"groups": "band"}):
        assert list(legend_of(homes(band=bands), **given)) == ["few", "some", "many"]


def test_ordered_categories_order_the_panels_and_the_parts():
    steps = ["before", "during", "after"]
    long = pd.concat(
        homes(step=it).eval(f"homes = homes + {k}") for k, it in enumerate(steps[::-1])
    )
    long["step"] = pd.Categorical(long.step, [*steps, "unused"], ordered=True)
    project = frame_project(long, {"value": "homes", "time": "step"}, "plot")
    assert [it.step for it in project.panels] == steps
    project = frame_project(long, {"value": "homes", "parts_by": "step"}, "plot")
    assert [it.label for it in project.panels[0].parts] == steps


def test_whole_number_categories_are_not_a_scale():
    assert list(legend_of(homes(k=pd.Categorical([3, 1, 2, 3, 3, 2])), colour="k")) == [*"123"]


def test_a_list_of_colour_codes_paints_those_colours():
    colours = legend_of(homes(), colour=["#c00", "#0000CC", "rgb(0, 170, 0)"] * 2)
    assert set(colours.values()) == {"#cc0000", "#0000cc", "#00aa00"}


@pytest.mark.parametrize("given", [3, {"columns": 3}, [1, 2], object()])
@pytest.mark.parametrize("argument", ["colour", "groups", "layout", "where"])
def test_an_argument_of_the_wrong_type_gets_a_message(argument, given):
    with pytest.raises(InputError, match=argument if argument != "where" else "where|no column"):
        rectreport.plot(homes(), "homes", **{argument: given})


def test_a_figure_is_saved_only_to_a_path():
    figure = rectreport.plot(homes(), "homes")
    for action in (figure.save, figure.write):
        with pytest.raises(InputError, match="expected a name or a path, but found int"):
            action(3)
