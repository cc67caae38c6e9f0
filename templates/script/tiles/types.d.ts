/** Where column 0 and row 0 begin on the canvas, and the side of a tile. */
export type Grid = number[];

/** In columns and rows. One that is on its way has fractions, and may be less than full size. */
export interface Square {
  x: number;
  y: number;
  size: number;
  region: number;
  /** Its place in the panel's `parts`, or -1. */
  part: number;
}

/** What rectreport/render/tiles/page.py gives the script. */
export interface PackedTiles {
  grid: Grid;
  /** The share of a tile by which a label's box overhangs it. */
  headroom: number;
  /** For each region, in fours: a column, a row, a length along the row, and a part. */
  runs: number[][];
  /** The regions of each group. */
  groups: number[][];
}

/** The tiles at one moment. */
export interface Tiling {
  grid: Grid;
  still: Square[];
  loose: Square[];
}

/** The paths of the still tiles. */
export interface Outlines {
  grid: Grid;
  regions: string[];
  blocks: { region: number; part: number; path: string }[];
  seams: string;
  edges: string;
}
