import { Notched } from "./notched.js";

// This runs before ../start.js, which looks here.
for (const root of document.querySelectorAll("[data-rectreport]")) {
  (root.rectreportShapes ??= {}).notched ??= Notched;
}
