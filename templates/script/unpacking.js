/**
 * Colours travel as places in one list.
 * @param {any} data
 * @returns {import("./types.js").Data}
 */
export function unpack(data) {
  const named = (/** @type {number[]} */ places) => places.map((place) => data.colours[place]);
  for (const panel of data.panels) {
    panel.colours = named(panel.colours);
    for (const part of panel.parts) part.fills = named(part.fills);
  }
  return data;
}
