"""Small cartograms made straight from the core, with no search."""

from dataclasses import replace

import numpy as np
import shapely

from rectreport.core.areas import realise
from rectreport.core.layout import Layout
from rectreport.model.cartogram import Arrangement, Fidelity, Realisation
from rectreport.model.geography import Border, Geography, Region
from rectreport.model.presentation import Presentation
from rectreport.model.project import Panel, Part, Project
from rectreport.model.sizes import panel_areas
from rectreport.realising.panels import as_rectangles

# A pinwheel, which no cut divides, beside a column of two regions and some sea.
BOXES = [
    (0, 0, 6, 3),
    (6, 0, 9, 6),
    (3, 6, 9, 9),
    (0, 3, 3, 9),
    (3, 3, 6, 6),
    (9, 2, 14, 5),
    (9, 5, 14, 9),
    (9, 0, 14, 2),
]
NAMES = ["North Riding", "Eastmarch", "Southwold", "Île d'Ouest", "Middle", "Fenland", "Coast"]
YEARS = {
    "1990": (900_000, 420_000, 310_000, 650_000, 40_000, 220_000, 500_000),
    "2000": (300_000, 1_900_000, 350_000, 90_000, 700_000, 260_000, 480_000),
    "2010": (2_400_000, 150_000, 1_300_000, 800_000, 12_000, 900_000, 75_000),
}
SHARES = (
    np.random.default_rng(0)
    .dirichlet((4, 4, 2), (len(YEARS), len(NAMES)))
    .transpose(0, 2, 1)[:, :2]
)


def series(years=YEARS, dataset="people", unit="people", **more):
    return [
        Panel(f"{dataset}-{year}", tuple(values), dataset, dataset.title(), year, unit, **more)
        for year, values in years.items()
    ]


def single(name, values, **more):
    return Panel(name, tuple(values), name, name.title(), **more)


def divided():
    """A series whose values are in two parts and a remainder, by the shares in `SHARES`."""
    return [
        replace(
            panel,
            parts=tuple(
                Part(label.lower(), label, tuple(np.multiply(panel.values, row).tolist()))
                for label, row in zip(("Whig", "Tory"), shares, strict=True)
            ),
        )
        for panel, shares in zip(series(), SHARES, strict=True)
    ]


def sliced_boxes(count, seed):
    """A random layout, nearly always two-sided."""
    random = np.random.default_rng(seed)
    boxes = [np.array([0.0, 0.0, 1.5, 1.0])]
    while len(boxes) < count:
        boxes.sort(key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))
        first = boxes.pop()
        second, axis = first.copy(), int(first[3] - first[1] > first[2] - first[0])
        cut = first[axis] + (first[axis + 2] - first[axis]) * random.uniform(0.3, 0.7)
        first[axis + 2] = second[axis] = cut
        boxes += [first, second]
    return random.permutation(boxes).tolist()


def rough(count, panels, spread, seed, **presentation):
    """Unrelated panels whose values span about `spread` to one, with a few fillers."""
    random = np.random.default_rng(seed)
    drawn = [single(f"p{k}", spread ** random.random(count) * 100) for k in range(panels)]
    names = [f"Region number {place}" for place in range(count)]
    return cartogram(drawn, names=names, boxes=sliced_boxes(count + 5, seed), **presentation)


def cartogram(panels=None, *, names=NAMES, ids=None, boxes=BOXES, undrawn=(), **presentation):
    panels = tuple(panels or series())
    layout = Layout.from_rectangles(np.array(boxes, dtype=float))
    ids = ids or [f"r{place}" for place in range(len(names))]
    regions = tuple(
        Region(id, name, name[:2].upper(), land.centroid.coords[0], None, (_ring(*box),), (land,))
        for id, name, box in zip(ids, names, boxes, strict=False)
        for land in [shapely.box(*box)]
    )
    touching = [(ids[a], ids[b]) for a, b, _ in layout.contacts().tolist() if max(a, b) < len(ids)]
    lost, false = ([(ids[0], ids[-1])], [touching.pop()]) if len(ids) > 2 else ([], [])
    borders = tuple(Border(*pair) for pair in touching + lost)
    project = Project(
        Geography("map", regions, borders),
        panels,
        presentation=Presentation(**{"title": "The seven shires"} | presentation),
        undrawn=tuple(undrawn),
    )
    fillers = len(boxes) - len(names)
    realisations = tuple(
        Realisation(panel, _boxes(layout, panel, [0.05 * (1 + place % 3)] * fillers), 1e-12)
        for place, panel in enumerate(panels)
    )
    fidelity = Fidelity(tuple(touching[1:]), tuple(touching[:1]), tuple(lost), tuple(false))
    made = as_rectangles(project, Arrangement(layout, "fitted", 1.5), realisations)
    return replace(made, fidelity=fidelity)


def _boxes(layout, panel, fillers):
    return realise(layout, np.concatenate([panel_areas(panel), fillers]), aspect=1.5)


def _ring(left, top, right, bottom):
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], dtype=float)
