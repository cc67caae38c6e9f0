// The figures that follow from a reader's numbers, as rectreport/model/figures.py works them out.

/** @import { Panel } from "../types.js" */
/** @import { Trial } from "./trial.js" */
/** @import { Derived, Tree } from "./types.js" */
import { all, clamp, fillIn } from "../basics.js";
import { mixColours } from "../colours.js";
import { holdingOf } from "./outcome.js";

const NOISE = 1e-13;
/** @type {(a: number, b: number) => number} */
const difference = (a, b) => (Math.abs(a - b) < NOISE * Math.abs(a) ? 0 : a - b);
/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATIONS = {
  "+": (a, b) => difference(a, -b),
  "-": difference,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  abs: Math.abs,
  sqrt: Math.sqrt,
  min: Math.min,
  max: Math.max,
};

/** A formula over a scenario's numbers. NaN is no value. */
class Working {
  /** @param {Trial} trial */
  constructor({ model, scenario }) {
    this.model = model;
    this.scenario = scenario;
    /** @type {Map<Tree, number>} */
    this.wholes = new Map();
  }

  /** @param {Tree} tree @param {number} row @returns {number} */
  at(tree, row) {
    const [kind, first, own] = tree;
    if (kind === "number") return first ?? NaN;
    if (kind === "total") return this.whole(first);
    if (kind === "sum") return this.at(first, row);
    if (kind !== "values") return this.apply(tree, (it) => this.at(it, row));
    const [published, size] = [first[row] ?? NaN, this.scenario.numbers.get(row)];
    if (own === null || own === "size") return (own && size) ?? published;
    // A part keeps its share of a region, unless the reader gives the region away.
    const [whole, side] = [this.model.values[row], this.scenario.winners.get(row)];
    if (side !== undefined)
      return (size ?? whole ?? NaN) * holdingOf(this.model, this.scenario, row, own);
    return size === undefined ? published : (published * size) / whole;
  }

  /** @param {Tree} tree @param {(operand: Tree) => number} valueOf */
  apply([kind, ...operands], valueOf) {
    const result = OPERATIONS[kind](...operands.map(valueOf));
    return Number.isFinite(result) ? result : NaN;
  }

  /** The formula applied to the totals of the rows that have all its operands. @param {Tree} tree */
  whole(tree) {
    if (!this.wholes.has(tree)) {
      const leaves = leavesOf(tree);
      const rows = Array.from({ length: lengthOf(tree) }, (_, row) => row).filter((row) =>
        leaves.every((it) => !Number.isNaN(this.at(it, row))),
      );
      /** @type {(it: Tree) => number} */
      const together = (it) => {
        if (it[0] === "values" && !it[3] && rows.length > 1) return NaN;
        if (leaves.includes(it)) return rows.reduce((sum, row) => sum + this.at(it, row), 0);
        return it[0] in OPERATIONS ? this.apply(it, together) : this.at(it, 0);
      };
      this.wholes.set(tree, rows.length ? together(tree) : NaN);
    }
    return this.wholes.get(tree);
  }
}

/** What is added up. @param {Tree} tree @returns {Tree[]} */
const leavesOf = (tree) =>
  tree[0] in OPERATIONS
    ? tree.slice(1).flatMap(leavesOf)
    : /^(values|sum)/.test(tree[0])
      ? [tree]
      : [];

/** @param {Tree} tree @returns {number} */
const lengthOf = ([kind, ...operands]) =>
  kind === "values"
    ? operands[0].length
    : kind === "number"
      ? 1
      : Math.max(...operands.map(lengthOf));

/** As rectreport/colour/scales.py. @param {Derived["colour"]} scale @param {number} number */
function fillOf({ breaks, fills, is_continuous, zero, outer }, number) {
  const place = breaks.filter((it) => it < number || (it === number && !outer.includes(it))).length;
  if (!is_continuous) return (number === 0 && zero) || fills[place];
  const after = clamp(place, 1, breaks.length - 1);
  const share = clamp((number - breaks[after - 1]) / (breaks[after] - breaks[after - 1]), 0, 1);
  const at = ((after - 1 + share) * (fills.length - 1)) / (breaks.length - 1);
  const below = Math.min(Math.floor(at), fills.length - 2);
  return mixColours(fills[below], fills[below + 1], at - below);
}

/** From 1 for the largest, and 0 for none. @param {number[]} numbers */
function ranksOf(numbers) {
  const order = numbers.filter((it) => !Number.isNaN(it)).sort((a, b) => b - a);
  const ranks = new Map(order.map((it, place) => /** @type {const} */ ([it, place + 1])).reverse());
  return { ranks: numbers.map((it) => ranks.get(it) ?? 0), count: order.length };
}

/** Published texts, while they stand in for the reader's. @type {WeakMap<Element, string[]>} */
const published = new WeakMap();

/** @param {Element} element @param {string | null} text Null puts the published one back. */
function say(element, text) {
  if (!element) return;
  const [before, own] = published.get(element) ?? [];
  // A live report may have rewritten it since.
  const original = element.textContent === own ? before : element.textContent;
  element.textContent = text ?? original;
  published.set(element, [original, element.textContent]);
}

/** Brings a panel's colours, labels, tooltips and quoted figures up to date. @param {Trial} trial @param {Panel} panel */
function rework(trial, panel) {
  const { model, scenario, report, isChanged } = trial;
  const { figures, colour, label, facts = {}, tooltip, quoted = {}, isRate, words } = model.derived;
  const { root, data } = report;
  const working = new Working(trial);
  const worked = figures.map(({ tree, style, unit, hasWhole }) => {
    const numerals = trial.numeralsFor(style);
    /** @type {(brief?: boolean) => (number: number) => string} */
    const writer = (brief) => (number) =>
      Number.isNaN(number) ? "" : numerals.derived(number, brief);
    const numbers = data.names.map((_, region) => working.at(tree, region));
    const whole = writer()(hasWhole ? working.whole(tree) : NaN);
    return {
      numbers,
      unit,
      whole,
      texts: numbers.map(writer()),
      briefs: numbers.map(writer(true)),
    };
  });
  for (const slot of all(root, "[data-slot]")) {
    const figure = isChanged && worked[quoted[slot.dataset.slot]];
    say(slot, figure ? figure.whole || data.words.missing : null);
  }
  /** @param {number} place */
  const overall = (place) =>
    worked[place].whole &&
    fillIn(words[figures[place].addsUp ? "total" : "overall"], {
      value: worked[place].whole + worked[place].unit,
    });
  const labelled = isChanged && worked[label?.figure];
  const what = labelled && fillIn(words.labelled, { what: figures[label.figure].title });
  say(
    root.querySelector(".rr-labelled"),
    what ? [what, overall(label.figure)].filter(Boolean).join(" · ") : null,
  );
  say(root.querySelector(".rr-overall"), isChanged && colour ? overall(colour.figure) : null);
  if (isRate && scenario.numbers.size) panel.shares = panel.shares.map(() => "");
  if (!isChanged) return;

  const called = (/** @type {number} */ region) => model.sides[scenario.winners.get(region)];
  if (colour)
    panel.colours = worked[colour.figure].numbers.map((number, region) => {
      if (panel.kinds[region] in model.blankFills || called(region)) return panel.colours[region];
      return Number.isNaN(number) ? model.blankFills.unknown : fillOf(colour, number);
    });
  if (label) {
    const briefs = labelled ? labelled.briefs : trial.published.briefs;
    panel.briefs = briefs.map((text, region) => (label.isLead && called(region) ? "" : text));
    if (!trial.published.ranked) panel.ranked = 0;
  }
  /** @type {(place: number, texts: string[]) => void} */
  const rewrite = (place, texts) => {
    const slot = (trial.ownFacts[place] ??= data.facts.push(["", []]) - 1);
    data.facts[slot] = [data.facts[trial.published.facts[place]][0], texts];
    panel.facts[place + 1 - +model.explained] = slot;
  };
  for (const [key, { figure, isRanked }] of Object.entries(facts)) {
    const own = worked[figure];
    const { ranks, count } = ranksOf(isRanked ? own.numbers : []);
    const texts = data.facts[trial.published.facts[+key]][1].map((text, region) => {
      if (!own) return called(region) || scenario.numbers.has(region) ? "" : text;
      const rank = isRanked ? ` (${fillIn(data.words.rank, { rank: ranks[region], count })})` : "";
      return own.texts[region] && own.texts[region] + own.unit + rank;
    });
    rewrite(+key, texts);
  }
  if (!tooltip) return;
  const ranks = labelled ? ranksOf(labelled.numbers).ranks : label ? null : panel.ranks;
  /** @param {Derived["tooltip"][0]} piece @param {number} region */
  const filled = (piece, region) => {
    if (typeof piece === "string") return piece;
    if (worked[piece.figure]) return worked[piece.figure].texts[region] || data.words.missing;
    if (piece.word === "rank" && ranks) return `${ranks[region] || "–"}`;
    if (piece.word === "winner" && called(region)) return called(region).label;
    return piece.word === "lead" && called(region) ? "–" : piece.texts[region];
  };
  rewrite(
    0,
    data.names.map((_, region) =>
      tooltip
        .map((it) => filled(it, region))
        .join("")
        .trim(),
    ),
  );
}

// This comes before start.js, which looks for it.
for (const element of all(document, ".rr-what-if")) element.rework = rework;
