/** @import { Box } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { clamp, html, WIDTH } from "../basics.js";

const [STEP, CLOSEST] = [2, 64];
/** In pixels, how far a pointer must move to be dragging rather than clicking. */
const DRAG = 4;
/** @type {Record<string, number>} */
const KEYS = { "+": STEP, "=": STEP, "-": 1 / STEP, 0: 1 / CLOSEST };

/** Which part of a picture is shown, and the buttons and gestures that change it. */
export class Zoom {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.scale = 1;
    this.middle = [0, 0];
    /** @type {HTMLElement[]} */
    this.buttons = [];
    if (!picture.data.zooms) return;
    this.addButtons();
    this.listen();
    this.followPointers();
  }

  /** @returns {Box} What is in view, which never leaves the picture. */
  get window() {
    const [top, bottom] = this.picture.rows;
    const [across, down] = [WIDTH, bottom - top].map((side) => side / this.scale / 2);
    const x = clamp(this.middle[0], across, WIDTH - across);
    const y = clamp(this.middle[1], top + down, bottom - down);
    return [x - across, y - down, x + across, y + down];
  }

  /**
   * Zooms, and carries what is under one point of the screen to another.
   * @param {number} factor @param {number[]} [from] @param {number[]} [to]
   */
  by(factor, from, to = from) {
    const { map, figure } = this.picture;
    const [{ x, y, width, height }, view] = [map.getBoundingClientRect(), this.window];
    const [before, after] = [from, to].map((point) =>
      point ? [(point[0] - x) / width - 0.5, (point[1] - y) / height - 0.5] : [0, 0],
    );
    const scale = clamp(this.scale * factor, 1, CLOSEST);
    this.middle = [0, 1].map((axis) => {
      const side = view[axis + 2] - view[axis];
      return view[axis] + side * (0.5 + before[axis] - (after[axis] * this.scale) / scale);
    });
    this.scale = scale;
    figure.classList.toggle("rr-zoomed", scale > 1);
    const spent = [scale === CLOSEST, scale === 1, scale === 1];
    this.buttons.forEach((button, i) => button.setAttribute("aria-disabled", `${spent[i]}`));
    this.picture.look();
    this.picture.report.notify();
  }

  /** Brings a region into view. @param {number} region */
  reveal(region) {
    const [box, view] = [this.picture.boxes[region], this.window];
    if (this.scale === 1 || [0, 1].every((i) => box[i] < view[i + 2] && view[i] < box[i + 2]))
      return;
    this.middle = [0, 1].map((axis) => (box[axis] + box[axis + 2]) / 2);
    this.picture.look();
  }

  addButtons() {
    const { readout, data, report } = this.picture;
    /** @type {[string, number][]} */
    const actions = [
      ["in", STEP],
      ["out", 1 / STEP],
      ["reset", 1 / CLOSEST],
    ];
    this.buttons = actions.map(([name, factor]) => {
      const label = data.words[`zoom_${name}`];
      const button = html("button", "", { type: "button", class: `rr-button rr-zoom-${name}` });
      button.ariaLabel = button.title = label;
      button.ariaDisabled = `${factor < 1}`;
      button.addEventListener("click", () => this.by(factor, this.pointAt(report.pinned)));
      return button;
    });
    const row = html("div", "", { class: "rr-zoom" });
    row.append(...this.buttons);
    readout.after(row);
  }

  /** Where a region's middle is on the screen. @param {number} region */
  pointAt(region) {
    const rect = this.picture.rects[region]?.getBoundingClientRect();
    return rect && [rect.x + rect.width / 2, rect.y + rect.height / 2];
  }

  listen() {
    const { map, report } = this.picture;
    map.classList.add("rr-zooms");
    map.addEventListener("dblclick", (event) => this.by(STEP, [event.clientX, event.clientY]));
    map.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (KEYS[key] && !ctrlKey && !metaKey) this.by(KEYS[key], this.pointAt(report.pinned));
    });
    // A pinch on a trackpad comes as the wheel with Ctrl. The wheel alone scrolls the page.
    const wheel = (/** @type {WheelEvent} */ event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.by(Math.exp(clamp(-event.deltaY, -40, 40) / 100), [event.clientX, event.clientY]);
    };
    map.addEventListener("wheel", wheel, { passive: false });
    const pinch = (/** @type {TouchEvent} */ event) =>
      event.touches.length > 1 && event.cancelable && event.preventDefault();
    map.addEventListener("touchmove", pinch, { passive: false });
  }

  followPointers() {
    const { map } = this.picture;
    /** @type {Map<number, number[]>} */
    const down = new Map();
    let dragged = false;
    const grip = () => {
      const [[a, b], [c, d] = [a, b]] = down.values();
      return { middle: [(a + c) / 2, (b + d) / 2], spread: Math.hypot(a - c, b - d) || 1 };
    };
    map.addEventListener("pointerdown", ({ pointerId, clientX, clientY, button, isPrimary }) => {
      if (isPrimary) down.clear();
      if (!button) down.set(pointerId, [clientX, clientY]);
      dragged = down.size > 1;
    });
    map.addEventListener("pointermove", ({ pointerId, clientX, clientY, buttons }) => {
      if (!buttons || !down.has(pointerId) || (down.size < 2 && this.scale === 1)) return;
      const [before, [x, y]] = [grip(), down.get(pointerId)];
      if (!dragged && Math.hypot(clientX - x, clientY - y) < DRAG) return;
      dragged = true;
      map.setPointerCapture(pointerId);
      down.set(pointerId, [clientX, clientY]);
      const after = grip();
      this.by(after.spread / before.spread, before.middle, after.middle);
    });
    const release = (/** @type {PointerEvent} */ { pointerId }) => down.delete(pointerId);
    map.addEventListener("pointerup", release);
    map.addEventListener("pointercancel", release);
    map.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), true);
  }
}
