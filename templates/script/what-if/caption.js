/** @import { Picture } from "../picture/picture.js" */
/** @import { Numerals } from "./numbers.js" */
/** @import { Model, Scenario } from "./types.js" */
import { all, fillIn, html, WIDTH } from "../basics.js";
import { redrawTally } from "../tally/bar.js";
import { changed, totalsOf } from "./outcome.js";
import { unchanged } from "./reading.js";
import { sumOf } from "./sizing.js";

/** @param {string} fill */
const sample = (fill, kind = "fill") =>
  html("i", "", { class: `rr-${kind}`, style: `background-color:${fill}` });

/** @param {string} fill @param {string} label */
function swatch(fill, label, text = "", kind = "fill") {
  const element = html("span", "", { class: "rr-swatch" });
  element.append(sample(fill, kind), `${label} `, html("b", text));
  return element;
}

/**
 * A round value, and the side of the square that stands for it, as rectreport/shapes/rectangles.py
 * chooses them. The side is 0 if even 1 of a count would be too large for a key.
 * @param {number} perUnit @param {boolean} counts @param {Model["key"]} key
 */
export function keySquare(perUnit, counts, { side, largest }) {
  const most = side ** 2 / perUnit;
  const power = Math.floor(Math.log10(most));
  const value = [5, 2, 1, 0.5].map((lead) => Number(`${lead}e${power}`)).find((it) => it <= most);
  if (counts && value < 1) return [1, Math.sqrt(perUnit) <= largest ? Math.sqrt(perUnit) : 0];
  return [value, Math.sqrt(value * perUnit)];
}

/** The words and totals above the picture. */
export class Caption {
  /** @param {Picture} picture @param {Model} model @param {Numerals[]} numerals */
  constructor(picture, model, [ofValues, ofWeights, ofShares]) {
    this.picture = picture;
    this.model = model;
    this.ofValues = ofValues;
    this.ofWeights = ofWeights;
    /** Only for a bar that is in shares. */
    this.ofShares = ofShares;
    const caption = picture.figure.querySelector(".rr-caption");
    this.total = caption.querySelector(".rr-total");
    this.key = caption.querySelector(".rr-key") ?? html("span", "", { class: "rr-key" });
    this.total.parentElement.after(this.key);
    /** @type {HTMLElement} */
    this.bar = caption.querySelector(".rr-tally");
    /** @type {(Node | string)[][]} */
    this.published = [[...this.total.childNodes], [...this.key.childNodes]];
    this.tallies =
      caption.querySelector(":scope > .rr-tallies") ??
      caption.appendChild(html("div", "", { class: "rr-tallies" }));
    const own = new Set(model.sides.map(({ label }) => label));
    /** Swatches for other colours than the sides'. Their totals are the published ones, and go. */
    this.remarks = all(this.tallies, ".rr-swatch:has(.rr-fill)").filter((each) => {
      if (model.resizable || model.contested) each.querySelector("b").remove();
      return !own.has(each.textContent.trim());
    });
    const fills = new Set(model.sides.map(({ fill }) => sample(fill).style.backgroundColor));
    for (const each of all(picture.report.root, ".rr-legend .rr-swatch")) {
      const { backgroundColor } = each.firstChild.style;
      each.hidden = fills.has(backgroundColor) || !each.querySelector(".rr-fill");
    }
  }

  /** Gives the totals, as a screen reader should hear them. @param {Scenario} scenario */
  write(scenario) {
    const [total, key] = scenario.numbers.size ? this.resized(scenario) : this.published;
    this.total.replaceChildren(...total);
    this.key.replaceChildren(...key);
    const { sides, asShares, contested, blankFills, words } = this.model;
    const totals = totalsOf(this.model, scenario);
    const whole = Math.max(sumOf(totals), Number(this.bar?.dataset.total ?? 0)) || 1;
    const share = (/** @type {number} */ it) => this.ofShares?.derived(it / whole);
    const texts = totals.map(
      (it) => share(it) ?? (asShares ? this.ofValues.share(it / whole) : this.ofWeights.brief(it)),
    );
    // Sides that have nothing are listed too, or the map would jump under the reader's finger.
    const listed = [...sides.keys()].filter((side) => contested || totals[side]);
    let leader = "";
    if (this.bar) {
      const named = Object.fromEntries(
        sides.map(({ name }, side) => [name, Number(totals[side].toPrecision(13))]),
      );
      const published = sumOf(totalsOf(this.model, unchanged()));
      const isCounting =
        (this.model.weights ?? changed(this.model.values, scenario.numbers)).includes(null) &&
        this.model.isLive;
      leader = redrawTally(
        this.bar,
        named,
        published,
        (it) => share(it) ?? this.ofWeights.total(it),
        isCounting,
      );
    }
    const kinds = new Set(Object.values(this.picture.panel.kinds));
    this.tallies.replaceChildren(
      ...(this.bar ? [] : listed).map((side) =>
        swatch(sides[side].fill, sides[side].label, texts[side]),
      ),
      ...this.remarks,
      ...["zero", "missing"]
        .filter((kind) => kinds.has(kind))
        .map((kind) =>
          swatch(blankFills[kind], fillIn(words.not_to_scale, { label: words[kind] }), "", kind),
        ),
    );
    const heard = listed
      .filter((side) => totals[side])
      .map((side) => `${sides[side].label}: ${texts[side]}`);
    return [...heard, leader].filter(Boolean).join("; ") || this.total.textContent;
  }

  /** @param {Scenario} scenario */
  resized({ numbers }) {
    const { model, ofValues, picture } = this;
    const { words } = model;
    const values = changed(model.values, numbers);
    const withUnit = (/** @type {string} */ text) =>
      text + picture.report.unitAfter(picture.panel, text);
    const lacking = picture.data.names.filter((_, region) => values[region] === null);
    const names =
      lacking.length > 2
        ? fillIn(words.and_more, { names: lacking[0], count: lacking.length - 1 })
        : lacking.join(", ");
    const total = fillIn(words.total, {
      value: withUnit(ofValues.total(sumOf(values) + (model.elsewhere ?? 0))),
    });
    const some = values.findIndex(Boolean);
    const counts = values.every((value) => Number.isInteger(value ?? 0));
    const area = picture.shapes.areasOf(picture.frame)[some];
    const [value, side] = keySquare(area / values[some], counts, model.key);
    return [
      total && picture.panel.shares.some(Boolean)
        ? [names ? `${total} (${fillIn(words.without, { names })})` : total]
        : [],
      side
        ? [
            html("i", "", { class: "rr-square", style: `width:${(100 * side) / WIDTH}cqi` }),
            fillIn(words.area_key, { value: withUnit(ofValues.brief(value)) }),
          ]
        : [],
    ];
  }
}
