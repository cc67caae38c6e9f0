/** @import { Frame } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { mixColours } from "../colours.js";

/** Makes the frames that lie between two others. @param {Picture} picture */
export function blender({ shapes }) {
  /**
   * So that the parts' areas too lie between those of the two frames.
   * @param {Frame} from @param {Frame} to @param {number} share
   */
  function fractions(from, to, share) {
    const count = from.fractions.length;
    if (!count || count !== to.fractions.length) return (share < 0.5 ? from : to).fractions;
    const [before, after] = [from, to].map((frame) => shapes.areasOf(frame));
    return from.fractions.map((row, part) =>
      row.map((fraction, region) => {
        const [a, b] = [(1 - share) * before[region], share * after[region]];
        return (a * fraction + b * to.fractions[part][region]) / (a + b || 1);
      }),
    );
  }

  /** @param {Frame} from @param {Frame} to @param {number} share @returns {Frame} */
  return function between(from, to, share) {
    if (share <= 0 || share >= 1) return share <= 0 ? from : to;
    const { shape, id } = shapes.between(from, to, share);
    return {
      shape,
      id,
      colours: from.colours.map((fill, region) => mixColours(fill, to.colours[region], share)),
      fractions: fractions(from, to, share),
      perimeter: from.perimeter && to.perimeter,
      truth: (from.truth ?? 0) * (1 - share) + (to.truth ?? 0) * share,
    };
  };
}
