/** @import { Report } from "../report.js" */
import { html } from "../basics.js";

/** @param {Element} header */
const waysOf = (header) =>
  header.matches(".rr-words") ? ["ascending", "descending"] : ["descending", "ascending"];

/** @param {HTMLTableElement} table @param {Report} report */
export function linkTable(table, report) {
  const { names } = report.data;
  const body = table.tBodies[0];
  /** @type {Element[]} */
  const rows = [];
  const headers = table.tHead.rows[0].cells;
  const collator = new Intl.Collator(report.root.lang);
  /** @type {[header: HTMLElement, way: string]} The order that the reader asked for. */
  let chosen;

  /**
   * Missing values stay at the bottom whichever way a column runs.
   * @param {HTMLElement} header @param {string} way
   */
  function sort(header, way) {
    chosen = [header, way];
    const sign = way === waysOf(header)[0] ? 1 : -1;
    const ranks = header.dataset.ranks?.split(" ").map(Number);
    /** @type {(a: number, b: number) => number} */
    const compare = ranks
      ? (a, b) => +!ranks[a] - +!ranks[b] || sign * (ranks[a] - ranks[b])
      : (a, b) => sign * collator.compare(names[a], names[b]);
    for (const other of headers) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", way);
    body.append(...[...rows.keys()].sort(compare).map((region) => rows[region]));
  }

  /** Also when live figures have rewritten the table. */
  function takeUp() {
    for (const row of body.rows) rows[Number(row.dataset.region)] = row;
    for (const header of headers) {
      if (header.querySelector("button")) continue;
      const button = html("button", "", { type: "button", class: "rr-sort" });
      button.append(...header.childNodes);
      header.append(button);
      button.addEventListener("click", () => {
        const [first, second] = waysOf(header);
        sort(header, header.getAttribute("aria-sort") === first ? second : first);
      });
    }
    if (chosen?.[0].isConnected) sort(...chosen);
  }

  /** Only the table moves, and not the page. @param {Element} row */
  function scrollTo(row) {
    const frame = table.parentElement;
    const [own, outer] = [row, frame].map((it) => it.getBoundingClientRect());
    const top = outer.top + table.tHead.offsetHeight;
    if ((own.top < top - 1 || own.bottom > outer.bottom + 1) && !row.matches(":hover"))
      frame.scrollTop += (own.top + own.bottom - top - outer.bottom) / 2;
  }

  takeUp();
  report.root.addEventListener("rr-renewed", takeUp);
  report.link(body, (target) => rows.indexOf(target.closest("tr")));
  /** @type {Element} */
  let marked;
  let shown = -1;
  report.watchers.push((region) => {
    marked?.classList.remove("rr-active");
    marked = rows[region];
    marked?.classList.add("rr-active");
    if (shown !== (shown = report.pinned) && shown >= 0) scrollTo(rows[shown]);
  });
}
