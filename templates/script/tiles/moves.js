// Which tiles stay between two frames, and where the rest go: rectreport/render/tiles/moves.py.

/** @import { Square, Tiling } from "./types.js" */
import { gathered } from "./outlines.js";

/** @param {Square} square */
const keyOf = ({ x, y, region }) => `${x},${y},${region}`;

/** @param {number[]} from @param {number[]} to @param {number} share */
export const blend = (from, to, share) => from.map((at, i) => at + (to[i] - at) * share);

/**
 * Those of its tiles that the other has too, and by region those that it has not.
 * @param {Tiling} tiling @param {Tiling} other
 */
function sorted(tiling, other) {
  const there = new Set(other.still.map(keyOf));
  const moving = tiling.still.filter((square) => !there.has(keyOf(square)));
  moving.sort((a, b) => a.y - b.y || a.x - b.x);
  return {
    still: tiling.still.filter((square) => there.has(keyOf(square))),
    moving: gathered([...moving, ...tiling.loose], "region"),
  };
}

/** @param {Tiling} from @param {Tiling} to @returns {(share: number) => Tiling} */
export function tileMove(from, to) {
  const [before, after] = [sorted(from, to), sorted(to, from)];
  /** @type {Square[][]} */
  const pairs = [];
  /** @type {Square[][]} */
  const [lost, gained] = [[], []];
  const regions = new Set([...before.moving.keys(), ...after.moving.keys()]);
  for (const region of [...regions].sort((a, b) => a - b)) {
    const [old, fresh] = [before, after].map(({ moving }) => moving.get(region) ?? []);
    old.forEach((square, i) => (fresh[i] ? pairs.push([square, fresh[i]]) : lost.push(square)));
    gained.push(...fresh.slice(old.length));
  }
  const flying = lost.length === gained.length;
  lost.forEach((square, i) => pairs.push([square, flying ? gained[i] : { ...square, size: 0 }]));
  if (!flying) for (const square of gained) pairs.push([{ ...square, size: 0 }, square]);
  return (share) => ({
    grid: `${from.grid}` === `${to.grid}` ? to.grid : blend(from.grid, to.grid, share),
    still: (share < 0.5 ? before : after).still,
    loose: pairs.map(([start, end]) => {
      const [old, fresh] = [start, end].map(({ x, y, size }) => [x, y, size ** 2]);
      const [x, y, area] = blend(old, fresh, share);
      return { ...(share < 0.5 ? start : end), x, y, size: Math.sqrt(area) };
    }),
  });
}
