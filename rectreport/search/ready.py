"""Layouts that ship with the built-in maps, so that a first build need not search from scratch."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.core.errors import PrecisionError
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import LayoutOptions, Project
from rectreport.model.sizes import panel_areas
from rectreport.realising.fillers import rounded, tunings_for

FOLDER = Path(__file__).parents[1] / "data" / "layouts"

LEAST_SHARE_PRESENT = 0.5
ABSENT_AREA = 2e-4
"""A region that the project leaves out becomes a filler, with about this share of the land."""
VISIBLE_AREA = 1e-4
"""The shape of a region with a smaller share of the land cannot be seen."""
TYPICAL_ASPECT = 2.6
WORST_ASPECT = 20.0


def ready_arrangement(project: Project) -> Arrangement | None:
    """The stored layout that suits the numbers best, if the map and the options are the usual."""
    geography = project.geography
    is_usual = project.layout in (LayoutOptions(), LayoutOptions(effort="quick"))
    if not is_usual or not (FOLDER / f"{geography.builtin}.json").exists():
        return None
    stored = json.loads((FOLDER / f"{geography.builtin}.json").read_bytes())
    ids, known = set(geography.index), set(stored["regions"])
    borders = {frozenset(pair) for pair in stored["borders"] if ids.issuperset(pair)}
    if (
        not ids <= known
        or len(ids) < LEAST_SHARE_PRESENT * len(known)
        or borders != {frozenset((border.first, border.second)) for border in geography.borders}
    ):
        return None
    choices = [_for_project(project, stored["regions"], layout) for layout in stored["layouts"]]
    best = min(choices, key=lambda choice: _aspects(project, choice)[0])
    return replace(best, tunings=tunings_for(project, best))


def suits(project: Project, arrangement: Arrangement) -> bool:
    typical, worst = _aspects(project, arrangement)
    return typical <= TYPICAL_ASPECT and worst <= WORST_ASPECT


def _for_project(project: Project, ids: list[str], stored: dict[str, Any]) -> Arrangement:
    row = {region: k for k, region in enumerate(ids)}
    present = [row.pop(region.id) for region in project.geography.regions]
    boxes = np.array(stored["boxes"])
    layout = Layout.from_rectangles(boxes[[*present, *row.values(), *range(len(ids), len(boxes))]])
    fillers = rounded(np.array([ABSENT_AREA] * len(row) + stored["fillers"]))
    return Arrangement(layout, "universal", stored["aspect"], (Tuning("", "", fillers),))


def _aspects(project: Project, arrangement: Arrangement) -> tuple[float, float]:
    """The regions' geometric mean aspect ratio in the worst panel, and the worst of all."""
    tunings = arrangement.tunings
    areas = [
        np.concatenate([panel_areas(panel), tunings[k % len(tunings)].fillers])
        for k, panel in enumerate(project.panels)
    ]
    try:
        boxes = realise(arrangement.layout, areas, aspect=arrangement.aspect, tolerance=1e-2)
    except PrecisionError:
        return np.inf, np.inf
    extents = (boxes[..., 2:] - boxes[..., :2])[:, : len(project.geography.regions)]
    thinness = np.abs(np.log(extents[..., 0] / extents[..., 1]))
    thinness *= np.array(areas)[:, : thinness.shape[1]] > VISIBLE_AREA
    return float(np.exp(thinness.mean(axis=1).max())), float(np.exp(thinness.max()))
