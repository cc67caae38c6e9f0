import { all } from "../basics.js";
import { Story } from "./story.js";

// A story joins a figure that ../start.js has started, once.
for (const element of all(document, ".rr-story:not(.rr-scrolling, .rr-stepping)")) {
  const report = element.closest("[data-rectreport]").rectreport;
  if (report) new Story(element, report);
}
