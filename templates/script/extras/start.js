import { linkCard, linkLocator } from "./aside.js";
import { all } from "../basics.js";
import { splitForPrint } from "./printing.js";
import { linkEmbedding, unpackOnClick } from "./sharing.js";
import { linkTable } from "./table.js";

/**
 * The parts that only a whole report has. They join a figure that ../start.js has started.
 * @type {Record<string, (element: any, report: import("../report.js").Report) => void>}
 */
const EXTRAS = {
  ".rr-locator": linkLocator,
  ".rr-card": linkCard,
  ".rr-regional": linkTable,
  ".rr-table": splitForPrint,
  ".rr-embedding": linkEmbedding,
  "a[data-packed]": unpackOnClick,
};

for (const { rectreport: report } of all(document, "[data-rectreport]")) {
  if (!report || report.hasExtras) continue;
  report.hasExtras = true;
  for (const selector in EXTRAS) {
    for (const element of all(report.root, selector)) EXTRAS[selector](element, report);
  }
  report.notify();
}
