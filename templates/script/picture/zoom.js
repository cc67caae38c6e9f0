/** @import { Box } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { clamp, CLOSEST, WIDTH } from "../basics.js";

/** Which part of a picture is shown. ../gestures.js lets readers change it. */
export class Zoom {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.scale = 1;
    this.middle = [0, 0];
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
    const { map } = this.picture;
    const [{ x, y, width, height }, view] = [map.getBoundingClientRect(), this.window];
    const [before, after] = [from, to].map((point) =>
      point ? [(point[0] - x) / width - 0.5, (point[1] - y) / height - 0.5] : [0, 0],
    );
    const scale = clamp(this.scale * factor, 1, CLOSEST);
    const middle = [0, 1].map((axis) => {
      const side = view[axis + 2] - view[axis];
      return view[axis] + side * (0.5 + before[axis] - (after[axis] * this.scale) / scale);
    });
    this.to(scale, middle);
  }

  /** @param {number} scale @param {number[]} middle */
  to(scale, middle) {
    [this.scale, this.middle] = [scale, middle];
    this.picture.figure.classList.toggle("rr-zoomed", scale > 1);
    this.picture.look();
    this.picture.report.notify();
  }

  /** Whether any of it is in view. @param {Box} box */
  shows(box) {
    const view = this.window;
    return this.scale === 1 || [0, 1].every((i) => box[i] < view[i + 2] && view[i] < box[i + 2]);
  }

  /** Brings a region into view. @param {number} region */
  reveal(region) {
    const box = this.picture.rooms[region];
    if (this.shows(box)) return;
    this.middle = [0, 1].map((axis) => (box[axis] + box[axis + 2]) / 2);
    this.picture.look();
  }
}
