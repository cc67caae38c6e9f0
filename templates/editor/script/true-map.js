/** The true map beside the layout, in the same colours and with the same selection. */

import { svg } from "../../script/basics.js";
import { boundsOf, grown, rectAttributes } from "./boxes.js";

/** @import { Model } from "./model.js" */

/** In the outlines' units, of which the map is 2,000 across. */
const [DOT, SPECK] = [45, 40];

/** @param {number[]} ring */
const pathOf = (ring) =>
  ring.length > 2
    ? `M${ring}z`
    : `M${ring}m${-DOT} 0a${DOT} ${DOT} 0 1 0 ${2 * DOT} 0a${DOT} ${DOT} 0 1 0 ${-2 * DOT} 0`;

/** @param {number[][]} rings */
const boundsOfRings = (rings) =>
  boundsOf(
    rings.flatMap((ring) =>
      ring.flatMap((x, k) => (k % 2 ? [] : [[x, ring[k + 1], x, ring[k + 1]]])),
    ),
  );

/** @param {SVGSVGElement} element @param {Model} model */
export function showTrueMap(element, model) {
  const [land, marks] = [svg("g"), svg("g", { class: "marks" })];
  /** @type {Element[]} */
  let paths = [];
  element.append(land, marks);

  model.watch(["project"], () => {
    const { outlines } = model.project;
    element.toggleAttribute("hidden", !outlines.length);
    paths = outlines.map((rings, k) => {
      const path = svg("path", { d: rings.map(pathOf).join("") });
      path.addEventListener("pointerenter", () => model.update({ hovered: [k] }));
      path.addEventListener("pointerleave", () => model.update({ hovered: [] }));
      path.addEventListener("click", () => model.toggle(k));
      return path;
    });
    land.replaceChildren(...paths);
    if (!outlines.length) return;
    const bounds = grown(boundsOfRings(outlines.flat()), DOT + 10);
    element.setAttribute("viewBox", Object.values(rectAttributes(bounds)).join(" "));
    land.setAttribute("stroke-width", `${Math.min(5 / Math.sqrt(paths.length), 0.8)}`);
  });

  model.watch(["state", "panel"], () => {
    const fills = model.state.picture.fills[model.panel];
    paths.forEach((path, k) => path.setAttribute("fill", fills[k] ?? "none"));
  });

  /** A region too small to see gets a ring. @param {string} kind @param {number} region */
  function outline(kind, region) {
    const rings = model.project.outlines[region] ?? [];
    if (!rings.length) return [];
    const [left, top, right, bottom] = boundsOfRings(rings);
    const isSpeck = Math.max(right - left, bottom - top) < SPECK;
    const shape = isSpeck ? [[(left + right) / 2, (top + bottom) / 2]] : rings;
    return [svg("path", { class: kind, d: shape.map(pathOf).join("") })];
  }

  model.watch(["project", "selection", "hovered", "cursor", "usingKeys", "carry"], () => {
    const pointed = model.usingKeys && !model.hovered.length ? [model.cursor] : model.hovered;
    marks.replaceChildren(
      ...(model.carry?.regions ?? model.selection).flatMap((k) => outline("selected", k)),
      ...pointed.flatMap((k) => outline("hovered", k)),
    );
  });
}
