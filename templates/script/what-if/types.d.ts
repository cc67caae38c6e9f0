// What rectreport/render/html/what_if.py gives the script. Regions are known by their places.

/** How one measure's numbers are written. */
export interface Style {
  before: string;
  after: string;
  /** 100 for percentages. */
  factor: number;
  decimals: number;
  /** Labels are abbreviated from this size, if they ever are. */
  compactFrom: number | null;
  signed?: boolean;
  /** Whether the project chose the decimals. */
  isFixed?: boolean;
}

/** An operator and its operands, as rectreport/render/html/what_if_figures.py writes them. */
export type Tree = [string, ...any[]];

/** What follows from the sizes. A `figure` is a place in `figures`, or null if it does not change. */
export interface Derived {
  figures: {
    tree: Tree;
    style: Style;
    title: string;
    unit: string;
    hasWhole: boolean;
    addsUp: boolean;
  }[];
  colour?: {
    figure: number;
    breaks: number[];
    fills: string[];
    is_continuous: boolean;
    zero: string | null;
    outer: number[];
  };
  label?: { figure: number | null; isLead: boolean };
  /** By their places among the panel's facts. One with no figure is a part. */
  facts?: Record<string, { figure: number | null; isRanked: boolean }>;
  tooltip?: (string | { figure: number | null; word: string; texts: string[] })[];
  /** By the text of each slot in the title and the notes. */
  quoted?: Record<string, number | null>;
  isRate?: boolean;
  words: Record<string, string>;
}

/** A category or a part, which may win a region. */
export interface Side {
  /** As the address has it. */
  name: string;
  label: string;
  fill: string;
}

export interface Model {
  values: (number | null)[];
  /** What is drawn: the values, and the sizes that regions with no result yet keep. */
  sizes: (number | null)[];
  /** Each filler's area as a share of all the land. */
  fillers: number[];
  /** In a notched layout, each rectangle's share of its region. */
  splits?: number[];
  resizable: boolean;
  /** How many times the largest size may be the smallest, and the least and most of any. */
  limits: { ratio: number; least: number; most: number; characters: number };
  placeholder: { ofMedian: number; atMost: number };
  key: { side: number; largest: number };
  /** Neighbours that touch for the published numbers, but not for any. */
  borders: number[][];
  /** Each region's colour when it has a size. */
  fills: string[];
  blankFills: Record<string, string>;
  derived?: Derived;
  /** Where the parts are votes, how many there are. A new winner swaps shares with the old. */
  swaps?: number;
  isLive?: boolean;
  /** What the rows that are not on the map add to each side, and to the total. */
  beyond?: number[];
  elsewhere?: number;
  /** Only for a tally that is in shares. */
  barStyle?: Style;
  /** Whether the first of a panel's facts says what its colours mean. */
  explained: boolean;
  /** The last is for the undecided. There are none unless colours are categories or parts. */
  sides: Side[];
  /** Whether the reader may choose among them. */
  contested: boolean;
  /** For each region, each side's share of it. */
  holdings: number[][];
  /** What each region adds to the totals, unless that is its value. */
  weights: (number | null)[] | null;
  /** Whether the totals are shown as shares of the whole. */
  asShares: boolean;
  marks: { point: string; group: string; percent: string };
  style: Style;
  weightStyle: Style;
  words: Record<string, string>;
}

/** What the reader has changed. */
export interface Scenario {
  numbers: Map<number, number>;
  /** Places in the model's `sides`. */
  winners: Map<number, number>;
}

/** By the word that describes a fault, the pieces of the reader's text that have it. */
export type Faults = Record<string, string[]>;
