"""Layouts without fillers: a tree's, and a rectangular dual of a graph that has one."""

from collections.abc import Callable

import networkx as nx
import numpy as np

from rectreport.core.areas import realise
from rectreport.core.errors import PrecisionError
from rectreport.core.layout import Layout
from rectreport.core.trees import tree_layout
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Project
from rectreport.model.sizes import ROUGHLY, panel_areas

ASPECTS = (0.8, 2.0)


def exact_arrangement(project: Project, say: Callable[[str], None]) -> Arrangement | None:
    """None if there is no such layout and the project does not insist on one."""
    if project.geography.kind == "tree":
        layout = _hanging_tree(project)
    else:
        from rectreport.search.duals import find_dual  # a tree needs no SciPy

        if (dual := find_dual(project, say)) is None:
            return None
        layout = Layout.from_rectangles(dual.boxes)
    return Arrangement(layout, project.layout.guarantee, _best_aspect(project, layout))


def _hanging_tree(project: Project) -> Layout:
    """Mirrored top to bottom, since readers look for the root at the top."""
    tree = nx.empty_graph(len(project.geography.regions), create_using=nx.DiGraph)
    tree.add_edges_from(project.geography.border_indices)
    return Layout.from_rectangles(tree_layout(tree).boxes[:, [0, 3, 2, 1]] * (1, -1, 1, -1))


def _best_aspect(project: Project, layout: Layout) -> float:
    """The project's own, or the one within reason that makes the rectangles most nearly square."""
    if project.layout.aspect:
        return project.layout.aspect
    try:
        boxes = realise(layout, [panel_areas(it) for it in project.panels[:4]], tolerance=ROUGHLY)
    except PrecisionError:
        return 1.0
    extents = boxes[..., 2:] - boxes[..., :2]
    tallness = np.exp(np.log(extents[..., 1] / extents[..., 0]).mean())
    return round(float(np.clip(tallness, *ASPECTS)), 3)
