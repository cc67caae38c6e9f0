/** @import { Box, Panel, TrueMap } from "../types.js" */
/** @import { Picture } from "../picture/picture.js" */
/** @import { Flow, Land } from "./rings.js" */
import { all, setAttributes, svg } from "../basics.js";
import { boundsOf, flowsPath, landsOf, mainFlows, scrapFlow, thinned, unpack } from "./rings.js";

/** Outlines are drawn in units this much finer than the canvas's. See style/truemap.css. */
const FINENESS = 16;
/** So many outlines move more smoothly as a few paths, and so many more with less detail too. */
const [CROWD, THRONG] = [150, 600];
/** A crowd is drawn in so many layers, so that small regions still pass over large ones. */
const LAYERS = 5;
/** In pixels. A chosen region that is smaller than this has a circle round it. */
const SMALLEST_RING = 9;
const KINDS = ["zero", "missing", "highlight"];
const STAYING = ".rr-outlines, .rr-labels, .rr-markers, .rr-written";

/** @param {Element} element @param {string} name @param {string} value */
function update(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** Makes a group hold these paths. @param {Element} group @param {string[][]} paths Fills and data. */
function fillGroup(group, paths) {
  while (group.children.length > paths.length) group.lastChild.remove();
  paths.forEach(([fill, d], place) => {
    const path = group.children[place] ?? group.appendChild(svg("path"));
    // A hollow region hides what it lies on.
    update(path, "fill", fill === "none" ? "inherit" : fill);
    update(path, "d", d);
  });
}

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
    this.strokes.append(...KINDS.map((kind) => svg("path", { class: `rr-${kind}` })));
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
    /** @type {Flow[][]} Each region's with fewer points, for a throng on the move. */
    this.thinned = null;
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
      const briefs = panel.briefs.map(() => "");
      this.stops.set(panel, { ...panel, ...words, briefs, truth: 1, rows, overlays: [] });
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
    const { frame, shapes } = this.picture;
    if (this.goal === frame.shape) return;
    this.goal = frame.shape;
    const [rooms, rings] = [shapes.roomsOf(frame), shapes.ringsOf(frame)];
    const { pairings, byPanel } = this.source;
    this.thinned = null;
    this.flows = this.lands.map((land, region) => {
      const [box, target] = [rooms[region], rings[region][0] ?? []];
      const places = this.places(pairings[byPanel[frame.id]?.[region] ?? region]);
      const main = mainFlows(land, places, target, box);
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
    const { frame, figure, map, moving, regions, sketched, shapes } = this.picture;
    const truth = frame.truth ?? 0;
    figure.classList.toggle("rr-unscaled", truth > 0);
    // Parts, seams and groups have no place on the true map, and fade in at the very end.
    // A throng has no time to be drawn twice.
    const cuts = truth && moving && this.lands.length >= THRONG;
    const shown = cuts ? 0 : Math.max(1 - truth / this.source.fade, 0);
    for (const layer of shown === this.shown ? [] : all(map, `:scope > :not(${STAYING})`)) {
      layer.style.opacity = shown < 1 && !(shown && sketched && layer === regions) ? shown : "";
      // The regions stay, since one of them may have the focus.
      layer.style.display = shown || layer === regions ? "" : "none";
    }
    this.shown = shown;
    update(this.layer, "display", truth ? "inline" : "none");
    if (!truth) return false;
    if (!shown && !moving) shapes.standAside?.();
    this.read();
    this.aim();
    const drafted = moving && this.lands.length >= CROWD;
    update(this.regions, "display", drafted ? "none" : "inline");
    fillGroup(this.sketch, drafted ? this.drafts() : []);
    if (!drafted) this.drawRegions();
    this.drawStrokes();
    this.mark();
    return !shown;
  }

  /** @param {number} region @param {"main" | "islands"} [part] */
  path(region, part = "main") {
    return flowsPath(this.flows[region][part], this.picture.frame.truth, FINENESS);
  }

  /** In each layer, a path for each fill. */
  drafts() {
    const { frame, panel } = this.picture;
    const { order } = this.source;
    const throng = order.length >= THRONG;
    if (throng) this.thinned ??= this.flows.map((it) => [...it.main, ...it.islands].map(thinned));
    this.sketch.classList.toggle("rr-throng", throng);
    const changed = new Set(panel.changed);
    /** @type {Map<string, Flow[]>[]} The first is for islands. */
    const layers = Array.from({ length: LAYERS + 1 }, () => new Map());
    /** @param {Map<string, Flow[]>} layer @param {number} region @param {Flow[]} flows */
    const add = (layer, region, flows) => {
      if (!flows.length) return;
      for (const fill of [frame.colours[region], ...(changed.has(region) ? [this.hatching] : [])]) {
        if (!layer.has(fill)) layer.set(fill, []);
        layer.get(fill).push(...flows);
      }
    };
    order.forEach((region, place) => {
      if (throng) return add(layers[0], region, this.thinned[region]);
      const { islands, main } = this.flows[region];
      add(layers[0], region, islands);
      add(layers[1 + Math.floor(LAYERS * Math.sqrt(place / order.length))], region, main);
    });
    const isHatching = (/** @type {string[]} */ [fill]) => Number(fill === this.hatching);
    return layers.flatMap((layer) =>
      [...layer]
        .map(([fill, flows]) => [fill, flowsPath(flows, frame.truth, FINENESS)])
        .sort((a, b) => isHatching(a) - isHatching(b)),
    );
  }

  drawRegions() {
    const { frame, panel } = this.picture;
    if (!this.shapes.length) {
      this.shapes = this.lands.map(() => svg("g"));
      this.regions.replaceChildren(...this.source.order.map((region) => this.shapes[region]));
    }
    const changed = new Set(panel.changed);
    this.shapes.forEach((shape, region) => {
      const fills = [frame.colours[region], ...(changed.has(region) ? [this.hatching] : [])];
      // An island slides under its main land.
      const pieces = [this.path(region, "islands"), this.path(region)].filter(Boolean);
      fillGroup(
        shape,
        pieces.flatMap((d) => fills.map((fill) => [fill, d])),
      );
    });
  }

  /** On top, so that no neighbour paints over them. */
  drawStrokes() {
    const kinds = Object.entries(this.picture.panel.kinds);
    KINDS.forEach((kind, place) => {
      const regions = kinds.filter(([, its]) => its === kind).map(([region]) => Number(region));
      update(this.strokes.children[place], "d", regions.map((k) => this.path(k)).join(""));
    });
  }

  mark() {
    const { frame, report, pixel, rooms } = this.picture;
    const region = report.active;
    let d = "";
    if (frame.truth && this.flows[region]) {
      const [[left, top, right, bottom], [west, north, east, south]] = [
        rooms[region],
        this.bounds[region],
      ];
      const size = Math.max(right - left, bottom - top, east - west, south - north);
      const [x, y] = [left + right, top + bottom].map((sum) => (sum / 2) * FINENESS);
      const r = SMALLEST_RING * pixel * FINENESS;
      const circle = `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
      d = size < SMALLEST_RING * pixel ? circle : this.path(region);
    }
    for (const path of this.ring.children) update(path, "d", d);
  }
}
