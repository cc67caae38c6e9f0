/** What rectreport/editor/page_data.py sends. A region is its place in `Project.regions`. */

/** Left, top, right and bottom. */
export type Box = number[];
export type Point = number[];
export type Pair = number[];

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
}

export interface Picture {
  /** By panel and region. The land has area 1. */
  boxes: Box[][];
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
}

export interface Order {
  action: string;
  regions?: number[];
  panel?: number;
  by?: Point;
  choice?: number;
}

export interface Carry {
  regions: number[];
  /** In the layout's units. */
  by: Point;
}
