/** @import { Data, Panel, ShapesClass } from "./types.js" */
import { all, fillIn } from "./basics.js";
import { Labeller, rulerFor } from "./picture/labels.js";
import { Picture } from "./picture/picture.js";

/** One figure's shared state: which region the reader has pinned, or is pointing at. */
export class Report {
  /** @param {HTMLElement} root @param {Data} data @param {ShapesClass} Shapes */
  constructor(root, data, Shapes) {
    this.root = root;
    this.data = data;
    this.Shapes = Shapes;
    this.pinned = this.pointed = -1;
    /** @type {((region: number) => void)[]} */
    this.watchers = [];
    /** @type {import("./player.js").Player | null} */
    this.player = null;
    this.hasExtras = false;
    /** @type {((state: URLSearchParams) => URLSearchParams)[]} Other scripts add to the address. */
    this.describers = [];
    this.measureFont();
    this.pictures = all(root, "figure[data-panel]").map((figure) => new Picture(figure, this));
    this.refit((picture) => picture.measure());
    this.watchers.push(() => this.pictures.forEach((picture) => picture.mark()));
    if (document.fonts.status === "loaded" && !document.fonts.size) return;
    document.fonts.addEventListener("loadingdone", () => {
      this.measureFont();
      for (const picture of this.pictures) {
        picture.lettering.reset();
        picture.paint();
      }
    });
  }

  /**
   * All are measured before any changes, since each change would lay the page out again.
   * @param {(picture: Picture) => number} widthOf
   */
  refit(widthOf) {
    this.pictures.map(widthOf).forEach((width, place) => this.pictures[place].resize(width));
  }

  measureFont() {
    const sample = this.root.querySelector(".rr-labels") ?? this.root;
    this.labeller = new Labeller(this.data, rulerFor(getComputedStyle(sample).fontFamily));
  }

  get active() {
    return this.pointed < 0 ? this.pinned : this.pointed;
  }

  /** @param {number} region */
  point(region) {
    if (region === this.pointed) return;
    this.pointed = region;
    this.notify();
  }

  /** @param {number} region */
  pin(region) {
    this.pinned = region;
    this.pointed = -1;
    if (region >= 0) for (const picture of this.pictures) picture.zoom.reveal(region);
    this.notify();
    this.remember();
  }

  notify() {
    for (const watcher of this.watchers) watcher(this.active);
  }

  /**
   * Pointing at an element shows its region, and a click or a tap pins it.
   * @param {HTMLElement | SVGElement} container @param {(target: Element) => number} regionOf
   */
  link(container, regionOf) {
    container.addEventListener(
      "pointermove",
      (/** @type {PointerEvent} */ { target, pointerType }) => {
        if (pointerType !== "touch") this.point(regionOf(/** @type {Element} */ (target)));
      },
    );
    container.addEventListener("pointerleave", () => this.point(-1));
    container.addEventListener("click", ({ target }) => {
      const region = regionOf(/** @type {Element} */ (target));
      this.pin(region === this.pinned ? -1 : region);
    });
  }

  /** @param {Panel} panel @param {string} number */
  unitAfter(panel, number) {
    return number === "1" ? panel.one : panel.unit;
  }

  /**
   * The value, its share and its rank.
   * @param {Panel} panel @param {number} region
   */
  figures(panel, region) {
    const { words } = this.data;
    const rank = panel.ranks[region];
    if (!rank) return [words.missing];
    const value = panel.values[region] + this.unitAfter(panel, panel.values[region]);
    if (!panel.ranked) return [value];
    return [
      value,
      panel.shares[region] && fillIn(words.share, { share: panel.shares[region] }),
      fillIn(words.rank, { rank, count: panel.ranked }),
    ].filter(Boolean);
  }

  /** @param {Panel} panel @param {number} region */
  reading(panel, region) {
    const [value, ...standing] = this.figures(panel, region);
    const facts = this.facts(panel, region).map(({ text }) => text);
    return `${this.data.names[region]}: ${[value, ...facts, ...standing].join(" · ")}`;
  }

  /**
   * Its parts, what its colour stands for, its group and the datasets that are not drawn.
   * @param {Panel} panel @param {number} region
   * @returns {{ text: string, fill?: string }[]}
   */
  facts(panel, region) {
    const parts = panel.parts.map(({ label, texts, fill }) => ({ label, texts, fill }));
    const others = panel.facts.map((place) => {
      const [label, texts] = this.data.facts[place];
      return { label, texts, fill: "" };
    });
    // A category that is one of the parts shows as that part's full colour.
    const said = new Set(parts.map(({ label }) => label));
    return [...parts, ...others]
      .filter(({ label, texts }) => texts[region] && (label || !said.has(texts[region])))
      .map(({ label, texts, fill }) => ({ text: (label && `${label}: `) + texts[region], fill }));
  }

  // The page's address with this figure's state in its fragment. Other figures' is kept.
  address() {
    const { key, ids } = this.data;
    const state = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
    /** @type {Record<string, string>} */
    const own = { panel: "", t: "", region: ids[this.pinned], ...this.player?.state() };
    for (const name in own) own[name] ? state.set(key + name, own[name]) : state.delete(key + name);
    const url = new URL(location.href);
    url.hash = this.describers.reduce((so, describe) => describe(so), state).toString();
    return url.href;
  }

  // A figure inside someone else's page leaves that page's address alone.
  remember() {
    if (this.data.key) return;
    try {
      history.replaceState(history.state, "", this.address());
    } catch {
      // A sandboxed frame has no history to write to.
    }
  }

  restore() {
    const state = new URLSearchParams(location.hash.slice(1));
    const [panel, share, region] = ["panel", "t", "region"].map((name) =>
      state.get(this.data.key + name),
    );
    if (panel === null && region === null) return false;
    this.pinned = this.data.ids.indexOf(region);
    this.player?.restore(panel, Number(share));
    this.notify();
    return true;
  }
}
