/** Sending orders to rectreport one at a time, and noticing what changes there. */

/** @import { Model } from "./model.js" */
/** @import { Order, State } from "./types.js" */

const MS_BETWEEN_LOOKS = 1000;

/** @param {string} path @param {RequestInit} [options] */
async function ask(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {Order & { revision: string }} order */
const post = (order) =>
  ask("order", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(order),
  });

export class Connection {
  #model;
  #queue = Promise.resolve();

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
  }

  async open() {
    await this.#inTurn(async () => {
      const { state } = this.#model;
      if (!state || (await ask("revision")) !== state.revision)
        await this.#show(await ask("state"));
      else if (this.#model.unreachable) this.#model.update({ unreachable: false });
    });
    setTimeout(() => this.open(), MS_BETWEEN_LOOKS);
  }

  /** `then` is changed as well if it is obeyed. @param {Order} order @param {Partial<Model>} then */
  send(order, then = {}) {
    const { edition } = this.#model.state;
    this.#model.update({ busy: true });
    return this.#inTurn(async () => {
      this.#model.update({ busy: true });
      // The regions may have other numbers by now, and then the order must be refused.
      const revision = edition === this.#model.state.edition ? this.#model.state.revision : "old";
      try {
        /** @type {State} */
        const state = await post({ ...order, revision });
        await this.#show(state, state.refused ? {} : then);
      } finally {
        this.#model.update({ busy: false, carry: null });
      }
    });
  }

  /** Asks what dropping the carried regions would do, unless they move on first. */
  foresee() {
    const model = this.#model;
    const { carry } = model;
    return this.#inTurn(async () => {
      if (model.carry !== carry || model.busy) return;
      const { revision } = model.state;
      const foreseen = await post({ action: "foresee", ...model.move, revision });
      const isCurrent = model.carry === carry && (foreseen.revision ?? revision) === revision;
      if (isCurrent) model.update({ foreseen });
    });
  }

  /** @param {() => Promise<void>} task */
  #inTurn(task) {
    const fail = () => this.#model.update({ unreachable: true });
    return (this.#queue = this.#queue.then(task).catch(fail));
  }

  /** @param {State} state @param {Partial<Model>} more */
  async #show(state, more = {}) {
    if (state.edition !== this.#model.project?.edition) {
      const project = await ask("project");
      if (project.edition !== state.edition) return; // the next look will catch up
      const panel = Math.min(this.#model.panel, project.panels.length - 1);
      more = { project, panel, selection: [], hovered: [], cursor: 0 };
    }
    const { message, refused } = state;
    const settled = { carry: /** @type {null} */ (null), preview: -1, unreachable: false };
    this.#model.foreseen = null; // before anything is drawn from the new state
    this.#model.update({ state, message, refused, offering: false, ...settled, ...more });
  }
}
