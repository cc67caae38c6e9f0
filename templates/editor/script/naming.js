/** The fullest label that fits a rectangle. An editor needs to tell regions apart above all. */

import { setAttributes, svg } from "../../script/basics.js";
import { centreOf } from "./boxes.js";

/** @import { Box } from "./types.js" */

const [SMALLEST, LARGEST, LINE, PADDING] = [9, 15, 1.15, 4];
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "500 100px system-ui, sans-serif";

/** On one line, and on two where it can break nearest to its middle. @param {string} name */
function wrappings(name) {
  const breaks = [...name.matchAll(/[ -](?=.)/g)].map((found) => found.index + 1);
  const [at] = breaks.sort((a, b) => Math.abs(2 * a - name.length) - Math.abs(2 * b - name.length));
  return at ? [[name], [name.slice(0, at).trim(), name.slice(at)]] : [[name]];
}

export class Label {
  element = svg("text");
  #forms;
  #shown = "";

  /** @param {{ name: string, short: string }} region */
  constructor({ name, short }) {
    const measured = (/** @type {string[]} */ lines) => ({
      lines,
      ems: Math.max(...lines.map((line) => ruler.measureText(line).width)) / 100,
    });
    const [full, brief] = [wrappings(name).map(measured), short ? [measured([short])] : []];
    this.#forms = [full, brief].flatMap((forms) =>
      [false, true].map((turned) => forms.map((form) => ({ ...form, turned }))),
    );
  }

  /** @param {Box} box In pixels. */
  fit(box) {
    const room = [box[2] - box[0] - PADDING, box[3] - box[1] - PADDING / 2];
    const wanted = Math.min(Math.max(Math.sqrt(room[0] * room[1]) / 7, 11.5), LARGEST);
    for (const forms of this.#forms) {
      const sizes = forms.map(({ lines, ems, turned }) =>
        Math.min(wanted, room[+turned] / ems, room[+!turned] / (LINE * lines.length)),
      );
      const size = Math.max(...sizes);
      if (size < SMALLEST || Number.isNaN(size)) continue;
      const { lines, turned } = forms[sizes.indexOf(size)];
      const transform = `translate(${centreOf(box)}) rotate(${turned ? -90 : 0})`;
      setAttributes(this.element, { transform, "font-size": size.toFixed(1) });
      return this.#write(lines);
    }
    this.#write([]);
  }

  /** @param {string[]} lines */
  #write(lines) {
    if (this.#shown === lines.join("\n")) return;
    this.#shown = lines.join("\n");
    const first = 0.35 - (LINE * (lines.length - 1)) / 2;
    this.element.replaceChildren(
      ...lines.map((line, k) => svg("tspan", { x: 0, dy: `${k ? LINE : first}em` }, line)),
    );
  }
}
