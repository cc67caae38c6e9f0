"""Layouts that ship with the built-in maps, so that a first build needs no search."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.errors import PrecisionError
from rectreport.core.layouts.layout import Layout
from rectreport.core.sizes.areas import realise
from rectreport.model.cartogram import Arrangement, Tuning
from rectreport.model.project import LayoutOptions, Project
from rectreport.model.sizes import most_unlike, panel_areas
from rectreport.objective.guide import frame_aspects
from rectreport.objective.terrain import Terrain
from rectreport.realising.fillers import rounded, tunings_for
from rectreport.realising.grid import on_grid
from rectreport.realising.tuner import Tuner
from rectreport.search.gaps import Gaps

FOLDER = Path(__file__).parents[1] / "data" / "layouts"

LEAST_SHARE_PRESENT = 0.5
ABSENT_AREA = 1e-3
"""A region that the project leaves out may become a filler, first with this share of the land."""
PANELS_TRIED = 2
TRIAL_ITERATIONS = 10


@dataclass(frozen=True)
class Trial:
    """A stored layout tried on a project's numbers."""

    tears: int
    cost: float
    arrangement: Arrangement | None
    """None if the numbers cannot be drawn on it."""


def ready_arrangement(project: Project, terrain: Terrain) -> Arrangement | None:
    """The stored layout that suits the numbers best, unless a search is asked for or needed."""
    if not (stored := _stored_for(project)):
        return None
    best = min(trials_of(project, terrain, stored), key=lambda trial: (trial.tears, trial.cost))
    if best.tears or not best.arrangement:
        return None
    return replace(best.arrangement, tunings=tunings_for(project, best.arrangement, terrain))


def trials_of(project: Project, terrain: Terrain, stored: list[dict[str, Any]]) -> list[Trial]:
    return list(map(_Fitting(project, terrain).attempt, stored))


def _stored_for(project: Project) -> list[dict[str, Any]]:
    geography, options = project.geography, project.layout
    usual = LayoutOptions(guarantee=options.guarantee)
    path = FOLDER / f"{geography.builtin}.json"
    if options not in (usual, replace(usual, effort="quick")) or not path.exists():
        return []
    stored, ids = json.loads(path.read_bytes()), set(geography.index)
    borders = {frozenset(pair) for pair in stored["borders"] if ids.issuperset(pair)}
    if borders != {frozenset((border.first, border.second)) for border in geography.borders}:
        return []
    return [
        layout
        for layout in stored["layouts"]
        if layout["guarantee"] == options.guarantee
        and ids <= set(layout["regions"])
        and len(ids) >= LEAST_SHARE_PRESENT * len(layout["regions"])
    ]


class _Fitting:
    def __init__(self, project: Project, terrain: Terrain) -> None:
        self._project, self._terrain = project, terrain
        self._gaps = Gaps(self._terrain, project.layout.guarantee == "universal")
        areas = np.array([panel_areas(panel) for panel in project.panels])
        self._areas = areas[sorted(set(most_unlike(areas, PANELS_TRIED)))]
        guides = np.array([self._terrain.guide.boxes(panel) for panel in self._areas])
        self._aspects = frame_aspects(guides, None)

    def attempt(self, stored: dict[str, Any]) -> Trial:
        layout, fillers = self._without_the_absent(stored)
        aspect = round(float(np.clip(stored["aspect"], *self._aspects)), 3)
        tuner = Tuner(layout, aspect, self._terrain)
        tears, costs, drawings = [], [], []
        try:
            for areas in self._areas:
                tuned = tuner.tune(areas, fillers, TRIAL_ITERATIONS)
                boxes = realise(layout, np.append(areas, tuned), aspect=aspect, tolerance=1e-2)
                torn, cost = self._gaps.judge(layout, boxes)
                tears.append(torn)
                costs.append(cost + tuner.cost(areas, boxes))
                drawings.append(boxes / boxes.max())
        except PrecisionError:
            return Trial(0, np.inf, None)
        layout = on_grid(layout, np.mean(drawings, axis=0))
        first = (Tuning("", "", rounded(tuned)),)
        arrangement = Arrangement(layout, self._project.layout.guarantee, aspect, first)
        return Trial(max(tears), float(np.mean(costs)), arrangement)

    def _without_the_absent(self, stored: dict[str, Any]) -> tuple[Layout, Floats]:
        row = {region: k for k, region in enumerate(stored["regions"])}
        present = [row.pop(region.id) for region in self._project.geography.regions]
        boxes = np.array(stored["boxes"])
        order = [*present, *row.values(), *range(len(stored["regions"]), len(boxes))]
        absent = range(len(present), len(present) + len(row))
        layout = self._gaps.closed(Layout.from_rectangles(boxes[order]), absent)
        areas = np.array([0] * len(present) + [ABSENT_AREA] * len(row) + stored["fillers"])
        return Layout.from_rectangles(layout.boxes), areas[np.array(layout.names)][len(present) :]
