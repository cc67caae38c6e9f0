"""Layouts that ship with the built-in maps, so that a first build needs no search."""

import json
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from itertools import product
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
from rectreport.model.geography import Geography
from rectreport.model.project import LayoutOptions, Project, ShapeKind
from rectreport.model.sizes import ROUGHLY, most_unlike, panel_areas, unlikeness
from rectreport.objective.guide import frame_aspects
from rectreport.objective.places import tears_in
from rectreport.objective.terrain import PRICE_UNIT, Terrain, contact_prices
from rectreport.objective.weights import STRIP
from rectreport.realising.fillers import rounded, tunings_for
from rectreport.realising.ranked_walls import on_grid
from rectreport.realising.tuner import Tuner

FOLDER = Path(__file__).parents[1] / "data" / "layouts"

LEAST_SHARE_PRESENT = 0.5
"""With fewer of its regions, closing the gaps in a layout is not enough: it must be refitted."""
MOST_REFITTED = 30
"""With more regions, refitting is no longer quick, and the search does clearly better."""
SMALLEST_REFITTED = 1e-5
"""A smaller share of the land is no easier to see, and its springs would be too stiff to solve."""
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
Borders = Sequence[Sequence[str]]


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
    is_refitted: bool = False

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
    document = json.loads(path.read_bytes())
    stored = [it for it in document["layouts"] if it["guarantee"] == project.layout.guarantee]
    if not (reason := _unlike(project, document["borders"], stored)):
        fitting = fitting_for(project, terrain, document["borders"])
        best, reason = _best(project, fitting, stored)
        if best:
            how = "Refitted" if best.is_refitted else "Using one of"
            feedback.note(
                f"{how} the map's ready layouts. --relayout searches afresh for these numbers."
            )
            found = best.arrangement
            return replace(found, tunings=tunings_for(project, found, terrain))
    feedback.note(f"None of the map's ready layouts will do, since {reason}. Searching for one.")
    return None


def _unlike(project: Project, borders: Borders, stored: list[Stored]) -> str:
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
    if geography.parted or any(border.extent is None for border in geography.borders):
        return "the project changes the map's borders"
    # Borders are measured among the regions that are drawn, so a few can differ all the same.
    # Rectangles lose some in any case, and are judged by the project's own.
    if options.shapes == "notched" and (pairs := _other_borders(geography, borders)):
        names = (geography.regions[geography.index[id]].name for id in min(map(sorted, pairs)))
        return f"they were made for another border between {listing(names)}"
    return ""


def _heirs(geography: Geography, borders: Borders) -> dict[str, str]:
    """Absent regions, each with the one that takes its place.

    It has been merged into that one, or is so thin that the gap it leaves counts as a border.
    """
    around, heirs = defaultdict(set), dict[str, str]()
    for first, second in borders:
        around[first].add(second)
        around[second].add(first)
    # A member that does not adjoin the rest would leave its region in two pieces.
    reached = sorted(set(geography.merged.values()))
    for id in reached:
        for other in sorted(around[id] - heirs.keys()):
            if geography.merged.get(other) == (whole := heirs.get(id, id)):
                heirs[other] = whole
                reached.append(other)
    ids, allowed = set(geography.index), _may_touch(geography)
    for pair in ((it.first, it.second) for it in geography.borders):
        if pair[1] not in around[pair[0]]:
            for gone, heir in product(sorted(around[pair[0]] & around[pair[1]] - ids), pair):
                if all({heir, it} in allowed for it in around[gone] & ids - {heir}):
                    heirs.setdefault(gone, heir)
    return heirs


def _other_borders(geography: Geography, borders: Borders) -> set[frozenset[str]]:
    """Those that the stored layouts would lack, or would have falsely."""
    heirs, ids = _heirs(geography, borders), set(geography.index)
    pairs = (frozenset(heirs.get(id, id) for id in pair) for pair in borders)
    theirs = {pair for pair in pairs if len(pair & ids) == 2}
    ours = {frozenset((it.first, it.second)) for it in geography.borders}
    return (ours - theirs) | (theirs - _may_touch(geography))


def _may_touch(geography: Geography) -> set[frozenset[str]]:
    pairs = [(it.first, it.second) for it in geography.borders]
    return set(map(frozenset, (*pairs, *geography.touches)))


def _best(
    project: Project, fitting: "Fitting | NotchedFitting", stored: list[Stored]
) -> tuple[Trial | None, str]:
    """The best that will do, or else why there is none."""
    ids = set(project.geography.index)
    wholes = [it for it in stored if ids <= set(it["regions"])]
    usable = [it for it in wholes if len(ids) >= LEAST_SHARE_PRESENT * len(it["regions"])]
    trials = [(trial, trial.objection(it)) for it in usable if (trial := fitting.attempt(it))]
    can_refit = (
        project.layout.guarantee == "universal"
        and len(ids) <= MOST_REFITTED
        and any(len(ids) < len(it["regions"]) for it in wholes)
    )
    if can_refit and isinstance(fitting, Fitting) and all(objection for _, objection in trials):
        if trial := fitting.refit(wholes):
            # The first is for people and money, so its faults are the usual ones for this map.
            trials.append((trial, trial.objection(wholes[0])))
    elif not usable:
        return None, f"they are for more of the map than these {counted(len(ids), 'region')}"
    if not trials:
        return None, "with these numbers the best cannot be drawn"
    trial, objection = min(trials, key=lambda it: (bool(it[1]), it[0].cost))
    return (None, f"with these numbers the best {objection}") if objection else (trial, "")


def fitting_for(
    project: Project, terrain: Terrain, borders: Borders = ()
) -> "Fitting | NotchedFitting":
    """`borders` are those that the layouts were made for, if they may not be the project's."""
    if project.layout.shapes == "notched":
        return NotchedFitting(project, terrain, _heirs(project.geography, borders))
    return Fitting(project, terrain)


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
        aspect = np.clip(stored["aspect"], *self._aspects)
        return self._tried(*self._without_the_absent(stored), float(aspect))

    def refit(self, wholes: list[Stored]) -> Trial | None:
        """The same for a layout that is made from these, for the most typical panel."""
        from rectreport.search.refitting.refit import refitted

        areas = np.array([panel_areas(panel) for panel in self._project.panels])
        typical = areas[unlikeness(areas, np.exp(np.log(areas).mean(axis=0))).argmin()]
        typical = np.maximum(typical, SMALLEST_REFITTED)
        try:
            found = refitted(map(self._regions_first, wholes), self._terrain, typical)
        except np.linalg.LinAlgError:
            return None
        trial = self._tried(*found)
        return trial and replace(trial, is_refitted=True)

    def _tried(self, layout: Layout, fillers: Floats, aspect: float) -> Trial | None:
        aspect = round(aspect, 3)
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
        present, regions = len(self._terrain), len(stored["regions"])
        layout = self._gaps.closed(self._regions_first(stored), range(present, regions))
        areas = np.array([0] * present + [ABSENT_AREA] * (regions - present) + stored["fillers"])
        return Layout.from_rectangles(layout.boxes), areas[np.array(layout.names)][present:]

    def _regions_first(self, stored: Stored) -> Layout:
        """With the project's regions in its order, then the absent ones, then the fillers."""
        rows = [stored["regions"].index(id) for id in self._project.geography.index]
        boxes = np.array(stored["boxes"])
        return Layout.from_rectangles(np.vstack([boxes[rows], np.delete(boxes, rows, axis=0)]))


class NotchedFitting:
    """The same for notched layouts, which no numbers can tear."""

    def __init__(self, project: Project, terrain: Terrain, heirs: dict[str, str]) -> None:
        from rectreport.objective.notches import aims_for

        self._heirs = heirs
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
        owners = owners_now(whole, [index.get(self._heirs.get(id, id), sea) for id in ids], aims)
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
