/** @import { Report } from "../report.js" */
/** @import { Settings } from "./types.js" */
import { all, fillIn } from "../basics.js";
import { fetchEdition, keepAsking } from "./asking.js";
import { renew } from "./renewing.js";

/** In the reader's own time zone, and with the day unless it is today. @param {number} time */
function clock(time, language = "") {
  const moment = new Date(time);
  const today = moment.toDateString() === new Date().toDateString();
  return moment.toLocaleString(Intl.DateTimeFormat.supportedLocalesOf(language), {
    dateStyle: today ? undefined : "medium",
    timeStyle: "medium",
    numberingSystem: "latn",
  });
}

/** @param {HTMLElement} status @param {Report} report */
function follow(status, report) {
  /** @type {Settings} */
  const settings = JSON.parse(status.dataset.live);
  const { root } = report;
  const [line, reload, voice] = all(status, "span, button, [role=status]");
  const well = () => (settings.seconds ? "updated" : "final");
  /** @type {string} */
  let state = well();

  /** A screen reader hears of new figures, and once that they have stopped or come back. */
  function say(/** @type {string} */ next, summary = "") {
    line.textContent = fillIn(settings.words[next], { time: clock(settings.updated, root.lang) });
    status.classList.toggle("rr-stale", next !== well());
    reload.hidden = next !== "outdated";
    // Of several figures on a page that follow one file, the first speaks.
    const first = all(document, "[data-live]").find((it) => it.follows === settings.url);
    if ((summary || next !== state) && first === status)
      voice.textContent = `${line.textContent}. ${summary}`;
    state = next;
  }

  async function ask() {
    const edition = await fetchEdition(settings.url, settings.seconds);
    if (!edition || edition.updated < settings.updated) {
      say("stale");
      // The report may have stopped being live, and then a fresh page has the result.
      reload.hidden = edition !== false;
      return;
    }
    const pieces = edition.pages[settings.page]?.map((place) => edition.pieces[place]);
    const fits = pieces?.length === all(root, "[data-renewed]").length;
    if (!fits || edition.layout !== settings.layout) return say("outdated");
    const isNew = edition.updated > settings.updated;
    if (isNew) renew(report, edition, pieces);
    settings.updated = edition.updated;
    if (edition.final) settings.seconds = null;
    // A what-if that the reader has changed has other totals than the published ones.
    const trial = all(root, ".rr-changed-by-reader")[0]?.controls.trial;
    const own = trial && `${trial.model.words.yours}. ${trial.summary}`;
    say(well(), isNew ? own || edition.summaries[report.pictures[0]?.panel.id] : "");
  }

  async function check() {
    await ask().catch(() => say("stale"));
    return status.classList.toggle("rr-current-figures", state === well());
  }

  reload.addEventListener("click", () => location.reload());
  say(state);
  // A page that was opened from disk has nobody to ask.
  if (/^https?:/.test(document.baseURI)) keepAsking(root, settings, check);
  return settings.url;
}

for (const status of all(document, "[data-live]")) {
  const report = status.closest("[data-rectreport]").rectreport;
  if (report) status.follows ??= follow(status, report);
}
