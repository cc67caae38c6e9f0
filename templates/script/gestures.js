/** @import { Picture } from "./picture/picture.js" */
import { all, clamp, CLOSEST, html } from "./basics.js";

const STEP = 2;
/** In pixels, how far a pointer must move to be dragging rather than clicking. */
const DRAG = 4;
/** @type {Record<string, number>} */
const KEYS = { "+": STEP, "=": STEP, "-": 1 / STEP, 0: 1 / CLOSEST };

/** The buttons, keys and gestures that zoom a picture. */
class Gestures {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.zoom = picture.zoom;
    this.addButtons();
    this.listen();
    this.followPointers();
  }

  addButtons() {
    const { readout, data, report } = this.picture;
    /** @type {[string, number][]} */
    const actions = [
      ["in", STEP],
      ["out", 1 / STEP],
      ["reset", 1 / CLOSEST],
    ];
    const buttons = actions.map(([name, factor]) => {
      const label = data.words[`zoom_${name}`];
      const button = html("button", "", { type: "button", class: `rr-button rr-zoom-${name}` });
      button.ariaLabel = button.title = label;
      button.ariaDisabled = `${factor < 1}`;
      button.addEventListener("click", () => this.zoom.by(factor, this.pointAt(report.pinned)));
      return button;
    });
    const row = html("div", "", { class: "rr-zoom" });
    row.append(...buttons);
    report.watchers.push(() => {
      const { scale } = this.zoom;
      const spent = [scale === CLOSEST, scale === 1, scale === 1];
      buttons.forEach((button, i) => (button.ariaDisabled = `${spent[i]}`));
    });
    readout.after(row);
  }

  /** Where a region's middle is on the screen. @param {number} region */
  pointAt(region) {
    const rect = this.picture.elements[region]?.getBoundingClientRect();
    return rect && [rect.x + rect.width / 2, rect.y + rect.height / 2];
  }

  listen() {
    const { map, report } = this.picture;
    map.classList.add("rr-zooms");
    map.addEventListener("dblclick", (event) => this.zoom.by(STEP, [event.clientX, event.clientY]));
    map.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (KEYS[key] && !ctrlKey && !metaKey) this.zoom.by(KEYS[key], this.pointAt(report.pinned));
    });
    // A pinch on a trackpad comes as the wheel with Ctrl. The wheel alone scrolls the page.
    const wheel = (/** @type {WheelEvent} */ event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom.by(Math.exp(clamp(-event.deltaY, -40, 40) / 100), [event.clientX, event.clientY]);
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
      if (!buttons || !down.has(pointerId) || (down.size < 2 && this.zoom.scale === 1)) return;
      const [before, [x, y]] = [grip(), down.get(pointerId)];
      if (!dragged && Math.hypot(clientX - x, clientY - y) < DRAG) return;
      dragged = true;
      map.setPointerCapture(pointerId);
      down.set(pointerId, [clientX, clientY]);
      const after = grip();
      this.zoom.by(after.spread / before.spread, before.middle, after.middle);
    });
    const release = (/** @type {PointerEvent} */ { pointerId }) => down.delete(pointerId);
    map.addEventListener("pointerup", release);
    map.addEventListener("pointercancel", release);
    map.addEventListener("click", (event) => dragged && event.stopImmediatePropagation(), true);
  }
}

// They join a figure that start.js has started, once.
for (const { rectreport: report } of all(document, "[data-rectreport]")) {
  for (const picture of report?.data.zooms ? report.pictures : []) {
    if (!picture.map.matches(".rr-zooms")) new Gestures(picture);
  }
}
