// Parts and the outlines of groups as paths, as in rectreport/render/scene/shapes.py.

/** @import { Box, Part } from "../types.js" */
import { setAttributes, svg } from "../basics.js";

/** Short numbers are quicker to write and to read. @param {number} length */
const rounded = (length) => Math.round(length * 1000) / 1000;

/** @param {Box} box */
export function boxPath(box) {
  const [left, top, right, bottom] = box.map(rounded);
  return `M${left} ${top}H${right}V${bottom}H${left}Z`;
}

/** Makes a group hold these paths. @param {Element} group @param {Map<string, string>} paths */
export function drawPaths(group, paths) {
  while (group.children.length > paths.size) group.lastChild.remove();
  [...paths].forEach(([fill, d], place) =>
    setAttributes(group.children[place] ?? group.appendChild(svg("path")), { fill, d }),
  );
}

/** A path for each fill. @param {string[]} fills @param {Box[]} boxes @param {boolean[]} hidden */
export function fillPaths(fills, boxes, hidden) {
  /** @type {Map<string, string>} */
  const paths = new Map();
  fills.forEach((fill, region) => {
    if (!hidden[region]) paths.set(fill, (paths.get(fill) ?? "") + boxPath(boxes[region]));
  });
  return paths;
}

/**
 * A path for each fill.
 * @param {Part[]} parts @param {number[][]} fractions @param {Box[]} boxes
 * @param {number[]} stacked The regions whose parts run downwards. @param {boolean[]} hidden
 */
export function partPaths(parts, fractions, boxes, stacked, hidden) {
  /** @type {Map<string, string>} */
  const paths = new Map();
  const downwards = new Set(stacked);
  parts[0]?.fills.forEach((_, region) => {
    if (hidden[region]) return;
    const [box, axis] = [[...boxes[region]], +downwards.has(region)];
    const [end, length] = [box[axis + 2], box[axis + 2] - box[axis]];
    parts.forEach(({ fills }, part) => {
      const [fraction, fill] = [fractions[part][region], fills[region]];
      box[axis + 2] = Math.min(box[axis] + fraction * length, end);
      if (fraction) paths.set(fill, (paths.get(fill) ?? "") + boxPath(box));
      box[axis] = box[axis + 2];
    });
  });
  return paths;
}

/** @param {number[][]} edges @param {Box[]} boxes @param {boolean[]} hidden */
export function edgesPath(edges, boxes, hidden) {
  let path = "";
  for (const [inside, beyond, side] of edges) {
    const [own, other, along] = [boxes[inside], boxes[beyond], 1 - (side % 2)];
    const start = Math.max(own[along], other[along]);
    const end = Math.min(own[along + 2], other[along + 2]);
    if (hidden[inside] || end <= start) continue;
    const [at, from, to] = [own[side], start, end].map(rounded);
    path += along ? `M${at} ${from}V${to}` : `M${from} ${at}H${to}`;
  }
  return path;
}
