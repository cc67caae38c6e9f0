/** What a grid's `page_data` gives: its corners, steps, stagger, across and down. */
export type PackedGrid = [number[][], number[][], number, number[], number[]];

export interface Grid {
  /** Of the cell 0, 0. */
  corners: number[][];
  /** How far a cell lies from that one. */
  origin(x: number, y: number): number[];
  /** A cell's corners, clockwise. */
  polygon(x: number, y: number): number[][];
  /** The cell beyond each edge of its polygon. */
  neighbours(x: number, y: number): number[][];
}

/** Where the grid's 0, 0 lies on the canvas, and the length of its unit. */
export type Place = number[];

/** In columns and rows. One that is on its way has its `origin` instead, and may be smaller. */
export interface Tile {
  x: number;
  y: number;
  size: number;
  region: number;
  /** Its place in the panel's `parts`, or -1. */
  part: number;
}

/** What rectreport/shapes/tiles.py gives the script as a panel's `shape`. */
export interface PackedTiles {
  place: Place;
  /** For each region, in fours: a column, a row, a length along the row, and a part. */
  runs: number[][];
  /** The four sides of each region's room. */
  rooms: number[];
}

/** The tiles at one moment. */
export interface Tiling {
  place: Place;
  rooms: number[];
  still: Tile[];
  loose: Tile[];
}

/** The paths of the still tiles. */
export interface Outlines {
  place: Place;
  regions: string[];
  blocks: { region: number; part: number; path: string }[];
  seams: string;
  edges: string;
}
