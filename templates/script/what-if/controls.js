/** @import { Trial } from "./trial.js" */
/** @import { Faults, Scenario } from "./types.js" */
import { all, copyOnClick, fillIn, html, whileShown } from "../basics.js";
import { offeredNames } from "../names.js";
import { changed, holderOf, winnerOf } from "./outcome.js";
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
    /** @type {Faults} They are listed for as long as that text stays. */
    this.pasteFaults = {};
    /** @type {Faults} Those of the reader's last change. */
    this.lastFaults = {};
    /** @type {number | undefined} The reader's number for the place, before they began to type. */
    this.untyped = undefined;
    this.offerPlaces();
    this.listenToFields();
    this.listenToMap();
    this.followAddress();
    part("reset").addEventListener("click", () => {
      if (this.paste) this.paste.value = "";
      this.pasteFaults = {};
      this.change(unchanged());
    });
    copyOnClick(part("link"), () => report.address(), report.data.words);
    for (const kind of ["svg", "png"])
      part(kind).addEventListener("click", async () => {
        const outcome = await save(trial, kind);
        this.tell(outcome ? { [outcome]: [""] } : {});
      });
    report.root.addEventListener("rr-renewed", () => {
      trial.load();
      const { numbers, winners } = trial.wishes;
      const isOwn = trial.isChanged || numbers.size + winners.size > 0;
      if (isOwn || trial.published.changed.length) this.show(trial.wishes, this.lastFaults);
      else trial.caption.write(trial.scenario);
      this.fillFields();
      // A side that the reader chose may have left the table.
      if (isOwn) report.remember();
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
      this.untyped = this.trial.wishes.numbers.get(region);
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
    number?.addEventListener("focus", () => (this.untyped = trial.wishes.numbers.get(this.region)));
    number?.addEventListener("input", () => {
      const [text, value] = [number.value.trim(), trial.numerals.read(number.value)];
      const bad = text && Number.isNaN(value) ? [text] : [];
      const isUsed = !bad.length && this.change(this.withNumber(text ? value : undefined));
      // The first digits of a number that is refused were never meant by themselves.
      if (!isUsed)
        this.change(
          this.withNumber(this.untyped),
          bad.length ? { bad_numbers: bad } : { size_limit: [""] },
        );
      number.ariaInvalid = `${!isUsed}`;
    });
    winner?.addEventListener("change", () => this.give(this.region, winner.selectedIndex));
    /** @type {ReturnType<typeof finder>} */
    let find;
    paste?.addEventListener("input", () => {
      const { model, numerals, wishes } = trial;
      if (paste.value.length > model.limits.characters) {
        this.pasteFaults = { too_long: [""] };
        return this.tell({});
      }
      const [read, faults] = readPasted(
        paste.value,
        model,
        numerals,
        (find ??= finder(report.data)),
      );
      const found = trial.differing(read);
      const [numbers, winners] = /** @type {const} */ (["numbers", "winners"]).map((kind) => {
        const others = [...wishes[kind]].filter(
          ([at, it]) => this.pasted[kind].get(at) !== it && !read[kind].has(at),
        );
        return new Map([...others, ...found[kind]]);
      });
      this.pasteFaults = faults;
      if (this.change({ numbers, winners })) this.pasted = found;
    });
  }

  /** @param {number | undefined} value The published one, or none, undoes the reader's. */
  withNumber(value) {
    const wishes = structuredClone(this.trial.wishes);
    if (value === undefined || value === this.trial.model.values[this.region])
      wishes.numbers.delete(this.region);
    else wishes.numbers.set(this.region, value);
    return wishes;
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
      const divided = holderOf(model, region) < 0;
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
    report.describers.push((state) => writeAddress(state, data, trial.model, trial.wishes));
  }

  /** @param {number} region @param {number} side -1 for as it was published. */
  give(region, side) {
    const scenario = structuredClone(this.trial.wishes);
    if (side < 0 || holderOf(this.trial.model, region) === side) scenario.winners.delete(region);
    else scenario.winners.set(region, side);
    this.change(scenario);
    const said = [this.report.data.names[region], this.trial.model.sides[side]?.label];
    this.voice.textContent = `${said.filter(Boolean).join(": ")}. ${this.trial.summary}`;
  }

  /** Whether its sizes could be drawn. @param {Scenario} scenario @param {Faults} faults */
  change(scenario, faults = {}) {
    const isDrawn = this.show(scenario, faults);
    this.report.remember();
    this.voice.textContent = this.trial.summary;
    return isDrawn;
  }

  /** @param {Scenario} scenario @param {Faults} faults */
  show(scenario, faults) {
    const more = this.trial.adopt(scenario);
    this.tell({ ...faults, ...more });
    this.fillFields();
    return !more.size_limit;
  }

  /** @param {Faults} faults */
  tell(faults) {
    const { model, numerals } = this.trial;
    const { words, limits } = model;
    const [ratio, count] = [limits.ratio, limits.characters].map((it) =>
      numerals.digits(numerals.exact, it),
    );
    this.lastFaults = faults;
    const every = { ...this.pasteFaults };
    for (const word in faults) every[word] = [...(every[word] ?? []), ...faults[word]];
    const lines = Object.entries({ ...every, broken: this.trial.brokenBorders() })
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
