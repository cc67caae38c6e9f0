"""How good a cartogram is, from its rectangles' coordinates. Each figure is the worst panel's."""

from collections.abc import Sequence

import networkx as nx
import numpy as np
import shapely

import rectreport
from rectreport.model.sizes import panel_areas
from rectreport.objective.flow import Rings, flowed
from rectreport.objective.sides import is_wrong

STRAY = 0.1
"""In units of the square root of the land's area."""
HAIRLINE = 0.003
"""In the same units. Regions that are nearer than this look as if they touched."""
STRIP = 4
"""A rectangle more than this many times as long as wide is a strip."""
LANDLOCKED = 0.01
HIGHER_IS_BETTER = ("likeness",)


def quality(report: rectreport.Report, guides: Sequence[np.ndarray] = ()) -> dict[str, float]:
    return quality_of(report.project, [each.boxes for each in report.realisations], guides)


def quality_of(
    project: rectreport.Project, drawings: Sequence[np.ndarray], guides: Sequence[np.ndarray] = ()
) -> dict[str, float]:
    """`drawings` has the regions' boxes, in the project's order, for each panel.

    `guides` saves finding the `guide_shapes` of each panel again.
    """
    geography, index = project.geography, project.geography.index
    borders = set(map(frozenset, geography.border_indices))
    allowed = borders | {frozenset((index[a], index[b])) for a, b in geography.touches}
    is_inland = np.array([sum(region.footprint.coast) < LANDLOCKED for region in geography.regions])
    guides = guides or [guide_shapes(project, panel_areas(panel)) for panel in project.panels]
    rows, drawn, apparent = [], [], set()
    for guide, boxes in zip(guides, drawings, strict=True):
        boxes = boxes[: len(index)]
        sizes, contacts = boxes[:, 2:] - boxes[:, :2], contact_lengths(boxes)
        aspects = sizes.max(axis=1) / sizes.min(axis=1)
        dry = sum(length * is_inland[list(pair)].sum() for pair, length in contacts.items())
        drawn.append(set(contacts))
        apparent |= set(contact_lengths(boxes, HAIRLINE * np.sqrt(sizes.prod(axis=1).sum())))
        rows.append(
            likeness(boxes, guide)
            | {
                "tears": tears(len(index), geography.border_indices, contacts),
                "wrong sides": wrong_sides(project, boxes, contacts),
                "strips": np.average(aspects > STRIP, weights=sizes.prod(axis=1)),
                "cracks": max(1 - dry / (2 * sizes[is_inland].sum()), 0) if dry else 0.0,
                "median aspect": np.median(aspects),
                "worst aspect": aspects.max(),
            }
        )
    worst = {
        key: (min if key in HIGHER_IS_BETTER else max)(r[key] for r in rows) for key in rows[0]
    }
    sizes = np.mean([panel_areas(panel) for panel in project.panels], axis=0)
    kept, false = borders.intersection(*drawn), apparent - allowed
    kept_size, false_size, size = (
        sum(sizes[list(pair)].min() ** 2 for pair in pairs) for pairs in (kept, false, borders)
    )
    lengths = [sum(border.extent) for border in geography.borders]
    is_kept = [frozenset(pair) in kept for pair in geography.border_indices]
    # Two regions with no neighbour in common have sea, or another country, at both ends.
    isthmuses = nx.local_bridges(nx.Graph(geography.border_indices), with_span=False)
    return worst | {
        "isthmuses lost": sum(frozenset(pair) not in kept for pair in isthmuses),
        "borders by length": np.average(is_kept, weights=lengths) if lengths else 1.0,
        "hairlines": len(apparent - set.union(*drawn)),
        "borders": len(kept),
        "false contacts": len(false),
        # Each pair counts by the square of its smaller region, since readers know the large ones.
        "borders by size": kept_size / size if size else 1.0,
        "false contacts by size": min(false_size / size, 1.0) if size else 0.0,
    }


def contact_lengths(boxes: np.ndarray, gap: float = 0.0) -> dict[frozenset[int], float]:
    lengths = {}
    for k, box in enumerate(boxes):
        overlap = np.minimum(box[2:], boxes[:, 2:]) - np.maximum(box[:2], boxes[:, :2])
        across = overlap.min(axis=1)
        for other in np.flatnonzero((across <= 0) & (across >= -gap) & (overlap.max(axis=1) > 0)):
            lengths[frozenset((k, int(other)))] = overlap[other].max()
    return lengths


def wrong_sides(project: rectreport.Project, boxes: np.ndarray, contacts: dict) -> int:
    """True neighbours that touch on a side where the map does not have them."""
    geography, count = project.geography, 0
    places = np.array([region.position for region in geography.regions])
    for border, (first, second) in zip(geography.borders, geography.border_indices, strict=True):
        if frozenset((first, second)) in contacts:
            side = (boxes[first] == np.roll(boxes[second], 2)).argmax()
            count += is_wrong(places[[second]] - places[first], [border])[0, side]
    return count


def tears(count: int, borders: list[tuple[int, int]], contacts: dict) -> int:
    """The pieces of land beyond the true land masses."""
    true, drawn = nx.empty_graph(count), nx.empty_graph(count)
    true.add_edges_from(borders)
    drawn.add_edges_from(map(tuple, contacts))
    masses = nx.connected_components(true)
    return sum(nx.number_connected_components(drawn.subgraph(mass)) - 1 for mass in masses)


def guide_shapes(project: rectreport.Project, areas: np.ndarray) -> np.ndarray:
    """Each region's shape in the contiguous cartogram."""
    bent = flowed(Rings.of([region.footprint.rings for region in project.geography.regions]), areas)
    rings = shapely.linearrings(bent.points.T, indices=bent.ring)
    shapes = np.full(len(areas), shapely.Polygon())
    for owner, ring in zip(bent.owners, shapely.buffer(shapely.polygons(rings), 0), strict=True):
        shapes[owner] = shapes[owner] ^ ring
    return shapes


def likeness(boxes: np.ndarray, shapes: np.ndarray) -> dict[str, float]:
    """The share of the land on its own shape in the guide, once the centres of mass coincide."""
    areas = (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
    boxes = boxes / np.sqrt(areas.sum())
    middle = shapely.get_coordinates(shapely.centroid(shapely.geometrycollections(shapes)))[0]
    shift = middle - np.average((boxes[:, :2] + boxes[:, 2:]) / 2, axis=0, weights=areas)
    drawn = shapely.box(*(boxes + np.tile(shift, 2)).T)
    return {
        "likeness": shapely.area(shapely.intersection(drawn, shapes)).sum(),
        "strays": (shapely.distance(drawn, shapes) > STRAY).sum(),
    }
