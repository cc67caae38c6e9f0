"""The rectangular dual of a project's graph that suits its panels, or why there is none."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from rectreport.common.phrases import listing
from rectreport.core.budget import Budget
from rectreport.core.errors import BudgetError, ImpossibleError, NotProperError, PrecisionError
from rectreport.core.fitted_duals import broken_contacts, search_duals
from rectreport.core.layout import Layout
from rectreport.core.one_sided_duals import find_obstruction, find_one_sided_dual
from rectreport.core.perimeters import can_have_perimeters, realise_perimeters
from rectreport.errors import NoLayoutError
from rectreport.model.project import Effort, Project
from rectreport.model.sizes import panel_areas
from rectreport.realising.panels import wanted_perimeters

SECONDS: dict[Effort, float] = {"quick": 20, "normal": 120, "thorough": 1200}
RECTANGLES_TRIED: dict[Effort, int] = {"quick": 20_000, "normal": 200_000, "thorough": 2_000_000}
"""Summed over the duals that are tried against the data."""
SECONDS_FOR_AN_OBSTRUCTION = 20.0
LOOSEN = "Remove `exact: true` to get the nearest layout, with fillers."


class _Refusal(Exception):
    """Why there is no exact layout."""


def find_dual(project: Project, say: Callable[[str], None]) -> Layout | None:
    """None if there is no such layout and the project does not insist on one."""
    try:
        return _Duals(project).find()
    except (_Refusal, NotProperError, BudgetError, PrecisionError) as reason:
        verdict = "was found" if isinstance(reason, BudgetError | PrecisionError) else "exists"
        if project.layout.exact:
            where = project.path or "the project"
            raise NoLayoutError(
                f"{where}: no exact layout {verdict}. {reason} {LOOSEN}"
            ) from reason
        say(f"No exact layout {verdict}, so the search takes over. {reason}")
        return None


def any_dual(project: Project) -> Layout:
    """One-sided or not. Raises NotProperError if there is none."""
    return _Duals(project).first()


class _Vertex(str):
    """A region's id, which shows in the core's messages as its name."""

    shown: str

    def __str__(self) -> str:
        return self.shown


class _Duals:
    def __init__(self, project: Project) -> None:
        geography, self._options = project.geography, project.layout
        vertices = {region.id: _Vertex(region.id) for region in geography.regions}
        for region in geography.regions:
            vertices[region.id].shown = region.name
        self._graph = nx.Graph()
        self._graph.add_nodes_from(vertices.values())
        self._graph.add_edges_from(
            (vertices[b.first], vertices[b.second]) for b in geography.borders
        )
        self._corners = geography.corners and [vertices[corner] for corner in geography.corners]
        self._positions: dict[str, Any] | None = None
        if geography.regions[0].position is not None:
            self._positions = {region.id: region.position for region in geography.regions}
        self._weights = np.array([panel_areas(panel) for panel in project.panels])
        self._areas = self._weights[[panel.measure == "area" for panel in project.panels]]
        self._doubt: PrecisionError | None = None
        self._perimeters = [
            wanted_perimeters(panel, len(vertices))
            for panel in project.panels
            if panel.measure == "perimeter"
        ]

    def find(self) -> Layout:
        options = self._options
        layout = find_one_sided_dual(
            self._graph,
            corners=self._corners,
            positions=self._positions,
            weights=self._weights,
            aspect=options.aspect or 1.0,
            time_limit=SECONDS[options.effort],
        )
        if layout is not None and self._misfit(layout) == 0:
            return layout
        if layout is None and options.guarantee == "universal":
            raise _Refusal(f"The graph has no one-sided dual.{self._obstruction()}")
        budget = Budget(
            max(20, RECTANGLES_TRIED[options.effort] // len(self._graph)), SECONDS[options.effort]
        )
        try:
            found = search_duals(self._graph, self._misfit, self._corners, self._positions, budget)
        except BudgetError as error:
            raise BudgetError(
                f"The search through its duals ran out of budget. {error} "
                "`effort: thorough` tries more."
            ) from error
        if found is None and self._doubt:
            raise self._doubt
        if found is None:
            raise _Refusal(
                "This is proven: every dual was tried, and none suits these panels."
                + self._conflict(layout)
            )
        return found

    def first(self) -> Layout:
        budget = Budget(RECTANGLES_TRIED[self._options.effort], SECONDS[self._options.effort])
        found = search_duals(self._graph, lambda _: 0, self._corners, self._positions, budget)
        assert found is not None, "any dual will do"
        return found

    def _misfit(self, layout: Layout) -> float:
        if self._options.guarantee == "universal" and not layout.is_one_sided:
            return 1 + len(layout.contacts()) - len(layout.guaranteed_contacts())
        try:
            impossible = sum(not can_have_perimeters(layout, it) for it in self._perimeters)
            return broken_contacts(layout, self._areas) + impossible
        except PrecisionError as error:  # another dual may do, but none doing proves nothing
            self._doubt = error
            return len(layout)

    def _obstruction(self) -> str:
        if not self._options.exact:
            return ""
        limit = SECONDS_FOR_AN_OBSTRUCTION
        try:
            regions = find_obstruction(self._graph, corners=self._corners, time_limit=limit)
        except BudgetError:
            return ""
        return (
            f" The obstruction lies among {_names(regions or ())}. "
            "`guarantee: fitted` looks for a dual that suits just these panels."
        )

    def _conflict(self, one_sided: Layout | None) -> str:
        if one_sided is None:
            return ""
        try:
            for wanted in self._perimeters:
                realise_perimeters(one_sided, wanted)
        except ImpossibleError as error:
            return f" In the best one, the perimeters of {_names(error.regions)} conflict."
        except PrecisionError:
            pass
        return ""


def _names(vertices: Iterable[Hashable]) -> str:
    return listing([str(vertex) for vertex in vertices], most=30)
