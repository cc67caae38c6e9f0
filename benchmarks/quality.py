"""How good a cartogram is, from its rectangles' coordinates. Each figure is the worst panel's."""

from collections.abc import Sequence

import networkx as nx
import numpy as np
import shapely

import rectreport
from rectreport.model.sizes import panel_areas
from rectreport.objective.flow import flowed
from rectreport.objective.rings import Rings

STRAY = 0.1
"""In units of the square root of the land's area."""
LANDLOCKED = 0.01
HIGHER_IS_BETTER = ("likeness",)


def quality(report: rectreport.Report) -> dict[str, float]:
    return quality_of(report.project, [realisation.boxes for realisation in report.realisations])


def quality_of(project: rectreport.Project, drawings: Sequence[np.ndarray]) -> dict[str, float]:
    """`drawings` has the regions' boxes, in the project's order, for each panel."""
    geography, index = project.geography, project.geography.index
    borders = set(map(frozenset, geography.border_indices))
    allowed = borders | {frozenset((index[a], index[b])) for a, b in geography.touches}
    is_inland = np.array([sum(region.footprint.coast) < LANDLOCKED for region in geography.regions])
    rows, drawn = [], []
    for panel, boxes in zip(project.panels, drawings, strict=True):
        boxes = boxes[: len(index)]
        sizes, contacts = boxes[:, 2:] - boxes[:, :2], contact_lengths(boxes)
        aspects = sizes.max(axis=1) / sizes.min(axis=1)
        dry = sum(length * is_inland[list(pair)].sum() for pair, length in contacts.items())
        drawn.append(set(contacts))
        rows.append(
            likeness(boxes, guide_shapes(project, panel_areas(panel)))
            | {
                "tears": tears(len(index), geography.border_indices, contacts),
                "cracks": max(1 - dry / (2 * sizes[is_inland].sum()), 0) if dry else 0.0,
                "median aspect": np.median(aspects),
                "worst aspect": aspects.max(),
            }
        )
    worst = {
        key: (min if key in HIGHER_IS_BETTER else max)(r[key] for r in rows) for key in rows[0]
    }
    return worst | {
        "borders": len(borders.intersection(*drawn)),
        "false contacts": len(set.union(*drawn) - allowed),
    }


def contact_lengths(boxes: np.ndarray) -> dict[frozenset[int], float]:
    lengths = {}
    for k, box in enumerate(boxes):
        overlap = np.minimum(box[2:], boxes[:, 2:]) - np.maximum(box[:2], boxes[:, :2])
        for other in np.flatnonzero((overlap.min(axis=1) == 0) & (overlap.max(axis=1) > 0)):
            lengths[frozenset((k, int(other)))] = overlap[other].max()
    return lengths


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
