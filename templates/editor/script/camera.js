/** Which part of the layout the stage shows. */

import { clamp } from "../../script/basics.js";
import { boundsOf, centreOf, contains, grown } from "./boxes.js";

/** @import { Box, Point } from "./types.js" */

/** The share of the stage that is left round the land, to drop regions in. */
const MARGIN = 0.07;
const ZOOMS = [0.4, 200];

export class Camera {
  size = [1, 1];
  centre = [0, 0];
  /** Pixels to the layout's unit. */
  scale = 1;
  isZoomed = false;
  #fitted = 1;

  /** @param {Box[]} boxes */
  fit(boxes) {
    const bounds = boundsOf(boxes);
    const scales = this.size.map((length, axis) => length / (bounds[axis + 2] - bounds[axis]));
    this.scale = this.#fitted = Math.min(...scales) * (1 - 2 * MARGIN);
    this.centre = centreOf(bounds);
    this.isZoomed = false;
  }

  /** Stays still unless land has left the stage. @param {Box[]} boxes */
  follow(boxes) {
    if (!this.isZoomed && !this.#shows(boundsOf(boxes))) this.fit(boxes);
  }

  /** @param {Box} box */
  reveal(box) {
    if (!this.#shows(centreOf(box))) this.centre = centreOf(box);
  }

  /** @param {number} factor @param {Point} pixel It stays where it is. */
  zoom(factor, pixel) {
    const spot = this.toLayout(pixel);
    this.scale = this.#fitted * clamp((this.scale * factor) / this.#fitted, ZOOMS[0], ZOOMS[1]);
    this.hold(spot, pixel);
  }

  /** Puts a spot of the layout at a pixel. @param {Point} spot @param {Point} pixel */
  hold(spot, pixel) {
    this.centre = spot.map((at, axis) => at - (pixel[axis] - this.size[axis] / 2) / this.scale);
    this.isZoomed = true;
  }

  /** @param {Box | Point} box */
  toPixels(box) {
    return box.map((at, k) => (at - this.centre[k % 2]) * this.scale + this.size[k % 2] / 2);
  }

  /** @param {Point} pixel */
  toLayout(pixel) {
    return pixel.map((at, axis) => (at - this.size[axis] / 2) / this.scale + this.centre[axis]);
  }

  /** @param {Box | Point} box */
  #shows(box) {
    const [stage, pixels] = [grown([0, 0, ...this.size], -4), this.toPixels(box)];
    return contains(stage, pixels) && contains(stage, pixels.slice(-2));
  }
}
