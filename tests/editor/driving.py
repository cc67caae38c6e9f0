"""Giving a session orders by region id, and reading a build's picture."""

import shutil
from pathlib import Path

import rectreport
from rectreport.common.feedback import Feedback
from rectreport.editor.session import Order, Session
from tests import oracle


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
