/** @import { Report } from "../report.js" */
import { all, setAttributes, svg } from "../basics.js";

/** @param {SVGElement} map @param {Report} report */
export function linkLocator(map, report) {
  const shapes = all(map, "path");
  const [under, outline, halo] = [svg("path"), svg("path"), svg("circle")];
  const ring = map.appendChild(svg("g", { class: "rr-located" }));
  ring.append(under, outline, halo);
  /** @type {import("../types.js").Panel} The one whose colours it has. */
  let painted;
  report.link(map, (target) => shapes.indexOf(target));
  report.watchers.push((region) => {
    const { panel } = report.pictures[0];
    if (panel !== painted) {
      painted = panel;
      panel.colours.forEach((fill, i) =>
        shapes[i].setAttribute("fill", fill === "none" ? "inherit" : fill),
      );
      for (const note of all(report.root, ".rr-meaning")) note.textContent = panel.colourNote ?? "";
      for (const tie of all(report.root, ".rr-tie")) tie.hidden = !panel.tied;
    }
    const shape = shapes[region]?.getAttribute("d");
    for (const path of [under, outline]) path.setAttribute("d", shape ?? "");
    if (!shape) return halo.setAttribute("r", "0");
    const { x, y, width, height } = shapes[region].getBBox();
    const tiny = Math.max(width, height) < 24;
    setAttributes(halo, { cx: x + width / 2, cy: y + height / 2, r: tiny ? 22 : 0 });
  });
}

/**
 * The card gives the totals until a region is chosen, so that its height never changes.
 * @param {Element} card @param {Report} report
 */
export function linkCard(card, report) {
  const { names, panels, words } = report.data;
  const heading = card.querySelector("caption");
  const read = () => all(card, "td span").map((cell) => [cell, cell.textContent]);
  let totals = read();
  report.root.addEventListener("rr-renewed", () => (totals = read()));
  report.watchers.push((region) => {
    heading.textContent = names[region] ?? words.everything;
    card.classList.toggle("rr-of-region", region >= 0);
    for (const [cell, total] of totals) {
      const panel = panels[cell.dataset.panel];
      cell.textContent = region < 0 ? total : panel.values[region] || words.missing;
      if (panel.unit)
        cell.nextElementSibling.textContent = report.unitAfter(panel, cell.textContent).trim();
      cell.classList.toggle("rr-blank", region >= 0 && !panel.values[region]);
    }
  });
}
