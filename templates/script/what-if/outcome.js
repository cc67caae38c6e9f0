/** @import { Data, Panel } from "../types.js" */
/** @import { Numerals } from "./numbers.js" */
/** @import { Model, Scenario } from "./types.js" */
import { fillIn } from "../basics.js";
import { sumOf } from "./sizing.js";

/** @template T @param {T[]} published @param {Map<number, T>} changes */
export const changed = (published, changes) =>
  published.map((value, region) => changes.get(region) ?? value);

/** The side that has won a region, or else -1. @param {Model} model @param {number} region */
export function holderOf({ holdings, swaps }, region) {
  const [own, whole] = [
    holdings[region]?.slice(0, swaps) ?? [],
    holdings[region]?.indexOf(1) ?? -1,
  ];
  const most = Math.max(...own);
  return swaps && most && own.indexOf(most) === own.lastIndexOf(most) ? own.indexOf(most) : whole;
}

/** @param {Model} model @param {Scenario} scenario @param {number} region */
export const winnerOf = (model, { winners }, region) =>
  winners.get(region) ?? holderOf(model, region);

/**
 * A side's share of a region.
 * @param {Model} model @param {Scenario} scenario @param {number} region @param {number} side
 */
export function holdingOf(model, { winners }, region, side) {
  const [own, winner] = [model.holdings[region], winners.get(region)];
  if (winner === undefined) return own[side];
  const most = Math.max(...own.slice(0, model.swaps ?? 0), 0);
  if (!most || winner >= model.swaps) return +(winner === side);
  return side === winner ? most : side === own.indexOf(most) ? own[winner] : own[side];
}

/** What each side has in all. @param {Model} model @param {Scenario} scenario */
export function totalsOf(model, scenario) {
  const weights = model.weights ?? changed(model.values, scenario.numbers);
  return model.sides.map(
    (_, side) =>
      (model.beyond?.[side] ?? 0) +
      sumOf(weights.map((weight, region) => weight * holdingOf(model, scenario, region, side))),
  );
}

/**
 * What a panel says of its values, for the reader's.
 * @param {Panel} panel @param {Data} data @param {Model} model @param {Scenario} scenario
 * @param {Numerals} numerals
 * @returns {Partial<Panel>}
 */
export function valued(panel, data, model, { numbers }, numerals) {
  const values = changed(model.values, numbers);
  const total = sumOf(values) + (model.elsewhere ?? 0);
  const order = [...values.keys()].filter((region) => values[region] !== null);
  order.sort((a, b) => values[b] - values[a]);
  const ranks = values.map(() => 0);
  order.forEach((region, place) => {
    const above = order[place - 1];
    ranks[region] = values[above] === values[region] ? ranks[above] : place + 1;
  });
  const [texts, briefs, kinds] = [[...panel.values], [...panel.briefs], { ...panel.kinds }];
  // Where every region counts 1, the published labels have no number.
  if (!panel.ranked) briefs.fill(numerals.brief(1));
  for (const [region, number] of numbers) {
    texts[region] = numerals.full(number);
    briefs[region] = numerals.brief(number);
    if (!number) kinds[region] = "zero";
    else if (kinds[region] in model.blankFills) delete kinds[region];
  }
  const largest = { name: data.names[order[0]], value: texts[order[0]] + panel.unit };
  return {
    values: texts,
    briefs,
    kinds,
    ranks,
    ranked: order.length,
    shares: values.map((value, region) => panel.shares[region] && numerals.share(value / total)),
    alt: fillIn(model.words.picture, { title: panel.title, ...largest }),
  };
}

/**
 * The colours, and what they mean. A divided region that the reader gives away is of one colour.
 * @param {Panel} panel @param {string[]} readings @param {Model} model @param {Scenario} scenario
 * @returns {[Partial<Panel>, string[]]}
 */
export function coloured(panel, readings, model, { numbers, winners }) {
  const [colours, texts] = [[...panel.colours], [...readings]];
  const parts = panel.parts.map((it) => ({ ...it, fills: [...it.fills], texts: [...it.texts] }));
  const fractions = panel.fractions.map((row) => [...row]);
  for (const region of new Set([...numbers.keys(), ...winners.keys()])) {
    const side = model.sides[winners.get(region)];
    const fill = side?.fill ?? model.fills[region];
    colours[region] = model.blankFills[panel.kinds[region]] ?? fill;
    if (side) texts[region] = side.label;
    const bare = parts.length > 0 && fractions.every((row) => !row[region]);
    if (panel.kinds[region] in model.blankFills) for (const row of fractions) row[region] = 0;
    else if (bare) fractions[0][region] = 1;
    for (const part of parts) {
      part.texts[region] = "";
      if (side || bare) part.fills[region] = fill;
    }
  }
  return [{ colours, parts, fractions }, texts];
}
