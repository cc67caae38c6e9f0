/** @import { Panel } from "../types.js" */
/** @import { Report } from "../report.js" */
/** @import { Faults, Model, Scenario } from "./types.js" */
import { Caption } from "./caption.js";
import { Numerals } from "./numbers.js";
import { changed, coloured, holderOf, valued } from "./outcome.js";
import { unchanged } from "./reading.js";
import { sizer, touch, withinLimits } from "./sizing.js";

/** The published panel, the reader's changes to it, and the picture that they make. */
export class Trial {
  /**
   * @param {HTMLElement & { rework?: (trial: Trial, panel: Panel) => void }} element
   * @param {Report} report
   */
  constructor(element, report) {
    this.element = element;
    this.report = report;
    this.picture = report.pictures[0];
    /** All that the reader has set. A live result may agree with some of it, until it is corrected. */
    this.wishes = unchanged();
    /** Those of them that differ from the published figures. */
    this.scenario = unchanged();
    this.load();
    this.wallsFor = this.model.resizable && sizer(report.data);
  }

  /** Reads the published figures, which a live report renews. */
  load() {
    const { data } = this.report;
    const earlier = this.model?.sides ?? [];
    /** @type {Model} */
    this.model = JSON.parse(this.element.querySelector("[data-model]").getAttribute("data-model"));
    const { style, weightStyle, barStyle, sides, explained } = this.model;
    for (const [region, side] of this.wishes.winners) {
      const place = sides.findIndex(({ name }) => name === earlier[side].name);
      if (place < 0) this.wishes.winners.delete(region);
      else this.wishes.winners.set(region, place);
    }
    const numerals = [style, weightStyle, barStyle].map((it) => it && this.numeralsFor(it));
    this.numerals = numerals[0];
    this.published = data.panels[0];
    this.caption = new Caption(this.picture, this.model, numerals);
    /** The reader's own version of the fact that says what the colours mean. */
    this.fact = data.facts.push([explained ? data.facts[this.published.facts[0]][0] : "", []]) - 1;
    /** @type {number[]} The same for other facts, by their places in the panel's. */
    this.ownFacts = [];
  }

  /** @param {Model["style"]} style */
  numeralsFor(style) {
    return new Numerals(this.report.root.lang, this.model.marks, style);
  }

  get isChanged() {
    return this.scenario.numbers.size + this.scenario.winners.size > 0;
  }

  /**
   * Takes up a scenario, unless its sizes are beyond the limits: then it keeps the present ones.
   * @param {Scenario} scenario
   * @returns {Faults}
   */
  adopt({ numbers, winners }) {
    const { values, sizes, limits } = this.model;
    const sound =
      !numbers.size ||
      (withinLimits(changed(sizes, numbers), limits) && changed(values, numbers).some(Boolean));
    this.wishes = { numbers: sound ? numbers : this.wishes.numbers, winners };
    this.scenario = this.differing(this.wishes);
    this.draw();
    return sound ? {} : { size_limit: [""] };
  }

  /** @param {Scenario} scenario @returns {Scenario} */
  differing({ numbers, winners }) {
    const { values } = this.model;
    return {
      numbers: new Map([...numbers].filter(([region, number]) => number !== values[region])),
      winners: new Map(
        [...winners].filter(([region, side]) => holderOf(this.model, region) !== side),
      ),
    };
  }

  draw() {
    const { picture, model, scenario, published, report } = this;
    const { data } = report;
    // Remarks on the published figures may not be true of the reader's.
    const panel = { ...published, changed: /** @type {number[]} */ ([]) };
    if (this.isChanged) Object.assign(panel, { notes: [], overlays: [] });
    if (scenario.numbers.size) {
      Object.assign(panel, valued(published, data, model, scenario, this.numerals));
      panel.shape = this.wallsFor(published, model, changed(model.sizes, scenario.numbers));
      const areas = picture.shapes.areasOf(panel);
      const specks = Object.keys(published.specks).map(Number);
      panel.specks = Object.fromEntries(specks.map((it) => [it, Math.sqrt(areas[it])]));
    }
    const readings = model.explained ? data.facts[published.facts[0]][1] : [];
    const [colours, texts] = coloured(panel, readings, model, scenario);
    data.facts[this.fact][1] = texts;
    Object.assign(panel, colours, {
      facts: [this.fact, ...published.facts.slice(+model.explained)],
    });
    if (model.derived) this.element.rework(this, panel);
    picture.lettering.roles.clear();
    picture.draw(panel, panel, "");
    picture.map.setAttribute(
      "aria-label",
      this.isChanged ? `${model.words.yours}. ${panel.alt}` : panel.alt,
    );
    this.element.classList.toggle("rr-changed-by-reader", this.isChanged);
    /** The totals, in words. */
    this.summary = this.caption.write(scenario);
    report.notify();
  }

  /** The neighbours that touched in the published picture, and do not now. */
  brokenBorders() {
    const [{ rooms }, { names }] = [this.picture, this.report.data];
    return (this.scenario.numbers.size ? this.model.borders : [])
      .filter(([a, b]) => !touch(rooms[a], rooms[b]))
      .map(([a, b]) => `${names[a]} – ${names[b]}`);
  }
}
