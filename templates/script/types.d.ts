// What rectreport/render/html/page_data.py gives the script, once start.js has unpacked it.
// Regions are known by their places in `names`. Lengths are in units of the canvas, 1000 wide.

/** Left, top, right and bottom. */
export type Box = number[];
/** The least size of a kind of label, and its padding along the text and across it. */
export type Rung = [number, number, number];
export type Role =
  | "name"
  | "level name"
  | "short"
  | "short and value"
  | "name or nothing"
  | "none"
  | "counted name"
  | "counted level name"
  | "counted short";

/** A picture at one moment: a panel, or something between two. */
export interface Frame {
  /** Only the figure's `Shapes` know what is in it. */
  shape: any;
  colours: string[];
  /** For each part, its share of each region. */
  fractions: number[][];
  perimeter: boolean;
  /** 1 on the true map, and less on the way to the cartogram. */
  truth?: number;
  /** The panel whose shapes the true map flows into, if each has pairings of its own. */
  id?: string;
}

/** What a picture draws, as in rectreport/model/shapes.py. Each kind of shape has one such class. */
export interface Shapes {
  /** A box in each region for its label. */
  roomsOf(frame: Frame): Box[];
  areasOf(frame: Frame): number[];
  /** Each region's outline and then its holes, each as x, y, x, y… None if it is not drawn. */
  ringsOf(frame: Frame): number[][][];
  between(from: Frame, to: Frame, share: number): Pick<Frame, "shape" | "id">;
  /** The picture has a new frame. Says whether a sketch stands in for the regions' elements. */
  move(): boolean;
  /** Draws the parts and the groups' edges, and whatever else it adds to the regions. */
  paint(fills: string[], hidden: boolean[]): void;
  /** A region's path in the picture's frame. */
  outline(region: number): string;
  /** The attributes of the line round the active region, which a reader could find in this box. */
  ring(region: number, box: Box): Record<string, string | number>;
  /** While the true map is shown, the keyboard and the tip must find each region at its room. */
  standAside?(): void;
  /** The lines inside the regions. */
  seams?: Element;
  /** How far the rooms of two neighbours may overlap. */
  overlap?: number;
}
export type ShapesClass = new (picture: import("./picture/picture.js").Picture) => Shapes;

export interface Part {
  label: string;
  fill: string;
  fills: string[];
  texts: string[];
}

/** The words on a picture, in pixels of one that is `width` wide. */
export interface Overlay {
  width: number;
  rows: number[];
  obstacles: Box[];
  marks: [tag: string, attributes: Record<string, string>, text: string][];
}

export interface Panel extends Frame {
  id: string;
  title: string;
  tab: string;
  alt: string;
  unit: string;
  /** The unit as it follows 1. */
  one: string;
  /** The top and bottom of the land. */
  rows: number[];
  kinds: Record<number, string>;
  /** The size of each island that may be too small to see. */
  specks: Record<number, number>;
  changed: number[];
  /** In a story, the changed regions that a highlight has faded. */
  faint?: number[];
  parts: Part[];
  notes: number[];
  overlays: Overlay[];
  briefs: string[];
  values: string[];
  shares: string[];
  ranks: number[];
  /** 0 if all regions count the same. */
  ranked: number;
  /** What `colours` stand for on a true map, and whether any is that of a tie. */
  colourNote?: string;
  tied?: boolean;
  /** Places in the figure's `facts`. */
  facts: number[];
  /** What differs in each of the project's other colours, still packed. */
  variants?: { colours: number[]; briefs?: string[]; overlays?: Overlay[] }[];
  /** The same panel in the first of those colours. */
  first?: Panel;
}

export interface Type {
  line: number;
  baseline: number;
  valued: Rung;
  named: Rung;
  short: Rung;
  usual: number;
  largest: number;
  sidePerSize: number;
  tall: number;
  turningCost: number;
  large: number;
  gap: string;
  marker: number;
  halo: number;
  smallestSeen: number;
}

/** From rectreport/render/html/true_map.py. Its strings of numbers are read by `unpack`. */
export interface TrueMap {
  name: string;
  alt: string;
  /** What to say of a frame that stays on the way. */
  remark: string;
  /** The length that coordinates count, and how many places there are on each edge of a target. */
  grid: number;
  steps: number;
  fade: number;
  pace: { rest: number; move: number };
  rows: number[];
  order: number[];
  /** An island or a hole is a ring, and where in its region's box it ends. */
  lands: [main: string, room: string, islands?: Scrap[], holes?: Scrap[]][];
  /** For each region, where on its ring each point of its main land goes. */
  pairings: string[];
  /** If each panel has its own, their places in `pairings`, by the panel's id. */
  byPanel: Record<string, number[]>;
}
type Scrap = [ring: string, across: number, down: number];

/** What each kind of shape shares between its panels is only there for that kind. */
export interface Data {
  /** Every colour that a panel has, which packed ones give by its place. */
  colours: string[];
  trueMap?: TrueMap;
  key: string;
  height: number;
  gutter: number;
  ids: string[];
  names: string[];
  shorts: string[];
  otherNames: string[][];
  wrappings: Record<number, string[][]>;
  labels: "auto" | "numbers" | "name" | "short" | "none";
  order: number[];
  shapes: string;
  sides: number[];
  upright: number;
  /** A grouped region, what lies beyond it outside its group, and which side that is. */
  edges: number[][];
  stacked: number[];
  /** The region of each rectangle of the land, and the walls of each one's rings and room. */
  owners?: number[];
  rings: number[][][];
  rooms: number[][];
  /** The regions of each group, and the share of a tile by which a room overhangs it. */
  groups: number[][];
  headroom: number;
  grid: import("./tiles/types.js").PackedGrid;
  zooms: boolean;
  facts: [title: string, texts: string[]][];
  panels: Panel[];
  open: number;
  pace: { rest: number; move: number };
  type: Type;
  words: Record<string, string>;
}

export interface Ruler {
  ems(text: string, bold: boolean): number;
  height: number;
}

export interface Form {
  lines: string[];
  value: string;
  inline: boolean;
  length: number;
  depth: number;
}

export interface Label extends Form {
  size: number;
  turned: boolean;
  /** The least width and height that hold it. */
  needs: number[];
}

declare global {
  interface Element {
    rectreport?: import("./report.js").Report;
    /** Gives a panel in the colours that the reader has chosen. */
    recolour?: (panel: Panel) => Panel;
    /** On a story's map, the region that its step is about. */
    subject?: number;
    rectreportShapes?: Record<string, ShapesClass>;
  }
}
