/** Texts travel as one string, without the ending that they share. @param {string[]} packed */
export const split = ([joined, mark, ending]) =>
  joined.split(mark).map((text) => text && text + ending);

/**
 * Colours travel as places in one list.
 * @param {any} data
 * @returns {import("./types.js").Data}
 */
export function unpack(data) {
  const named = (/** @type {number[]} */ places) => places.map((place) => data.colours[place]);
  for (const fact of data.facts) fact[1] = split(fact[1]);
  for (const panel of data.panels) {
    panel.colours = named(panel.colours);
    for (const list of ["briefs", "values", "shares"]) panel[list] = split(panel[list]);
    for (const part of panel.parts) {
      part.fills = named(part.fills);
      part.texts = split(part.texts);
    }
  }
  return data;
}
