/** @import { Box, Picture, Point } from "./types.js" */

const ROUNDING = 3e-7;

/** @param {Box} box */
export const centreOf = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

/** @param {Box} box @param {Point} by */
export const shifted = (box, by) => box.map((at, side) => at + by[side % 2]);

/** @param {Box} box @param {number} margin */
export const grown = (box, margin) => box.map((at, side) => at + (side < 2 ? -margin : margin));

/** @param {Box} box @param {Point} point */
export const contains = ([left, top, right, bottom], [x, y]) =>
  left <= x && x <= right && top <= y && y <= bottom;

/** @param {Box[]} boxes */
export const boundsOf = (boxes) =>
  boxes.reduce((all, box) =>
    all.map((at, side) => (side < 2 ? Math.min : Math.max)(at, box[side])),
  );

/** The box round each region's outline. @param {Picture} picture @param {number} panel */
export const boundsIn = ({ boxes, rings }, panel) =>
  boxes[panel].map((box, k) =>
    boundsOf([box, ...(rings?.[panel][k][0] ?? []).map((it) => [...it, ...it])]),
  );

/** @param {Point[][]} rings @param {import("./camera.js").Camera} camera */
export const ringsPath = (rings, camera) =>
  rings
    .map((ring) => `M${ring.map((it) => camera.toPixels([...it, ...it]).slice(0, 2))}Z`)
    .join("");

/** @param {Box} box */
export const rectAttributes = ([left, top, right, bottom]) => ({
  x: left,
  y: top,
  width: Math.max(right - left, 0),
  height: Math.max(bottom - top, 0),
});

/** Where two boxes overlap, which is a line if they touch. @param {Box} a @param {Box} b */
export const overlapOf = (a, b) =>
  a.map((at, side) => (side < 2 ? Math.max : Math.min)(at, b[side]));

/** In the layout's units. @param {Box} a @param {Box} b */
export function touch(a, b) {
  const [left, top, right, bottom] = overlapOf(a, b);
  const extents = [right - left, bottom - top];
  return Math.min(...extents) > -ROUNDING && Math.max(...extents) > ROUNDING;
}

/**
 * The box that an arrow key leads to, or the same one at the edge.
 * @param {Box[]} boxes @param {number} from @param {Point} heading
 */
export function nextBox(boxes, from, heading) {
  const along = heading[0] ? 0 : 1;
  const here = centreOf(boxes[from]);
  const costs = boxes.map((box) => {
    const [there, overlap] = [centreOf(box), overlapOf(box, boxes[from])];
    if ((there[along] - here[along]) * heading[along] <= 0) return Infinity;
    const [ahead, aside] = [along, 1 - along].map((axis) => overlap[axis] - overlap[axis + 2]);
    const off = Math.abs(there[1 - along] - here[1 - along]);
    return Math.abs(ahead) + 3 * Math.max(aside, 0) + 0.2 * off;
  });
  const least = Math.min(...costs);
  return least === Infinity ? from : costs.indexOf(least);
}
