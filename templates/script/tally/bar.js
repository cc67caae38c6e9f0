// The bar of totals, which rectreport/render/scene/tally.py works out for a build.

import { all, fillIn, html } from "../basics.js";

const GLIDE = { duration: 450, easing: "ease-out" };
const NEAR_HALF = 0.05;

/** @param {Element} tally @returns {HTMLElement[]} */
const segmentsOf = (tally) => all(tally, ".rr-bar > span");

/** @param {Element} tally */
const widthsOf = (tally) => segmentsOf(tally).map(({ style }) => style.width);

/** From these widths to its own. @param {Element} tally @param {string[]} widths */
function glide(tally, widths) {
  const segments = segmentsOf(tally);
  if (widths.length !== segments.length) return;
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  segments.forEach((it, place) => it.animate({ width: [widths[place], it.style.width] }, GLIDE));
}

/**
 * The totals that `redrawTally` takes.
 * @param {number[]} values @param {string[]} labels Each region's category, or "" for none.
 */
export function sumBy(values, labels) {
  /** @type {Record<string, number>} */
  const totals = Object.create(null);
  labels.forEach((label, region) => (totals[label] = (totals[label] ?? 0) + (values[region] || 0)));
  return totals;
}

/**
 * The number that wins, when a majority was given for another whole.
 * @param {number} given @param {number} published @param {number} whole
 */
function movedMajority(given, published, whole) {
  if (Math.abs(whole - published) <= 1e-9 * published) return given;
  // Half of a house may include seats that are vacant, or not on the map.
  if (Math.abs(given / published - 0.5) < NEAR_HALF)
    return given + Math.floor(whole / 2) - Math.floor(published / 2);
  return Math.ceil((given * whole) / published - 1e-9);
}

/**
 * Gives the words that say who has the majority, if anyone has.
 * @param {HTMLElement} tally
 * @param {Record<string, number>} totals By label. The undecided have the label "".
 * @param {number} published What they added up to when the page was built.
 * @param {(number: number) => string} format
 * @param {boolean} [isCounting] Whether some regions' numbers are still to come.
 */
export function redrawTally(tally, totals, published, format, isCounting) {
  const [before, segments, keys] = [widthsOf(tally), segmentsOf(tally), all(tally, ".rr-swatch")];
  const labels = segments.map(({ dataset }) => dataset.label);
  const numbers = labels.map((label) => (Object.hasOwn(totals, label) ? totals[label] : 0));
  const counted = numbers.reduce((sum, number) => sum + number);
  const whole = Math.max(counted, Number(tally.dataset.total));
  numbers[labels.indexOf("")] += whole - counted;
  const [stated, house] = [tally.dataset.majority, tally.dataset.total].map(Number);
  const given = stated && movedMajority(stated, Math.max(published, house), whole);
  const exact = given || numbers.every(Number.isInteger);
  const majority = given || (exact ? Math.floor(whole / 2) + 1 : whole / 2);
  const length = Math.max(whole, majority);
  numbers.forEach((number, place) => {
    const isSide = tally.matches(".rr-duel") && place % (numbers.length - 1) === 0;
    segments[place].style.width = `${(100 * number) / length}%`;
    keys[place].hidden = !number && !isSide;
    keys[place].querySelector("b").textContent = format(number);
  });
  const count = (exact ? "" : "> ") + format(majority);
  tally.style.setProperty("--rr-at", `${majority / length}`);
  const line = tally.querySelector(".rr-majority");
  // More than half of what has been counted so far wins nothing.
  const { phrase } = tally.dataset;
  const isKnown = phrase && (stated || house || !isCounting);
  const reached = labels.filter(
    (label, place) =>
      isKnown && label && (exact ? numbers[place] >= majority : numbers[place] > majority),
  );
  if (phrase && (whole || given)) line.textContent = fillIn(phrase, { count });
  if (reached.length) line.append(html("b", ` ✓ ${reached.join(", ")}`));
  glide(tally, before);
  return reached.length ? line.textContent : "";
}

/**
 * Each panel has a caption of its own. When one takes over, its bar starts from the last one's.
 * @param {Element} stack
 */
export function followCaptions(stack) {
  const current = () => stack.querySelector(".rr-current .rr-tally");
  let shown = current();
  new MutationObserver(() => {
    const next = current();
    if (shown && next && next !== shown) glide(next, widthsOf(shown));
    shown = next;
  }).observe(stack, { subtree: true, attributeFilter: ["class"] });
}
