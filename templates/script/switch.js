// The buttons with which a reader chooses among a project's list of colours.

/** @import { Panel } from "./types.js" */
/** @import { Report } from "./report.js" */
import { all, whileShown } from "./basics.js";
import { takeUp } from "./picture/changing.js";
import { split } from "./unpacking.js";

/** @param {Report} report */
function offer(report) {
  const { root, data } = report;
  const legends = all(root, "[data-colour]");
  const ids = [...new Set(legends.map(({ dataset }) => dataset.colour))];
  const buttons = all(root, ".rr-choice");
  const [name, usual] = [`${data.key}colour`, legends.find((it) => !it.hidden).dataset.colour];
  // A single panel's picture is the same as the sheet of all.
  const isWhole = (/** @type {HTMLAnchorElement} */ { download }) =>
    download === "multiples.svg" || (legends[0].dataset.alone && /(?<!morph)\.svg$/.test(download));
  const links = all(root, "a[download]:not([data-packed])").filter(isWhole);
  let chosen = ids[0];

  /** @param {Panel} panel @returns {Panel} */
  function recolour(panel) {
    const first = panel.first ?? panel;
    const variant = first.variants[ids.indexOf(chosen) - 1];
    if (!variant) return first;
    const colours = variant.colours.map((place) => data.colours[place]);
    const briefs = variant.briefs ? split(variant.briefs) : first.briefs;
    return { ...first, ...variant, colours, briefs, changed: [], tied: false, first };
  }

  /** @param {string} id */
  function choose(id, isSudden = false) {
    if (id === chosen || !ids.includes(id)) return;
    chosen = id;
    for (const legend of legends) legend.hidden = legend.dataset.colour !== id;
    for (const button of buttons) button.setAttribute("aria-pressed", `${button.value === id}`);
    const { file } = legends[ids.indexOf(id)].dataset;
    for (const link of file ? links : []) link.href = file;
    root.classList.toggle("rr-recoloured", id !== ids[0]);
    takeUp(report, data.panels.map(recolour), isSudden);
    report.notify();
  }

  const restore = (/** @type {boolean} */ isSudden) => {
    const asked = buttons.length ? new URLSearchParams(location.hash.slice(1)).get(name) : null;
    // Another site's page has anchors of its own, which are no reason to go back.
    choose(ids.includes(asked) ? asked : data.key && !isSudden ? chosen : usual, isSudden);
  };
  for (const button of buttons)
    button.addEventListener("click", () => {
      choose(button.value);
      report.remember();
    });
  report.describers.push((state) => {
    if (chosen === usual) state.delete(name);
    else state.set(name, chosen);
    return state;
  });
  whileShown(root, "hashchange", () => restore(false));
  restore(true);
  return recolour;
}

// It joins a figure that start.js has started, once.
for (const root of all(document, "[data-rectreport]:has([data-colour])"))
  if (root.rectreport) root.recolour ??= offer(root.rectreport);
