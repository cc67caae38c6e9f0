/** The pointer on the stage: a click selects, and a drag moves, selects an area or pans.
 * Two fingers pan and zoom. */

import { boundsOf, centreOf, contains, grown } from "./boxes.js";

/** @import { Commands } from "./commands.js" */
/** @import { Model } from "./model.js" */
/** @import { Stage } from "./stage.js" */
/** @import { Point } from "./types.js" */
/** @typedef {{ move: (pixel: Point) => void, end: (pixel: Point) => void }} Gesture */

/** In pixels: a shorter drag is a click, and a speck can be caught from this far. */
const SLOP = 4;

/** @param {Stage} stage @param {Model} model @param {Commands} commands */
export function heedPointer(stage, model, commands) {
  const { element, camera } = stage;
  /** @type {{ at: Point, region: number, event: PointerEvent, gesture?: Gesture } | null} */
  let press = null;
  /** Where each one is, in pixels. @type {Map<number, Point>} */
  const fingers = new Map();

  /** @param {Point} pixel */
  function regionAt(pixel) {
    if (model.tiling) return model.tiling.ownerOf(cellAt(pixel));
    const exact = stage.regionAt(pixel);
    return exact >= 0 ? exact : stage.shown.findIndex((box) => contains(grown(box, SLOP), pixel));
  }

  /** @param {Point} pixel */
  const cellAt = (pixel) => model.tiling?.cellAt(camera.toLayout(pixel));

  /** The spots under both fingers stay there. @param {number} finger @param {Point} pixel */
  function pinch(finger, pixel) {
    function measured() {
      const [a, b] = fingers.values();
      return { middle: centreOf([...a, ...b]), span: Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 };
    }
    const before = measured();
    fingers.set(finger, pixel);
    const [spot, after] = [camera.toLayout(before.middle), measured()];
    camera.zoom(after.span / before.span, before.middle);
    camera.hold(spot, after.middle);
    stage.draw();
  }

  /** @param {Point} start @returns {Gesture} */
  function panning(start) {
    const spot = camera.toLayout(start);
    return { move: (pixel) => (camera.hold(spot, pixel), stage.draw()), end() {} };
  }

  /** @param {Point} start @param {number[]} earlier @returns {Gesture} */
  function selecting(start, earlier) {
    /** @param {Point} pixel */
    function move(pixel) {
      const marquee = boundsOf([start, pixel].map((point) => [...point, ...point]));
      const caught = stage.shown.flatMap((box, k) =>
        contains(marquee, centreOf(box)) && model.isDrawn(k) ? [k] : [],
      );
      model.update({ marquee, hovered: [], selection: [...new Set([...earlier, ...caught])] });
    }
    return { move, end: () => model.update({ marquee: null }) };
  }

  /** Escape, or letting go outside the stage, cancels it. @param {Point} start @param {number} region @returns {Gesture} */
  function carrying(start, region) {
    const spot = camera.toLayout(start);
    model.pickUp(region, cellAt(start));
    return {
      move(pixel) {
        if (model.tiling) return model.carryTo(cellAt(pixel));
        const by = camera.toLayout(pixel).map((at, axis) => at - spot[axis]);
        // A hand that trembles must not lose the result that it is looking at.
        const way = by.map((length, axis) => length - model.carry?.by[axis]);
        if (model.foreseen && Math.hypot(...way) * camera.scale < SLOP) return;
        if (model.carry) model.update({ carry: { ...model.carry, by } });
      },
      end: (pixel) =>
        contains([0, 0, ...camera.size], pixel) ? commands.drop() : model.update({ carry: null }),
    };
  }

  function abandon() {
    press = null;
    if (model.state && !model.busy) model.update({ carry: null, marquee: null });
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch") fingers.set(event.pointerId, stage.pixelOf(event));
    if (fingers.size > 1) return abandon();
    if (press || model.busy || !model.state) return;
    if (model.preview >= 0) return model.update({ preview: -1 });
    const at = stage.pixelOf(event);
    press = { at, region: regionAt(at), event };
    element.setPointerCapture(event.pointerId);
    model.update({ usingKeys: false, carry: null });
  });

  element.addEventListener("pointermove", (event) => {
    const pixel = stage.pixelOf(event);
    if (!model.state) return;
    if (fingers.has(event.pointerId)) {
      if (fingers.size > 1) return pinch(event.pointerId, pixel);
      fingers.set(event.pointerId, pixel);
    }
    if (!press) {
      const region = model.busy ? -1 : regionAt(pixel);
      if (region !== (model.hovered[0] ?? -1))
        model.update({ hovered: region < 0 ? [] : [region] });
    } else if (event.pointerId === press.event.pointerId) {
      const { at, region } = press;
      if (!press.gesture && Math.hypot(pixel[0] - at[0], pixel[1] - at[1]) < SLOP) return;
      if (press.event.button) press.gesture ??= panning(at);
      else if (press.event.shiftKey) press.gesture ??= selecting(at, model.selection);
      else press.gesture ??= region < 0 ? selecting(at, []) : carrying(at, region);
      press.gesture.move(pixel);
    }
  });

  element.addEventListener("pointerup", (event) => {
    fingers.delete(event.pointerId);
    if (event.pointerId !== press?.event.pointerId) return;
    if (press.gesture) press.gesture.end(stage.pixelOf(event));
    else if (!event.button && press.region >= 0) model.toggle(press.region);
    else if (!event.button) model.update({ selection: [] });
    press = null;
  });

  element.addEventListener("pointercancel", (event) => {
    fingers.delete(event.pointerId);
    abandon();
  });
  element.addEventListener("pointerleave", () => model.state && model.update({ hovered: [] }));
  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      camera.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 500)), stage.pixelOf(event));
      stage.draw();
    },
    { passive: false },
  );
}
