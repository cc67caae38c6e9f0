"""Layouts that ship with the built-in maps, so that a first build needs no search."""

import json
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.common.boxes import aspects_of, centres_of
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import counted, listing
from rectreport.core.areas import realise
from rectreport.core.errors import LayoutError, PrecisionError
from rectreport.core.layout import Layout
from rectreport.model.cartogram import Arrangement, Tuning, all_areas, tuning_of
from rectreport.model.project import LayoutOptions, Project, ShapeKind
from rectreport.model.sizes import ROUGHLY, most_unlike, panel_areas
from rectreport.objective.guide import frame_aspects
from rectreport.objective.places import tears_in
from rectreport.objective.terrain import PRICE_UNIT, Terrain, contact_prices
from rectreport.objective.weights import STRIP
from rectreport.realising.fillers import rounded, tunings_for
from rectreport.realising.ranked_walls import on_grid
from rectreport.realising.tuner import Tuner

FOLDER = Path(__file__).parents[1] / "data" / "layouts"

LEAST_SHARE_PRESENT = 0.5
ABSENT_AREA = 1e-3
"""A region that the project leaves out may become a filler, first with this share of the land."""
PANELS_TRIED = 2
TRIAL_ITERATIONS = 10
MORE_STRIPS = 0.25
"""A layout does not suit numbers that draw this much more of the land as strips than its own."""
FEWER_BORDERS = 0.2
"""Nor those that lose this much more of the borders."""
ASTRAY, MOST_ASTRAY = 0.3, 0.2
"""Nor those that put this share of the regions this far from the guide, in the guide's units."""

Stored = dict[str, Any]


@dataclass(frozen=True)
class Trial:
    """A stored layout tried on a project's numbers. The figures are those of the worst panel."""

    arrangement: Arrangement
    cost: float
    tears: int
    strips: float
    """Their share of the land."""
    lost: float
    """The share of the borders."""
    astray: float
    """The share of the regions."""

    def objection(self, stored: Stored) -> str:
        """What it would do to the picture, if that is reason enough to search."""
        if self.tears:
            return "would tear the land apart"
        if self.strips > stored["strips"] + MORE_STRIPS:
            return f"would draw {self.strips:.0%} of the land as long strips"
        if self.lost > stored["lost"] + FEWER_BORDERS:
            return f"would lose {self.lost:.0%} of the borders"
        if self.astray > MOST_ASTRAY:
            return f"would put {self.astray:.0%} of the regions far from their places"
        return ""


def path_of(builtin: str | None, shapes: ShapeKind) -> Path:
    return FOLDER / (f"{builtin}.json" if shapes == "rectangles" else f"{builtin}.{shapes}.json")


def ready_arrangement(project: Project, terrain: Terrain, feedback: Feedback) -> Arrangement | None:
    """The stored layout that suits the numbers best. If none of them will do, it says why."""
    path = path_of(project.geography.builtin, project.layout.shapes)
    if not path.exists():
        return None
    document, ids = json.loads(path.read_bytes()), set(project.geography.index)
    stored = [it for it in document["layouts"] if it["guarantee"] == project.layout.guarantee]
    usable = [
        it
        for it in stored
        if ids <= set(it["regions"]) and len(ids) >= LEAST_SHARE_PRESENT * len(it["regions"])
    ]
    if not (reason := _unlike(project, document["borders"], stored, usable)):
        fitting = fitting_for(project, terrain)
        trials = [(trial, trial.objection(it)) for it in usable if (trial := fitting.attempt(it))]
        trials.sort(key=lambda it: (bool(it[1]), it[0].cost))
        if trials and not trials[0][1]:
            feedback.note(
                "Using one of the map's ready layouts. "
                "--relayout searches afresh for these numbers."
            )
            best = trials[0][0].arrangement
            return replace(best, tunings=tunings_for(project, best, terrain))
        reason = f"with these numbers the best {trials[0][1] if trials else 'cannot be drawn'}"
    feedback.note(f"None of the map's ready layouts will do, since {reason}. Searching for one.")
    return None


def _unlike(
    project: Project, borders: list[list[str]], stored: list[Stored], usable: list[Stored]
) -> str:
    """How the project differs, whatever its numbers, from what the layouts were made for."""
    geography, options, ids = project.geography, project.layout, set(project.geography.index)
    usual = LayoutOptions(
        options.guarantee,
        effort="quick" if options.effort == "quick" else "normal",
        shapes=options.shapes,
    )
    keys = [it.name for it in fields(usual) if getattr(usual, it.name) != getattr(options, it.name)]
    if keys:
        return f"they were made without {listing(f'layout.{key}' for key in keys)}"
    if strangers := ids.difference(*(it["regions"] for it in stored)):
        return f"they lack {listing(it.name for it in geography.regions if it.id in strangers)}"
    if not usable:
        return f"they are for more of the map than these {counted(len(ids), 'region')}"
    theirs = {frozenset(pair) for pair in borders if ids.issuperset(pair)}
    if theirs != {frozenset((border.first, border.second)) for border in geography.borders}:
        return "the project changes the map's borders"
    return ""


def fitting_for(project: Project, terrain: Terrain) -> "Fitting | NotchedFitting":
    return (NotchedFitting if project.layout.shapes == "notched" else Fitting)(project, terrain)


class Fitting:
    """Tries stored layouts on the project's most unlike panels."""

    def __init__(self, project: Project, terrain: Terrain) -> None:
        self._project, self._terrain = project, terrain
        self._gaps = _Gaps(terrain, project.layout.guarantee == "universal")
        areas = np.array([panel_areas(panel) for panel in project.panels])
        self._areas = areas[sorted(set(most_unlike(areas, PANELS_TRIED)))]
        guides = np.array([terrain.guide.boxes(panel) for panel in self._areas])
        self._aspects = frame_aspects(guides, None)

    def attempt(self, stored: Stored) -> Trial | None:
        """None if the numbers cannot be drawn on it."""
        layout, fillers = self._without_the_absent(stored)
        aspect = round(float(np.clip(stored["aspect"], *self._aspects)), 3)
        tuner = Tuner(layout, aspect, self._terrain)
        borders = set(map(frozenset, self._project.geography.border_indices))
        kept, figures, drawings = set(borders), [], []
        try:
            for areas in self._areas:
                tuned = tuner.tune(areas, fillers, TRIAL_ITERATIONS)
                boxes = realise(layout, np.append(areas, tuned), aspect=aspect, tolerance=ROUGHLY)
                torn, cost = self._gaps.judge(layout, boxes)
                strips = areas @ (aspects_of(boxes[: len(areas)]) > STRIP)
                offsets = centres_of(boxes[: len(areas)] - self._terrain.guide.boxes(areas))
                astray = (np.hypot(*(offsets - areas @ offsets).T) > ASTRAY).mean()
                figures.append((cost + tuner.cost(areas, boxes), torn, strips, astray))
                kept &= set(map(frozenset, layout.contacts(boxes)[:, :2].tolist()))
                drawings.append(boxes / boxes.max())
        except PrecisionError:
            return None
        layout, first = on_grid(layout, np.mean(drawings, axis=0)), Tuning("", "", rounded(tuned))
        costs, tears, strips, astray = np.transpose(figures)
        return Trial(
            arrangement=Arrangement(layout, self._project.layout.guarantee, aspect, (first,)),
            cost=float(costs.mean()),
            tears=int(tears.max()),
            strips=float(strips.max()),
            astray=float(astray.max()),
            lost=len(borders - kept) / max(len(borders), 1),
        )

    def _without_the_absent(self, stored: Stored) -> tuple[Layout, Floats]:
        """The layout and its fillers' areas, with regions that the project lacks as sea or gone."""
        row = {region: k for k, region in enumerate(stored["regions"])}
        present = [row.pop(region.id) for region in self._project.geography.regions]
        boxes = np.array(stored["boxes"])
        order = [*present, *row.values(), *range(len(stored["regions"]), len(boxes))]
        absent = range(len(present), len(present) + len(row))
        layout = self._gaps.closed(Layout.from_rectangles(boxes[order]), absent)
        areas = np.array([0] * len(present) + [ABSENT_AREA] * len(row) + stored["fillers"])
        return Layout.from_rectangles(layout.boxes), areas[np.array(layout.names)][len(present) :]


class NotchedFitting:
    """The same for notched layouts, which no numbers can tear."""

    def __init__(self, project: Project, terrain: Terrain) -> None:
        from rectreport.objective.notches import aims_for

        self._project, areas = project, np.array([panel_areas(panel) for panel in project.panels])
        tried = areas[sorted(set(most_unlike(areas, PANELS_TRIED)))]
        self._panels = [aims_for(project, terrain, it) for it in tried]

    def attempt(self, stored: Stored) -> Trial | None:
        from rectreport.realising.notch_tuner import NotchTuner

        found, figures = self._without_the_absent(stored), []
        owners, start = found.owners[found.owners < len(found.regions)], found.tunings[0].fillers
        try:
            for aims in self._panels:
                tuning, cost = NotchTuner(found, aims).tune(np.array(start), TRIAL_ITERATIONS)
                areas = all_areas(found, aims.areas, tuning)
                boxes = realise(found.layout, areas, aspect=found.aspect, tolerance=ROUGHLY)
                land = boxes[: len(owners)]
                is_arm = (land[:, 2:] - land[:, :2]).min(axis=1) < aims.sides[owners] / STRIP
                moments = centres_of(land).T * areas[: len(owners)]
                centres = np.array([np.bincount(owners, it) for it in moments]) / aims.areas
                offsets = centres.T - centres_of(aims.boxes)
                astray = (np.hypot(*(offsets - aims.areas @ offsets).T) > ASTRAY).mean()
                figures.append((cost, areas[: len(owners)] @ is_arm, astray))
        except PrecisionError:
            return None
        costs, strips, astray = np.transpose(figures)
        found = replace(found, tunings=(Tuning("", "", rounded(tuning)),))
        return Trial(found, float(costs.mean()), 0, float(strips.max()), 0, float(astray.max()))

    def _without_the_absent(self, stored: Stored) -> Arrangement:
        from rectreport.objective.notches import owners_now

        index, ids = self._project.geography.index, tuple(stored["regions"])
        whole = Arrangement(
            Layout.from_rectangles(stored["boxes"]),
            "universal",
            stored["aspect"],
            regions=ids,
            pieces=tuple(stored["pieces"]),
        )
        sea, aims = len(index), self._panels[0]
        owners = owners_now(whole, [index.get(id, sea) for id in ids], aims)
        mains = [ids.index(id) for id in index]
        rest = np.setdiff1d(np.arange(len(owners)), mains)
        order = [*mains, *rest[np.argsort(owners[rest], kind="stable")]]
        land = np.array([aims.areas[index[id]] if id in index else ABSENT_AREA for id in ids])
        found = replace(
            whole,
            layout=Layout.from_rectangles(whole.layout.boxes[order]),
            regions=tuple(index),
            pieces=tuple(it for it in owners[order[sea:]].tolist() if it < sea),
        )
        tuning = tuning_of(found, all_areas(whole, land, np.array(stored["fillers"]))[order])
        return replace(found, tunings=(Tuning("", "", rounded(tuning)),))


class _Gaps:
    """Closes the gaps that absent regions leave in a layout, with NumPy alone."""

    def __init__(self, terrain: Terrain, one_sided: bool) -> None:
        self._terrain, self._one_sided = terrain, one_sided
        self._prices = contact_prices(terrain)

    def judge(self, layout: Layout, boxes: Floats | None = None) -> tuple[int, float]:
        """The tears, and roughly what the kernel would charge for the contacts."""
        regions, contacts = len(self._terrain), layout.contacts(boxes)
        first, second, axis = contacts.T
        first, second = np.minimum(first, regions), np.minimum(second, regions)
        # A side counts once, however many fillers it meets.
        cells = np.unique((first * (regions + 1) + second) * 2 + axis)
        cost = PRICE_UNIT * self._prices.ravel()[cells].sum()
        return tears_in(contacts, self._terrain.masses), float(cost)

    def closed(self, layout: Layout, gaps: Iterable[Hashable]) -> Layout:
        """Without those of the fillers named in `gaps` that the map is better without.

        While land is torn, any other filler may go too.
        """
        verdict, gaps = self.judge(layout), set(gaps)
        is_changing = bool(gaps)
        while is_changing:
            is_changing = False
            for name in layout.names[len(self._terrain) :]:
                if name not in gaps and not verdict[0]:
                    continue
                for smaller in _collapses(layout, layout.names.index(name)):
                    if self._one_sided and not smaller.is_one_sided:
                        continue
                    new = self.judge(smaller)
                    if new <= verdict and (name in gaps or new[0] < verdict[0]):
                        layout, verdict, is_changing = smaller, new, True
        return layout


def _collapses(layout: Layout, rect: int) -> Iterator[Layout]:
    """Each way for the rectangles along one whole side of `rect` to spread over it."""
    sides = layout.numbering.sides
    names = layout.names[:rect] + layout.names[rect + 1 :]
    for side in range(4):
        wall = sides[rect, side]
        if wall in layout.numbering.frame or (sides[:, side] == wall).sum() > 1:
            continue
        boxes = layout.boxes.copy()
        boxes[sides[:, side ^ 2] == wall, side ^ 2] = boxes[rect, side ^ 2]
        try:
            yield Layout.from_rectangles(np.delete(boxes, rect, axis=0), names)
        except LayoutError:  # four rectangles would meet
            continue
