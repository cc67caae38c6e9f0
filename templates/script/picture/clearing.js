// Keeping labels clear of what lies on a picture, as in rectreport/render/text/labels.py.

/** @import { Box } from "../types.js" */
import { areaOf, clamp } from "../basics.js";

/** @param {Box[]} boxes @param {number} width @param {number} height @param {number} radius */
export function markerCentres(boxes, width, height, radius) {
  /** @type {number[][]} */
  const centres = [];
  const reach = radius + 1;
  for (const [left, top, right, bottom] of boxes) {
    let x = clamp(Math.min(left + reach + 1, (left + right) / 2), reach, width - reach);
    const y = clamp(Math.min(top + reach + 1, (top + bottom) / 2), reach, height - reach);
    const step = x < width / 2 ? 2 * reach : -2 * reach;
    while (centres.some(([a, b]) => Math.hypot(a - x, b - y) < 2 * radius)) x += step;
    centres.push([x, y]);
  }
  return centres;
}

/**
 * The largest part of the box that one cut for each obstacle leaves.
 * @param {Box} box @param {Box[]} obstacles
 */
export function clearOf(box, obstacles) {
  for (const [west, north, east, south] of obstacles) {
    const [left, top, right, bottom] = box;
    if (left < east && west < right && top < south && north < bottom) {
      box = [
        [Math.min(east, right), top, right, bottom],
        [left, Math.min(south, bottom), right, bottom],
        [left, top, Math.max(west, left), bottom],
        [left, top, right, Math.max(north, top)],
      ].reduce((best, part) => (areaOf(part) > areaOf(best) ? part : best));
    }
  }
  return box;
}
