/** All that the page knows. Parts change it with `update`, and redraw when they are told. */

import { boundsIn } from "./boxes.js";

/** @import { Box, Carry, Foreseen, Project, State } from "./types.js" */

export class Model {
  /** @type {Project} */ project;
  /** @type {State} */ state;
  panel = 0;
  /** @type {number[]} */ selection = [];
  /** The region that the keys act on. */
  cursor = 0;
  usingKeys = false;
  /** @type {number[]} */ hovered = [];
  /** @type {Carry | null} */ carry = null;
  /** @type {Foreseen | null} */ foreseen = null;
  /** In pixels. @type {Box | null} */ marquee = null;
  /** The arrangement on offer that is being looked at, or -1. */
  preview = -1;
  offering = false;
  showingFaults = false;
  busy = false;
  message = "";
  refused = false;
  unreachable = false;
  /** @type {{ keys: (keyof Model)[], act: () => void }[]} */
  #watchers = [];

  get picture() {
    return this.foreseen?.picture ?? this.state.offers[this.preview] ?? this.state.picture;
  }

  /** The box round each region's outline. */
  get bounds() {
    return boundsIn(this.picture, this.panel);
  }

  get boxes() {
    return this.picture.boxes[this.panel];
  }

  /** @param {(keyof Model)[]} keys @param {() => void} act */
  watch(keys, act) {
    this.#watchers.push({ keys, act });
  }

  /** @param {Partial<Model>} changes */
  update(changes) {
    Object.assign(this, changes);
    for (const { keys, act } of this.#watchers) if (keys.some((key) => key in changes)) act();
  }

  /** @param {number} region */
  toggle(region) {
    const others = this.selection.filter((other) => other !== region);
    const selection = others.length < this.selection.length ? others : [...others, region];
    this.update({ selection, cursor: region });
  }

  /** A selected region takes the others with it. @param {number} region */
  pickUp(region) {
    const regions = this.selection.includes(region) ? this.selection : [region];
    this.update({ carry: { regions, by: [0, 0] }, cursor: region, hovered: [] });
  }

  /** @param {number} region */
  neighboursOf(region) {
    const borders = this.project.borders.filter((pair) => pair.includes(region));
    return borders.map(([a, b]) => a + b - region);
  }

  /** @param {number[]} regions */
  namesOf(regions) {
    const names = regions.map((region) => this.project.regions[region].name);
    return new Intl.ListFormat("en-GB").format(names);
  }
}
