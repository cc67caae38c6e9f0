/** The keyboard: shortcuts anywhere on the page, and moving about on the stage. */

import { nextBox, shifted } from "./boxes.js";

/** @import { Commands } from "./commands.js" */
/** @import { Model } from "./model.js" */
/** @import { Stage } from "./stage.js" */
/** @import { Point } from "./types.js" */

/** @type {Record<string, Point>} */
const HEADINGS = { ArrowLeft: [-1, 0], ArrowUp: [0, -1], ArrowRight: [1, 0], ArrowDown: [0, 1] };
/** In pixels, and on tiles in cells. */
const [SHORT_STEP, LONG_STEP, LONG_HOP] = [10, 50, 4];

/** @param {Stage} stage @param {Model} model @param {Commands} commands */
export function heedKeys(stage, model, commands) {
  const { undo, redo, save, touch, tidy, part, others, larger, smaller, fit } = commands;
  /** @type {Record<string, () => unknown>} */
  const withControl = { z: undo, Z: redo, y: redo, s: save };
  /** @type {Record<string, () => unknown>} */
  const plain = {
    t: () => (model.tiling ? tidy() : touch()),
    ...{ i: commands.island, p: part, a: others, h: commands.send_back, b: commands.faults },
    ...{ "+": larger, "=": larger, "-": smaller, 0: fit, "[": commands.previous },
    ...{ "]": commands.next, "/": commands.find, "?": commands.help, escape: cancel },
  };

  function cancel() {
    if (model.busy) return;
    if (model.carry) model.update({ carry: null, message: "Put down where it was." });
    else if (model.offering) commands.dismiss();
    else model.update({ selection: [] });
  }

  /** @param {Point} heading @param {boolean} withShift */
  function steer(heading, withShift) {
    const { carry, cursor, boxes, tiling } = model;
    if (carry && tiling) {
      let { end } = carry;
      for (let left = withShift ? LONG_HOP : 1; left; left--) end = tiling.step(end, heading);
      model.carryTo(end);
      stage.camera.reveal(tiling.boxOf(end));
      return stage.draw();
    }
    if (carry) {
      const step = (withShift ? LONG_STEP : SHORT_STEP) / stage.camera.scale;
      const by = carry.by.map((length, axis) => length + heading[axis] * step);
      model.update({ carry: { ...carry, by } });
      stage.camera.reveal(shifted(model.state.picture.boxes[model.panel][cursor], by));
      return stage.draw();
    }
    const cell = tiling?.nextTile(model.cursorCell ?? tiling.cellAt(boxes[cursor]), heading);
    const next = cell ? tiling.ownerOf(cell) : nextBox(boxes, cursor, heading);
    if (next < 0) return;
    if (withShift) model.update({ selection: [...new Set([...model.selection, cursor, next])] });
    commands.goTo(next, cell);
  }

  function pickUp() {
    if (model.isDrawn(model.cursor)) return model.pickUp(model.cursor, model.cursorCell);
    const message = `There is no tile of ${model.namesOf([model.cursor])} in this panel.`;
    model.update({ message, refused: true });
  }

  /** @param {number} step */
  const page = (step) =>
    commands.goTo((model.cursor + step + model.boxes.length) % model.boxes.length);

  stage.element.addEventListener("keydown", (event) => {
    const { key } = event;
    if (!model.state || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!(key in HEADINGS || ["Enter", " ", "PageUp", "PageDown"].includes(key))) return;
    event.preventDefault();
    if (model.busy) return;
    model.update({ usingKeys: true });
    if (key in HEADINGS) steer(HEADINGS[key], event.shiftKey);
    else if (model.carry) commands.drop();
    else if (key === "Enter") pickUp();
    else if (key === " ") model.toggle(model.cursor);
    else page(key === "PageUp" ? -1 : 1);
  });
  stage.element.addEventListener("focus", () => {
    if (model.state && stage.element.matches(":focus-visible")) model.update({ usingKeys: true });
  });
  stage.element.addEventListener("blur", () => {
    if (model.state) model.update({ usingKeys: false, carry: model.busy ? model.carry : null });
  });

  addEventListener("keydown", (event) => {
    const letter = event.key.toLowerCase();
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "search";
    // AltGr, which many keyboards need for brackets, counts as Control with Alt.
    const isControl = (event.ctrlKey || event.metaKey) && !event.altKey;
    const command = isControl
      ? withControl[event.shiftKey ? letter.toUpperCase() : letter]
      : plain[letter];
    if (!command || !model.state || document.querySelector("dialog[open]")) return;
    if (isTyping && command !== save) return;
    event.preventDefault();
    command();
  });
}
