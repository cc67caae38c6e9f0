/** @import { Frame, Panel } from "../types.js" */
/** @import { Report } from "../report.js" */
import { all, svg, WIDTH } from "../basics.js";
import { mixColours } from "../colours.js";
import { blender } from "../picture/blending.js";

/**
 * What rectreport/render/html/story.py adds to each step's panel.
 * @typedef {{ chosen: number[], subject?: number, scale: number, middle: number[] }} Cue
 */

/** From one cartogram to another, and to or from the true map, which has further to go. */
const [MOVE_SECONDS, FLOW_SECONDS] = [1.1, 1.7];
/** In pixels. A picture is never made lower than this to fit a window. */
const LOWEST = 100;

/** The story's one moving picture. Each step is one of the figure's panels. */
export class Stage {
  /** @param {HTMLElement} element @param {Report} report @param {{ fade: number, steps: Cue[] }} story */
  constructor(element, report, { fade, steps }) {
    this.element = element;
    this.report = report;
    this.fade = fade;
    this.cues = steps;
    this.picture = report.pictures[0];
    this.between = blender(this.picture);
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
    this.place = this.request = 0;
    /** The hatching of faded regions, on the cartogram and on the true map. */
    this.faint = [0, 1].map(() => svg("path", { "fill-opacity": 1 - fade, class: "rr-faint" }));
    const { hatched, outlines } = this.picture;
    this.faint[0].classList.add("rr-hatched");
    hatched.after(this.faint[0]);
    this.faint[1].setAttribute("fill", outlines?.hatching ?? "none");
    this.faint[1].setAttribute("pointer-events", "none");
    outlines?.strokes.before(this.faint[1]);
    const { panels } = report.data;
    // Between two steps on one panel there is then nothing to solve.
    for (const panel of panels) panel.shape = panels.find(({ id }) => id === panel.id).shape;
    this.picture.panels = panels;
    this.picture.width = 0;
    report.refit((picture) => picture.measure());
  }

  /** A step's panel, with all but its chosen regions faded into the paper that the reader has. */
  panelAt(/** @type {number} */ place) {
    const [panel, chosen] = [this.report.data.panels[place], new Set(this.cues[place].chosen)];
    if (!chosen.size) return panel;
    const paper = paperOf(this.report.root);
    const faded = (/** @type {string[]} */ fills) =>
      fills.map((fill, region) =>
        chosen.has(region) || fill === "none" ? fill : mixColours(fill, paper, this.fade),
      );
    const parts = panel.parts.map((part) => ({ ...part, fills: faded(part.fills) }));
    const changed = panel.changed.filter((region) => chosen.has(region));
    const faint = panel.changed.filter((region) => !chosen.has(region));
    return { ...panel, colours: faded(panel.colours), parts, changed, faint };
  }

  /**
   * Straight from whatever is drawn now, not through the steps in between.
   * @param {number} place @param {boolean} cut
   */
  go(place, cut) {
    cancelAnimationFrame(this.request);
    const { frame, panel, zoom } = this.picture;
    const [goal, cue, before] = [this.panelAt(place), this.cues[place], this.place];
    const [west, north, east, south] = zoom.window;
    const [side, middle] = [east - west, [(west + east) / 2, (north + south) / 2]];
    const seconds = (frame.truth ?? 0) === (goal.truth ?? 0) ? MOVE_SECONDS : FLOW_SECONDS;
    const start = performance.now();
    const tick = () => {
      if (!this.element.isConnected) return;
      const elapsed = (performance.now() - start) / 1000 / seconds;
      const time = cut || this.calm.matches ? 1 : Math.min(elapsed, 1);
      const share = (1 - Math.cos(Math.PI * time)) / 2;
      /** @type {(from: number, to: number) => number} */
      const blend = (from, to) => (from === to || time === 1 ? to : from + (to - from) * share);
      this.draw(this.between(frame, goal, share), share < 0.5 ? panel : goal, {
        scale: WIDTH / blend(side, WIDTH / cue.scale),
        middle: middle.map((at, axis) => blend(at, cue.middle[axis])),
      });
      if (cut || share >= 0.5 !== (this.place === place))
        this.caption(share < 0.5 ? before : place);
      if (time < 1) this.request = requestAnimationFrame(tick);
      else this.report.notify();
    };
    tick();
  }

  /** @param {Frame} frame @param {Panel} panel @param {{ scale: number, middle: number[] }} camera */
  draw(frame, panel, { scale, middle }) {
    const { picture } = this;
    const { zoom, figure, width } = picture;
    const moved = scale !== zoom.scale || (scale > 1 && `${middle}` !== `${zoom.middle}`);
    Object.assign(zoom, { scale, middle });
    figure.classList.toggle("rr-zoomed", scale > 1);
    // A picture paints nothing until it knows its scale, so this paints once and not twice.
    if (moved) picture.pixel = 0;
    picture.draw(frame, panel, "");
    if (moved && width) picture.look();
    this.hatchFaintly();
  }

  hatchFaintly() {
    const { frame, panel, outlines, shapes } = this.picture;
    /** @param {number} region */
    const outline = (region) => {
      if (!frame.truth) return shapes.outline(region);
      outlines.aim();
      return outlines.path(region, "islands") + outlines.path(region);
    };
    const d = (panel.faint ?? []).map(outline).join("");
    this.faint.forEach((path, i) => path.setAttribute("d", i === +!!frame.truth ? d : ""));
  }

  /** @param {number} place */
  caption(place) {
    const { map, elements, panel } = this.picture;
    this.place = place;
    const { chosen, subject } = this.cues[place];
    map.subject = chosen[0] ?? subject;
    for (const stack of all(this.element, ".rr-stack")) {
      [...stack.children].forEach((layer, i) => layer.classList.toggle("rr-current", i === place));
    }
    map.setAttribute("aria-label", panel.alt);
    // Outlined regions come last, so that no neighbour paints over them.
    for (const region of this.cues[place].chosen) {
      if (elements[region] !== document.activeElement)
        elements[region].parentNode.append(elements[region]);
    }
    this.report.notify();
  }

  /**
   * Narrows the picture until the stage is no taller than this, and gives the picture's width.
   * @param {number} height
   */
  fit(height) {
    const { picture, element } = this;
    picture.map.style.maxWidth = "";
    // A narrower picture has a smaller key, but may need more room for its callouts.
    for (let round = 0; round < 3; round++) {
      picture.resize(picture.measure());
      this.scaleKeys(picture.width / picture.figure.offsetWidth || 1);
      const { width, height: tall } = picture.map.getBoundingClientRect();
      const excess = element.offsetHeight - height;
      if (!tall || excess <= 0 || tall <= LOWEST || round === 2) break;
      picture.map.style.maxWidth = `${(width * Math.max(tall - excess, LOWEST)) / tall}px`;
    }
    return picture.width;
  }

  /** A key's square is measured against the caption, which may now be wider than the map. */
  scaleKeys(/** @type {number} */ share) {
    for (const square of all(this.element, ".rr-square")) {
      square.dataset.width ??= square.style.width;
      square.style.width = `calc(${share} * ${square.dataset.width})`;
    }
  }
}

/** Its background as `#rrggbb`, however the site wrote it. @param {Element} root */
function paperOf(root) {
  const context = document.createElement("canvas").getContext("2d");
  for (const colour of ["#fff", getComputedStyle(root).backgroundColor]) {
    context.fillStyle = colour;
    context.fillRect(0, 0, 1, 1);
  }
  const levels = [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
  return "#" + levels.map((level) => level.toString(16).padStart(2, "0")).join("");
}
