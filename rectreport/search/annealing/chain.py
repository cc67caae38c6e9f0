"""One annealing chain: the arrays that the kernels work on, filled from a terrain."""

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Floats, Ints
from rectreport.objective.terrain import Terrain, shape_weights
from rectreport.objective.weights import Weights
from rectreport.search.annealing.kernel import records
from rectreport.search.annealing.kernel.anneal import run_sweeps
from rectreport.search.annealing.kernel.records import FRAME_SIDES, NONE
from rectreport.search.annealing.start import Sketch

MOST_NEIGHBOURS = 255
SPARE_FILLERS = 12
TIGHTENING = 0.7
TIGHTEST = 9.0


class Chain:
    def __init__(
        self,
        terrain: Terrain,
        areas: Floats,
        weights: Weights,
        aspects: tuple[float, float],
        start: Sketch,
        *,
        sea: bool,
        seed: int,
    ) -> None:
        """`areas` has one row for each lane, summing to 1."""
        regions = len(terrain)
        capacity = max(2 * regions, len(start.sides)) + SPARE_FILLERS if sea else regions
        self.regions = regions
        self.rects = np.zeros(capacity + 1, records.RECT)
        self.segments = np.zeros(capacity + 3, records.SEGMENT)
        self._saved = np.zeros(records.PATCH_CAPACITY, records.SEGMENT)
        self._ranks = np.zeros(regions, records.RANK)
        self._slots = np.zeros((regions, regions), np.uint8)
        self._borders = self._list_borders(terrain)
        self._describe_rects(terrain, areas, weights)
        self._ranks["true"] = np.argsort(terrain.places, axis=0, kind="stable")
        self._ranks["drawn"] = self._ranks["true"][:, :, None]
        self._record = np.zeros(1, records.CHAIN)
        self.set(
            rects=self.rects.ctypes.data,
            segments=self.segments.ctypes.data,
            saved_segments=self._saved.ctypes.data,
            borders=self._borders.ctypes.data,
            border_slots=self._slots.ctypes.data,
            ranks=self._ranks.ctypes.data,
            regions=regions,
            rect_capacity=capacity,
            segment_capacity=len(self.segments),
            random=seed,
            frame_aspects=aspects,
            **_prices(weights, regions),
        )
        self._draw(start)
        self._priced = False

    def set(self, **fields: object) -> None:
        for name, value in fields.items():
            self._record[name] = value

    def run(self, sweeps: int, steps: int) -> None:
        run_sweeps(self._record, sweeps, steps, not self._priced)
        self._priced = True

    def _list_borders(self, terrain: Terrain) -> NDArray[np.void]:
        rows: list[dict[int, tuple[int, Floats, float, int]]] = [{} for _ in terrain.places]
        for link in terrain.links:
            costs = link.costs
            for here, there in ((link.first, link.second), (link.second, link.first)):
                if len(rows[here]) < MOST_NEIGHBOURS:
                    rows[here][there] = (there, costs[2:], link.worth, int(costs.argmin()))
                costs = np.roll(costs, 2)
        counts = np.array([len(row) for row in rows])
        self.rects["borders"][: self.regions] = counts
        self.rects["first_border"][: self.regions] = counts.cumsum() - counts
        for region, row in enumerate(rows):
            self._slots[region, list(row)] = np.arange(1, len(row) + 1)
        return np.array([entry for row in rows for entry in row.values()], records.BORDER)

    def _describe_rects(self, terrain: Terrain, areas: Floats, weights: Weights) -> None:
        self.rects["size"] = np.sqrt(np.median(areas))
        land, frame = self.rects[: self.regions], self.rects[-1:]
        land["kind"] = records.LAND
        land["place"] = terrain.places
        land["mass"] = terrain.masses
        land["sea_cost"] = terrain.sea_costs
        land["shape_weight"] = shape_weights(areas, weights)
        land["natural_aspect"] = terrain.natural_aspects
        land["order_weight"] = terrain.order_weights
        land["area"] = land["rest_area"] = areas.T[:, None]
        land["size"] = np.sqrt(land["area"])
        frame["kind"] = records.FRAME
        frame["side"] = range(FRAME_SIDES)
        frame["rest_area"] = 1.0
        frame["shape_weight"] = weights.frame_shape * self.regions

    def _draw(self, sketch: Sketch) -> None:
        count, walls = len(sketch.sides), len(sketch.at)
        rects, segments = self.rects[:-1], self.segments
        rects["side"][:count] = sketch.sides
        rects["kind"][self.regions :] = records.UNUSED
        rects["kind"][self.regions : count] = records.SEA
        rects["next_unused"] = [*range(1, len(rects)), NONE]
        segments["next_unused"] = [*range(1, len(segments)), NONE]
        segments["count"] = 0
        segments["at"][:walls, 0] = sketch.at
        boxes = sketch.boxes.mean(axis=0)
        for side in range(4):
            flank = 1 - (side >> 1)
            for rect in np.argsort(boxes[:, 1 - (side & 1)], kind="stable"):
                segment = segments[sketch.sides[rect, side]]
                segment["axis"] = side & 1
                segment["members"][segment["count"][flank], flank] = rect
                segment["count"][flank] += 1
        left, top, right, bottom = sketch.at[:FRAME_SIDES].mean(axis=1)
        self.rects["natural_aspect"][-1] = (right - left) / (bottom - top)
        self.set(unused_rect=count if count < len(rects) else NONE, unused_segment=walls)

    def tighten(self, pieces: Ints) -> None:
        """Raise the worth of every border that would join two of these pieces of land."""
        owners = np.repeat(np.arange(self.regions), self.rects["borders"][: self.regions])
        borders = self._borders
        is_torn = pieces[owners] != pieces[borders["neighbour"]]
        is_torn &= (borders["grip"] > 0) & (borders["grip"] < TIGHTEST)
        borders["cost"][is_torn] -= TIGHTENING
        borders["grip"][is_torn] += TIGHTENING
        self._priced = False

    def become(self, other: "Chain") -> None:
        """Take over another chain's layout, keeping its own random numbers."""
        self.rects[:], self.segments[:], self._ranks[:] = other.rects, other.segments, other._ranks
        self.set(
            **{name: other._record[name] for name in ("step", "unused_rect", "unused_segment")}
        )

    def sketch(self) -> Sketch:
        """The layout as it now is, without unused rectangles and segments."""
        used = self.rects[:-1][self.rects["kind"][:-1] != records.UNUSED]
        walls, sides = np.unique(used["side"], return_inverse=True)
        return Sketch(sides.reshape(-1, 4), self.segments["at"][walls, 0])

    @property
    def aspect(self) -> float:
        return float(self.rects["natural_aspect"][-1])

    @property
    def kinks(self) -> int:
        return int(self.segments["kinks"].sum())

    @property
    def cost(self) -> float:
        """An estimate of the cost with true areas, which can be compared between chains."""
        land = self.rects[: self.regions]
        boxes = self.segments["at"][land["side"], 0]
        drawn = (boxes[:, 2] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 1])
        drawn = np.maximum(drawn, 0.1 * land["area"][:, 0])
        swollen = drawn / land["rest_area"][:, 0]
        # An area spring's own energy does not count, but the work that it has left to do does.
        springs = (
            swollen + 1 / swollen - 2 - (swollen - 1 / swollen) * np.log(drawn / land["area"][:, 0])
        )
        springs = self._record["area_stiffness"][0] * springs.mean(axis=1).sum()
        contacts = self.segments["cost"].sum() + self._record["kink_cost"][0] * self.kinks
        drawing = self.rects["energy"].sum() + self.segments["strain"].sum()
        return float(contacts + drawing - springs)


def _prices(weights: Weights, regions: int) -> dict[str, float]:
    return {
        "filler_cost": weights.filler,
        "false_cost": weights.false_contact,
        "overseas_cost": weights.overseas_contact,
        "direction_cost": weights.direction,
        "shape_softening": weights.shape_softening,
        "sliver_weight": weights.sliver,
        "sliver_from": weights.sliver_from,
        "kink_margin": weights.kink_margin,
        "kink_guard": weights.kink_guard,
        "sea_pressure": weights.sea_pressure * regions,
        "sea_width": weights.sea_width / np.sqrt(regions),
        "order_slack": weights.order_slack,
    }
