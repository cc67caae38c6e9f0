/** @import { Trial } from "./trial.js" */
/** @import { Faults, Scenario } from "./types.js" */
import { all, copyOnClick, fillIn, html, whileShown } from "../basics.js";
import { offeredNames } from "../names.js";
import { changed, winnerOf } from "./outcome.js";
import { finder, ownEntries, readAddress, readPasted, unchanged, writeAddress } from "./reading.js";
import { save } from "./saving.js";

/** Of each kind of fault, how many are listed, and how much of each. */
const [LISTED, QUOTED] = [60, 80];
/** In milliseconds. */
const ADDRESS_DELAY = 20;

/** The ways in which a reader changes the figures, and what they are told in return. */
export class Controls {
  /** @param {Trial} trial */
  constructor(trial) {
    const { element, report } = trial;
    this.trial = trial;
    this.report = report;
    const part = (/** @type {string} */ name) => all(element, `.rr-try-${name}`)[0];
    /** @type {HTMLSelectElement} */
    this.place = part("place");
    /** @type {HTMLSelectElement} */
    this.winner = part("winner");
    /** @type {HTMLInputElement} */
    this.number = part("number");
    /** @type {HTMLTextAreaElement} */
    this.paste = part("paste");
    /** @type {HTMLElement} */
    this.faults = part("faults");
    /** @type {HTMLElement} */
    this.voice = part("voice");
    /** What the pasted text gave, to be taken back when that text changes. */
    this.pasted = unchanged();
    this.offerPlaces();
    this.listenToFields();
    this.listenToMap();
    this.followAddress();
    part("reset").addEventListener("click", () => {
      if (this.paste) this.paste.value = "";
      this.change(unchanged());
    });
    copyOnClick(part("link"), () => report.address(), report.data.words);
    for (const kind of ["svg", "png"])
      part(kind).addEventListener("click", () => save(trial, kind));
    report.root.addEventListener("rr-renewed", () => {
      trial.load();
      const morphs = !trial.isChanged && !trial.published.changed.length;
      if (morphs) trial.caption.write(trial.scenario);
      else this.show(trial.scenario, {});
      this.fillFields();
    });
  }

  get region() {
    return Number(this.place.value);
  }

  offerPlaces() {
    const { place, report, trial } = this;
    const names = offeredNames(report.data.names, report.data.ids);
    const { compare } = new Intl.Collator(Intl.Collator.supportedLocalesOf(report.root.lang));
    const order = [...names.keys()].sort((a, b) => compare(names[a], names[b]));
    place.append(...order.map((value) => html("option", names[value], { value })));
    place.value = `${trial.published.ranks.indexOf(1)}`;
    place.addEventListener("change", () => report.pin(this.region));
    let shown = -1;
    report.watchers.push(() => {
      if (report.pinned < 0 || report.pinned === shown) return;
      place.value = `${(shown = report.pinned)}`;
      this.fillFields(true);
    });
  }

  /** A number is left alone while it is being typed, unless the place is another. */
  fillFields(moved = false) {
    const { number, winner, region } = this;
    const { model, scenario, numerals } = this.trial;
    if (number && (moved || number !== document.activeElement)) {
      const value = changed(model.values, scenario.numbers)[region];
      number.value = value === null ? "" : numerals.typed(value);
      number.ariaInvalid = "false";
    }
    if (!winner) return;
    model.sides.forEach(({ label }, side) => {
      if (winner.options[side]?.text !== label) winner.options[side] = new Option(label);
    });
    winner.length = model.sides.length;
    winner.selectedIndex = winnerOf(model, scenario, region);
  }

  listenToFields() {
    const { number, winner, paste, trial, report } = this;
    number?.addEventListener("input", () => {
      const [value, scenario] = [
        trial.numerals.read(number.value),
        structuredClone(trial.scenario),
      ];
      const bad = Number.isNaN(value) && number.value.trim();
      if (!Number.isNaN(value)) scenario.numbers.set(this.region, value);
      else if (!bad) scenario.numbers.delete(this.region);
      number.ariaInvalid = `${!this.change(scenario, { bad_numbers: bad ? [bad] : [] })}`;
    });
    winner?.addEventListener("change", () => this.give(this.region, winner.selectedIndex));
    /** @type {ReturnType<typeof finder>} */
    let find;
    paste?.addEventListener("input", () => {
      const { model, numerals, scenario } = trial;
      if (paste.value.length > model.limits.characters) return this.tell({ too_long: [""] });
      const [found, faults] = readPasted(
        paste.value,
        model,
        numerals,
        (find ??= finder(report.data)),
      );
      const [numbers, winners] = /** @type {const} */ (["numbers", "winners"]).map((kind) => {
        const others = [...scenario[kind]].filter(([at, it]) => this.pasted[kind].get(at) !== it);
        return new Map([...others, ...found[kind]]);
      });
      this.change({ numbers, winners }, faults);
      if (!this.refused) this.pasted = found;
    });
  }

  listenToMap() {
    const { trial, report } = this;
    const { picture } = trial;
    const choose = (/** @type {Event} */ event) => {
      const [region, { model, scenario }] = [picture.regionOf(event.target), trial];
      if (region < 0) return;
      event.preventDefault();
      report.pin(region);
      const next = winnerOf(model, scenario, region) + 1;
      // A divided region goes to each side in turn, and is then divided again.
      const divided = !model.holdings[region]?.includes(1);
      if (model.contested) this.give(region, next < model.sides.length ? next : divided ? -1 : 0);
      else if (event.type === "keydown") this.number?.select();
      picture.elements[region].setAttribute("aria-label", report.reading(picture.panel, region));
    };
    picture.map.addEventListener("click", choose);
    picture.map.addEventListener("pointerover", ({ pointerType }) =>
      report.root.classList.toggle("rr-tapped", pointerType === "touch"),
    );
    picture.map.addEventListener(
      "keydown",
      (event) => ["Enter", " "].includes(event.key) && choose(event),
    );
    // Two quick changes of winner are not a wish to zoom.
    const stop = (/** @type {Event} */ event) => trial.model.contested && event.stopPropagation();
    picture.figure.addEventListener("dblclick", stop, true);
  }

  followAddress() {
    const { trial, report } = this;
    const { data, root } = report;
    const restore = () => {
      const state = new URLSearchParams(location.hash.slice(1));
      if (location.hash.length > trial.model.limits.characters)
        this.show(unchanged(), { too_long: [""] });
      // Another site's page has anchors of its own, which are no reason to start again.
      else if (!data.key || ownEntries(state, data.key).length)
        this.show(...readAddress(state, data, trial.model));
    };
    this.show(unchanged(), {});
    restore();
    if (data.key && trial.isChanged) root.scrollIntoView();
    whileShown(root, "hashchange", restore);
    // Writing the address takes as long as drawing does, so it waits until the picture is out.
    const remember = report.remember.bind(report);
    let timer = 0;
    report.remember = () => {
      clearTimeout(timer);
      timer = setTimeout(remember, ADDRESS_DELAY);
    };
    report.describe = (state) => writeAddress(state, data, trial.model, trial.scenario);
  }

  /** @param {number} region @param {number} side -1 for as it was published. */
  give(region, side) {
    const scenario = structuredClone(this.trial.scenario);
    if (side < 0) scenario.winners.delete(region);
    else scenario.winners.set(region, side);
    this.change(scenario);
    const said = [this.report.data.names[region], this.trial.model.sides[side]?.label];
    this.voice.textContent = `${said.filter(Boolean).join(": ")}. ${this.trial.summary}`;
  }

  /** Whether there was no fault. @param {Scenario} scenario @param {Faults} faults */
  change(scenario, faults = {}) {
    this.show(scenario, faults);
    this.report.remember();
    this.voice.textContent = this.trial.summary;
    return !this.refused && !Object.values(faults).flat().length;
  }

  /** @param {Scenario} scenario @param {Faults} faults */
  show(scenario, faults) {
    const more = this.trial.adopt(scenario);
    this.refused = "size_limit" in more;
    this.tell({ ...faults, ...more });
    this.fillFields();
  }

  /** @param {Faults} faults */
  tell(faults) {
    const { model, numerals } = this.trial;
    const { words, limits } = model;
    const [ratio, count] = [limits.ratio, limits.characters].map((it) =>
      numerals.digits(numerals.exact, it),
    );
    const lines = Object.entries({ ...faults, broken: this.trial.brokenBorders() })
      .filter(([, texts]) => texts.length)
      .map(([word, texts]) => {
        const distinct = [...new Set(texts)].map((it) =>
          it.length > QUOTED ? `${it.slice(0, QUOTED)}…` : it,
        );
        let names = distinct.slice(0, LISTED).join("; ");
        if (distinct.length > LISTED)
          names = fillIn(words.and_more, { names, count: distinct.length - LISTED });
        return fillIn(words[word], { names, ratio, count });
      });
    // A screen reader would read the same lines again.
    if (lines.join("") !== this.faults.textContent)
      this.faults.replaceChildren(...lines.map((line) => html("p", line)));
  }
}
