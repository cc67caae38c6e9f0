"""Which part of the canvas a step shows, and the pen that draws that part."""

from dataclasses import dataclass, replace

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.model.shapes import CANVAS_WIDTH, Boxes
from rectreport.render.overlay.plan import Overlay
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import View
from rectreport.render.svg.drawing import Pen

SURROUNDINGS = 1.7
"""A close-up is this many times as large as its subject, so that the neighbours show."""
LEAST_SURROUNDINGS = 1.1
CLOSEST = 24.0
WORTH_MOVING = 1.1


@dataclass(frozen=True)
class Camera:
    left: float
    top: float
    right: float
    bottom: float

    @property
    def window(self) -> Floats:
        return np.array([self.left, self.top, self.right, self.bottom])

    @property
    def scale(self) -> float:
        return CANVAS_WIDTH / (self.right - self.left)

    @property
    def middle(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def holds(self, box: Floats) -> bool:
        return bool((np.r_[box[:2] - self.window[:2], self.window[2:] - box[2:]] > -1e-6).all())

    def towards(self, other: "Camera", share: float) -> "Camera":
        return Camera(*(self.window + (other.window - self.window) * share).tolist())


def whole(top: float, bottom: float) -> Camera:
    return Camera(0, top, CANVAS_WIDTH, bottom)


def camera_on(boxes: Boxes, everything: Camera) -> Camera:
    """A window of the same shape as `everything`, and inside it, round these boxes."""
    low, high = boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)
    start, end = everything.window.reshape(2, 2)
    tightest = 1 / max(float(((high - low) / (end - start)).max()), 1e-9)
    # A large subject gives up its surroundings before it gives up the zoom.
    scale = max(tightest / SURROUNDINGS, min(tightest / LEAST_SURROUNDINGS, SURROUNDINGS))
    if scale < WORTH_MOVING:
        return everything
    reach = (end - start) / min(scale, CLOSEST) / 2
    middle = ((low + high) / 2).clip(start + reach, end - reach)
    return Camera(*np.r_[middle - reach, middle + reach].tolist())


class StepPen(Pen):
    """Draws the whole map so large that the camera's window is `width` wide."""

    def __init__(self, scene: Scene, width: float, view: View, camera: Camera) -> None:
        # Outlined regions come last, so that no neighbour paints over them.
        order = sorted(scene.order, key=lambda region: bool(view.kinds[region]))
        gutter = scene.gutter / camera.scale**0.7
        super().__init__(replace(scene, order=order, gutter=gutter), width * camera.scale)
        self.is_close, self.window = camera.scale > 1, (camera.window * self.zoom).tolist()
        (left, top, right, bottom), far = self.window, np.inf
        if self.is_close:
            self.outside = [
                (-far, -far, left, far),
                (-far, -far, far, top),
                (right, -far, far, far),
                (-far, bottom, far, far),
            ]

    def overlay(self, view: View) -> Overlay:
        return Overlay([], *self.window[1::2]) if self.is_close else super().overlay(view)
