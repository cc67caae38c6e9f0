/** @import { Frame } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { areaOf } from "../basics.js";
import { mixColours } from "../colours.js";
import { frameSolver } from "../solver.js";

/** Makes the frames that lie between two others. @param {Picture} picture */
export function blender(picture) {
  /** @type {ReturnType<typeof frameSolver>} Setting it up is slow for a large map, so it waits. */
  let solve;

  /**
   * So that the parts' areas too lie between those of the two frames.
   * @param {Frame} from @param {Frame} to @param {number} share
   */
  function fractions(from, to, share) {
    const count = from.fractions.length;
    if (!count || count !== to.fractions.length) return (share < 0.5 ? from : to).fractions;
    const [before, after] = [from, to].map((frame) => picture.boxesOf(frame).map(areaOf));
    return from.fractions.map((row, part) =>
      row.map((fraction, region) => {
        const [a, b] = [(1 - share) * before[region], share * after[region]];
        return (a * fraction + b * to.fractions[part][region]) / (a + b);
      }),
    );
  }

  /** @param {Frame} from @param {Frame} to @param {number} share @param {boolean} perimeter */
  function walls(from, to, share, perimeter) {
    if (from.walls === to.walls) return to.walls;
    solve ??= frameSolver(picture.data);
    return solve(from.walls, to.walls, share, perimeter);
  }

  /** @param {Frame} from @param {Frame} to @param {number} share @returns {Frame} */
  return function between(from, to, share) {
    if (share <= 0 || share >= 1) return share <= 0 ? from : to;
    const perimeter = from.perimeter && to.perimeter;
    return {
      ...(picture.tiles?.between(from, to, share) ?? { walls: walls(from, to, share, perimeter) }),
      colours: from.colours.map((fill, region) => mixColours(fill, to.colours[region], share)),
      fractions: fractions(from, to, share),
      perimeter,
      truth: (from.truth ?? 0) * (1 - share) + (to.truth ?? 0) * share,
    };
  };
}
