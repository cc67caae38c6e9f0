// Tiles as paths, as in rectreport/render/tiles/paths.py.

/** @import { Grid, Outlines, Square } from "./types.js" */

const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const STARTS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** @param {Grid} grid @param {number} x @param {number} y */
export const placed = ([left, top, side], x, y) =>
  [left + x * side, top + y * side].map((length) => Math.round(length * 100) / 100);

/** @param {Grid} grid @param {Square} square */
export function squarePath(grid, { x, y, size }) {
  const inset = (1 - size) / 2;
  const [left, top] = placed(grid, x + inset, y + inset);
  const [right, bottom] = placed(grid, x + 1 - inset, y + 1 - inset);
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

/**
 * The corners round some tiles, clockwise, and round any holes among them.
 * @param {Grid} grid @param {Square[]} squares
 */
export function rings(grid, squares) {
  const inside = new Set(squares.map(({ x, y }) => `${x},${y}`));
  /** @type {Map<string, number[]>} */
  const left = new Map();
  for (const { x, y } of [...squares].sort((a, b) => a.x - b.x || a.y - b.y)) {
    STARTS.forEach(([across, down], way) => {
      const [edge, out] = [[x + across, y + down, way], SIDES.at(way - 1)];
      if (!inside.has(`${x + out[0]},${y + out[1]}`)) left.set(`${edge}`, edge);
    });
  }
  const found = [];
  for (const [key, first] of left) {
    left.delete(key);
    let [x, y, way] = first;
    const ring = [placed(grid, x, y)];
    for (;;) {
      [x, y] = [x + SIDES[way][0], y + SIDES[way][1]];
      if (x === first[0] && y === first[1]) break;
      const turns = [3, 0, 1].map((turn) => (way + turn) % 4);
      const onwards = turns.find((next) => left.delete(`${x},${y},${next}`));
      if (onwards !== way) ring.push(placed(grid, x, y));
      way = onwards;
    }
    found.push(ring);
  }
  return found;
}

/** @param {Grid} grid @param {Square[]} squares */
const outlinePath = (grid, squares) =>
  rings(grid, squares)
    .map((ring) => `M${ring.join("L")}Z`)
    .join("");

/** The edges that these tiles share with each other. @param {Grid} grid @param {Square[]} squares */
function seamsPath(grid, squares) {
  const inside = new Set(squares.map(({ x, y }) => `${x},${y}`));
  let path = "";
  for (const { x, y } of squares) {
    if (inside.has(`${x - 1},${y}`)) path += `M${placed(grid, x, y)}v${grid[2]}`;
    if (inside.has(`${x},${y - 1}`)) path += `M${placed(grid, x, y)}h${grid[2]}`;
  }
  return path;
}

/** @param {Square[]} squares @param {"region" | "part"} key */
export function gathered(squares, key) {
  /** @type {Map<number, Square[]>} */
  const lists = new Map();
  for (const square of squares) {
    if (!lists.get(square[key])?.push(square)) lists.set(square[key], [square]);
  }
  return lists;
}

/** @param {Grid} grid @param {Square[]} still @param {number[][]} groups @returns {Outlines} */
export function outlinesOf(grid, still, groups) {
  /** @type {Outlines} */
  const found = { grid, regions: [], blocks: [], seams: "", edges: "" };
  const regions = gathered(still, "region");
  for (const [region, squares] of regions) {
    found.regions[region] = outlinePath(grid, squares);
    found.seams += seamsPath(grid, squares);
    for (const [part, block] of gathered(squares, "part")) {
      const path = block.length < squares.length ? outlinePath(grid, block) : found.regions[region];
      found.blocks.push({ region, part, path });
    }
  }
  for (const members of groups) {
    found.edges += outlinePath(
      grid,
      members.flatMap((region) => regions.get(region) ?? []),
    );
  }
  return found;
}
