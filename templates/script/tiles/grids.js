// The grids that tiles lie on, as in rectreport/common/grids.py.

/** @import { Grid, PackedGrid, Tile } from "./types.js" */

/** @param {PackedGrid} packed @returns {Grid} */
export function gridOf([corners, steps, stagger, across, down]) {
  /** @type {Grid["origin"]} */
  const origin = (x, y) => across.map((it, axis) => (x + stagger * (y & 1)) * it + y * down[axis]);
  return {
    corners,
    origin,
    polygon(x, y) {
      const [left, top] = origin(x, y);
      return corners.map((it) => [left + it[0], top + it[1]]);
    },
    neighbours: (x, y) => steps.map((it) => [Math.floor(x + stagger * (y & 1) + it[0]), y + it[1]]),
  };
}

/**
 * The start and end of each edge that these tiles share with each other, or else of each other edge.
 * @param {Grid} grid @param {Tile[]} tiles @param {boolean} shared
 */
export function edgesOf(grid, tiles, shared) {
  const inside = new Set(tiles.map(({ x, y }) => `${x},${y}`));
  return tiles.flatMap(({ x, y }) => {
    const corners = grid.polygon(x, y);
    return grid
      .neighbours(x, y)
      .flatMap((beyond, k) =>
        inside.has(`${beyond}`) === shared ? [[corners[k], corners[k + 1] ?? corners[0]]] : [],
      );
  });
}

/**
 * The corners round some tiles, clockwise, and round any holes among them.
 * @param {Grid} grid @param {Tile[]} tiles
 */
export function ringsOf(grid, tiles) {
  const edges = edgesOf(
    grid,
    [...tiles].sort((a, b) => a.x - b.x || a.y - b.y),
    false,
  );
  const left = new Set(edges);
  /** @type {Record<string, number[][][]>} */
  const from = {};
  for (const edge of edges) (from[`${edge[0]}`] ??= []).push(edge);
  const rings = [];
  for (let edge of left) {
    const ring = [edge[0]];
    while (left.delete(edge) && `${edge[1]}` !== `${ring[0]}`) {
      const [[x, y], here] = edge;
      const turn = (/** @type {number[][]} */ [, after]) =>
        (here[0] - x) * (after[1] - here[1]) - (here[1] - y) * (after[0] - here[0]);
      // Where two tiles meet only at a corner, turning left keeps a hole's ring its own.
      [edge] = from[`${here}`].filter((it) => left.has(it)).sort((a, b) => turn(a) - turn(b));
      if (turn(edge)) ring.push(here);
    }
    rings.push(ring);
  }
  return rings;
}
