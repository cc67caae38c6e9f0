// Each region as its rectangle, as in rectreport/shapes/rectangles.py. A frame's `shape` is the
// place of each wall.

/** @import { Box, Frame, Part, Shapes } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { areaOf } from "../basics.js";
import { frameSolver } from "../solver.js";
import { boxPath, drawPaths, rounded } from "./paths.js";

/** So many rectangles move more smoothly as a few paths, and catch up when they come to rest. */
const CROWD = 150;

/** @implements {Shapes} */
export class Rectangles {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    /** @type {ReturnType<typeof frameSolver>} Setting it up is slow for a large map, so it waits. */
    this.solve = null;
  }

  /** The regions', then the fillers'. @param {Frame} frame */
  boxesOf({ shape }) {
    const { sides } = this.picture.data;
    return Array.from({ length: sides.length / 4 }, (_, i) => [
      shape[sides[4 * i]],
      shape[sides[4 * i + 1]],
      shape[sides[4 * i + 2]],
      shape[sides[4 * i + 3]],
    ]);
  }

  /** @param {Frame} frame */
  roomsOf(frame) {
    return this.boxesOf(frame).slice(0, this.picture.elements.length);
  }

  /** @param {Frame} frame */
  areasOf(frame) {
    return this.roomsOf(frame).map(areaOf);
  }

  /** @param {Frame} frame */
  ringsOf(frame) {
    return this.roomsOf(frame).map(([l, t, r, b]) => [[l, t, r, t, r, b, l, b]]);
  }

  /** @param {Frame} from @param {Frame} to @param {number} share */
  between(from, to, share) {
    if (from.shape === to.shape) return to;
    this.solve ??= frameSolver(this.picture.data);
    return { shape: this.solve(from.shape, to.shape, share, from.perimeter && to.perimeter) };
  }

  move() {
    const { elements, rooms, moving, report } = this.picture;
    const sketched = moving && elements.length >= CROWD;
    elements.forEach((/** @type {SVGRectElement} */ rect, region) => {
      if (sketched && region !== report.active) return;
      const [x, y, right, bottom] = rooms[region];
      rect.x.baseVal.value = x;
      rect.y.baseVal.value = y;
      rect.width.baseVal.value = right - x;
      rect.height.baseVal.value = bottom - y;
    });
    return sketched;
  }

  /** @param {string[]} fills @param {boolean[]} hidden */
  paint(fills, hidden) {
    const { frame, panel, rooms, data, sketched, sketch, parts, edges } = this.picture;
    const shown = sketched ? [...fills.keys()].filter((region) => !hidden[region]) : [];
    drawPaths(
      sketch,
      shown.map((region) => [fills[region], this.outline(region)]),
    );
    drawPaths(parts, partPaths(panel.parts, frame.fractions, rooms, data.stacked, hidden));
    const sea = data.edges.length ? this.boxesOf(frame).slice(rooms.length) : [];
    edges.setAttribute("d", edgesPath(data.edges, rooms.concat(sea), hidden));
  }

  /** @param {number} region */
  outline(region) {
    return boxPath(this.picture.rooms[region]);
  }

  /** @param {number} _ @param {Box} box */
  ring(_, [x, y, right, bottom]) {
    return { x, y, width: right - x, height: bottom - y };
  }
}

/**
 * The fill and path of each part of each region.
 * @param {Part[]} parts @param {number[][]} fractions @param {Box[]} boxes
 * @param {number[]} stacked The regions whose parts run downwards. @param {boolean[]} hidden
 */
export function partPaths(parts, fractions, boxes, stacked, hidden) {
  /** @type {string[][]} */
  const paths = [];
  const downwards = new Set(stacked);
  parts[0]?.fills.forEach((_, region) => {
    if (hidden[region]) return;
    const [box, axis] = [[...boxes[region]], +downwards.has(region)];
    const [end, length] = [box[axis + 2], box[axis + 2] - box[axis]];
    parts.forEach(({ fills }, part) => {
      const [fraction, fill] = [fractions[part][region], fills[region]];
      box[axis + 2] = Math.min(box[axis] + fraction * length, end);
      if (fraction) paths.push([fill, boxPath(box)]);
      box[axis] = box[axis + 2];
    });
  });
  return paths;
}

/** @param {number[][]} edges @param {Box[]} boxes @param {boolean[]} hidden */
export function edgesPath(edges, boxes, hidden) {
  let path = "";
  for (const [inside, beyond, side] of edges) {
    const [own, other, along] = [boxes[inside], boxes[beyond], 1 - (side % 2)];
    const start = Math.max(own[along], other[along]);
    const end = Math.min(own[along + 2], other[along + 2]);
    if (hidden[inside] || end <= start) continue;
    const [at, from, to] = [own[side], start, end].map(rounded);
    path += along ? `M${at} ${from}V${to}` : `M${from} ${at}H${to}`;
  }
  return path;
}
