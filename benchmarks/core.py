"""The core's speed, and its counts for eight rectangles.

usage: python -m benchmarks.core
"""

import sys
import time

import networkx as nx
import numpy as np
from scipy.optimize import least_squares

from benchmarks.measuring import heading, median_seconds, row, run_python
from rectreport.core import Layout, find_one_sided_dual, realise, tree_layout
from tests.core import brute, census


def areas_of(boxes: np.ndarray) -> np.ndarray:
    return (boxes[..., 2:] - boxes[..., :2]).prod(axis=-1)


def problem(count: int, span: float, panels: int = 1) -> tuple[Layout, np.ndarray]:
    values = span ** np.random.default_rng(0).random((panels, count))
    return Layout.from_rectangles(brute.random_boxes(count, 0)), values / values.sum(
        1, keepdims=True
    )


def by_least_squares(layout: Layout, areas: np.ndarray) -> np.ndarray:
    """The same equations from the same start, with SciPy's default method and Jacobian."""
    sides = layout.sides + (layout.sides[:, ::2].max() + 1) * np.array([0, 1, 0, 1])
    at = np.zeros(sides.max() + 1)
    at[sides] = layout.boxes
    inner = np.unique(sides[layout.sides > 1])

    def errors(coordinates: np.ndarray) -> np.ndarray:
        at[inner] = coordinates
        return areas_of(at[sides]) / areas - 1

    return errors(least_squares(errors, at[inner]).x)


def realising(count: int, span: float, panels: int) -> None:
    layout, areas = problem(count, span, panels)
    error = np.abs(areas_of(realise(layout, areas)) / areas - 1).max()
    print(median_seconds(lambda: realise(layout, areas)) / panels, error)


def main() -> None:
    heading("Realising", "Values span", "Time a panel", "Worst error", "Peak memory")
    for count, span, panels in (
        (50, 1e6, 100),
        (1000, 1e6, 1),
        (10_000, 1e6, 1),
        (100_000, 1e3, 1),
    ):
        run = run_python("-m", "benchmarks.core", count, span, panels)
        seconds, error = map(float, run.output.split())
        what = f"{count:,} rectangles" + (f", {panels} panels at once" if panels > 1 else "")
        row(
            [
                what,
                f"{span:,.0f}",
                f"{1000 * seconds:,.2f} ms",
                f"{error:.0e}",
                f"{run.megabytes:.0f} MB",
            ]
        )

    layout, areas = problem(50, 10, 100)
    ours = median_seconds(lambda: realise(layout, areas)) / len(areas)
    start = time.perf_counter()
    errors = [np.abs(by_least_squares(layout, panel)).max() for panel in areas]
    theirs = (time.perf_counter() - start) / len(areas)
    print(
        f"\n50 rectangles, values spanning 10: {1000 * ours:.2f} ms a panel against "
        f"{1000 * theirs:.1f} ms for least_squares, {theirs / ours:.0f} times; "
        f"it solved {sum(e < 1e-7 for e in errors)} of {len(errors)}."
    )

    heading("Task", "Time")
    for boxes in (brute.one_sided_boxes(5000, 0), brute.random_boxes(5000, 0)):
        graph = Layout.from_rectangles(boxes).dual_graph()
        answer = "yes" if find_one_sided_dual(graph) else "no"
        row(
            [
                f"Deciding 5,000 vertices ({answer})",
                f"{median_seconds(lambda g=graph: find_one_sided_dual(g)):.1f} s",
            ]
        )
    tree = nx.random_labeled_tree(100_000, seed=0)
    row(
        ["Laying out a tree of 100,000 nodes", f"{median_seconds(lambda: tree_layout(tree)):.1f} s"]
    )

    heading("Rectangles", "Counts", "As published", "Methods that agree")
    for count in (7, 8):
        found = census.counts(count)
        agreeing = [method for method in census.METHODS if not census.disagreements(count, method)]
        row([count, found, found == census.COUNTS[count], ", ".join(agreeing)])


if __name__ == "__main__":
    if sys.argv[1:]:
        realising(int(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
    else:
        main()
