/** What rectreport/editor/page_data.py sends. A region is its place in `Project.regions`. */

import type { PackedGrid } from "../../script/tiles/types.js";

/** Left, top, right and bottom. */
export type Box = number[];
export type Point = number[];
export type Pair = number[];
/** A column and a row. */
export type Cell = number[];

export interface Project {
  edition: string;
  title: string;
  lock: string;
  guarantee: string;
  regions: { name: string; short: string }[];
  borders: Pair[];
  /** Regions without data come last, and have no value or fill. */
  panels: { heading: string; subheading: string; values: string[] }[];
  rules: string[];
  outlines: number[][][];
  /** The rest are there if it has tiles. */
  grid?: PackedGrid;
  /** The regions of each. */
  groups?: number[][];
  /** By panel, part and region, the fill of a tile. */
  parts?: string[][][];
}

export interface Picture {
  /** By panel and region. The land has area 1. */
  boxes?: Box[][];
  /** In their place: tables of each tile's column, row, region and part, and each panel's table. */
  tiles?: { tables: number[][][]; panels: number[] };
  /** If it is notched, each one's outline and holes. Its box is then only the room for a label. */
  rings?: Point[][][][];
  fills: string[][];
  inks: Record<string, string>;
  borders: number;
  lost: Pair[];
  false: Pair[];
  /** Neighbours that touch on the wrong side. */
  wrong: Pair[];
}

export interface State {
  edition: string;
  revision: string;
  picture: Picture;
  offers: Picture[];
  decisions: { text: string; regions: number[] }[];
  failing: string[];
  trouble: string;
  undo: string;
  redo: string;
  saved: boolean;
  message: string;
  refused: boolean;
}

/** What a drop would do. If it would be refused, the picture is the present one. */
export interface Foreseen {
  picture: Picture;
  message: string;
  refused?: boolean;
}

/** On tiles, the cells that a move leads from and to. */
interface Hop {
  start?: Cell;
  end?: Cell;
  /** Whether all the regions' tiles go, and not just the one at `start`. */
  whole?: boolean;
}

export interface Order extends Hop {
  action: string;
  regions?: number[];
  panel?: number;
  by?: Point;
  choice?: number;
}

export interface Carry extends Hop {
  regions: number[];
  /** In the layout's units. */
  by: Point;
}
