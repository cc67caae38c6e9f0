/** All that the page knows. Parts change it with `update`, and redraw when they are told. */

import { boundsIn, centreOf } from "./boxes.js";
import { tilingIn } from "./tiling.js";

/** @import { Box, Carry, Cell, Foreseen, Project, State } from "./types.js" */

export class Model {
  /** @type {Project} */ project;
  /** @type {State} */ state;
  panel = 0;
  /** @type {number[]} */ selection = [];
  /** The region that the keys act on. */
  cursor = 0;
  /** The tile of it that they last went to. @type {Cell | null} */ cell = null;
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

  /** The tiles that are shown, or null if there are rectangles. */
  get tiling() {
    return tilingIn(this.project, this.picture, this.panel);
  }

  /** The same, without what a drop would do. */
  get presentTiling() {
    return tilingIn(this.project, this.state.picture, this.panel);
  }

  /** Boxes that together cover the land. */
  get bounds() {
    return this.tiling?.bounds ?? boundsIn(this.picture, this.panel);
  }

  get boxes() {
    return this.tiling?.rooms ?? this.picture.boxes[this.panel];
  }

  /** Each region's outline and holes, unless its box is that. */
  get rings() {
    return this.tiling?.rings ?? this.picture.rings?.[this.panel];
  }

  /** The tile that the keys act on, if the region at the cursor has any. */
  get cursorCell() {
    const tiling = this.presentTiling;
    if (this.cell && tiling?.ownerOf(this.cell) === this.cursor) return this.cell;
    return tiling?.nearest(this.cursor, centreOf(tiling.rooms[this.cursor]));
  }

  /** What an order to drop the carried regions says. */
  get move() {
    const { by, ...carry } = this.carry;
    return { ...carry, panel: this.panel, ...(carry.start ? {} : { by }) };
  }

  /** Whether it has a shape in this panel. @param {number} region */
  isDrawn(region) {
    return this.rings?.[region].length !== 0;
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

  /**
   * A selected region takes the others with it. Of one that is not, only a tile comes.
   * @param {number} region @param {Cell} [cell] Where it is held, if it has tiles.
   */
  pickUp(region, cell) {
    const whole = this.selection.includes(region);
    const carry = { regions: whole ? this.selection : [region], by: [0, 0] };
    const hop = cell && { start: cell, end: cell, whole };
    this.update({ carry: { ...carry, ...hop }, cursor: region, cell, hovered: [] });
  }

  /** Takes the carried tiles to another cell. @param {Cell} end */
  carryTo(end) {
    if (!this.carry || `${end}` === `${this.carry.end}`) return;
    const [from, to] = [this.carry.start, end].map((cell) => this.tiling.centre(cell));
    this.update({ carry: { ...this.carry, end, by: to.map((at, axis) => at - from[axis]) } });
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
