// Each region as the union of its rectangles, as in rectreport/shapes/notched.py.

/** @import { Box, Frame } from "../types.js" */
import { areaOf, clamp } from "../basics.js";
import { boxPath, drawPaths, rounded } from "../picture/paths.js";
import { edgesPath, Rectangles } from "../picture/rectangles.js";

/**
 * Where to cut these boxes across an axis, so that this share of their area lies before the cut.
 * @param {Box[]} boxes @param {number} axis @param {number} share
 */
export function cutAt(boxes, axis, share) {
  const marks = boxes.flatMap((box) => [box[axis], box[axis + 2]]).sort((a, b) => a - b);
  const behind = marks.map((mark) =>
    boxes.reduce((sum, box) => sum + areaOf(between(box, axis, -Infinity, mark)), 0),
  );
  const wanted = Math.min(share, 1) * behind.at(-1);
  const next = behind.findIndex((area) => area >= wanted);
  if (!next) return marks[0];
  const part = (behind[next] - wanted) / (behind[next] - behind[next - 1]);
  return marks[next] - part * (marks[next] - marks[next - 1]);
}

/** @param {Box} box @param {number} axis @param {number} low @param {number} high */
const between = (box, axis, low, high) =>
  box.map((at, side) =>
    side % 2 === axis ? clamp(side < 2 ? low : high, box[axis], box[axis + 2]) : at,
  );

export class Notched extends Rectangles {
  /** @param {Frame} frame */
  roomsOf({ shape }) {
    return this.picture.data.rooms.map((walls) => walls.map((wall) => shape[wall]));
  }

  /** Each region's boxes. @param {Frame} frame */
  piecesOf(frame) {
    const [{ owners, names }, boxes] = [this.picture.data, this.boxesOf(frame)];
    const pieces = names.map(() => /** @type {Box[]} */ ([]));
    owners.forEach((region, rect) => pieces[region].push(boxes[rect]));
    return pieces;
  }

  /** @param {Frame} frame */
  areasOf(frame) {
    return this.piecesOf(frame).map((boxes) => boxes.reduce((sum, box) => sum + areaOf(box), 0));
  }

  /** @param {Frame} frame */
  ringsOf({ shape }) {
    return this.picture.data.rings.map((its) => its.map((ring) => ring.map((wall) => shape[wall])));
  }

  move() {
    this.picture.elements.forEach((it, region) => it.setAttribute("d", this.outline(region)));
    return false;
  }

  standAside() {
    const { elements, rooms } = this.picture;
    elements.forEach((element, region) => element.setAttribute("d", boxPath(rooms[region])));
  }

  /** @param {string[]} _ @param {boolean[]} hidden */
  paint(_, hidden) {
    const { frame, panel, data, parts, edges } = this.picture;
    /** @type {string[][]} */
    const paths = [];
    for (const [region, boxes] of panel.parts.length ? this.piecesOf(frame).entries() : []) {
      const axis = +data.stacked.includes(region);
      let [share, low] = [0, -Infinity];
      for (const [part, { fills }] of hidden[region] ? [] : panel.parts.entries()) {
        if (!frame.fractions[part][region]) continue;
        const high = cutAt(boxes, axis, (share += frame.fractions[part][region]));
        const slices = boxes.map((box) => between(box, axis, low, high)).filter(areaOf);
        paths.push([fills[region], slices.map(boxPath).join("")]);
        low = high;
      }
    }
    drawPaths(parts, paths);
    if (!data.edges.length) return;
    const unseen = data.owners.map((region) => hidden[region]);
    edges.setAttribute("d", edgesPath(data.edges, this.boxesOf(frame), unseen));
  }

  /** @param {number} region */
  outline(region) {
    const { data, frame } = this.picture;
    const path = (/** @type {number[]} */ ring) => ring.map((wall) => rounded(frame.shape[wall]));
    return data.rings[region].map((ring) => `M${path(ring)}Z`).join("");
  }

  /** A speck gets the box, which is large enough to find. @param {number} region @param {Box} box @returns {any} */
  ring(region, box) {
    const isSpeck = areaOf(box) > 2 * this.areasOf(this.picture.frame)[region];
    return { d: isSpeck ? boxPath(box) : this.outline(region) };
  }
}
