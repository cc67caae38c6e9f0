"""One annealing chain: the arrays that the kernels work on, filled from a terrain."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields

import numpy as np
from numpy.typing import NDArray

from rectreport.common.arrays import Floats, Ints
from rectreport.common.boxes import centres_of
from rectreport.common.feedback import Feedback
from rectreport.core.layout import Layout
from rectreport.objective.energy import Springs, lifelines
from rectreport.objective.terrain import Terrain
from rectreport.search.annealing.first_layout import Sketch
from rectreport.search.annealing.kernel import records
from rectreport.search.annealing.kernel.anneal import run_sweeps
from rectreport.search.annealing.kernel.compiling import on_compiling
from rectreport.search.annealing.kernel.records import FRAME_SIDES, NONE

SPARE_FILLERS = 12
SHARED_STATE = ("step", "mark", "tears", "tilt", "unused_rect", "unused_segment")


class Chain:
    def __init__(
        self,
        terrain: Terrain,
        prices: NDArray[np.int16],
        springs: Sequence[Springs],
        aspects: tuple[float, float],
        start: Sketch,
        *,
        sea: bool,
        seed: int,
        in_place: bool = False,
    ) -> None:
        """There are `springs` for each lane.

        The start is centred on the springs' anchors, unless it is `in_place` already.
        """
        self.regions = regions = len(terrain)
        weights = terrain.weights
        capacity = max(2 * regions, len(start.layout)) + SPARE_FILLERS if sea else regions
        self.rects = np.zeros(capacity + 1, records.RECT)
        self.segments = np.zeros(capacity + 3, records.SEGMENT)
        sites = _in_strips(springs[0].anchor)
        self.tables = {
            "rects": self.rects,
            "segments": self.segments,
            "saved_segments": np.zeros(records.PATCH_CAPACITY, records.SEGMENT),
            "borders": self._list_borders(terrain),
            "prices": prices.ravel().view(records.PRICE),
            "sites": sites.astype(records.REGION),
            "queue": np.zeros(regions, records.REGION),
        }
        self.record = np.zeros(1, records.CHAIN)
        self.set(
            **{name: table.ctypes.data for name, table in self.tables.items()},
            **{name: getattr(weights, name) for name in records.WEIGHTS},
            regions=regions,
            site_count=len(sites),
            rect_capacity=capacity,
            segment_capacity=len(self.segments),
            masses=len(set(terrain.masses.tolist())),
            random=seed,
            frame_aspects=aspects,
        )
        self.set(
            sea_pressure=weights.sea_pressure * regions,
            sea_width=weights.sea_width / np.sqrt(regions),
        )
        self._describe_rects(terrain, springs)
        self._draw(start, in_place)
        self._priced = False

    def set(self, **values: object) -> None:
        for name, value in values.items():
            self.record[name] = value

    def aim(self, regions: Ints, centres: Floats) -> None:
        """Move these regions' anchors. `centres` has a row for each lane."""
        self.rects["anchor"][regions] = centres.transpose(1, 2, 0)

    def reprice(self, prices: NDArray[np.int16]) -> None:
        """Take other prices, and bring `cost` up to date."""
        self.tables["prices"] = prices.ravel().view(records.PRICE)
        self.set(prices=self.tables["prices"].ctypes.data)
        run_sweeps(self.record, 1, 0, True)

    def raise_tolls(self, rise: float) -> None:
        """Make kinks dearer for the regions along each segment that has one now."""
        rises = np.zeros(len(self.rects))
        rises[self.kinked_regions] = rise
        self._add_to_tolls(rises)

    def lift_tolls(self) -> None:
        self._add_to_tolls(-self.rects["kink_toll"])

    def _add_to_tolls(self, rises: Floats) -> None:
        self.rects["kink_toll"] += rises
        kinks, ends = self.segments["kinks"], self.segments["kink_rects"]
        for row in np.flatnonzero(kinks):
            self.segments["cost"][row] += rises[ends[row, : kinks[row]]].sum()

    def grip_lifelines(self) -> bool:
        """Grip the kinks that land hangs by, until the next step. True if there are any."""
        segments, slots = self.segments, np.arange(records.FLANK_CAPACITY)
        at = np.nonzero(slots < segments["kinks"][:, None])
        kinks, grips = segments["kink_rects"][at], segments["kink_grip"][at]
        contacts = segments["contact"][slots < segments["contacts"][:, None]]
        masses = self.rects["mass"][: self.regions]
        segments["kink_grip"][at], held = lifelines(kinks, grips, contacts, masses)
        return bool(held.any())

    def drawing(self) -> tuple[Floats, Floats]:
        """The regions' boxes and the frame, in each lane."""
        at = self.segments["at"][:, 0].T
        return at[:, self.rects["side"][: self.regions]], at[:, :FRAME_SIDES]

    def compile(self, feedback: Feedback) -> None:
        """Call this before any other thread runs a chain, so that Ctrl-C can stop it."""
        with on_compiling(feedback):
            self.run(0, 0)

    def run(self, sweeps: int, steps: int) -> None:
        """Each sweep takes `steps` steps at every site."""
        run_sweeps(self.record, sweeps, steps, not self._priced)
        self._priced = True

    @contextmanager
    def working_near(self, sites: Ints) -> Iterator[None]:
        """Begin steps near these regions only, for a while."""
        usual, table = self.tables["sites"], sites.astype(records.REGION)
        self.set(sites=table.ctypes.data, site_count=len(table))
        try:
            yield
        finally:
            self.set(sites=usual.ctypes.data, site_count=len(usual))

    def _list_borders(self, terrain: Terrain) -> NDArray[np.void]:
        rows: list[list[tuple[int, float, int]]] = [[] for _ in terrain.places]
        for link in terrain.links:
            side = int(link.costs.argmin())
            rows[link.first].append((link.second, link.worth, side))
            rows[link.second].append((link.first, link.worth, side ^ 2))
        counts = np.array([len(row) for row in rows])
        self.rects["borders"][: self.regions] = counts
        self.rects["first_border"][: self.regions] = counts.cumsum() - counts
        return np.array([entry for row in rows for entry in row], records.BORDER)

    def _describe_rects(self, terrain: Terrain, springs: Sequence[Springs]) -> None:
        land, frame = self.rects[: self.regions], self.rects[-1:]
        for field in fields(Springs):
            lanes = np.stack([getattr(lane, field.name) for lane in springs], axis=-1)
            land[field.name] = lanes.reshape(self.regions, -1, records.LANES)
        self.rects["size"] = np.sqrt(np.median(land["area"], axis=0))
        land["kind"] = records.LAND
        land["mass"] = terrain.masses
        land["natural_aspect"] = 1.0
        land["rest_area"] = land["area"]
        land["size"] = np.sqrt(land["area"])
        frame["kind"] = records.FRAME
        frame["side"] = range(FRAME_SIDES)
        frame["rest_area"] = frame["area"] = 1.0
        frame["shape_weight"] = terrain.weights.frame_shape * self.regions

    def _draw(self, sketch: Sketch, in_place: bool) -> None:
        layout, numbering = sketch.layout, sketch.layout.numbering
        # Rows are reused as segments come and go, so only the frame's are fixed.
        in_row = np.append(numbering.frame, np.delete(np.arange(numbering.count), numbering.frame))
        sides, count = in_row.argsort()[numbering.sides], len(layout)
        rects, segments, land = self.rects[:-1], self.segments, self.rects[: self.regions]
        rects["side"][:count] = sides
        rects["kind"][self.regions :] = records.UNUSED
        rects["kind"][self.regions : count] = records.SEA
        rects["next_unused"] = [*range(1, len(rects)), NONE]
        segments["next_unused"] = [*range(1, len(segments)), NONE]
        offsets = land["anchor"] - centres_of(sketch.boxes[:, : self.regions]).transpose(1, 2, 0)
        shift = np.tile((offsets * land["area"]).sum(axis=0).T, 2)[:, None]
        boxes = sketch.boxes if in_place else sketch.boxes + shift
        segments["at"][: numbering.count, 0] = numbering.coordinates(boxes).T[in_row]
        members, counts = segments["members"], segments["count"]
        for side in range(4):
            flank = 1 - (side >> 1)
            segments["axis"][sides[:, side]] = side & 1
            for rect in np.argsort(layout.boxes[:, 1 - (side & 1)], kind="stable").tolist():
                row = sides[rect, side]
                members[row, counts[row, flank], flank] = rect
                counts[row, flank] += 1
        width, height = np.ptp(boxes.mean(axis=0).reshape(-1, 2), axis=0)
        self.rects["natural_aspect"][-1] = width / height
        self.set(unused_rect=count if count < len(rects) else NONE, unused_segment=numbering.count)

    def become(self, other: "Chain") -> None:
        """Take over another chain's layout, keeping its own random numbers."""
        for mine, theirs in ((self.rects, other.rects), (self.segments, other.segments)):
            mine.view(np.uint8)[:] = theirs.view(np.uint8)  # far quicker than field by field
        self.set(**{name: other.record[name] for name in SHARED_STATE})
        self._priced = other._priced

    def sketch(self) -> Sketch:
        """The layout as it now is, without unused rectangles and segments."""
        sides = self.rects["side"][:-1][self.rects["kind"][:-1] != records.UNUSED]
        return Sketch(Layout.from_sides(sides), self.segments["at"][sides, 0].transpose(2, 0, 1))

    @property
    def aspect(self) -> float:
        return float(self.rects["natural_aspect"][-1])

    @property
    def kinks(self) -> int:
        return int(self.segments["kinks"].sum())

    @property
    def kinked_regions(self) -> Ints:
        """Those along a segment that has a kink."""
        kinks = self.segments["kinks"][self.rects["side"][: self.regions]]
        return np.flatnonzero(kinks.any(axis=1))

    @property
    def tears(self) -> int:
        return int(self.record["tears"][0])

    @property
    def torn_regions(self) -> Ints:
        """Those with a true neighbour on another piece of their land mass."""
        land, others = self.rects[: self.regions], self.tables["borders"]["neighbour"]
        owners = np.repeat(np.arange(self.regions), land["borders"])
        is_one_mass = land["mass"][owners] == land["mass"][others]
        return np.unique(owners[is_one_mass & (land["piece"][owners] != land["piece"][others])])

    @property
    def standing(self) -> tuple[int, int, float]:
        """Lower for the better of two chains. A kink that must go may yet become a tear."""
        return self.tears, self.kinks if self.record["kink_cost"][0] else 0, self.cost

    @property
    def cost(self) -> float:
        """An estimate of the cost with true areas, which can be compared between chains."""
        land, record = self.rects[: self.regions], self.record[0]
        boxes = self.segments["at"][land["side"], 0]
        drawn = (boxes[:, 2] - boxes[:, 0]) * (boxes[:, 3] - boxes[:, 1])
        drawn = np.maximum(drawn, 0.1 * land["area"][:, 0])
        swollen = drawn / land["rest_area"][:, 0]
        # An area spring's own energy does not count, but the work that it has left to do does.
        springs = (
            swollen + 1 / swollen - 2 - (swollen - 1 / swollen) * np.log(drawn / land["area"][:, 0])
        )
        springs = (
            record["area_stiffness"] * (springs * land["area_weight"][:, 0]).mean(axis=1).sum()
        )
        contacts = self.segments["cost"].sum() + record["kink_cost"] * self.kinks
        drawing = self.rects["energy"].sum() + self.segments["strain"].sum()
        return float(contacts + record["tear"] * self.tears + drawing - springs)


def _in_strips(places: Floats) -> Ints:
    """The regions in an order that keeps near ones together, and so in the processor's cache."""
    strips = places[:, 1].argsort().argsort() // int(4 * np.sqrt(len(places)))
    return np.asarray(np.lexsort((places[:, 0], strips)))
