/** @import { Player } from "../player.js" */
/** @import { Report } from "../report.js" */
import { all, html, whileShown } from "../basics.js";
import { Outlines } from "./outlines.js";

/** How much of the picture must be in view, and for how many seconds, before it first flows. */
const [IN_VIEW, FIRST_LOOK] = [0.4, 0.8];

/** Puts the true map before the first panel. @param {Player} player */
function addStop(player) {
  const { picture, slider, menu, tabs, data } = player;
  const { name } = data.trueMap;
  player.first = -1;
  slider.min = "-1";
  menu.prepend(html("option", name));
  if (tabs.length) {
    const tab = html("button", name, { type: "button", class: tabs[0].className });
    tab.ariaPressed = "false";
    tab.addEventListener("click", () => player.jump(-1));
    tabs[0].before(tab);
    tabs.unshift(tab);
  }
  picture.report.watchers.push(() => {
    const { figure, panel } = picture;
    // A region has one colour here, so that of a divided one needs explaining.
    const words = panel.parts.length && panel.colourNote ? `${name} · ${panel.colourNote}` : name;
    figure.style.setProperty("--rr-true-map", JSON.stringify(words));
    figure.classList.toggle("rr-true", !!panel.truth);
  });
  picture.width = 0;
  picture.resize(picture.measure());
}

/** Begins on the true map, and flows into the opening panel when the reader can see it. */
function introduce(/** @type {Player} */ player) {
  const { picture, data } = player;
  player.seek(-1, true);
  // A region that was chosen meanwhile has put the true map in the address.
  const arrived = () => location.hash.includes("panel=") && picture.report.remember();
  const watcher = new IntersectionObserver(
    (entries) => {
      if (!entries.at(-1).isIntersecting) return;
      watcher.disconnect();
      player.timer = setTimeout(() => player.glide(data.open, arrived), 1000 * FIRST_LOOK);
    },
    { threshold: IN_VIEW },
  );
  watcher.observe(picture.map);
  let untouched = true;
  const leave = () => {
    untouched = false;
    watcher.disconnect();
  };
  // From their first touch of a control, the picture is the reader's.
  for (const control of all(player.element, ".rr-play, .rr-slider, .rr-tabs")) {
    for (const name of ["click", "input", "change"]) control.addEventListener(name, leave);
  }
  player.slider.addEventListener("keydown", (event) => event.defaultPrevented && leave());
  whileShown(player.element, "hashchange", () => picture.report.restore() && leave());
  whileShown(player.element, "beforeprint", () => {
    if (!untouched) return;
    leave();
    player.halt();
    player.seek(data.open, true);
  });
}

// The true map joins a figure that ../start.js has started, once.
for (const root of all(document, "[data-rectreport]")) {
  /** @type {Report} */
  const report = root.rectreport;
  const player = report?.player;
  if (!player || !report.data.trueMap || player.picture.outlines) continue;
  player.picture.outlines = new Outlines(player.picture);
  addStop(player);
  if (!report.restore() && !player.calm.matches) introduce(player);
}
