import { all, fillIn } from "./basics.js";
import { labeller, rulerFor } from "./labels.js";
import { Picture } from "./picture.js";

// One figure's shared state: which region the reader has pinned, or is pointing at.
export class Report {
  constructor(root, data) {
    this.root = root;
    this.data = data;
    this.pinned = this.pointed = -1;
    /** @type {((region: number) => void)[]} */
    this.watchers = [];
    this.player = null;
    this.measureFont();
    this.pictures = all(root, "figure[data-panel]").map((figure) => new Picture(figure, this));
    this.watchers.push(() => this.pictures.forEach((picture) => picture.mark()));
    if (document.fonts.status === "loaded" && !document.fonts.size) return;
    document.fonts.addEventListener("loadingdone", () => {
      this.measureFont();
      this.pictures.forEach((picture) => picture.label());
    });
  }

  measureFont() {
    const sample = this.root.querySelector(".rr-labels") ?? this.root;
    this.fitLabel = labeller(this.data, rulerFor(getComputedStyle(sample).fontFamily));
  }

  get active() {
    return this.pointed < 0 ? this.pinned : this.pointed;
  }

  point(region) {
    if (region === this.pointed) return;
    this.pointed = region;
    this.notify();
  }

  pin(region) {
    this.pinned = region;
    this.pointed = -1;
    this.notify();
    this.remember();
  }

  notify() {
    for (const watcher of this.watchers) watcher(this.active);
  }

  // Pointing at an element shows its region, and a click or a tap pins it.
  link(container, regionOf) {
    container.addEventListener("pointermove", ({ target, pointerType }) => {
      if (pointerType !== "touch") this.point(regionOf(target));
    });
    container.addEventListener("pointerleave", () => this.point(-1));
    container.addEventListener("click", ({ target }) => {
      const region = regionOf(target);
      this.pin(region === this.pinned ? -1 : region);
    });
  }

  // The value, its share and its rank.
  facts(panel, region) {
    const { words } = this.data;
    const rank = panel.ranks[region];
    if (!rank) return [words.missing];
    return [
      panel.values[region] + panel.unit,
      fillIn(words.share, { share: panel.shares[region] }),
      fillIn(words.rank, { rank, count: panel.ranked }),
    ];
  }

  reading(panel, region) {
    return `${this.data.names[region]}: ${this.facts(panel, region).join(" · ")}`;
  }

  // The page's address with this figure's state in its fragment. Other figures' is kept.
  address() {
    const { key, ids } = this.data;
    const state = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
    const own = { panel: "", t: "", region: ids[this.pinned], ...this.player?.state() };
    for (const name in own) own[name] ? state.set(key + name, own[name]) : state.delete(key + name);
    const url = new URL(location.href);
    url.hash = state.toString();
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
