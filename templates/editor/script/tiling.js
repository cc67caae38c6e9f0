/** One panel's tiles: where they lie, and which touch. Lengths are in the grid's units. */

import { areaOf } from "../../script/basics.js";
import { edgesOf, gridOf, ringsOf } from "../../script/tiles/grids.js";
import { boundsOf, centreOf, nextBox, overlapOf } from "./boxes.js";

/** @import { Tile } from "../../script/tiles/types.js" */
/** @import { Box, Cell, Picture, Point, Project } from "./types.js" */

/** @type {WeakMap<number[][], Tiling>} */
const known = new WeakMap();

/** Null if it has rectangles. @param {Project} project @param {Picture} picture @param {number} panel */
export function tilingIn(project, { tiles }, panel) {
  if (!tiles) return null;
  const table = tiles.tables[tiles.panels[panel]];
  if (!known.has(table)) known.set(table, new Tiling(project, table));
  return known.get(table);
}

/** @param {Point} a @param {Point} b */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @template T @param {T[]} items @param {(item: T) => number} cost */
const least = (items, cost) => items.reduce((best, it) => (cost(it) < cost(best) ? it : best));

/** @param {Tile} tile @returns {Cell} */
const cellOf = ({ x, y }) => [x, y];

export class Tiling {
  /** @type {Tile[]} */ tiles;
  /** @type {Tile[][]} */ #regions;
  /** @type {Map<string, number>} */ #owners;
  /** @type {Box[]} */ #rooms;
  /** @type {Point[][][]} */ #rings;
  #grid;
  /** Round the cell 0, 0. */
  #box;

  /** @param {Project} project @param {number[][]} table */
  constructor(project, table) {
    this.#grid = gridOf(project.grid);
    this.#box = boundsOf(this.#grid.corners.map((it) => [...it, ...it]));
    this.tiles = table.map(([x, y, region, part]) => ({ x, y, size: 1, region, part }));
    this.#owners = new Map(table.map(([x, y, region]) => [`${x},${y}`, region]));
    this.#regions = project.regions.map(() => /** @type {Tile[]} */ ([]));
    for (const tile of this.tiles) this.#regions[tile.region].push(tile);
  }

  /** @param {number} region */
  cellsOf(region) {
    return this.#regions[region].map(cellOf);
  }

  /** -1 if it is free. @param {Cell} cell */
  ownerOf(cell) {
    return this.#owners.get(`${cell}`) ?? -1;
  }

  /** @param {Cell} cell */
  polygon([x, y]) {
    return this.#grid.polygon(x, y);
  }

  /** @param {Cell} cell @returns {Box} */
  boxOf([x, y]) {
    const origin = this.#grid.origin(x, y);
    return this.#box.map((at, side) => at + origin[side % 2]);
  }

  /** @param {Cell} cell */
  centre(cell) {
    return centreOf(this.boxOf(cell));
  }

  /** @param {Point} point @returns {Cell} */
  cellAt(point) {
    const [x, y] = this.centre([0, 0]).map((at, axis) => point[axis] - at);
    const [[a, b], [c, d]] = [this.#grid.origin(1, 0), this.#grid.origin(0, 2)];
    const guess = [x * d - y * c, 2 * (y * a - x * b)].map((it) =>
      Math.round(it / (a * d - b * c)),
    );
    return least([guess, ...this.#beside(guess)], (it) => distance(this.centre(it), point));
  }

  /** The box round each tile. */
  get bounds() {
    return this.tiles.map((tile) => this.boxOf(cellOf(tile)));
  }

  /** Each region's outline and holes. */
  get rings() {
    return (this.#rings ??= this.#regions.map((tiles) => ringsOf(this.#grid, tiles)));
  }

  /** A box in each region for its label. One that has no tile has a spot amid the land. */
  get rooms() {
    if (this.#rooms) return this.#rooms;
    const middle = centreOf(boundsOf(this.bounds));
    return (this.#rooms = this.#regions.map((tiles, region) =>
      tiles.length ? this.#roomIn(region) : [...middle, ...middle],
    ));
  }

  /** The outline of some regions together. @param {number[]} regions */
  ringsRound(regions) {
    const tiles = regions.flatMap((region) => this.#regions[region]);
    return ringsOf(this.#grid, tiles);
  }

  /** Whether two regions share so much as a corner. @param {number} a @param {number} b */
  meet(a, b) {
    const corners = (/** @type {number} */ region) => this.rings[region].flat().map(String);
    const own = new Set(corners(a));
    return this.walls(a, b).length > 0 || corners(b).some((it) => own.has(it));
  }

  /** The two ends of each edge between two regions. @param {number} a @param {number} b */
  walls(a, b) {
    const own = new Set(edgesOf(this.#grid, this.#regions[a], false).map(String));
    const edges = edgesOf(this.#grid, this.#regions[b], false);
    return edges.filter(([start, end]) => own.has(`${[end, start]}`)).map((it) => it.flat());
  }

  /** The region's cell that is nearest to a point, if it has any. @param {number} region @param {Point} point */
  nearest(region, point) {
    const cells = this.cellsOf(region);
    return cells.length ? least(cells, (it) => distance(this.centre(it), point)) : null;
  }

  /** These regions, and all that are joined to them by land. @param {number[]} regions */
  islandOf(regions) {
    const found = new Set(regions);
    for (const region of found)
      for (const cell of this.cellsOf(region).flatMap((it) => this.#beside(it)))
        if (this.ownerOf(cell) >= 0) found.add(this.ownerOf(cell));
    return [...found];
  }

  /** The next cell that way. Between hexagons it zigzags, so that the opposite way leads back. @param {Cell} cell @param {Point} heading */
  step(cell, heading) {
    const along = heading[0] ? 0 : 1;
    const lead = (/** @type {Cell} */ it) => this.centre(it)[along] - this.centre(cell)[along];
    const pace = Math.max(...this.#beside(cell).map(lead));
    const side = Math.round(lead([0, 0]) / pace) % 2 ? -1 : 1;
    const cost = (/** @type {Cell} */ it) =>
      -heading[along] * lead(it) - 0.01 * side * this.centre(it)[1 - along];
    return least(this.#beside(cell), cost);
  }

  /** The same, but over any water. @param {Cell} cell @param {Point} heading */
  nextTile(cell, heading) {
    const next = this.step(cell, heading);
    if (this.ownerOf(next) >= 0) return next;
    const cells = [cell, ...this.tiles.map(cellOf)];
    return cells[nextBox([this.boxOf(cell), ...this.bounds], 0, heading)];
  }

  /** @param {Cell} cell */
  #beside([x, y]) {
    return this.#grid.neighbours(x, y);
  }

  /** Of the boxes that stacks of its rows hold, the best for a label. @param {number} region */
  #roomIn(region) {
    const cells = this.cellsOf(region);
    const isOwn = (/** @type {Cell} */ cell) => this.ownerOf(cell) === region;
    /** @type {Record<number, Box[]>} */
    const rows = {};
    for (const [x, y] of cells.filter(([x, y]) => !isOwn([x - 1, y]))) {
      let last = x;
      while (isOwn([last + 1, y])) last++;
      (rows[y] ??= []).push(boundsOf([this.boxOf([x, y]), this.boxOf([last, y])]));
    }
    /** @param {Box} box @param {number} row @returns {Box[]} */
    const stacks = (box, row) => [
      box,
      ...(rows[row + 1] ?? []).flatMap((below) => {
        const [left, , right] = overlapOf(box, below);
        return left < right ? stacks([left, box[1], right, below[3]], row + 1) : [];
      }),
    ];
    const boxes = Object.entries(rows).flatMap(([y, its]) => its.flatMap((it) => stacks(it, +y)));
    return least(boxes, (box) => -areaOf(box) * Math.sqrt(box[2] - box[0]));
  }
}

/** The path of all the tiles of each colour. @param {Project} project @param {Picture} picture @param {number} panel */
export function pathsByFill(project, picture, panel) {
  const tiling = tilingIn(project, picture, panel);
  /** @type {Record<string, string>} */
  const paths = {};
  for (const { x, y, region, part } of tiling.tiles) {
    const fill = (project.parts[panel][part] ?? picture.fills[panel])[region];
    paths[fill] = `${paths[fill] ?? ""}M${tiling.polygon([x, y])}Z`;
  }
  return Object.entries(paths);
}
