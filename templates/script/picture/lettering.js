/** @import { Box, Label, Overlay, Panel, Role, Type } from "../types.js" */
/** @import { Picture } from "./picture.js" */
import { setAttributes, svg, WIDTH } from "../basics.js";
import { paintOn } from "../colours.js";
import { clearOf, markerCentres } from "./clearing.js";

/** @param {Label} label @param {Type} type */
function labelSpans({ lines, value, inline }, type) {
  const rows = value && !inline ? [...lines, value] : lines;
  const spans = rows.map((text, row) => {
    const y = type.baseline + type.line * (row - (rows.length - 1) / 2);
    const weight = value && row < lines.length ? "bold" : "normal";
    return svg("tspan", { x: 0, y: `${y.toFixed(3)}em`, "font-weight": weight }, text);
  });
  return inline ? [...spans, svg("tspan", {}, type.gap + value)] : spans;
}

/** All the text on one picture: labels, numbered markers, callouts and the names of groups. */
export class Lettering {
  /** @param {Picture} picture */
  constructor(picture) {
    this.picture = picture;
    this.labels = picture.map.querySelector(".rr-labels");
    this.written = picture.map.querySelector(".rr-written");
    this.markers = picture.map.querySelector(".rr-markers");
    /** @type {Map<Panel, Role[]>} */
    this.roles = new Map();
    /** @type {{ value: string, role: Role, label: Label, room: number[] }[]} */
    this.choices = [];
    /** @type {{ group: SVGElement, label?: Label, paint?: string }[]} */
    this.texts = [];
    /** @type {Overlay} */
    this.shown = null;
  }

  /** Forgets all that was measured, for a new size or font. */
  reset() {
    const { pixel, data } = this.picture;
    this.roles.clear();
    this.choices = [];
    this.texts = [];
    this.labels.replaceChildren();
    const halo = { "stroke-linejoin": "round", "paint-order": "stroke" };
    setAttributes(this.labels, { ...halo, "stroke-width": data.type.halo * pixel });
  }

  draw() {
    const { pixel, panel, rooms, zoom, report } = this.picture;
    if (!this.roles.has(panel)) {
      const sides = this.picture.roomsOf(panel);
      const inPixels = sides.map(([l, t, r, b]) => [(r - l) / pixel, (b - t) / pixel]);
      this.roles.set(panel, report.labeller.roles(inPixels, panel.briefs));
    }
    const obstacles = [...this.drawMarkers(), ...this.drawOverlay()];
    const [roles, [west, north, east, south]] = [this.roles.get(panel), zoom.window];
    rooms.forEach((room, region) => {
      const [left, top, right, bottom] = room;
      const seen = [
        Math.max(left, west),
        Math.max(top, north),
        Math.min(right, east),
        Math.min(bottom, south),
      ];
      this.write(region, roles[region], clearOf(zoom.scale > 1 ? seen : room, obstacles));
    });
  }

  /** @returns {Box[]} */
  drawMarkers() {
    const { pixel, panel, rooms, data } = this.picture;
    const r = data.type.marker;
    const noted = panel.notes.map((region) => rooms[region].map((edge) => edge / pixel));
    const centres = markerCentres(noted, WIDTH / pixel, data.height / pixel, r);
    const badges = centres.map(([x, y], place) => {
      const badge = svg("g", { transform: `scale(${pixel}) translate(${x} ${y})` });
      badge.append(svg("circle", { r }), svg("text", { y: 3.5, "font-size": 10 }, `${place + 1}`));
      return badge;
    });
    this.markers.replaceChildren(...badges);
    return centres.map(([x, y]) => [x - r, y - r, x + r, y + r].map((edge) => edge * pixel));
  }

  /**
   * These were placed for the panel at rest, and for the whole of it.
   * @returns {Box[]}
   */
  drawOverlay() {
    const { panel, frame, zoom } = this.picture;
    const overlay = frame === panel && zoom.scale === 1 ? this.picture.overlayOf(panel) : undefined;
    const scale = WIDTH / (overlay?.width ?? WIDTH);
    if (overlay !== this.shown) {
      this.shown = overlay;
      this.written.replaceChildren(...(overlay?.marks ?? []).map((mark) => svg(...mark)));
      this.written.setAttribute("transform", `scale(${scale})`);
    }
    return (overlay?.obstacles ?? []).map((box) => box.map((edge) => edge * scale));
  }

  /**
   * In motion a label stays while it fits and its room has not grown much: it flickers less.
   * @param {number} region @param {Role} role @param {number[]} room
   */
  choose(region, role, room) {
    const { between, frame, moving, panel, report } = this.picture;
    const value = between || frame.truth ? "" : panel.briefs[region];
    const last = this.choices[region];
    const suits = (/** @type {number} */ side, /** @type {number} */ axis) =>
      side >= (last.label?.needs[axis] ?? 0) && side < 1.3 * last.room[axis];
    if (!(moving && last?.value === value && last.role === role && room.every(suits))) {
      const fitted = report.labeller.fit(region, role, value, room[0], room[1]);
      // Text that has not changed need not be set again.
      const label =
        last && JSON.stringify(fitted) === JSON.stringify(last.label) ? last.label : fitted;
      this.choices[region] = { value, role, label, room };
    }
    return this.choices[region].label;
  }

  /** @param {number} region @param {Role} role @param {Box} box */
  write(region, role, [left, top, right, bottom]) {
    const { pixel, frame, panel, data, shapes } = this.picture;
    const label = this.choose(region, role, [(right - left) / pixel, (bottom - top) / pixel]);
    if (!label) {
      this.texts[region]?.group.remove();
      delete this.texts[region];
      return;
    }
    // Moving a group costs Chromium far less than moving the text, which it would set again.
    const drawn = (this.texts[region] ??= { group: this.labels.appendChild(svg("g")) });
    if (drawn.label !== label) {
      drawn.label = label;
      const turn = label.turned ? "rotate(-90)" : "";
      const text = svg("text", { "font-size": label.size * pixel, transform: turn });
      text.append(...labelSpans(label, data.type));
      drawn.group.replaceChildren(text);
    }
    const parts = panel.parts.filter((_, k) => !frame.truth && panel.fractions[k][region]);
    const grounds = parts.map(({ fills }) => fills[region]);
    const paint = paintOn(parts.length ? grounds : [frame.colours[region]]);
    // A halo of the ground's own colour hides the seams.
    if (shapes.seams && !frame.truth && parts.length < 2) {
      paint.stroke = grounds[0] ?? frame.colours[region];
    }
    if (drawn.paint !== paint.fill + paint.stroke) setAttributes(drawn.group, paint);
    drawn.paint = paint.fill + paint.stroke;
    const [x, y] = [left + right, top + bottom].map((sum) => (sum / 2).toFixed(3));
    drawn.group.setAttribute("transform", `translate(${x} ${y})`);
  }
}
