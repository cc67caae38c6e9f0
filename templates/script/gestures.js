/** @import { Box } from "./types.js" */
/** @import { Picture } from "./picture/picture.js" */
import { all, clamp, CLOSEST, html, whileShown } from "./basics.js";

const STEP = 2;
/** In pixels, how far a pointer must move to be dragging rather than clicking. */
const DRAG = 4;
/** In milliseconds. */
const ADDRESS_DELAY = 300;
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
    this.followAddress();
    picture.follow = (before) => this.followRegion(before);
  }

  /**
   * As the rectangles move, the view stays on the chosen region, or else on the one in its middle.
   * @param {Box[]} before Each region's room.
   */
  followRegion(before) {
    const { picture, zoom } = this;
    const { pinned } = picture.report;
    const [west, north, east, south] = zoom.window;
    const middle = [(west + east) / 2, (north + south) / 2];
    const nearest = (/** @type {Box} */ box) =>
      middle.map((at, i) => clamp(at, box[i], box[i + 2]));
    const gaps = before.map((box) => Math.hypot(...nearest(box).map((at, i) => at - middle[i])));
    const isChosen = pinned >= 0 && zoom.shows(before[pinned]);
    const region = isChosen ? pinned : gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)));
    const [old, now] = [before[region], picture.rooms[region]];
    zoom.middle = nearest(old).map((at, i) => {
      const share = (at - old[i]) / (old[i + 2] - old[i]) || 0;
      return middle[i] - at + now[i] + share * (now[i + 2] - now[i]);
    });
    if (isChosen) zoom.middle = zoom.middle.map((at, i) => this.showing(now, at, i));
    picture.look();
  }

  /** The nearest middle at which a box is wholly in view, if it fits. @param {Box} box */
  showing(box, at = 0, axis = 0) {
    const view = this.zoom.window;
    const reach = (view[axis + 2] - view[axis]) / 2;
    const [least, most] = [box[axis + 2] - reach, box[axis] + reach];
    return least < most ? clamp(at, least, most) : at;
  }

  followAddress() {
    const { picture, zoom } = this;
    const { report } = picture;
    const name = `${report.data.key}zoom${report.pictures.indexOf(picture) || ""}`;
    const restore = () => {
      const text = new URLSearchParams(location.hash.slice(1)).get(name);
      const [scale, ...middle] = (text ?? "").split("_").map(Number);
      if (middle.length === 2 && [scale, ...middle].every(Number.isFinite))
        zoom.to(clamp(scale, 1, CLOSEST), middle);
      // Another site's page has anchors of its own, which are no reason to zoom out.
      else if (!report.data.key && zoom.scale > 1) zoom.to(1, zoom.middle);
    };
    restore();
    whileShown(report.root, "hashchange", restore);
    report.describers.push((state) => {
      const [west, north, east, south] = zoom.window;
      const numbers = [zoom.scale, (west + east) / 2, (north + south) / 2];
      if (zoom.scale > 1) state.set(name, numbers.map((it) => +it.toFixed(2)).join("_"));
      else state.delete(name);
      return state;
    });
    // Browsers allow only so many changes of address in a second.
    let [timer, known] = [0, `${zoom.scale},${zoom.middle}`];
    report.watchers.push(() => {
      if (known === (known = `${zoom.scale},${zoom.middle}`)) return;
      clearTimeout(timer);
      timer = setTimeout(() => report.remember(), ADDRESS_DELAY);
    });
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
    readout.parentElement.before(html("p", data.words.zoomed, { class: "rr-small rr-part" }));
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
