/** @import { Frame } from "../types.js" */
/** @import { Outlines, PackedTiles, Square, Tiling } from "./types.js" */
/** @import { Picture } from "../picture/picture.js" */
import { boxPath, drawPaths } from "../picture/shapes.js";
import { blend, tileMove } from "./moves.js";
import { outlinesOf, rings, squarePath } from "./outlines.js";

/** @type {WeakMap<PackedTiles, Tiling>} */
const unpacked = new WeakMap();
/** @type {WeakMap<Square[], Outlines>} */
const traced = new WeakMap();

/** @param {Frame} frame @returns {Tiling} */
function tilingOf({ tiles }) {
  if ("still" in tiles) return tiles;
  if (!unpacked.has(tiles)) {
    /** @type {Square[]} */
    const still = [];
    tiles.runs.forEach((numbers, region) => {
      for (let at = 0; at < numbers.length; at += 4) {
        const [x, y, length, part] = numbers.slice(at, at + 4);
        for (let i = 0; i < length; i++) still.push({ x: x + i, y, size: 1, region, part });
      }
    });
    unpacked.set(tiles, { grid: tiles.grid, still, loose: [] });
  }
  return unpacked.get(tiles);
}

/** Draws a picture's regions as tiles. Its `boxes` are then those of the labels. */
export class Tiles {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.seams = picture.map.querySelector(".rr-seams");
    // Tiles on their way pass over all that stays.
    picture.edges.after(picture.sketch);
    /** @type {Outlines} */
    this.outlines = null;
    /** @type {{ from: Tiling, to: Tiling, at: (share: number) => Tiling }} */
    this.move = null;
  }

  /** How far the boxes of two neighbours' labels may overlap. */
  get overlap() {
    const { headroom, grid } = this.picture.panel.tiles;
    return 3 * headroom * grid[2];
  }

  /** A region's outline on the canvas. @param {Frame} frame @param {number} region */
  rings(frame, region) {
    const { grid, still } = tilingOf(frame);
    return rings(
      grid,
      still.filter((square) => square.region === region),
    );
  }

  /** @param {Frame} start @param {Frame} end @param {number} share */
  between(start, end, share) {
    if (start.truth || end.truth) {
      // Outlines flow into the tiles of one panel: the one that is further from the true map.
      const { walls, tiles, id } = start.id && (start.truth ?? 0) < (end.truth ?? 0) ? start : end;
      return { walls, tiles, id };
    }
    const [from, to] = [start, end].map(tilingOf);
    if (this.move?.from !== from || this.move.to !== to) {
      this.move = { from, to, at: tileMove(from, to) };
    }
    return { walls: blend(start.walls, end.walls, share), tiles: this.move.at(share) };
  }

  /** While the true map is shown, the keyboard and the tip find each region at its label. */
  standAside() {
    const { rects, boxes } = this.picture;
    this.outlines = null;
    rects.forEach((shape, at) => shape.setAttribute("d", boxPath(boxes[at])));
  }

  paint() {
    const { frame, panel, rects, boxes, parts, sketch, hatched, edges } = this.picture;
    const { grid, still, loose } = tilingOf(frame);
    if (traced.get(still)?.grid !== grid) {
      traced.set(still, outlinesOf(grid, still, panel.tiles.groups));
    }
    const outlines = traced.get(still);
    if (outlines !== this.outlines) {
      this.outlines = outlines;
      // A region with no tile is still somewhere, for the keyboard and the tip.
      const spot = (/** @type {number} */ region) => `M${boxes[region].slice(0, 2)}h0`;
      rects.forEach((shape, at) => shape.setAttribute("d", outlines.regions[at] ?? spot(at)));
      this.seams.setAttribute("d", outlines.seams);
      edges.setAttribute("d", outlines.edges);
    }
    drawPaths(parts, this.byFill(panel.parts.length ? outlines.blocks : []));
    const moving = loose.map((square) => ({ ...square, path: squarePath(grid, square) }));
    drawPaths(sketch, this.byFill(moving));
    hatched.setAttribute("d", panel.changed.map((at) => outlines.regions[at] ?? "").join(""));
  }

  /**
   * The line round the active region, which goes round its box if it has no tile.
   * @param {number} region @param {Record<string, number>} box
   */
  ring(region, { x, y, width, height }) {
    return { d: this.outlines?.regions[region] ?? boxPath([x, y, x + width, y + height]) };
  }

  /** A part that has the whole of a region has all its tiles. @param {Outlines["blocks"]} blocks */
  byFill(blocks) {
    const { frame, panel } = this.picture;
    /** @type {Map<string, string>} */
    const paths = new Map();
    for (const { region, part, path } of blocks) {
      const whole = panel.parts.find((_, place) => frame.fractions[place]?.[region] === 1);
      const fill = ((whole ?? panel.parts[part])?.fills ?? frame.colours)[region];
      paths.set(fill, (paths.get(fill) ?? "") + path);
    }
    return paths;
  }
}
