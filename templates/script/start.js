function start(root) {
  const data = JSON.parse(root.dataset.rectreport);
  for (const panel of data.panels) panel.fills = panel.fills.map((place) => data.colours[place]);
  root.classList.add("rr-live");
  const report = new Report(root, data);
  const each = (selector, link) => all(root, selector).forEach((element) => link(element, report));
  linkPictures(report);
  each(".rr-player", (element) => (report.player = new Player(element, report)));
  each(".rr-find", linkSearch);
  each(".rr-locator", linkLocator);
  each(".rr-card", linkCard);
  each(".rr-table", linkTable);
  each(".rr-embedding", linkEmbedding);
  each("a[data-packed]", unpackOnClick);
  each(".rr-link", (button) => copyOnClick(button, () => report.address(), data.words));
  if (report.restore() && data.key) root.scrollIntoView();
  addEventListener("hashchange", function follow() {
    if (root.isConnected) report.restore();
    else removeEventListener("hashchange", follow);
  });
  if (!data.key && parent !== window) reportHeight();
}

// Every figure brings this script, and a site may run it again on each change of page.
for (const root of all(document, "[data-rectreport]")) {
  if (root.rectreportStarted) continue;
  root.rectreportStarted = true;
  start(root);
}
