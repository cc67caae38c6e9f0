/** @import { Frame } from "./types.js" */
/** @import { Report } from "./report.js" */
import { all, clamp, copyOnClick, fillIn, whileShown } from "./basics.js";
import { blender } from "./picture/blending.js";

const [JUMP_SECONDS, SETTLING_SECONDS] = [0.9, 0.3];
/** @type {Record<string, number>} */
const SLIDER_KEYS = {
  ArrowLeft: -1,
  ArrowDown: -1,
  PageDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageUp: 1,
};

/** `position` counts panels from 0, and is fractional between two. The true map is -1. */
export class Player {
  /** @param {HTMLElement} element @param {Report} report */
  constructor(element, report) {
    const { data } = report;
    this.element = element;
    this.report = report;
    this.data = data;
    this.position = data.open;
    /** @type {number | null} The panel that it is gliding to. */
    this.goal = null;
    this.timer = this.request = 0;
    this.playing = false;
    this.first = 0;
    /** The panel whose colours the true map has: the last that was shown. */
    this.held = data.open;
    this.last = data.panels.length - 1;
    this.picture = report.pictures.find((picture) => element.contains(picture.figure));
    this.button = element.querySelector(".rr-play");
    /** @type {HTMLInputElement} */
    this.slider = element.querySelector(".rr-slider");
    /** @type {HTMLSelectElement} */
    this.menu = element.querySelector(".rr-menu");
    this.tabs = all(element, ".rr-tab");
    this.calm = matchMedia("(prefers-reduced-motion: reduce)");
    this.between = blender(this.picture);
    this.listen();
  }

  listen() {
    const { slider, menu } = this;
    this.button.addEventListener("click", () => (this.playing ? this.settle() : this.play()));
    this.tabs.forEach((tab, place) => tab.addEventListener("click", () => this.jump(place)));
    copyOnClick(
      this.element.querySelector(".rr-link"),
      () => this.report.address(),
      this.data.words,
    );
    menu.addEventListener("change", () => this.jump(menu.selectedIndex + this.first));
    slider.addEventListener("input", () => {
      const near = Math.round(slider.valueAsNumber);
      const snaps =
        Math.abs(slider.valueAsNumber - near) < Math.min(0.008 * (this.last - this.first), 0.5);
      this.halt();
      this.seek(snaps ? near : slider.valueAsNumber, true);
    });
    slider.addEventListener("change", () => this.settle());
    whileShown(this.element, "beforeprint", () => {
      const place = this.nearest;
      this.halt();
      this.seek(place, true);
    });
    slider.addEventListener("keydown", (event) => {
      const mirrored = this.report.root.dir === "rtl" && /Left|Right/.test(event.key);
      const step = SLIDER_KEYS[event.key] * (mirrored ? -1 : 1);
      if (!step) return;
      event.preventDefault();
      const from = this.goal ?? this.position;
      this.jump(
        clamp(step > 0 ? Math.floor(from) + 1 : Math.ceil(from) - 1, this.first, this.last),
      );
    });
  }

  /** @param {number} place */
  panelAt(place) {
    const { panels } = this.data;
    return panels[place] ?? this.picture.outlines.stop(panels[this.held]);
  }

  /**
   * A frame that stays between two panels says so, and shows no values.
   * @param {number} position @param {boolean} staying
   */
  seek(position, staying) {
    const { words } = this.data;
    const [from, to] = [Math.floor(position), Math.ceil(position)].map((at) => this.panelAt(at));
    const phrase = from.truth ? this.data.trueMap.remark : words.between;
    const remark = staying && from !== to ? fillIn(phrase, { from: from.tab, to: to.tab }) : "";
    const frame = this.between(from, to, position - Math.floor(position));
    this.show(frame, position, Math.round(position), remark);
  }

  /** @param {Frame} frame @param {number} position @param {number} place @param {string} remark */
  show(frame, position, place, remark) {
    const panel = this.panelAt(place);
    if (!frame.truth) this.held = place;
    const [captioned, stop] = [place < 0 ? this.held : place, place - this.first];
    const changed = panel !== this.picture.panel;
    this.position = this.slider.valueAsNumber = position;
    const heading = this.picture.figure.firstElementChild;
    if (remark !== this.picture.between) heading.setAttribute("data-between", remark);
    this.picture.draw(frame, panel, remark);
    if (!changed) return;
    for (const stack of all(this.element, ".rr-stack")) {
      [...stack.children].forEach((layer, i) =>
        layer.classList.toggle("rr-current", i === captioned),
      );
    }
    this.tabs.forEach((tab, i) => tab.setAttribute("aria-pressed", i === stop));
    this.menu.selectedIndex = stop;
    this.slider.setAttribute("aria-valuetext", panel.truth ? panel.tab : panel.title);
    this.picture.map.setAttribute("aria-label", panel.alt);
    this.report.notify();
  }

  /**
   * Calls `step` with a share from 0 to 1 on every frame, then `done`.
   * @param {number} seconds @param {boolean} eased
   * @param {(share: number) => void} step @param {() => void} done
   */
  animate(seconds, eased, step, done) {
    const start = performance.now();
    const tick = () => {
      if (!this.element.isConnected) return;
      const time = this.calm.matches
        ? 1
        : Math.min((performance.now() - start) / 1000 / seconds, 1);
      step(eased ? (1 - Math.cos(Math.PI * time)) / 2 : time);
      if (time < 1) this.request = requestAnimationFrame(tick);
      else done();
    };
    tick();
  }

  /**
   * Straight from whatever is drawn now, not through the panels in between.
   * @param {number} place @param {() => void} done
   */
  glide(place, done, quickly = false) {
    const { frame, panel } = this.picture;
    const [start, goal] = [this.position, this.panelAt(place)];
    const before = panel.truth ? -1 : this.data.panels.indexOf(panel);
    const step = (/** @type {number} */ share) => {
      const position = share < 1 ? start + (place - start) * share : place;
      this.show(this.between(frame, goal, share), position, share < 0.5 ? before : place, "");
    };
    this.goal = place;
    const flows = (frame.truth ?? 0) !== (goal.truth ?? 0);
    const seconds = flows ? this.data.trueMap.pace.move : JUMP_SECONDS;
    this.animate(quickly ? SETTLING_SECONDS : seconds, true, step, () => {
      this.goal = null;
      done();
    });
  }

  /** @param {number} place */
  jump(place) {
    this.halt();
    this.glide(place, () => this.report.remember());
  }

  play() {
    const goal = this.goal ?? (this.position >= this.last ? this.first : null);
    this.halt();
    this.setPlaying(true);
    if (goal === null) this.advance();
    else this.glide(goal, () => this.linger());
  }

  get pace() {
    return (this.position < 0 ? this.data.trueMap : this.data).pace;
  }

  advance() {
    const { rest, move } = this.pace;
    const start = this.position;
    const end = rest || this.calm.matches ? Math.floor(start) + 1 : this.last;
    const step = (/** @type {number} */ share) =>
      this.seek(share < 1 ? start + (end - start) * share : end, false);
    this.animate(move * (end - start), rest > 0, step, () => this.linger());
  }

  linger() {
    if (this.position >= this.last) return this.settle();
    const { rest, move } = this.pace;
    const seconds = this.calm.matches ? Math.max(rest + move, 1) : rest;
    this.timer = setTimeout(() => this.advance(), 1000 * seconds);
  }

  /** The panel that it is going to, or else the nearest. */
  get nearest() {
    return this.goal ?? Math.round(this.position);
  }

  /** A frame between two panels has nobody's numbers, so the player never stops on one. */
  settle() {
    const place = this.nearest;
    this.halt();
    if (place !== this.position) return this.glide(place, () => this.report.remember(), true);
    this.seek(place, true);
    this.report.remember();
  }

  halt() {
    cancelAnimationFrame(this.request);
    clearTimeout(this.timer);
    this.goal = null;
    this.setPlaying(false);
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    this.playing = playing;
    this.button.classList.toggle("rr-playing", playing);
    this.button.lastElementChild.textContent = this.data.words[playing ? "pause" : "play"];
  }

  state() {
    const place = this.nearest;
    return { panel: this.panelAt(place).id, t: place < 0 ? "-1" : "" };
  }

  /** @param {string} id @param {number} share */
  restore(id, share) {
    const place = this.data.panels.findIndex((panel) => panel.id === id);
    if (place < 0) return;
    this.halt();
    this.held = place;
    const ahead = clamp(share, this.first, 1) || 0;
    this.seek(ahead < 0 ? ahead : Math.min(place + ahead, this.last), true);
  }
}
