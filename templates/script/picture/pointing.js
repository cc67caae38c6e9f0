/** @import { Report } from "../report.js" */
/** @import { Picture } from "./picture.js" */
import { clamp, html, setAttributes } from "../basics.js";

/** @type {Record<string, [axis: number, sign: number]>} */
const ARROWS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [1, -1], ArrowDown: [1, 1] };

/**
 * A picture is one stop for the Tab key, and the arrow keys move within it.
 * @param {Picture} picture @param {Report} report
 */
function takeKeys(picture, report) {
  const { figure, map, elements } = picture;
  const byRank = () => {
    const { ranks } = picture.panel;
    return [...elements.keys()].sort(
      (a, b) => (ranks[a] || elements.length) - (ranks[b] || elements.length),
    );
  };
  /** @type {SVGGraphicsElement} */
  let stop;
  const moveStop = (/** @type {number} */ region) => {
    const before = stop;
    const name = report.reading(picture.panel, region);
    stop = setAttributes(elements[region], { tabindex: 0, role: "img", "aria-label": name });
    return () => before !== stop && before?.removeAttribute("tabindex");
  };
  moveStop(byRank()[0]);
  report.watchers.push(() => {
    if (map.contains(document.activeElement)) return;
    // Tab must not move the view, so it stops at a region that is in it.
    const isSeen = (/** @type {number} */ region) => picture.zoom.shows(picture.rooms[region]);
    const region = report.pinned < 0 ? (map.subject ?? elements.indexOf(stop)) : report.pinned;
    moveStop(isSeen(region) ? region : (byRank().find(isSeen) ?? region))();
  });
  setAttributes(map, { role: "application", "aria-description": report.data.words.keys });
  // Chromium would make an SVG element that listens for focus into a stop of its own.
  figure.addEventListener("focusin", ({ target }) => {
    const region = picture.regionOf(target);
    if (region < 0 || !elements[region].matches(":focus-visible")) return;
    moveStop(region)();
    report.pin(region);
  });
  map.addEventListener("keydown", (event) => {
    const region = picture.regionOf(event.target);
    const order = byRank();
    const place = order.indexOf(region);
    /** @type {Record<string, number>} */
    const ranked = { Home: 0, End: order.length - 1, PageUp: place - 1, PageDown: place + 1 };
    const arrow = ARROWS[event.key];
    if (region < 0 || event.altKey || event.metaKey || !(arrow || event.key in ranked)) return;
    event.preventDefault();
    const next = arrow ? picture.beside(region, ...arrow) : (order[ranked[event.key]] ?? region);
    const release = moveStop(next);
    stop.focus();
    release();
    report.pin(next);
  });
}

/**
 * The tip follows the picture that was last pointed at, touched or focused.
 * @param {Report} report
 */
function showTips(report) {
  const { root, data } = report;
  const tip = root.appendChild(
    html("div", "", { class: "rr-tip", "aria-hidden": true, hidden: "" }),
  );
  /** @type {Picture | null} */
  let host = null;
  function update() {
    const region = report.active;
    tip.hidden = !host || region < 0;
    if (tip.hidden) return;
    const { panel } = host;
    const [value, ...standing] = report.figures(panel, region);
    const facts = report.facts(panel, region).map(({ text, fill }) => {
      const line = html("span", text, { class: "rr-swatch" });
      if (fill) line.prepend(html("i", "", { style: `background:${fill}` }));
      return line;
    });
    tip.replaceChildren(
      html("b", data.names[region]),
      html("span", data.panels.length > 1 ? `${panel.title}: ${value}` : value),
      ...facts,
      html("small", standing.join(" · ")),
    );
    const [page, map, rect] = [root, host.map, host.elements[region]].map((element) =>
      element.getBoundingClientRect(),
    );
    // When the picture is zoomed, a region may reach beyond it.
    const [west, east] = [rect.left, rect.right].map((x) => clamp(x, map.left, map.right));
    const [north, south] = [rect.top, rect.bottom].map((y) => clamp(y, map.top, map.bottom));
    const { offsetWidth: width, offsetHeight: height } = tip;
    const left = clamp((west + east - width) / 2 - page.left, 0, page.width - width);
    const above = north - height - 8;
    const top = above >= Math.max(page.top, 0) ? above : Math.min(south + 8, innerHeight - height);
    tip.style.transform = `translate(${Math.round(left)}px, ${Math.round(top - page.top)}px)`;
  }
  const follow = (/** @type {Picture | null} */ picture) => () => {
    if (host === picture) return;
    host = picture;
    update();
  };
  for (const picture of report.pictures) {
    const { figure, map } = picture;
    map.addEventListener("pointerover", follow(picture));
    figure.addEventListener("focusin", follow(picture));
    figure.addEventListener("focusout", () => host === picture && follow(null)());
    map.addEventListener("mouseleave", follow(null));
  }
  new ResizeObserver(follow(null)).observe(root);
  report.watchers.push(update);
}

/** @param {Report} report */
export function linkPictures(report) {
  for (const picture of report.pictures) {
    report.link(picture.map, (target) => picture.regionOf(target));
    takeKeys(picture, report);
  }
  showTips(report);
  report.root.addEventListener("keydown", ({ key }) => key === "Escape" && report.pin(-1));
}
