// Exact rectangles for any numbers, as rectreport/realising/panels.py finds them.

/** @import { Box, Data, Panel } from "../types.js" */
/** @import { Model } from "./types.js" */
import { WIDTH } from "../basics.js";
import { areaSolver } from "../solver.js";

const TOLERANCE = 1e-9;
/** A contact shorter than this, on the canvas, is a corner. */
const POINT = 1e-9;

/** @param {number[]} numbers */
export const sumOf = (numbers) => numbers.reduce((sum, number) => sum + (number ?? 0), 0);

/** @param {number[]} sizes @param {Model["limits"]} limits */
export function withinLimits(sizes, { ratio, least, most }) {
  const known = sizes.filter(Boolean).sort((a, b) => a - b);
  return known[0] >= least && known.at(-1) <= Math.min(most, ratio * known[0]);
}

/**
 * Each region's share of the land, with a small placeholder where it has no size.
 * @param {number[]} sizes @param {Model["placeholder"]} placeholder
 */
function sharesOf(sizes, { ofMedian, atMost }) {
  const known = sizes.filter(Boolean).sort((a, b) => a - b);
  const median = (known[(known.length - 1) >> 1] + known[known.length >> 1]) / 2;
  const small = Math.min(
    ofMedian * median,
    (atMost * sumOf(known)) / (sizes.length - known.length),
  );
  const areas = sizes.map((size) => size || small);
  const land = sumOf(areas);
  return areas.map((area) => area / land);
}

/**
 * Places the level walls by the lowest rectangles first, which leaves rounding to the tallest.
 * @param {number[]} walls @param {number[][]} rects @param {number[]} heights
 */
function stack(walls, rects, heights) {
  const joined = walls.map((_, wall) => [wall]);
  for (const i of [...rects.keys()].sort((a, b) => heights[a] - heights[b])) {
    const [, top, , bottom] = rects[i];
    const [above, below] = [joined[top], joined[bottom]];
    if (above === below) continue;
    const lack = walls[top] + heights[i] - walls[bottom];
    const [moved, kept, by] =
      above.length < below.length ? [above, below, -lack] : [below, above, lack];
    for (const wall of moved) {
      walls[wall] += by;
      joined[wall] = kept;
      kept.push(wall);
    }
  }
}

/** @param {Data} data */
export function sizer(data) {
  const { rects, areasOf, fit } = areaSolver(data);
  const owners = data.owners ?? [...data.names.keys()];
  const land = rects.slice(0, owners.length);

  /**
   * The walls for these sizes, with the land as large as fits where the published panel lay.
   * @param {Panel} published @param {Model} model @param {number[]} sizes
   */
  return function wallsFor(published, model, sizes) {
    const wholes = sharesOf(sizes, model.placeholder);
    const shares = owners
      .map((region, rect) => wholes[region] * (model.splits?.[rect] ?? 1))
      .concat(model.fillers);
    const scale = sumOf(areasOf(published.shape)) / sumOf(shares);
    const walls = [...published.shape];
    const areas = shares.map((share) => share * scale);
    stack(walls, rects, fit(walls, areas, TOLERANCE));
    const [left, top, right, bottom] = [0, 1, 2, 3].map((side) =>
      land.map((rect) => walls[rect[side]]).reduce((a, b) => (side < 2 === a < b ? a : b)),
    );
    const [north, south] = published.rows;
    const zoom = Math.min(WIDTH / (right - left), (south - north) / (bottom - top));
    return walls.map((at, wall) =>
      wall < data.upright
        ? WIDTH / 2 + (at - (left + right) / 2) * zoom
        : (north + south) / 2 + (at - (top + bottom) / 2) * zoom,
    );
  };
}

/** @param {Box} a @param {Box} b */
export function touch(a, b) {
  const [across, down] = [0, 1].map((i) => Math.min(a[i + 2], b[i + 2]) - Math.max(a[i], b[i]));
  return Math.min(across, down) === 0 && Math.max(across, down) > POINT;
}
