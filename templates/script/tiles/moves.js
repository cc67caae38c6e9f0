// Which tiles stay between two frames, and where the rest go, as in rectreport/shapes/tiles.py.

/** @import { Grid, Tile, Tiling } from "./types.js" */

/** @param {Tile} tile */
const keyOf = ({ x, y, region }) => `${x},${y},${region}`;

/** @param {number[]} from @param {number[]} to @param {number} share */
const blend = (from, to, share) => from.map((at, i) => at + (to[i] - at) * share);

/** @param {Tile[]} tiles @param {"region" | "part"} key */
export function gathered(tiles, key) {
  /** @type {Map<number, Tile[]>} */
  const lists = new Map();
  for (const tile of tiles) {
    if (!lists.get(tile[key])?.push(tile)) lists.set(tile[key], [tile]);
  }
  return lists;
}

/**
 * Those of its tiles that the other has too, and by region those that it has not.
 * @param {Grid} grid @param {Tiling} tiling @param {Tiling} other
 */
function sorted(grid, tiling, other) {
  const there = new Set(other.still.map(keyOf));
  const moving = tiling.still.filter((tile) => !there.has(keyOf(tile)));
  moving.sort((a, b) => a.y - b.y || a.x - b.x);
  const loosened = moving.map((tile) => {
    const [x, y] = grid.origin(tile.x, tile.y);
    return { ...tile, x, y };
  });
  return {
    still: tiling.still.filter((tile) => there.has(keyOf(tile))),
    moving: gathered([...loosened, ...tiling.loose], "region"),
  };
}

/** @param {Grid} grid @param {Tiling} from @param {Tiling} to @returns {(share: number) => Tiling} */
export function tileMove(grid, from, to) {
  const [before, after] = [sorted(grid, from, to), sorted(grid, to, from)];
  /** @type {Tile[][]} */
  const pairs = [];
  /** @type {Tile[][]} */
  const [lost, gained] = [[], []];
  const regions = new Set([...before.moving.keys(), ...after.moving.keys()]);
  for (const region of [...regions].sort((a, b) => a - b)) {
    const [old, fresh] = [before, after].map(({ moving }) => moving.get(region) ?? []);
    old.forEach((tile, i) => (fresh[i] ? pairs.push([tile, fresh[i]]) : lost.push(tile)));
    gained.push(...fresh.slice(old.length));
  }
  const flying = lost.length === gained.length;
  lost.forEach((tile, i) => pairs.push([tile, flying ? gained[i] : { ...tile, size: 0 }]));
  if (!flying) for (const tile of gained) pairs.push([{ ...tile, size: 0 }, tile]);
  return (share) => ({
    place: `${from.place}` === `${to.place}` ? to.place : blend(from.place, to.place, share),
    rooms: blend(from.rooms, to.rooms, share),
    still: (share < 0.5 ? before : after).still,
    loose: pairs.map(([start, end]) => {
      const [old, fresh] = [start, end].map(({ x, y, size }) => [x, y, size ** 2]);
      const [x, y, area] = blend(old, fresh, share);
      return { ...(share < 0.5 ? start : end), x, y, size: Math.sqrt(area) };
    }),
  });
}
