"""Giving a session orders by region id, and reading a build's picture."""

import json
import shutil
from pathlib import Path

import yaml

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.editor.session import Order, Session
from tests import oracle
from tests.samples import write_bricks


class Driver(Session):
    def __init__(self, path):
        super().__init__(path, Feedback())

    def do(self, action, *ids, **more):
        regions = tuple(self.project.geography.index[id] for id in ids)
        return self.obey(Order(action, self.revision, regions, **more))

    def boxes(self, panel=0, step=None):
        rows = (step or self.now).boxes[panel].tolist()
        return dict(zip(self.project.geography.index, rows, strict=True))

    def drag(self, id, spot, panel=0):
        by = spot - middle(self.boxes(panel)[id])
        return self.do("move", id, by=(by.real, by.imag), panel=panel)

    def owners(self, step=None):
        """For each panel, the region on each cell."""
        ids = list(self.project.geography.index)
        return [{at: ids[k] for at, k in it.owner_at.items()} for it in (step or self.now).tilings]

    def cells(self, id, panel=0):
        return sorted(cell for cell, owner in self.owners()[panel].items() if owner == id)

    def carry(self, *ids, by, panel=0):
        """Moves whole regions' tiles so many columns and rows."""
        x, y = self.cells(ids[0], panel)[0]
        end = x + by[0], y + by[1]
        return self.do("move", *ids, start=(x, y), end=end, whole=True, panel=panel)


def middle(box):
    return complex(box[0] + box[2], box[1] + box[3]) / 2


def east_of_all(boxes, id):
    """A spot in the sea, level with a region."""
    east = max(box[2] for box in boxes.values())
    return complex(east + oracle.area(boxes[id]) ** 0.5, middle(boxes[id]).imag)


def built(project, lock="require"):
    """The regions' boxes in each panel, from a layout.json that keeps every promise."""
    rectreport.build(project, lock=lock)
    layout = oracle.read_layout(project.parent / "report")
    oracle.assert_sound(layout)
    return [oracle.boxes_of(panel, "region") for panel in layout["panels"]]


def stored(name, folder):
    shutil.copytree(Path(__file__).parents[1] / "stored" / name, folder, dirs_exist_ok=True)
    return folder / "project.yaml"


def tiled_bricks(bricks, grid="squares", more=(), **changes):
    """The same project as tiles, which its lock does not have yet."""
    settings = yaml.safe_load(write_bricks(bricks.parent, **changes).read_text())
    bricks.write_text(yaml.safe_dump(settings | {"tiles": {"each": 1, "grid": grid}} | dict(more)))
    return bricks


def drawn_by_hand(folder, *rows, layout="odd-r", **more):
    """A map of one hexagon for each letter."""
    hexes = {
        letter: {"n": letter, "q": q, "r": -r, "side": "West" if q < 2 else "East"}
        for r, row in enumerate(rows)
        for q, letter in enumerate(row)
        if letter != " "
    }
    (folder / "seats.hexjson").write_text(json.dumps({"layout": layout, "hexes": hexes}))
    settings = {
        "map": {"file": "seats.hexjson"},
        "tiles": {"file": "seats.hexjson"},
        "datasets": [{"id": "seats", "values": dict.fromkeys(hexes, 1)}],
    }
    (path := folder / "project.yaml").write_text(yaml.safe_dump(settings | more))
    return path


def built_tiles(project, lock="use"):
    """Each panel of the next build's layout.json."""
    rectreport.build(project, lock=lock)
    return oracle.read_layout(project.parent / "report")["panels"]
