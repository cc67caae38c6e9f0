// Which label a rectangle gets, as in rectreport/render/text/labels.py. All lengths are pixels.

/** @import { Data, Form, Label, Role, Ruler, Rung } from "../types.js" */
import { clamp } from "../basics.js";

/** @type {Record<string, Role>} */
const FIXED_ROLES = { name: "name or nothing", short: "short and value", none: "none" };
const COUNTED = "counted ";

/**
 * Measures text in ems, in the font that the reader really has.
 * @param {string} font
 * @returns {Ruler}
 */
export function rulerFor(font) {
  const context = document.createElement("canvas").getContext("2d");
  const known = new Map();
  context.font = `100px ${font}`;
  const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = context.measureText("x");
  return {
    height: (above + below) / 100 || 0,
    ems(text, bold) {
      const key = +bold + text;
      if (!known.has(key)) {
        context.font = `${bold ? "bold " : ""}100px ${font}`;
        known.set(key, context.measureText(text).width / 100);
      }
      return known.get(key);
    },
  };
}

export class Labeller {
  /** @param {Data} data @param {Ruler} ruler */
  constructor(data, ruler) {
    this.data = data;
    this.ruler = ruler;
    this.lineBox = Math.max(ruler.height, data.type.line);
  }

  /**
   * The fullest label that a region's role allows and that fits.
   * @param {number} region @param {Role} role @param {string} value
   * @param {number} width @param {number} height
   * @returns {Label | null}
   */
  fit(region, role, value, width, height) {
    const { type } = this.data;
    if (role === "none" || Math.min(width, height) < type.short[0] * this.lineBox) return null;
    const wanted = clamp(Math.sqrt(width * height) / type.sidePerSize, type.usual, type.largest);
    const ladder = value && role.startsWith(COUNTED) ? this.countedLadder : this.ladder;
    const tall = height > type.tall * width;
    const rungs = ladder.call(this, region, role.replace(COUNTED, ""), value, tall);
    for (const [turned, [smallest, padAlong, padAcross], forms] of rungs) {
      const [along, across] = turned ? [height, width] : [width, height];
      let best = null;
      for (const form of forms) {
        const room = Math.min((along - padAlong) / form.length, (across - padAcross) / form.depth);
        const size = Math.floor(Math.min(wanted, room));
        if (size >= smallest && (!best || size > best.size + 1)) best = { ...form, size, turned };
      }
      if (!best) continue;
      const needs = [best.size * best.length + padAlong, best.size * best.depth + padAcross];
      return { ...best, needs: turned ? needs.reverse() : needs };
    }
    return null;
  }

  /**
   * @param {number[][]} sides Each region's width and height. @param {string[]} [briefs]
   * @returns {Role[]}
   */
  roles(sides, briefs) {
    const fixed = FIXED_ROLES[this.data.labels];
    if (fixed) return sides.map(() => fixed);
    const areas = sides.map(([width, height]) => width * height);
    const large = this.data.type.large * areas.reduce((sum, area) => sum + area);
    const values = this.data.labels === "numbers" ? briefs : undefined;
    const least = this.leastNamedArea(sides, areas, large, values);
    const small = least ? "short" : "level name";
    const plain = areas.map((area) => (area >= (least || large) ? "name" : small));
    return values ? plain.map((role) => /** @type {Role} */ (COUNTED + role)) : plain;
  }

  /**
   * Names go to the largest regions, down to where one would not fit or too many would turn.
   * It is 0 if all the large regions have theirs. With `values`, a name must leave room for one.
   * @param {number[][]} sides @param {number[]} areas @param {number} large
   * @param {string[]} [values]
   */
  leastNamedArea(sides, areas, large, values) {
    const { shorts, type } = this.data;
    const regions = [...areas.keys()].filter((region) => areas[region] >= large);
    let [least, score, best] = [Infinity, 0, 0];
    for (const region of regions.sort((a, b) => areas[b] - areas[a])) {
      const [width, height] = sides[region];
      const code = shorts[region] && this.fit(region, "short", "", width, height);
      if (!code) continue;
      const value = values?.[region] ?? "";
      const name = this.fit(
        region,
        value ? "counted name" : "name or nothing",
        value,
        width,
        height,
      );
      if (!name || `${name.lines}` === shorts[region]) return least;
      score += areas[region] * (name.turned && !code.turned ? -type.turningCost : 1);
      if (score > best) [least, best] = [areas[region], score];
    }
    return score < 0 ? least : 0;
  }

  /**
   * @param {number} region @param {string} role @param {string} value @param {boolean} tall
   * @returns {Generator<[boolean, Rung, Form[]]>}
   */
  *ladder(region, role, value, tall) {
    const { names, wrappings, shorts, type } = this.data;
    const [ways, short] = [wrappings[region] ?? [[names[region]]], shorts[region]];
    const turns = tall ? [false, true] : [false];
    const nameTurns = role.startsWith("short") ? [] : role === "level name" ? [false] : turns;
    for (const turned of short ? nameTurns : turns) {
      if (value) yield [turned, type.valued, this.valued(ways, value)];
      yield [turned, type.named, ways.map((lines) => this.form(lines, "", false))];
    }
    if (!short || role === "name or nothing") return;
    if (value && role === "short and value")
      yield [false, type.valued, this.valued([[short]], value)];
    for (const turned of turns) yield [turned, type.short, [this.form([short], "", false)]];
  }

  /**
   * The name gives way to the code, or to nothing, before the value goes.
   * @param {number} region @param {string} role @param {string} value @param {boolean} tall
   * @returns {Generator<[boolean, Rung, Form[]]>}
   */
  *countedLadder(region, role, value, tall) {
    const { names, wrappings, shorts, type } = this.data;
    const [ways, short] = [wrappings[region] ?? [[names[region]]], shorts[region]];
    const turns = tall ? [false, true] : [false];
    const nameTurns = role === "short" ? [] : role === "level name" ? [false] : turns;
    for (const turned of short ? nameTurns : turns)
      yield [turned, type.valued, this.valued(ways, value)];
    for (const turned of turns)
      yield [turned, type.short, this.valued(short ? [[short]] : ways, value)];
    for (const turned of turns)
      yield [turned, type.short, [this.form([short || value], "", false)]];
  }

  /** @param {string[][]} ways @param {string} value */
  valued(ways, value) {
    return [
      ...ways.map((lines) => this.form(lines, value, false)),
      this.form(ways[0], value, true),
    ];
  }

  /** @param {string[]} lines @param {string} value @param {boolean} inline @returns {Form} */
  form(lines, value, inline) {
    const [{ ems }, { gap, line }] = [this.ruler, this.data.type];
    const name = Math.max(...lines.map((text) => ems(text, !!value)));
    const length = inline ? name + ems(gap + value, false) : Math.max(name, ems(value, false));
    const rows = lines.length + (value && !inline ? 1 : 0);
    return { lines, value, inline, length, depth: this.lineBox + line * (rows - 1) };
  }
}
