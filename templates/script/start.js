import { all, whileShown } from "./basics.js";
import { Player } from "./player.js";
import { linkPictures } from "./picture/pointing.js";
import { Rectangles } from "./picture/rectangles.js";
import { Report } from "./report.js";
import { unpack } from "./unpacking.js";

/** In pixels: A4 or Letter paper within its margins, and the gap between two columns. */
const [PAPER, GAP] = [680, 36];

function reportHeight() {
  const post = () => {
    const rectreportHeight = Math.ceil(document.body.getBoundingClientRect().height);
    parent.postMessage({ rectreportHeight }, "*");
  };
  new ResizeObserver(post).observe(document.body);
  addEventListener("load", post);
}

/** @param {HTMLElement} root */
function start(root) {
  const data = unpack(JSON.parse(root.dataset.rectreport));
  const Shapes = { rectangles: Rectangles, ...root.rectreportShapes }[data.shapes];
  // Then its own scripts are still to come.
  if (!Shapes) return null;
  root.classList.add("rr-live");
  const report = new Report(root, data, Shapes);
  linkPictures(report);
  /** @type {HTMLElement} */
  const player = root.querySelector(".rr-player");
  if (player) report.player = new Player(player, report);
  if (report.restore() && data.key) root.scrollIntoView();
  whileShown(root, "hashchange", () => report.restore());
  // A browser lays a page out for paper without telling a script the sizes.
  whileShown(root, "beforeprint", () => {
    const columns = Number(getComputedStyle(root).getPropertyValue("--rr-print-columns"));
    const cell = (PAPER + GAP) / columns - GAP;
    report.refit(({ figure }) => (figure.closest(".rr-grid") ? cell : PAPER));
  });
  whileShown(root, "afterprint", () => report.refit((picture) => picture.measure()));
  if (!data.key && parent !== window) reportHeight();
  return report;
}

// Every figure brings this script, and a site may run it again on each change of page.
for (const root of all(document, "[data-rectreport]")) root.rectreport ??= start(root);
