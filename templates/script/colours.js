/** @param {string} colour */
const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** @param {string} from @param {string} to @param {number} share */
export function mixColours(from, to, share) {
  if (from === to || from === "none" || to === "none") return share < 0.5 ? from : to;
  const ends = channels(to);
  const mixed = channels(from).map((level, i) => Math.round(level + (ends[i] - level) * share));
  return "#" + mixed.map((level) => level.toString(16).padStart(2, "0")).join("");
}

/** @param {string} colour */
function luminance(colour) {
  const [red, green, blue] = channels(colour).map((level) =>
    level <= 10 ? level / 3294.6 : ((level / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

const DARK_INK = "#16191d";
const LIGHTEST_FOR_WHITE = 1.05 / 4.5 - 0.05;
const DARKEST_FOR_INK = 4.5 * (luminance(DARK_INK) + 0.05) - 0.05;

/**
 * The first of white, the dark ink and black to reach a contrast of 4.5.
 * @param {string} fill
 */
export function inkOn(fill) {
  if (fill === "none") return "currentColor";
  const light = luminance(fill);
  return light <= LIGHTEST_FOR_WHITE ? "#fff" : light < DARKEST_FOR_INK ? "#000" : DARK_INK;
}

/**
 * For a label that lies across these. If some are light and some dark, it needs a halo.
 * @param {string[]} fills
 */
export function paintOn(fills) {
  const inks = new Set(fills.map(inkOn));
  if (inks.size > 1 && inks.has("#fff")) return { fill: DARK_INK, stroke: "#fff" };
  return { fill: inks.has("#000") ? "#000" : [...inks][0], stroke: "none" };
}
