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
  let state = "updated";

  /** A screen reader hears of new figures, and once that they have stopped or come back. */
  function say(/** @type {string} */ next, summary = "") {
    line.textContent = fillIn(settings.words[next], { time: clock(settings.updated, root.lang) });
    status.classList.toggle("rr-stale", next !== "updated");
    reload.hidden = next !== "outdated";
    // Of several figures on a page that follow one file, the first speaks.
    const first = all(document, "[data-live]").find((it) => it.follows === settings.url);
    if ((summary || next !== state) && first === status)
      voice.textContent = `${line.textContent}. ${summary}`;
    state = next;
  }

  async function ask() {
    const edition = await fetchEdition(settings.url);
    const pieces = edition?.pages[settings.page]?.map((place) => edition.pieces[place]);
    if (!edition || edition.updated < settings.updated) say("stale");
    else if (
      edition.layout !== settings.layout ||
      pieces?.length !== all(root, "[data-renewed]").length
    )
      say("outdated");
    else if (edition.updated === settings.updated) say("updated");
    else {
      renew(report, edition, pieces);
      settings.updated = edition.updated;
      say("updated", edition.summaries[report.pictures[0]?.panel.id]);
    }
  }

  async function check() {
    await ask().catch(() => say("stale"));
    return status.classList.toggle("rr-current-figures", state === "updated");
  }

  reload.addEventListener("click", () => location.reload());
  say(state);
  // A page that was opened from disk has nobody to ask.
  if (/^https?:/.test(document.baseURI)) keepAsking(root, settings.seconds, check);
  return settings.url;
}

for (const status of all(document, "[data-live]")) {
  const report = status.closest("[data-rectreport]").rectreport;
  if (report) status.follows ??= follow(status, report);
}
