/** @import { Box } from "../types.js" */
import { setAttributes, svg } from "../basics.js";

/** Short numbers are quicker to write and to read. @param {number} length */
export const rounded = (length) => Math.round(length * 1000) / 1000;

/** @param {Box} box */
export function boxPath(box) {
  const [left, top, right, bottom] = box.map(rounded);
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

/** Makes a group hold a path for each fill. @param {Element} group @param {string[][]} pieces Fills and data. */
export function drawPaths(group, pieces) {
  /** @type {Map<string, string>} */
  const paths = new Map();
  for (const [fill, d] of pieces) paths.set(fill, (paths.get(fill) ?? "") + d);
  while (group.children.length > paths.size) group.lastChild.remove();
  [...paths].forEach(([fill, d], place) =>
    setAttributes(group.children[place] ?? group.appendChild(svg("path")), { fill, d }),
  );
}
