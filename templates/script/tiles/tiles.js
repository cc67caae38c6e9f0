// Each region as tiles, as in rectreport/shapes/tiles.py.

/** @import { Box, Frame, Shapes } from "../types.js" */
/** @import { Outlines, PackedTiles, Place, Tile, Tiling } from "./types.js" */
/** @import { Picture } from "../picture/picture.js" */
import { boxPath, drawPaths } from "../picture/paths.js";
import { edgesOf, gridOf, ringsOf } from "./grids.js";
import { gathered, tileMove } from "./moves.js";

/** @type {WeakMap<PackedTiles, Tiling>} */
const unpacked = new WeakMap();
/** @type {WeakMap<Tile[], Outlines>} */
const traced = new WeakMap();

/** @param {Frame} frame @returns {Tiling} */
function tilingOf({ shape }) {
  if (shape.still) return shape;
  if (!unpacked.has(shape)) {
    const { place, rooms, runs } = /** @type {PackedTiles} */ (shape);
    /** @type {Tile[]} */
    const still = [];
    runs.forEach((numbers, region) => {
      for (let at = 0; at < numbers.length; at += 4) {
        const [x, y, length, part] = numbers.slice(at, at + 4);
        for (let i = 0; i < length; i++) still.push({ x: x + i, y, size: 1, region, part });
      }
    });
    unpacked.set(shape, { place, rooms, still, loose: [] });
  }
  return unpacked.get(shape);
}

/** Points of the grid, on the canvas. @param {Place} place @param {number[][]} points */
const placed = ([left, top, side], points) =>
  points.map(([x, y]) => [left + x * side, top + y * side].map((at) => Math.round(at * 100) / 100));

/** @param {Place} place @param {number[][]} points */
const linePath = (place, points) => `M${placed(place, points).join("L")}`;

/** @implements {Shapes} */
export class Tiles {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.grid = gridOf(picture.data.grid);
    this.seams = picture.map.querySelector(".rr-seams");
    // Tiles on their way pass over all that stays.
    picture.edges.after(picture.sketch);
    /** @type {Outlines} */
    this.outlines = null;
    /** @type {{ from: Tiling, to: Tiling, at: (share: number) => Tiling }} */
    this.way = null;
  }

  get overlap() {
    const { data, panel } = this.picture;
    return 3 * data.headroom * tilingOf(panel).place[2];
  }

  /** @param {Frame} frame */
  roomsOf(frame) {
    const { rooms } = tilingOf(frame);
    return this.picture.elements.map((_, region) => rooms.slice(4 * region, 4 * region + 4));
  }

  /** In tiles. @param {Frame} frame */
  areasOf(frame) {
    const [{ still, loose }, areas] = [tilingOf(frame), this.picture.elements.map(() => 0)];
    for (const { region, size } of still.concat(loose)) areas[region] += size ** 2;
    return areas;
  }

  /** @param {Frame} frame */
  ringsOf(frame) {
    const { place, still } = tilingOf(frame);
    const regions = gathered(still, "region");
    return this.picture.elements.map((_, region) =>
      ringsOf(this.grid, regions.get(region) ?? []).map((ring) => placed(place, ring).flat()),
    );
  }

  /** @param {Frame} start @param {Frame} end @param {number} share */
  between(start, end, share) {
    if (start.truth || end.truth) {
      // Outlines flow into the tiles of one panel: the one that is further from the true map.
      return start.id && (start.truth ?? 0) < (end.truth ?? 0) ? start : end;
    }
    const [from, to] = [start, end].map(tilingOf);
    if (this.way?.from !== from || this.way.to !== to) {
      this.way = { from, to, at: tileMove(this.grid, from, to) };
    }
    return { shape: this.way.at(share) };
  }

  move() {
    return false;
  }

  standAside() {
    const { elements, rooms } = this.picture;
    this.outlines = null;
    elements.forEach((element, region) => element.setAttribute("d", boxPath(rooms[region])));
  }

  paint() {
    const { frame, panel, elements, rooms, parts, sketch, edges } = this.picture;
    const { place, still, loose } = tilingOf(frame);
    if (traced.get(still)?.place !== place) traced.set(still, this.trace(place, still));
    const outlines = traced.get(still);
    if (outlines !== this.outlines) {
      this.outlines = outlines;
      // A region with no tile is still somewhere, for the keyboard and the tip.
      const spot = (/** @type {number} */ region) => `M${rooms[region].slice(0, 2)}h0`;
      elements.forEach((it, at) => it.setAttribute("d", outlines.regions[at] ?? spot(at)));
      this.seams.setAttribute("d", outlines.seams);
      edges.setAttribute("d", outlines.edges);
    }
    const blocks = panel.parts.length ? outlines.blocks : [];
    drawPaths(
      parts,
      blocks.map((block) => [this.fillOf(block), block.path]),
    );
    drawPaths(
      sketch,
      loose.map((tile) => [this.fillOf(tile), this.loosePath(place, tile)]),
    );
  }

  /** @param {number} region */
  outline(region) {
    return this.outlines?.regions[region] ?? "";
  }

  /** @param {number} region @param {Box} box */
  ring(region, box) {
    return { d: this.outline(region) || boxPath(box) };
  }

  /** A part that has the whole of a region has all its tiles. @param {Pick<Tile, "region" | "part">} tile */
  fillOf({ region, part }) {
    const { frame, panel } = this.picture;
    const whole = panel.parts.find((_, place) => frame.fractions[place]?.[region] === 1);
    return ((whole ?? panel.parts[part])?.fills ?? frame.colours)[region];
  }

  /** @param {Place} place @param {Tile} tile */
  loosePath(place, { x, y, size }) {
    const corners = this.grid.corners.map((it) => [x + it[0], y + it[1]]);
    const middle = [0, 1].map((axis) =>
      corners.reduce((sum, at) => sum + at[axis] / corners.length, 0),
    );
    const shrunk = corners.map((it) =>
      it.map((at, axis) => middle[axis] + (at - middle[axis]) * size),
    );
    return linePath(place, shrunk) + "Z";
  }

  /** @param {Place} place @param {Tile[]} still */
  trace(place, still) {
    const outline = (/** @type {Tile[]} */ tiles) =>
      ringsOf(this.grid, tiles)
        .map((ring) => linePath(place, ring) + "Z")
        .join("");
    /** @type {Outlines} */
    const found = { place, regions: [], blocks: [], seams: "", edges: "" };
    const regions = gathered(still, "region");
    for (const [region, tiles] of regions) {
      found.regions[region] = outline(tiles);
      for (const [start, end] of edgesOf(this.grid, tiles, true)) {
        // Both of its tiles have it, and it is drawn once.
        if ((end[0] - start[0] || end[1] - start[1]) > 0)
          found.seams += linePath(place, [start, end]);
      }
      for (const [part, block] of gathered(tiles, "part")) {
        const path = block.length < tiles.length ? outline(block) : found.regions[region];
        found.blocks.push({ region, part, path });
      }
    }
    for (const members of this.picture.data.groups) {
      found.edges += outline(members.flatMap((region) => regions.get(region) ?? []));
    }
    return found;
  }
}
