// A project's own tooltip, which travels as the last of each panel's facts.

import { all } from "./basics.js";

for (const root of all(document, "[data-rectreport].rr-own-tips")) {
  /** @type {import("./report.js").Report} */
  const report = root.rectreport;
  if (!report) continue;
  const { data } = report;
  report.facts = () => [];
  report.figures = (panel, region) => [data.facts[panel.facts.at(-1)][1][region]];
  report.reading = (panel, region) => {
    const [name, [text]] = [data.names[region], report.figures(panel, region)];
    return (text.includes(name) ? text : `${name}: ${text}`).replaceAll("\n", " · ");
  };
  report.notify();
}
