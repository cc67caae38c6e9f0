/** @import { Report } from "../report.js" */
import { html } from "../basics.js";

const WAYS = [
  ["descending", "ascending"],
  ["ascending", "descending"],
];

/** @param {HTMLTableElement} table @param {Report} report */
export function linkTable(table, report) {
  const { names } = report.data;
  const body = table.tBodies[0];
  /** @type {Element[]} */
  const rows = [];
  for (const row of body.rows) rows[Number(row.dataset.region)] = row;
  const headers = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(report.root.lang);

  /**
   * Missing values stay at the bottom whichever way a column runs.
   * @param {HTMLElement} header
   */
  function sort(header) {
    const [first, second] = WAYS[+header.matches(".rr-words")];
    const way = header.getAttribute("aria-sort") === first ? second : first;
    const sign = way === first ? 1 : -1;
    const ranks = header.dataset.ranks?.split(" ").map(Number);
    /** @type {(a: number, b: number) => number} */
    const compare = ranks
      ? (a, b) => +!ranks[a] - +!ranks[b] || sign * (ranks[a] - ranks[b])
      : (a, b) => sign * collator.compare(names[a], names[b]);
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", way);
    body.append(...[...rows.keys()].sort(compare).map((region) => rows[region]));
  }

  headers.forEach((header) => {
    const button = html("button", "", { type: "button", class: "rr-sort" });
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => sort(header));
  });
  report.link(body, (target) => rows.indexOf(target.closest("tr")));
  /** @type {Element} */
  let marked;
  report.watchers.push((region) => {
    marked?.classList.remove("rr-active");
    marked = rows[region];
    marked?.classList.add("rr-active");
  });
}
