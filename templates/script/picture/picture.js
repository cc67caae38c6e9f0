/** @import { Frame, Panel, Shapes } from "../types.js" */
/** @import { Report } from "../report.js" */
import { all, setAttributes, svg, WIDTH } from "../basics.js";
import { Lettering } from "./lettering.js";
import { Zoom } from "./zoom.js";

const SMALLEST_RING = 7;

/** One cartogram on the page: a panel, or the player's moving frame. */
export class Picture {
  /** @param {HTMLElement} figure @param {Report} report */
  constructor(figure, report) {
    this.figure = figure;
    this.report = report;
    this.data = report.data;
    /** @type {SVGSVGElement} */
    this.map = figure.querySelector(".rr-map");
    this.readout = figure.querySelector(".rr-readout");
    this.parts = figure.querySelector(".rr-parts");
    this.regions = figure.querySelector(".rr-regions");
    this.sketch = svg("g", { class: "rr-sketch" });
    this.regions.after(this.sketch);
    this.hatched = figure.querySelector(".rr-hatched");
    this.edges = figure.querySelector(".rr-edges");
    /** @type {SVGGraphicsElement[]} One for each region. */
    this.elements = [];
    all(figure, ".rr-regions > *").forEach((it, i) => (this.elements[this.data.order[i]] = it));
    /** @type {Shapes} */
    this.shapes = new report.Shapes(this);
    this.panel = this.data.panels[Number(figure.dataset.panel)];
    /** The panels that it must have room for. */
    this.panels = figure.closest(".rr-player") ? this.data.panels : [this.panel];
    /** @type {import("../truemap/outlines.js").Outlines} Only where the true map is shown. */
    this.outlines = null;
    /** @type {Frame} */
    this.frame = this.panel;
    /** For each region's label, in that frame. */
    this.rooms = this.roomsOf(this.frame);
    /** What to say of a frame that stays between two panels. */
    this.between = "";
    this.moving = this.sketched = false;
    /** Its width on the screen, and how long one pixel there is on the canvas. */
    this.width = this.pixel = 0;
    this.rows = this.panel.rows;
    /** @type {string[][]} The fill and class that each region has now. */
    this.painted = [];
    this.lettering = new Lettering(this);
    this.zoom = new Zoom(this);
    /** @type {(before: import("../types.js").Box[]) => void} Moves a reader's zoom, and paints. */
    this.follow = null;
    this.ring = svg("g", { class: "rr-ring", display: "none" });
    this.ring.append(...[0, 1].map(() => svg(this.elements[0].tagName)));
    this.lettering.labels.before(this.ring);
    // Resizing changes its height, which an observer may not do until the next frame.
    const refit = () => this.resize(this.measure());
    new ResizeObserver(() => requestAnimationFrame(refit)).observe(this.map);
  }

  measure() {
    return this.map.getBoundingClientRect().width;
  }

  /** -1 for anything but a region. @param {EventTarget} target */
  regionOf(target) {
    const region = this.elements.findIndex((element) => element === target);
    return region < 0 && this.outlines ? this.outlines.regionOf(target) : region;
  }

  /** @param {Frame} frame */
  roomsOf(frame) {
    const rooms = this.shapes.roomsOf(frame);
    return frame.truth && this.outlines ? this.outlines.rooms(rooms, frame.truth) : rooms;
  }

  /** The words that were placed for the nearest narrower picture. @param {Panel} panel */
  overlayOf({ overlays }) {
    return overlays.filter((overlay, i) => !i || overlay.width <= this.width).at(-1);
  }

  /** @param {number} width */
  resize(width) {
    if (!width || width === this.width) return;
    this.width = width;
    const rows = this.panels.flatMap((panel) => {
      const overlay = this.overlayOf(panel);
      return overlay?.rows.map((edge) => (edge * WIDTH) / overlay.width) ?? panel.rows;
    });
    if (this.outlines) rows.push(...this.data.trueMap.rows);
    this.rows = [Math.min(...rows), Math.max(...rows)];
    this.look();
  }

  /** Shows the part that the reader has zoomed to, with lines and text of their usual size. */
  look() {
    const {
      scale,
      window: [left, top, right, bottom],
    } = this.zoom;
    const pixel = WIDTH / scale / this.width;
    this.map.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
    this.map.style.setProperty("--rr-gutter", `${this.data.gutter / scale ** 0.7}px`);
    if (pixel !== this.pixel) {
      this.pixel = pixel;
      this.map.style.setProperty("--rr-pixel", `${pixel}px`);
      this.lettering.reset();
    }
    this.paint();
  }

  /**
   * @param {Frame} frame
   * @param {Panel} panel The one whose values are shown; none are if the frame is `between` two.
   * @param {string} between
   */
  draw(frame, panel, between) {
    this.frame = frame;
    this.panel = panel;
    this.between = between;
    this.moving = !between && frame !== panel;
    const before = this.rooms;
    this.rooms = this.roomsOf(frame);
    this.sketched = this.shapes.move();
    if (this.zoom.scale > 1 && this.follow) this.follow(before);
    else this.paint();
  }

  paint() {
    if (!this.pixel) return;
    if (!this.outlines?.paint()) this.paintRegions();
    this.lettering.draw();
    this.mark();
  }

  paintRegions() {
    const { frame, panel, data, pixel } = this;
    const hidden = this.elements.map((_, i) => panel.specks[i] < data.type.smallestSeen * pixel);
    const fills = frame.colours.map((colour, region) =>
      panel.fractions.some((row) => row[region]) ? "none" : colour,
    );
    this.regions.setAttribute("opacity", this.sketched ? "0" : "1");
    for (const [region, fill] of this.sketched ? [] : fills.entries()) {
      const [element, before] = [this.elements[region], this.painted[region]];
      const kind = hidden[region] ? "speck" : panel.kinds[region];
      if (fill !== before?.[0]) element.setAttribute("fill", fill);
      if (!before || kind !== before[1]) element.setAttribute("class", kind ? `rr-${kind}` : "");
      this.painted[region] = [fill, kind];
    }
    this.shapes.paint(fills, hidden);
    const changed = panel.changed.filter((region) => !hidden[region]);
    this.hatched.setAttribute("d", changed.map((region) => this.shapes.outline(region)).join(""));
  }

  /** Rings the active region, widely enough to find the smallest, and gives its numbers. */
  mark() {
    const region = this.report.active;
    this.ring.setAttribute("display", region < 0 ? "none" : "inline");
    const reading = this.between || (region < 0 ? "" : this.report.reading(this.panel, region));
    if (this.readout.textContent !== reading) this.readout.textContent = reading;
    if (region < 0) return;
    const box = this.rooms[region].map((edge, side, room) => {
      const lack = SMALLEST_RING * this.pixel - Math.abs(edge - room[side ^ 2]);
      return edge + Math.max(lack, 0) / (side < 2 ? -2 : 2);
    });
    for (const line of this.ring.children) setAttributes(line, this.shapes.ring(region, box));
  }

  /**
   * The nearest region on one side, preferring those in line with this one's middle.
   * @param {number} region @param {number} axis @param {number} sign
   */
  beside(region, axis, sign) {
    const box = this.rooms[region];
    const middle = (box[1 - axis] + box[3 - axis]) / 2;
    let [best, least] = [region, Infinity];
    this.elements.forEach((_, other) => {
      const next = this.rooms[other];
      const gap = sign > 0 ? next[axis] - box[axis + 2] : box[axis] - next[axis + 2];
      const apart = Math.max(next[1 - axis] - box[3 - axis], box[1 - axis] - next[3 - axis], 0);
      const offLine = Math.max(next[1 - axis] - middle, middle - next[3 - axis], 0);
      const cost = gap + 3 * apart + offLine / 100;
      const onwards = sign * (next[axis] - box[axis]) > 0 && gap >= -(this.shapes.overlap ?? 0);
      if (onwards && cost < least) [best, least] = [other, cost];
    });
    return best;
  }
}
