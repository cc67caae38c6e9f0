/** @import { Report } from "../report.js" */
import { html, whileShown } from "../basics.js";

/** How many characters of a table fit across a page, and what a column takes beside its own. */
const [LINE, PADDING] = [108, 3];

/**
 * A table too wide for paper is printed as several, each with the names down its side.
 * @param {HTMLTableElement} table @param {Report} report
 */
export function splitForPrint(table, report) {
  const sheets = html("div", "", { class: "rr-printed" });
  table.parentElement.before(sheets);
  whileShown(report.root, "afterprint", () => sheets.replaceChildren());
  whileShown(report.root, "beforeprint", () => {
    const [heads, ...rows] = [...table.rows].map((row) => [...row.cells]);
    const widths = heads.map((head, column) => {
      const words = [...head.querySelectorAll("b, small")].flatMap((e) => e.textContent.split(" "));
      const texts = [...words, ...rows.map((row) => row[column].textContent)];
      return PADDING + texts.reduce((most, text) => Math.max(most, text.length), 0);
    });
    const room = LINE - Math.min(widths[0], LINE / 4);
    /** @type {number[][]} */
    const runs = [];
    for (let column = 1, used = Infinity; column < widths.length; column++) {
      used += widths[column];
      if (used > room) [runs[runs.length], used] = [[0], widths[column]];
      runs.at(-1).push(column);
    }
    sheets.replaceChildren(...runs.map((columns) => withColumns(table, columns)));
  });
}

/** @param {HTMLTableElement} table @param {number[]} columns */
function withColumns(table, columns) {
  const copy = /** @type {HTMLTableElement} */ (table.cloneNode(true));
  copy.removeAttribute("style");
  for (const row of copy.rows) row.replaceChildren(...columns.map((column) => row.cells[column]));
  for (const button of copy.querySelectorAll("button")) button.replaceWith(...button.childNodes);
  return copy;
}
