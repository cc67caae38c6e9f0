import { html } from "./basics.js";

export function linkTable(table, report) {
  const { names, panels } = report.data;
  const body = table.tBodies[0];
  const rows = [];
  for (const row of body.rows) rows[row.dataset.region] = row;
  const headers = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(report.root.lang);

  // Missing values stay at the bottom whichever way a column runs.
  function sort(header, column) {
    const [first, second] = column ? ["descending", "ascending"] : ["ascending", "descending"];
    const way = header.getAttribute("aria-sort") === first ? second : first;
    const sign = way === first ? 1 : -1;
    const ranks = panels[column - 1]?.ranks;
    const compare = ranks
      ? (a, b) => +!ranks[a] - +!ranks[b] || sign * (ranks[a] - ranks[b])
      : (a, b) => sign * collator.compare(names[a], names[b]);
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", way);
    body.append(...[...rows.keys()].sort(compare).map((region) => rows[region]));
  }

  headers.forEach((header, column) => {
    const button = html("button", "", { type: "button", class: "rr-sort" });
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => sort(header, column));
  });
  report.link(body, (target) => rows.indexOf(target.closest("tr")));
  let marked;
  report.watchers.push((region) => {
    marked?.classList.remove("rr-active");
    marked = rows[region];
    marked?.classList.add("rr-active");
  });
}
