import { all } from "../basics.js";
import { Outlines } from "../truemap/outlines.js";

// Only a story that shows the true map brings this, and it runs before ./start.js.
for (const element of all(document, ".rr-story")) {
  const report = element.closest("[data-rectreport]").rectreport;
  if (report?.data.trueMap) report.pictures[0].outlines ??= new Outlines(report.pictures[0]);
}
