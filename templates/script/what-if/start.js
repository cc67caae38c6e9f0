import { all } from "../basics.js";
import { Controls } from "./controls.js";
import { Trial } from "./trial.js";

// It joins a figure that ../start.js has started, once.
for (const element of all(document, ".rr-what-if")) {
  const report = element.closest("[data-rectreport]").rectreport;
  if (report) element.controls ??= new Controls(new Trial(element, report));
}
