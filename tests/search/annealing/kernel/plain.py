"""Running the kernel as plain Python, where every index is checked."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from rectreport.core import Layout
from rectreport.model.sizes import panel_areas
from rectreport.objective.energy import springs_for
from rectreport.objective.terrain import contact_prices, survey
from rectreport.objective.weights import weights_for
from rectreport.search.annealing.chain import Chain
from rectreport.search.annealing.first_layout import Sketch, first_sketch
from rectreport.search.annealing.kernel import anneal, energy, records

HOT = {
    "temperature": 1.5,
    "area_stiffness": 1.0,
    "area_learning": 0.1,
    "kink_stiffness": 2.0,
    "kink_cost": 1.0,
}


class Checked(np.ndarray):
    """NumPy refuses an index that is too large. This refuses a negative one too."""

    def __getitem__(self, index):
        found = np.asarray(self)[_not_negative(index)]
        return found.item() if np.ndim(found) == 0 else found

    def __setitem__(self, index, value):
        np.asarray(self)[_not_negative(index)] = value


def _not_negative(index):
    for part in index if isinstance(index, tuple) else (index,):
        assert isinstance(part, slice) or part >= 0
    return index


class Row:
    def __init__(self, record):
        vars(self)["_record"] = record

    def __getattr__(self, name):
        value = self._record[name]
        if value.ndim == 0:
            return value.item()
        vars(self)[name] = value.view(Checked)
        return vars(self)[name]

    def __setattr__(self, name, value):
        self._record[name] = value


def view_of(chain):
    """What the kernels take in place of a chain's record. It shares the chain's tables."""
    record = Row(chain.record[0])
    view = SimpleNamespace(**{name: getattr(record, name) for name in records.CHAIN.names})
    vars(view).update({name: list(map(Row, table)) for name, table in chain.tables.items()})
    view.random = np.uint64(view.random)
    return view


def plain(chain):
    """The same for a new chain, with its costs worked out."""
    view = view_of(chain)
    anneal.price_as_drawn(view)
    energy.update_fields(view)
    chain.set(mark=view.mark)
    return view


def chain_for(project, seed=0, start=None, **weights):
    """A hot chain on the project's first panels, and what it was made from."""
    weights = replace(weights_for(project), **weights)
    terrain = survey(project, weights)
    areas = np.array([panel_areas(panel) for panel in (project.panels * 4)[:4]])
    springs = [springs_for(terrain, lane) for lane in areas]
    guides = np.array([terrain.guide.boxes(lane) for lane in areas])
    start = start or first_sketch(guides, areas, (1, 1), sea=True, one_sided=False)
    chain = Chain(terrain, contact_prices(terrain), springs, (0.5, 2), start, sea=True, seed=seed)
    chain.set(**HOT)
    return chain, SimpleNamespace(terrain=terrain, springs=springs, weights=weights)


def layout_of(picture):
    """From rows of letters, parted by spaces. Small letters are regions, and capitals fillers."""
    grid = np.array([list(row) for row in picture.split()])
    names = sorted(set(grid.ravel().tolist()), key=lambda name: (name.isupper(), name))
    cells = {name: np.argwhere(grid == name)[:, ::-1] for name in names}
    return Layout.from_rectangles({n: [*c.min(0), *c.max(0) + 1] for n, c in cells.items()})


def sketch_of(layout):
    return Sketch(layout, np.array([layout.boxes / layout.boxes.max()] * records.LANES))


def assert_flanks_are_right(chain):
    """Each segment lists just the rectangles on it, in the order that the layout gives them."""
    used = np.flatnonzero(chain.rects["kind"][:-1] != records.UNUSED)
    layout, sides = chain.sketch().layout, chain.rects["side"][used]
    for side in range(4):
        flank = 1 - side // 2
        for row in set(sides[:, side].tolist()):
            on_it = np.flatnonzero(sides[:, side] == row)
            along = used[on_it[layout.boxes[on_it, 1 - side % 2].argsort()]]
            segment = chain.segments[row]
            assert segment["axis"] == side % 2
            assert segment["members"][: segment["count"][flank], flank].tolist() == along.tolist()
    assert chain.segments["count"].sum() == 4 * len(used)
    assert len(np.unique(sides)) == len(used) + 3
