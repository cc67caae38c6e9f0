/** The large picture: one panel's rectangles, which glide to each new layout. */

import { setAttributes, svg } from "../../script/basics.js";
import { overlapOf, rectAttributes, ringsPath, shifted } from "./boxes.js";
import { Camera } from "./camera.js";
import { marksOf } from "./marks.js";
import { Label } from "./naming.js";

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
  #marks = svg("g", { class: "marks", "aria-hidden": true });
  /** @type {Map<number, Box>} */
  #dropped = new Map();
  #frame = 0;

  /** @param {SVGSVGElement} element @param {Model} model */
  constructor(element, model) {
    this.element = element;
    this.#model = model;
    element.append(this.#land, this.#marks);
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
      ["selection", "cursor", "usingKeys", "hovered", "carry", "marquee", "showingFaults"],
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
    if (this.#model.foreseen) return; // they are there already
    const { regions, by } = this.#model.carry;
    const pixels = by.map((length) => length * this.camera.scale);
    this.#dropped = new Map(regions.map((k) => [k, shifted(this.shown[k], pixels)]));
  }

  draw(gliding = false) {
    cancelAnimationFrame(this.#frame);
    const to = this.#model.boxes.map((box) => this.camera.toPixels(box));
    const from = this.shown.map((box, k) => (gliding && this.#dropped.get(k)) || box);
    if (gliding) this.#dropped.clear();
    const rings = this.#model.picture.rings?.[this.#model.panel];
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
    const tag = this.#model.project.guarantee === "notched" ? "path" : "rect";
    this.#regions = this.#model.project.regions.map((region, k) => {
      const [rect, label] = [svg(tag), new Label(region)];
      const group = svg("g", { id: `region-${k}`, role: "option", "aria-label": region.name });
      group.append(rect, label.element);
      return { group, rect: /** @type {SVGGeometryElement} */ (rect), label };
    });
    this.#land.replaceChildren(...this.#regions.map(({ group }) => group));
    this.#land.setAttribute("stroke-width", this.#regions.length > MOST_GLIDING ? "0.4" : "1.5");
    this.shown = [];
    this.camera.size = [this.element.clientWidth, this.element.clientHeight];
  }

  #resize() {
    this.camera.size = [this.element.clientWidth, this.element.clientHeight];
    if (!this.#model.state) return;
    if (!this.camera.isZoomed && !this.#model.carry) this.camera.fit(this.#model.bounds);
    this.draw();
  }

  #paint() {
    const { picture, panel } = this.#model;
    this.#regions.forEach(({ group, rect, label }, k) => {
      const fill = picture.fills[panel][k];
      group.classList.toggle("hollow", !(fill in picture.inks));
      rect.setAttribute("fill", fill ?? "none");
      label.element.setAttribute("fill", picture.inks[fill] ?? "currentColor");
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
