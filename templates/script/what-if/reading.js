// From pasted text or an address, neither of which can be trusted, to changes.

/** @import { Data } from "../types.js" */
/** @import { Numerals } from "./numbers.js" */
/** @import { Faults, Model, Scenario } from "./types.js" */
import { loose, offeredNames } from "../names.js";

const LONGEST_NAME = 120;
const ADDRESSED_NUMBER = /^\d+(\.\d+)?(e[-+]?\d+)?$/;

/** @returns {Scenario} */
export const unchanged = () => ({ numbers: new Map(), winners: new Map() });

/** @param {string} text */
const unquoted = (text) =>
  text
    .trim()
    .replace(/^"(.*)"$/s, "$1")
    .replaceAll('""', '"')
    .trim();

/** @param {string} text */
const folded = (text) => loose(unquoted(text)).replace(/^0+(?=\d+$)/, "");

/**
 * Finds a region by its name, else its id, its short name or another name. A name that two share
 * finds neither, and nothing is guessed.
 * @param {Data} data
 */
export function finder({ names, ids, shorts, otherNames }) {
  /** @type {Map<string, number>} */
  const known = new Map();
  for (const kind of [names, offeredNames(names, ids), ids, shorts, otherNames]) {
    /** @type {Map<string, number>} */
    const own = new Map();
    kind.forEach((texts, region) => {
      for (const key of [texts].flat().map(folded))
        own.set(key, (own.get(key) ?? region) === region ? region : -1);
    });
    for (const [key, region] of own) if (key && !known.has(key)) known.set(key, region);
  }
  return (/** @type {string} */ text) => known.get(folded(text)) ?? -1;
}

/**
 * A line's name and the rest. With no tab, the name is the longest start that is one.
 * @param {string} line @param {(text: string) => number} find
 */
function split(line, find) {
  if (line.includes("\t")) {
    const [name, ...rest] = line.split("\t");
    return [name, rest.filter((cell) => cell.trim()).join(" | ")];
  }
  const cuts = [...line.slice(0, LONGEST_NAME).matchAll(/\s*[,;:]\s*|\s+|$/g)];
  const found = cuts.filter(({ index }) => find(line.slice(0, index)) >= 0);
  // In "Texas,,5" the name ends at the first comma, though it is the same name at the second.
  const region = find(line.slice(0, found.at(-1)?.index ?? 0));
  const cut = found.find(({ index }) => find(line.slice(0, index)) === region);
  if (!cut) return [line, ""];
  const rest = line.slice(cut.index + cut[0].length);
  // "Texas,40,250" is three columns of a CSV file as likely as it is one number.
  const isRow = cut[0] === "," && !/^"[^"]*"\s*$/.test(rest);
  return [
    line.slice(0, cut.index),
    isRow ? rest.replace(/,+\s*$/, "").replaceAll(",", " | ") : rest,
  ];
}

/**
 * Each line is a name, then a number or a winner.
 * @param {string} text @param {Model} model @param {Numerals} numerals
 * @param {(text: string) => number} find
 * @returns {[Scenario, Faults]}
 */
export function readPasted(text, model, numerals, find) {
  /** @type {Faults} */
  const faults = { unknown_names: [], bad_numbers: [], repeated: [] };
  const [found, seen] = [unchanged(), new Set()];
  const sides = model.contested ? model.sides.map(({ label }) => folded(label)) : [];
  for (const line of text.split(/[\r\n]+/).filter((line) => line.trim())) {
    const [name, rest] = split(line.replace(/^\s+/, ""), find).map(unquoted);
    const [region, side, number] = [find(name), sides.indexOf(folded(rest)), numerals.read(rest)];
    const changes = side < 0 ? found.numbers : found.winners;
    if (region < 0) faults.unknown_names.push(name);
    else if (side < 0 && Number.isNaN(number)) faults.bad_numbers.push(`${name} (${rest})`);
    else if (seen.has(`${region} ${side < 0}`)) {
      faults.repeated.push(name);
      changes.delete(region);
    } else {
      seen.add(`${region} ${side < 0}`);
      changes.set(region, side < 0 ? number : side);
    }
  }
  return [found, faults];
}

/**
 * `n.ID` is a region's number, and `w.ID` its winner.
 * @param {URLSearchParams} state @param {Data} data @param {Model} model
 * @returns {[Scenario, Faults]}
 */
export function readAddress(state, { key, ids, names }, model) {
  /** @type {Faults} */
  const faults = { unknown_names: [], bad_numbers: [] };
  const [found, places] = [unchanged(), new Map(ids.map((id, region) => [id, region]))];
  for (const [name, text] of ownEntries(state, key)) {
    const id = name.slice(key.length + 2);
    const region = places.get(id);
    const side = model.contested ? model.sides.findIndex((it) => it.name === text) : -1;
    if (region === undefined) faults.unknown_names.push(id);
    else if (name[key.length] === "w") {
      if (side < 0) faults.unknown_names.push(text);
      else found.winners.set(region, side);
    } else if (!model.resizable) faults.unknown_names.push(`${name}=${text}`);
    else if (ADDRESSED_NUMBER.test(text)) found.numbers.set(region, Number(text));
    else faults.bad_numbers.push(`${names[region]} (${text})`);
  }
  return [found, faults];
}

/** @param {URLSearchParams} state @param {string} key */
export const ownEntries = (state, key) =>
  [...state].filter(([name]) => name.startsWith(`${key}n.`) || name.startsWith(`${key}w.`));

/** @param {URLSearchParams} state @param {Data} data @param {Model} model @param {Scenario} scenario */
export function writeAddress(state, { key, ids }, model, { numbers, winners }) {
  const own = new Set(ownEntries(state, key).map(([name]) => name));
  return new URLSearchParams([
    ...[...state].filter(([name]) => !own.has(name)),
    ...[...numbers].map(([region, number]) => [`${key}n.${ids[region]}`, `${number}`]),
    ...[...winners].map(([region, side]) => [`${key}w.${ids[region]}`, model.sides[side].name]),
  ]);
}
