/** The large picture: one panel's tiles, or its rectangles, which glide to each new layout. */

import { clamp, setAttributes, svg } from "../../script/basics.js";
import { overlapOf, rectAttributes, ringsPath, shifted } from "./boxes.js";
import { Camera } from "./camera.js";
import { marksOf } from "./marks.js";
import { Label } from "./naming.js";
import { pathsByFill } from "./tiling.js";

/** @import { Model } from "./model.js" */
/** @import { Box, Point } from "./types.js" */

const GLIDE_MS = 320;
const MOST_GLIDING = 600;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Stage {
  camera = new Camera();
  /** Each region's box as it is drawn just now, in pixels. @type {Box[]} */
  shown = [];
  element;
  #model;
  /** @type {{ group: Element, rect: SVGGeometryElement, label: Label }[]} */
  #regions = [];
  #land = svg("g");
  /** The tiles' colours lie under the regions' outlines, and their groups' outlines over them. */
  #tiles = svg("g", { class: "tiles", "aria-hidden": true });
  #groups = svg("g", { class: "groups", "aria-hidden": true });
  #marks = svg("g", { class: "marks", "aria-hidden": true });
  /** @type {Map<number, Box>} */
  #dropped = new Map();
  #frame = 0;

  /** @param {SVGSVGElement} element @param {Model} model */
  constructor(element, model) {
    this.element = element;
    this.#model = model;
    element.append(this.#tiles, this.#land, this.#groups, this.#marks);
    model.watch(["project"], () => this.#build());
    model.watch(["panel"], () => this.camera.isZoomed || this.camera.fit(model.bounds));
    model.watch(["state", "panel", "preview"], () => {
      this.camera.follow(model.bounds);
      this.#paint();
      this.draw(true);
    });
    // The camera stays, since the pointer is still holding a spot.
    model.watch(["foreseen"], () => (this.#paint(), this.draw(true)));
    model.watch(["selection", "cursor", "carry", "foreseen", "state"], () => this.#describe());
    model.watch(
      ["selection", "cursor", "cell", "usingKeys", "hovered", "carry", "marquee", "showingFaults"],
      () => this.#mark(),
    );
    new ResizeObserver(() => this.#resize()).observe(element);
  }

  /** @param {{ clientX: number, clientY: number }} event @returns {Point} */
  pixelOf({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** -1 if there is none. @param {Point} pixel */
  regionAt([x, y]) {
    return this.#regions.findIndex(({ rect }) => rect.isPointInFill(new DOMPoint(x, y)));
  }

  /** Makes the carried regions glide on from where they were dropped. */
  release() {
    if (this.#model.foreseen || this.#model.rings) return; // they are there already, or never glide
    const { regions, by } = this.#model.carry;
    const pixels = by.map((length) => length * this.camera.scale);
    this.#dropped = new Map(regions.map((k) => [k, shifted(this.shown[k], pixels)]));
  }

  draw(gliding = false) {
    cancelAnimationFrame(this.#frame);
    const to = this.#model.boxes.map((box) => this.camera.toPixels(box));
    const from = this.shown.map((box, k) => (gliding && this.#dropped.get(k)) || box);
    if (gliding) this.#dropped.clear();
    const { rings } = this.#model;
    const transform = `translate(${this.camera.toPixels([0, 0])}) scale(${this.camera.scale})`;
    for (const layer of [this.#tiles, this.#groups]) setAttributes(layer, { transform });
    setAttributes(this.#land, { "stroke-width": this.#gutter() });
    gliding &&=
      !rings && from.length === to.length && to.length <= MOST_GLIDING && !stillness.matches;
    const start = performance.now();
    const step = () => {
      const left = gliding ? Math.max(1 - (performance.now() - start) / GLIDE_MS, 0) ** 3 : 0;
      this.shown = left
        ? to.map((box, k) => box.map((at, side) => at + left * (from[k][side] - at)))
        : to;
      this.shown.forEach((box, k) => {
        const shape = rings ? { d: ringsPath(rings[k], this.camera) } : rectAttributes(box);
        setAttributes(this.#regions[k].rect, shape);
        this.#regions[k].label.fit(overlapOf(box, [0, 0, ...this.camera.size]));
      });
      this.#mark();
      if (left) this.#frame = requestAnimationFrame(step);
    };
    step();
  }

  #build() {
    const { grid, guarantee } = this.#model.project;
    const tag = grid || guarantee === "notched" ? "path" : "rect";
    this.element.classList.toggle("tiled", Boolean(grid));
    this.#regions = this.#model.project.regions.map((region, k) => {
      const [rect, label] = [svg(tag), new Label(region)];
      const group = svg("g", { id: `region-${k}`, role: "option", "aria-label": region.name });
      group.append(rect, label.element);
      return { group, rect: /** @type {SVGGeometryElement} */ (rect), label };
    });
    this.#land.replaceChildren(...this.#regions.map(({ group }) => group));
    this.shown = [];
    this.camera.size = [this.element.clientWidth, this.element.clientHeight];
  }

  /** In pixels. It must stand out from the seams between a region's own tiles. */
  #gutter() {
    const { tiling } = this.#model;
    if (!tiling) return this.#regions.length > MOST_GLIDING ? 0.4 : 1.5;
    const hasSeams = tiling.tiles.length > this.#regions.length;
    return clamp(this.camera.scale * (hasSeams ? 0.17 : 0.07), 1, 5);
  }

  #resize() {
    const size = [this.element.clientWidth, this.element.clientHeight];
    // A long message takes room from the stage, and what the pointer is over must not change.
    if (this.#model.carry) this.camera.centre = this.camera.toLayout(size.map((it) => it / 2));
    this.camera.size = size;
    if (!this.#model.state) return;
    if (!this.camera.isZoomed && !this.#model.carry) this.camera.fit(this.#model.bounds);
    this.draw();
  }

  #paint() {
    const { project, picture, panel, tiling } = this.#model;
    const colours = tiling ? pathsByFill(project, picture, panel) : [];
    const groups = tiling ? project.groups.map((it) => tiling.ringsRound(it)) : [];
    this.#tiles.replaceChildren(...colours.map(([fill, d]) => svg("path", { fill, d })));
    this.#groups.replaceChildren(
      ...groups.flat().map((points) => svg("polygon", { points: `${points}` })),
    );
    this.#regions.forEach(({ group, rect, label }, k) => {
      const fill = picture.fills[panel][k];
      group.classList.toggle("hollow", !(fill in picture.inks));
      rect.setAttribute("fill", fill ?? "none");
      label.element.setAttribute("fill", picture.inks[fill] ?? "currentColor");
      if (tiling) label.element.setAttribute("stroke", fill ?? "none"); // hides the seams
    });
  }

  #describe() {
    const [selected, carried] = [this.#model.selection, this.#model.carry?.regions].map(
      (regions) => new Set(regions),
    );
    this.#regions.forEach(({ group }, k) => {
      group.setAttribute("aria-selected", `${selected.has(k)}`);
      group.classList.toggle("lifted", carried.has(k) && !this.#model.foreseen);
    });
    this.element.setAttribute("aria-activedescendant", `region-${this.#model.cursor}`);
  }

  #mark() {
    this.#marks.replaceChildren(...marksOf(this.#model, this.shown, this.camera));
  }
}
