/** @import { Report } from "../report.js" */
import { all, clamp, whileShown } from "../basics.js";
import { Stage } from "./stage.js";

/** Of the window's height: the most that the picture takes above the text, and beside it. */
const [ABOVE, BESIDE] = [0.62, 0.96];
const CLEARLY = 1.5;
/** In pixels, so that the buttons and all of the picture can be seen together. */
const TALLEST_UNDER_BUTTONS = 720;
/** A step begins when its text has come this far down the part of the window that shows text. */
const READING_LINE = 0.6;

/** Which step the reader is at. On a page of its own that follows the scroll; elsewhere, buttons. */
export class Story {
  /** @param {HTMLElement} element @param {Report} report */
  constructor(element, report) {
    this.element = element;
    this.report = report;
    /** @type {HTMLElement[]} */
    this.steps = all(element, ".rr-story-step");
    this.buttons = all(element, ".rr-turning button");
    this.scrolls = element.matches(".rr-scrolls") && parent === window;
    element.classList.add(this.scrolls ? "rr-scrolling" : "rr-stepping");
    const stage = /** @type {HTMLElement} */ (element.querySelector(".rr-stage"));
    this.stage = new Stage(stage, report, JSON.parse(element.dataset.story));
    this.place = 0;
    /** In pixels, how much of the window's top the picture hides from the text. */
    this.covered = 0;
    this.show(this.addressed() ?? 0, true);
    if (this.scrolls) this.followScroll();
    else this.offerButtons();
    this.listen();
  }

  /** The step that the page's address names, if it names one. */
  addressed() {
    const number = new URLSearchParams(location.hash.slice(1)).get(this.report.data.key + "step");
    return /^\d+$/.test(number) ? clamp(Number(number), 1, this.steps.length) - 1 : null;
  }

  /** @param {number} place @param {boolean} cut */
  show(place, cut) {
    this.place = place;
    this.steps.forEach((step, i) =>
      i === place
        ? step.setAttribute("aria-current", "step")
        : step.removeAttribute("aria-current"),
    );
    const ends = [0, this.steps.length - 1];
    this.buttons.forEach((button, i) => button.setAttribute("aria-disabled", place === ends[i]));
    this.stage.go(place, cut);
  }

  /** @param {number} place */
  arrive(place) {
    if (place === this.place) return;
    // A finger leaves no picture, so the tip of a tapped region would stay over every step.
    if (this.report.pinned >= 0) this.report.pin(-1);
    this.show(place, false);
    if (this.report.data.key) return;
    const state = new URLSearchParams(location.hash.includes("=") ? location.hash.slice(1) : "");
    state.set("step", `${place + 1}`);
    try {
      history.replaceState(history.state, "", `#${state}`);
    } catch {
      // A sandboxed frame has no history to write to.
    }
  }

  /** @param {number} wanted */
  turnTo(wanted) {
    const place = clamp(wanted, 0, this.steps.length - 1);
    if (this.scrolls) this.steps[place].scrollIntoView();
    else if (place !== this.place) {
      const { textContent } = this.steps[place].querySelector(".rr-says");
      this.element.querySelector("[role=status]").textContent = textContent;
      // What has the focus is about to be hidden.
      if (this.steps[this.place].contains(document.activeElement)) this.element.focus();
    }
    this.arrive(place);
  }

  listen() {
    const { root, data } = this.report;
    const onwards = root.dir === "rtl" ? -1 : 1;
    // Inside another site's page, the keys are ours only while the focus is.
    (data.key ? root : document).addEventListener(
      "keydown",
      (/** @type {KeyboardEvent} */ event) => {
        /** @type {Record<string, number>} */
        const moves = { ArrowRight: onwards, ArrowLeft: -onwards };
        if (!this.scrolls) Object.assign(moves, { Home: -Infinity, End: Infinity });
        const held = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
        if (held || event.defaultPrevented || !moves[event.key]) return;
        event.preventDefault();
        event.stopPropagation();
        this.turnTo(this.place + moves[event.key]);
      },
    );
    whileShown(root, "hashchange", () => this.turnTo(this.addressed() ?? this.place));
    // What is faded must follow the paper into the dark, by the system's switch or the site's.
    let paper = getComputedStyle(root).backgroundColor;
    const repaint = () => {
      if (paper === (paper = getComputedStyle(root).backgroundColor)) return;
      this.stage.go(this.place, true);
    };
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
    const observer = new MutationObserver(() =>
      root.isConnected ? repaint() : observer.disconnect(),
    );
    for (const host of [document.documentElement, document.body]) {
      observer.observe(host, { attributes: true });
    }
  }

  offerButtons() {
    const { element, buttons, stage, report } = this;
    element.tabIndex = -1;
    // The order in which they are seen is the order in which they are read.
    element.append(stage.element);
    buttons.forEach((button, i) =>
      button.addEventListener("click", () => this.turnTo(this.place + (i ? 1 : -1))),
    );
    // Fitting changes the height, which an observer may not do until the next frame.
    const refit = () => requestAnimationFrame(() => stage.fit(TALLEST_UNDER_BUTTONS));
    new ResizeObserver(refit).observe(buttons[0].parentElement);
    if (report.data.key && this.addressed() !== null) report.root.scrollIntoView();
  }

  followScroll() {
    const { steps, report } = this;
    this.layOut();
    if (this.addressed() !== null) steps[this.place].scrollIntoView();
    let width = innerWidth;
    whileShown(report.root, "resize", () => {
      // A phone's address bar changes the height as it comes and goes. The picture ignores that.
      if (width === innerWidth && matchMedia("(pointer: coarse)").matches) return;
      width = innerWidth;
      this.layOut();
      if (this.place) steps[this.place].scrollIntoView();
    });
    document.fonts.ready.then(() => this.layOut());
    whileShown(report.root, "scroll", () => {
      const line = this.covered + READING_LINE * (innerHeight - this.covered);
      const passed = steps.filter((step) => step.getBoundingClientRect().top < line).length;
      this.arrive(scrollY > 0 ? Math.max(passed - 1, 0) : 0);
    });
    steps.forEach((step, place) =>
      step.addEventListener("focusin", ({ target }) => {
        const byKeyboard = /** @type {Element} */ (target).matches(":focus-visible");
        if (byKeyboard && place !== this.place) this.turnTo(place);
      }),
    );
  }

  layOut() {
    const { element, stage } = this;
    const widthIf = (/** @type {boolean} */ beside) => {
      element.classList.toggle("rr-beside", beside);
      return stage.fit(innerHeight * (beside ? BESIDE : ABOVE));
    };
    // Even on a phone, a tall map is better beside the text.
    const beside = innerWidth >= innerHeight || widthIf(true) > CLEARLY * widthIf(false);
    widthIf(beside);
    const height = stage.element.offsetHeight;
    this.covered = beside ? 0 : height;
    element.style.setProperty("--rr-covered", `${this.covered}px`);
    element.style.setProperty("--rr-above", `${Math.max(innerHeight - height, 0) / 2}px`);
  }
}
