import { all } from "./basics.js";
import { Player } from "./player.js";
import { linkPictures } from "./pointing.js";
import { Report } from "./report.js";

function reportHeight() {
  const post = () => {
    const rectreportHeight = Math.ceil(document.body.getBoundingClientRect().height);
    parent.postMessage({ rectreportHeight }, "*");
  };
  new ResizeObserver(post).observe(document.body);
  addEventListener("load", post);
}

function start(root) {
  const data = JSON.parse(root.dataset.rectreport);
  for (const panel of data.panels) panel.fills = panel.fills.map((place) => data.colours[place]);
  root.classList.add("rr-live");
  const report = new Report(root, data);
  linkPictures(report);
  const player = root.querySelector(".rr-player");
  if (player) report.player = new Player(player, report);
  if (report.restore() && data.key) root.scrollIntoView();
  const whileShown = (name, act) =>
    addEventListener(name, function listener() {
      if (root.isConnected) act();
      else removeEventListener(name, listener);
    });
  whileShown("hashchange", () => report.restore());
  // A browser lays a page out for paper without telling a script the sizes.
  const refit = (width) => report.pictures.forEach((each) => each.resize(width(each.map)));
  whileShown("beforeprint", () => refit((map) => (map.closest(".rr-grid") ? 360 : 600)));
  whileShown("afterprint", () => refit((map) => map.getBoundingClientRect().width));
  if (!data.key && parent !== window) reportHeight();
  return report;
}

// Every figure brings this script, and a site may run it again on each change of page.
for (const root of all(document, "[data-rectreport]")) root.rectreport ??= start(root);
