import { all, html, setAttributes, svg } from "./basics.js";

const plain = (text) =>
  text
    .normalize("NFD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase()
    .trim();

export function linkSearch(field, report) {
  const { names, shorts, ids, words } = report.data;
  // Places of one name are offered with their ids.
  const counts = new Map();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const offered = names.map((name, region) =>
    counts.get(name) > 1 ? `${name} (${ids[region]})` : name,
  );
  field.list.append(
    ...[...offered].sort(new Intl.Collator().compare).map((value) => html("option", "", { value })),
  );
  const [full, ...codes] = [offered, shorts, ids].map((texts) => texts.map(plain));
  const status = report.root.querySelector(".rr-found");
  field.addEventListener("input", () => {
    const wanted = plain(field.value);
    const matches = [
      ...[full, ...codes].map((texts) => texts.indexOf(wanted)),
      full.findIndex((name) => name.startsWith(wanted)),
      full.findIndex((name) => name.includes(wanted)),
    ];
    const region = wanted ? (matches.find((match) => match >= 0) ?? -1) : -1;
    status.textContent = wanted && region < 0 ? words.not_found : "";
    report.pin(region);
  });
  report.watchers.push(() => {
    if (document.activeElement !== field) field.value = status.textContent = "";
  });
}

export function linkLocator(map, report) {
  const shapes = all(map, "path");
  const [outline, halo] = [svg("path"), svg("circle")];
  const ring = map.appendChild(svg("g", { class: "rr-located" }));
  ring.append(outline, halo);
  report.link(map, (target) => shapes.indexOf(target));
  report.watchers.push((region) => {
    const shape = shapes[region]?.getAttribute("d");
    outline.setAttribute("d", shape ?? "");
    const { x, y, width, height } = outline.getBBox();
    const tiny = shape && Math.max(width, height) < 24;
    setAttributes(halo, { cx: x + width / 2, cy: y + height / 2, r: tiny ? 22 : 0 });
  });
}

// The card gives the totals until a region is chosen, so that its height never changes.
export function linkCard(card, report) {
  const { names, panels, words } = report.data;
  const heading = card.querySelector("caption");
  const totals = all(card, "td span").map((cell) => [cell, cell.textContent]);
  report.watchers.push((region) => {
    heading.textContent = names[region] ?? words.everything;
    for (const [cell, total] of totals) {
      const panel = panels[cell.dataset.panel];
      cell.textContent = region < 0 ? total : panel.values[region] || words.missing;
    }
  });
}
