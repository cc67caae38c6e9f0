"""A one-sided layout whose dual has a given spanning tree (section 7 of the paper)."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from rectreport.core.layout import RIGHT, TOP, Layout

if TYPE_CHECKING:
    import networkx as nx


def tree_layout(tree: "nx.Graph", root: Hashable | None = None) -> Layout:
    """A one-sided layout in which each node of a tree touches its parent, in linear time.

    The root lies along the bottom with its subtrees side by side above it. Each child lies along
    the left of its part, with its own subtrees stacked upwards beside it, and so on in turns.
    In the paper: section 7 and Theorem 7.

    Args:
        tree: A tree, directed or not.
        root: By default the source of a directed tree, and else the first node.

    Examples:
        >>> layout = core.tree_layout(nx.balanced_tree(2, 3))
        >>> layout.is_one_sided, layout.dual_graph().has_edge(0, 2)
        (True, True)
    """
    names = list(tree)
    if not names or tree.number_of_edges() != len(names) - 1:
        raise ValueError(f"A tree of {len(names)} nodes has one edge fewer, and at least one node.")
    if root is None:
        sources = (n for n in names if not tree.is_directed() or not tree.pred[n])
        root = next(sources)
    if root not in tree:
        raise ValueError(f"The root {root!r} is not in the tree.")
    around = dict(tree.adjacency())
    if tree.is_directed():
        around = {node: {**its, **tree.pred[node]} for node, its in around.items()}
    sides = {root: [0, 0, 1, 1]}
    pending = [(root, TOP)]
    walls = 2
    for node, growing in pending:
        children = [child for child in around[node] if child not in sides]
        if not children:
            continue
        onward = RIGHT if growing == TOP else TOP
        part = sides[node].copy()
        part[growing ^ 2] = sides[node][growing] = walls
        far = part[onward]
        for child in children:
            walls += 1
            part[onward] = far if child is children[-1] else walls
            sides[child] = part.copy()
            part[onward ^ 2] = walls
            pending.append((child, onward))
    if len(sides) < len(names):
        stray = next(name for name in names if name not in sides)
        raise ValueError(f"This is no tree: {stray!r} is not joined to {root!r}.")
    return Layout.from_sides([sides[name] for name in names], names)
