/** @import { Box, Panel, TrueMap } from "../types.js" */
/** @import { Picture } from "../picture/picture.js" */
/** @import { Flow, Land } from "./rings.js" */
import { all, setAttributes, svg } from "../basics.js";
import { drawPaths } from "../picture/shapes.js";
import { boundsOf, flowsPath, landsOf, mainFlows, ringOf, scrapFlow, unpack } from "./rings.js";

/** Outlines are drawn in units this much finer than the canvas's. See style/truemap.css. */
const FINENESS = 16;
/** So many outlines move more smoothly as a path for each colour. */
const CROWD = 600;
/** In pixels. A chosen region that is smaller than this has a circle round it. */
const SMALLEST_RING = 9;
const STAYING = ".rr-outlines, .rr-labels, .rr-markers, .rr-written";

/** The true map on a picture, and all that lies between it and the cartogram. */
export class Outlines {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    picture.map.querySelector(".rr-outlines")?.remove();
    this.layer = svg("g", { class: "rr-outlines", transform: `scale(${1 / FINENESS})` });
    this.regions = this.addGroup("rr-lands");
    this.sketch = this.addGroup("rr-drafts");
    this.strokes = this.addGroup("rr-strokes");
    this.ring = this.addGroup("rr-chosen");
    this.ring.append(svg("path"), svg("path"));
    this.hatching = this.finerHatching();
    picture.map.prepend(this.layer);
    /** @type {WeakMap<Panel, Panel>} */
    this.stops = new WeakMap();
    /** @type {TrueMap} What the rest was made from. A live figure may get another. */
    this.source = null;
    /** @type {Land[]} */
    this.lands = [];
    /** @type {Box[]} Of each region's main land. */
    this.bounds = [];
    /** @type {Map<string, number[]>} */
    this.pairings = new Map();
    /** @type {Element[]} For each region, a group of its islands, main land and hatching. */
    this.shapes = [];
    /** @type {{ main: Flow[], islands: Flow[] }[]} */
    this.flows = [];
    /** @type {unknown} What those flow into. */
    this.goal = null;
    this.shown = NaN;
    this.read();
    picture.report.watchers.push(() => this.mark());
  }

  /** @param {string} name */
  addGroup(name) {
    return this.layer.appendChild(svg("g", { class: name }));
  }

  finerHatching() {
    const pattern = this.picture.report.root.querySelector("pattern[id$=hatching]");
    if (!pattern) return "none";
    const copy = this.layer.appendChild(/** @type {Element} */ (pattern.cloneNode(true)));
    const patternTransform = `${pattern.getAttribute("patternTransform")} scale(${FINENESS})`;
    setAttributes(copy, { id: `${pattern.id}-finer`, patternTransform, stroke: "none" });
    return `url(#${copy.id})`;
  }

  read() {
    const { trueMap } = this.picture.data;
    if (trueMap === this.source) return;
    [this.source, this.lands, this.goal] = [trueMap, landsOf(trueMap), null];
    this.bounds = this.lands.map((land) => boundsOf(land.main));
    this.shapes = [];
  }

  /** The true map in a panel's colours. @param {Panel} panel @returns {Panel} */
  stop(panel) {
    if (!this.stops.has(panel)) {
      const { name, alt, rows } = this.picture.data.trueMap;
      const words = { tab: name, alt: alt.replace("{title}", () => panel.title) };
      this.stops.set(panel, { ...panel, ...words, truth: 1, rows, overlays: [] });
    }
    return this.stops.get(panel);
  }

  /** Boxes that stay inside the outlines, for labels. @param {Box[]} boxes @param {number} truth */
  rooms(boxes, truth) {
    this.read();
    return boxes.map((box, region) => {
      const room = this.lands[region]?.room ?? box;
      return box.map((edge, side) => edge + (room[side] - edge) * truth);
    });
  }

  /** @param {EventTarget} target */
  regionOf(target) {
    return this.shapes.indexOf(/** @type {Element} */ (target).parentElement);
  }

  /** Works out where each point goes, if the cartogram has moved. */
  aim() {
    const { frame } = this.picture;
    if (this.goal === frame.walls) return;
    this.goal = frame.walls;
    const boxes = this.picture.boxesOf({ ...frame, truth: 0 });
    this.flows = this.lands.map((land, region) => {
      const box = boxes[region];
      const main = mainFlows(land, this.places(this.source.pairings[region]), ringOf(box), box);
      const [holes, islands] = [land.holes, land.islands].map((scraps) =>
        scraps.map((scrap) => scrapFlow(scrap, box)),
      );
      return { main: [...main, ...holes], islands };
    });
  }

  /** @param {string} packed */
  places(packed) {
    if (!this.pairings.has(packed)) {
      const places = unpack(packed, 1).map((place) => place / this.source.steps);
      this.pairings.set(packed, places);
    }
    return this.pairings.get(packed);
  }

  /** Returns whether the cartogram's own marks are out of sight. */
  paint() {
    const { frame, figure, map, moving, regions, sketched } = this.picture;
    const truth = frame.truth ?? 0;
    figure.classList.toggle("rr-unscaled", truth > 0);
    // Parts, tiles and groups have no place on the true map, and fade in at the very end.
    const shown = Math.max(1 - truth / this.source.fade, 0);
    for (const layer of shown === this.shown ? [] : all(map, `:scope > :not(${STAYING})`)) {
      layer.style.opacity = shown < 1 && !(layer === regions && sketched) ? shown : "";
    }
    this.shown = shown;
    this.layer.setAttribute("display", truth ? "inline" : "none");
    if (!truth) return false;
    regions.setAttribute("opacity", "0");
    this.read();
    this.aim();
    const drafted = moving && this.lands.length >= CROWD;
    this.regions.setAttribute("display", drafted ? "none" : "inline");
    drawPaths(this.sketch, drafted ? this.drafts() : new Map());
    if (!drafted) this.drawRegions();
    this.drawStrokes();
    this.mark();
    return !shown;
  }

  /** @param {number} region @param {"main" | "islands"} [part] */
  path(region, part = "main") {
    return flowsPath(this.flows[region][part], this.picture.frame.truth, FINENESS);
  }

  /** A path for each fill. */
  drafts() {
    const { frame, panel } = this.picture;
    /** @type {Map<string, string>} */
    const paths = new Map();
    const add = (/** @type {string} */ fill, /** @type {number} */ region) =>
      paths.set(fill, (paths.get(fill) ?? "") + this.path(region, "islands") + this.path(region));
    for (const region of this.source.order) add(frame.colours[region], region);
    for (const region of panel.changed) add(this.hatching, region);
    return paths;
  }

  drawRegions() {
    const { frame, panel } = this.picture;
    if (!this.shapes.length) {
      this.shapes = this.lands.map(() => svg("g"));
      this.regions.replaceChildren(...this.source.order.map((region) => this.shapes[region]));
    }
    const changed = new Set(panel.changed);
    this.shapes.forEach((shape, region) => {
      // An island slides under its main land, and a hollow region hides what it lies on.
      const fill = frame.colours[region] === "none" ? "inherit" : frame.colours[region];
      const fills = changed.has(region) ? [fill, this.hatching] : [fill];
      const pieces = [this.path(region, "islands"), this.path(region)]
        .filter(Boolean)
        .flatMap((d) => fills.map((fill) => ({ fill, d })));
      while (shape.children.length > pieces.length) shape.lastChild.remove();
      pieces.forEach(({ fill, d }, place) => {
        const path = shape.children[place] ?? shape.appendChild(svg("path"));
        if (path.getAttribute("fill") !== fill) path.setAttribute("fill", fill);
        path.setAttribute("d", d);
      });
    });
  }

  /** On top, so that no neighbour paints over them. */
  drawStrokes() {
    const kinds = Object.entries(this.picture.panel.kinds);
    const paths = ["zero", "missing", "highlight"].map((kind) => {
      const regions = kinds.filter(([, its]) => its === kind).map(([region]) => Number(region));
      return svg("path", { class: `rr-${kind}`, d: regions.map((k) => this.path(k)).join("") });
    });
    this.strokes.replaceChildren(...paths);
  }

  mark() {
    const { frame, report, pixel, boxes } = this.picture;
    const region = report.active;
    let d = "";
    if (frame.truth && this.flows[region]) {
      const [[left, top, right, bottom], [west, north, east, south]] = [
        boxes[region],
        this.bounds[region],
      ];
      const size = Math.max(right - left, bottom - top, east - west, south - north);
      const [x, y] = [left + right, top + bottom].map((sum) => (sum / 2) * FINENESS);
      const r = SMALLEST_RING * pixel * FINENESS;
      const circle = `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
      d = size < SMALLEST_RING * pixel ? circle : this.path(region);
    }
    for (const path of this.ring.children) path.setAttribute("d", d);
  }
}
