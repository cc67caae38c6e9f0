"""The layout of a project's tree."""

import networkx as nx

from rectreport.core.layouts.layout import Layout
from rectreport.core.layouts.trees import tree_layout
from rectreport.model.cartogram import Arrangement
from rectreport.model.project import Project
from rectreport.search.exact.framing import best_aspect


def tree_arrangement(project: Project) -> Arrangement:
    """Mirrored top to bottom, since readers look for the root at the top."""
    tree = nx.empty_graph(len(project.geography.regions), create_using=nx.DiGraph)
    tree.add_edges_from(project.geography.border_indices)
    upright = tree_layout(tree)
    layout = Layout.from_rectangles(upright.boxes[:, [0, 3, 2, 1]] * (1, -1, 1, -1))
    return Arrangement(layout, project.layout.guarantee, best_aspect(project, layout))
