/** What the buttons and keys do. Each button names its command in `data-command`. */

import { all } from "../../script/basics.js";
import { boundsOf, centreOf } from "./boxes.js";

/** @import { Connection } from "./connection.js" */
/** @import { Model } from "./model.js" */
/** @import { Stage } from "./stage.js" */
/** @import { Cell } from "./types.js" */
/** @typedef {ReturnType<typeof commandsFor>} Commands */

const ZOOM_STEP = 1.5;

/** @param {Model} model @param {Connection} connection @param {Stage} stage */
export function commandsFor(model, connection, stage) {
  /** With keys and no selection, the region at the cursor is meant. */
  const chosen = () =>
    model.selection.length || !model.usingKeys ? model.selection : [model.cursor];

  /** @param {string} action */
  const withChosen = (action) => connection.send({ action, regions: chosen() }, { selection: [] });

  /** @param {number} factor */
  function zoom(factor) {
    const { camera, shown } = stage;
    const boxes = chosen().map((k) => shown[k]);
    camera.zoom(factor, centreOf(boxes.length ? boundsOf(boxes) : [0, 0, ...camera.size]));
    stage.draw(true);
  }

  /** @param {number} step */
  function turn(step) {
    const count = model.project.panels.length;
    if (!model.carry) model.update({ panel: (model.panel + step + count) % count });
  }

  return {
    undo: () => connection.send({ action: "undo" }),
    redo: () => connection.send({ action: "redo" }),
    save: () => connection.send({ action: "save" }),
    mend: () => connection.send({ action: "mend" }),
    touch: () => withChosen("touch"),
    part: () => withChosen("part"),
    send_back: () => withChosen("send_back"),
    tidy: () =>
      connection.send({ action: "tidy", regions: chosen(), panel: model.panel }, { selection: [] }),
    island() {
      if (model.carry || !model.tiling) return;
      if (chosen().length) model.update({ selection: model.tiling.islandOf(chosen()) });
      else model.update({ message: "Select a region first.", refused: true });
    },
    others() {
      const regions = chosen();
      connection.send({ action: "others", regions }, { offering: true, selection: regions });
    },
    dismiss: () => model.update({ offering: false, preview: -1, message: "" }),
    /** @param {number} choice */
    choose(choice) {
      stage.element.focus();
      model.update({ preview: choice });
      connection.send({ action: "choose", choice }, { selection: [] });
    },
    /** @param {number} choice */
    forget(choice) {
      stage.element.focus();
      if (!model.busy) connection.send({ action: "forget", choice }, { hovered: [] });
    },
    drop() {
      if (!model.carry?.by.some(Boolean)) return model.update({ carry: null });
      stage.release();
      connection.send({ action: "move", ...model.move }, { selection: [], cell: model.carry.end });
    },
    /** @param {number} cursor @param {Cell} [cell] */
    goTo(cursor, cell) {
      model.update({ cursor, cell, usingKeys: true, hovered: [] });
      stage.camera.reveal(cell ? model.tiling.boxOf(cell) : model.boxes[cursor]);
      stage.draw(true);
    },
    larger: () => zoom(ZOOM_STEP),
    smaller: () => zoom(1 / ZOOM_STEP),
    fit: () => (stage.camera.fit(model.bounds), stage.draw(true)),
    next: () => turn(1),
    previous: () => turn(-1),
    faults: () => model.update({ showingFaults: !model.showingFaults }),
    find: () => all(document, "#find")[0].focus(),
    help: () => all(document, "#help")[0].showModal(),
  };
}

/** A button that can do nothing stays in reach of Tab, and says why when pressed. @param {Model} model @param {Commands} commands */
export function wireButtons(model, commands) {
  const buttons = all(document, "[data-command]");
  for (const button of buttons) {
    const command = Reflect.get(commands, button.dataset.command);
    button.addEventListener("click", () => model.state && command());
  }
  model.watch(["project"], () => {
    const kind = model.project.grid ? "tiles" : "rectangles";
    for (const part of all(document, "[data-for]")) part.hidden = part.dataset.for !== kind;
  });
  model.watch(["state", "selection"], () => {
    const [{ undo, redo, saved }, count] = [model.state, model.selection.length];
    /** @type {Record<string, unknown>} */
    const usable = { undo, redo, save: !saved, others: count, tidy: count, island: count };
    const canSteer = !model.state.picture.rings;
    usable.send_back = canSteer && count;
    usable.touch = usable.part = canSteer && count === 2;
    for (const button of buttons) {
      const name = button.dataset.command;
      if (name in usable) button.setAttribute("aria-disabled", `${!usable[name]}`);
      if (name === "undo" || name === "redo") button.title = usable[name];
    }
  });
}
