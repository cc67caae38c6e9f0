/** Showing what a drop would do, once the carried regions have rested for a moment. */

/** @import { Connection } from "./connection.js" */
/** @import { Model } from "./model.js" */

const REST_MS = 250;

/** @param {Model} model @param {Connection} connection */
export function foreseeDrops(model, connection) {
  let timer = 0;
  model.watch(["carry"], () => {
    clearTimeout(timer);
    if (model.foreseen) model.update({ foreseen: null });
    if (model.carry?.by.some(Boolean) && !model.busy)
      timer = setTimeout(() => connection.foresee(), REST_MS);
  });
}
