/** What is drawn over the regions: faults, the selection, and whatever is being carried. */

import { setAttributes, svg } from "../../script/basics.js";
import { centreOf, grown, overlapOf, rectAttributes, ringsPath, shifted, touch } from "./boxes.js";
import { Label } from "./naming.js";

/** @import { Camera } from "./camera.js" */
/** @import { Model } from "./model.js" */
/** @import { Tiling } from "./tiling.js" */
/** @import { Box, Cell, Point } from "./types.js" */

/** @param {string} kind @param {Box} box */
const outline = (kind, box) => svg("rect", { class: kind, ...rectAttributes(box) });

/** @param {string} kind @param {number[]} ends */
const line = (kind, [x1, y1, x2, y2]) => svg("line", { class: kind, x1, y1, x2, y2 });

/** @param {Model} model @param {Box[]} shown @param {Camera} camera */
export function marksOf(model, shown, camera) {
  const selected =
    model.foreseen && !model.foreseen.refused
      ? (model.carry?.regions ?? [])
      : model.carry
        ? []
        : model.selection;
  const { rings, tiling } = model;
  /** @param {string} kind @param {number} k */
  const around = (kind, k) =>
    rings ? svg("path", { class: kind, d: ringsPath(rings[k], camera) }) : outline(kind, shown[k]);
  const pointed = model.usingKeys && !model.carry ? [model.cursor] : [];
  /** @param {string} kind @param {number} k */
  const cursor = (kind, k) =>
    tiling
      ? cells(kind, model, camera, model.cursorCell ? [model.cursorCell] : [])
      : outline(kind, grown(shown[k], 3));
  return [
    ...["casing", "selected"].flatMap((kind) => selected.map((k) => around(kind, k))),
    ...model.hovered.map((k) => around("hovered", k)),
    ...(model.showingFaults ? (tiling ? tileFaults(model, camera) : faults(model, shown)) : []),
    ...pointed.flatMap((k) => ["halo", "cursor"].map((kind) => cursor(kind, k))),
    ...(model.carry ? (tiling ? carriedTiles(model, camera) : carried(model, shown, camera)) : []),
    ...(model.marquee ? [outline("marquee", model.marquee)] : []),
  ];
}

/** Those of this panel. A fitted layout may have others in the next. @param {Model} model @param {Box[]} shown */
function faults({ picture, boxes }, shown) {
  // Notched regions may touch, though the rooms for their labels do not.
  if (picture.rings) {
    const kinds = /** @type {const} */ (["false", "wrong", "lost"]);
    return kinds.flatMap((kind) =>
      picture[kind].flatMap(([a, b]) => tie(kind, shown[a], shown[b])),
    );
  }
  const walls = picture.false.filter(([a, b]) => touch(boxes[a], boxes[b]));
  const turned = picture.wrong.filter(([a, b]) => touch(boxes[a], boxes[b]));
  const gaps = picture.lost.filter(([a, b]) => !touch(boxes[a], boxes[b]));
  return [
    ...walls.map(([a, b]) => line("false", overlapOf(shown[a], shown[b]))),
    ...turned.flatMap(([a, b]) =>
      ["casing wide", "wrong"].map((kind) => line(kind, overlapOf(shown[a], shown[b]))),
    ),
    ...gaps.flatMap(([a, b]) => tie("lost", shown[a], shown[b])),
  ];
}

/** @param {Model} model @param {Camera} camera */
function tileFaults({ picture, tiling }, camera) {
  /** @param {string} kind @param {number[][]} pairs */
  const walls = (kind, pairs) =>
    pairs.flatMap(([a, b]) => tiling.walls(a, b)).map((it) => line(kind, camera.toPixels(it)));
  const gaps = picture.lost.filter(([a, b]) => !tiling.meet(a, b));
  return [
    ...walls("false", picture.false),
    ...["casing wide", "wrong"].flatMap((kind) => walls(kind, picture.wrong)),
    ...gaps.flatMap(([a, b]) => {
      const from = tiling.nearest(a, centreOf(tiling.rooms[b]));
      return from ? tileTie("lost", tiling, camera, tiling.boxOf(from), b) : [];
    }),
  ];
}

/** To a region's nearest tile, if it has any. @param {string} kind @param {Tiling} tiling @param {Camera} camera @param {Box} box @param {number} region */
function tileTie(kind, tiling, camera, box, region) {
  const to = tiling.nearest(region, centreOf(box));
  return to ? tie(kind, camera.toPixels(box), camera.toPixels(tiling.boxOf(to))) : [];
}

/** @param {string} kind @param {Model} model @param {Camera} camera @param {Cell[]} which @param {Point} by */
function cells(kind, { tiling }, camera, which, by = [0, 0]) {
  const polygons = which.map((cell) => tiling.polygon(cell).map((it) => shifted(it, by)));
  return svg("path", { class: kind, d: ringsPath(polygons, camera) });
}

/** Over the cells that they would be dropped on. @param {Model} model @param {Camera} camera */
function carriedTiles(model, camera) {
  const { presentTiling: tiling, foreseen, panel } = model;
  const { regions, by, start, end, whole } = model.carry;
  const held = regions.map((k) => (whole ? tiling.cellsOf(k) : [start]));
  if (foreseen && !foreseen.refused) return [cells("marquee", model, camera, held.flat(), by)];
  // One tile of many does not say where its region belongs.
  const isAlone = regions.length === 1 && held[0].length === tiling.cellsOf(regions[0]).length;
  const ties = (isAlone ? model.neighboursOf(regions[0]) : []).flatMap((other) =>
    tileTie("tether", tiling, camera, tiling.boxOf(end), other),
  );
  const ghosts = regions.map((k, place) =>
    setAttributes(cells(foreseen ? "ghost refused" : "ghost", model, camera, held[place], by), {
      fill: model.picture.fills[panel][k] ?? "none",
    }),
  );
  return [cells("veil", model, camera, held.flat()), ...ties, ...ghosts];
}

/** A line from just inside one box to just inside the other. @param {string} kind @param {Box} a @param {Box} b */
function tie(kind, a, b) {
  const between = centreOf(overlapOf(a, b));
  const ends = [a, b].map((box) =>
    between.map((at, axis) => {
      const inset = Math.min((box[axis + 2] - box[axis]) / 2, 9);
      return Math.min(Math.max(at, box[axis] + inset), box[axis + 2] - inset);
    }),
  );
  const dots = ends.map(([cx, cy]) => svg("circle", { class: kind, cx, cy, r: 3 }));
  return [line("casing", ends.flat()), line(kind, ends.flat()), ...dots];
}

/** With a tie to each true neighbour, as a hint of where it belongs. @param {Model} model @param {Box[]} shown @param {Camera} camera */
function carried(model, shown, camera) {
  const { regions, by } = model.carry;
  /** @param {number} k */
  const held = (k) => camera.toPixels(shifted(model.state.picture.boxes[model.panel][k], by));
  if (model.foreseen) return regions.map((k) => outline("marquee", held(k)));
  const ties = regions.flatMap((k) =>
    model
      .neighboursOf(k)
      .filter((other) => !regions.includes(other))
      .flatMap((other) => tie("tether", held(k), shown[other])),
  );
  const ghosts = regions.flatMap((k) => {
    const [box, label] = [held(k), new Label(model.project.regions[k])];
    const [ghost, fill] = [outline("ghost", box), model.picture.fills[model.panel][k]];
    ghost.setAttribute("fill", fill ?? "none");
    label.element.setAttribute("fill", model.picture.inks[fill] ?? "currentColor");
    label.fit(box);
    return [ghost, label.element];
  });
  return [...ties, ...ghosts];
}
