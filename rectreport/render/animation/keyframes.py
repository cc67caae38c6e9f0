"""Solved frames between panels, close enough that straight blends of them are true cartograms."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from rectreport.common.arrays import Floats
from rectreport.core.sizes.areas import realise
from rectreport.render.animation.timing import loop
from rectreport.render.scene.placing import Boxes, centred
from rectreport.render.scene.scene import Scene
from rectreport.render.scene.views import Frame, View

if TYPE_CHECKING:
    from rectreport.render.tiles.moves import TileMove

BLEND_ERROR = 0.0075
"""With rounding, this keeps every area within 1%."""
MOST_PIECES, MOST_ROUNDS = 6, 24


@dataclass(frozen=True, eq=False)
class Move:
    """From one panel to another."""

    start: View
    end: View
    frames: dict[float, Boxes]
    """By the share of the way, from 0 to 1."""

    @property
    def shares(self) -> list[float]:
        return sorted(self.frames)

    def at(self, share: float) -> Boxes:
        shares = self.shares
        place = min(int(np.searchsorted(shares, share, side="right")), len(shares) - 1)
        low, high = shares[place - 1], shares[place]
        part = (share - low) / (high - low)
        return (1 - part) * self.frames[low] + part * self.frames[high]

    def frame(self, share: float) -> Frame:
        tiles = self.tiles.at(share, late=share >= 0.5) if self.tiles else None
        return Frame(self.at(share), self.fractions_at(share), tiles)

    @cached_property
    def tiles(self) -> "TileMove | None":
        if self.start.tiles is None or self.end.tiles is None:
            return None
        from rectreport.render.tiles.moves import TileMove

        return TileMove(self.start.tiles, self.end.tiles)

    def nearest(self, share: float) -> View:
        return self.start if share < 0.5 else self.end

    def fractions_at(self, share: float) -> Floats:
        """Of the parts, so that their areas too lie between those of the two panels."""
        start, end = self.start, self.end
        if not (start.shares and end.shares):
            return (start if start.shares else end).fractions
        if len(start.shares) != len(end.shares):
            return self.nearest(share).fractions
        before, after = (1 - share) * _areas(start.land), share * _areas(end.land)
        return np.asarray((before * start.fractions + after * end.fractions) / (before + after))

    @property
    def linear(self) -> bool:
        """Perimeters are linear in the coordinates, so a blend has them exactly.

        With tiles, the boxes only carry the labels.
        """
        are_perimeters = self.start.panel.measure == self.end.panel.measure == "perimeter"
        return are_perimeters or self.start.tiles is not None


def solve_moves(scene: Scene) -> list[Move]:
    """Through all the panels in order, and back to the first."""
    views = scene.views
    moves = [Move(a, b, {0.0: a.boxes, 1.0: b.boxes}) for a, b in pairwise([*views, views[0]])]
    count = len(scene.names)
    pending = [move for move in moves[: 1 if len(moves) == 2 else None] if not move.linear]
    for _ in range(MOST_ROUNDS):
        wanted = [(move, share) for move in pending for share in _missing_shares(move, count)]
        if not wanted:
            if len(moves) == 2:
                moves[1].frames.update({1 - s: boxes for s, boxes in moves[0].frames.items()})
            return moves
        for (move, share), boxes in zip(wanted, _solve(scene, wanted), strict=True):
            move.frames[share] = boxes
        pending = list(dict.fromkeys(move for move, _ in wanted))
    raise ArithmeticError("the morph's keyframes did not converge")


def still(view: View) -> Move:
    return Move(view, view, {0.0: view.boxes, 1.0: view.boxes})


def legs_of(scene: Scene, moves: list[Move]) -> list[tuple[Move, float, float]]:
    """An animation's moves in order, each with the seconds before it and during it.

    With the true map they begin at the first panel, and the last goes nowhere.
    """
    presentation, opening = scene.project.presentation, scene.project.presentation.open
    if presentation.true_map:
        moves, opening = [*moves[:-1], still(scene.views[-1])], 0
    return [(moves[place], rest, move) for place, rest, move in loop(len(moves), opening)]


def _sides(boxes: Boxes) -> Boxes:
    return boxes[..., 2:] - boxes[..., :2]


def _areas(boxes: Boxes) -> Floats:
    return np.asarray(_sides(boxes).prod(axis=-1))


def _missing_shares(move: Move, count: int) -> list[float]:
    """Where more frames are needed.

    Blending a w × h rectangle's sides misses the blend of its areas a and b by at most
    |Δw Δh| / (√a + √b)² of that blend, so the error is known without solving anything.
    """
    shares = np.array(move.shares)
    sides = _sides(np.array([move.frames[share][:count] for share in move.shares]))
    roots = np.sqrt(sides.prod(axis=2))
    errors = np.abs(np.diff(sides, axis=0).prod(axis=2)) / (roots[1:] + roots[:-1]) ** 2
    pieces = np.minimum(np.ceil(np.sqrt(errors.max(axis=1) / BLEND_ERROR)), MOST_PIECES)
    return [
        float(share)
        for low, high, number in zip(shares, shares[1:], pieces.astype(int), strict=False)
        for share in np.linspace(low, high, number + 1)[1:-1]
    ]


def _solve(scene: Scene, wanted: list[tuple[Move, float]]) -> list[Boxes]:
    def blend(move: Move, share: float) -> tuple[Boxes, float]:
        ends = np.array([move.start.boxes, move.end.boxes])
        frames = ends[:, :, 2:].max(axis=1) - ends[:, :, :2].min(axis=1)
        weights = np.array([1 - share, share])
        aspect = np.exp(weights @ np.log(frames[:, 0] / frames[:, 1]))
        return weights @ _areas(ends), float(aspect)

    areas, aspects = zip(*(blend(move, share) for move, share in wanted), strict=True)
    layout = scene.cartogram.arrangement.layout
    solved = realise(layout, np.array(areas), aspect=1.0, tolerance=1e-4)
    frames = []
    for boxes, target, aspect in zip(solved, areas, aspects, strict=True):
        size = np.sqrt(target.sum() * np.array([aspect, 1 / aspect]))
        stretched = boxes * np.tile(size / boxes[:, 2:].max(axis=0), 2)
        frames.append(centred(stretched, len(scene.names), scene.height))
    return frames
