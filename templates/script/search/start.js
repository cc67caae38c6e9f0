/** @import { Report } from "../report.js" */
import { all, html } from "../basics.js";
import { loose, offeredNames, plain } from "../names.js";

/**
 * From the likeliest kind of match to the least. A kind with none gives -1.
 * @param {string[][][]} kinds The names, short names, ids and other names, each by region.
 * @param {string} wanted
 */
function matches([full, shorts, ids, others], wanted) {
  /** @type {(kind: string[][], fits: (name: string) => boolean) => number} */
  const first = (kind, fits) => kind.findIndex((texts) => texts.some(fits));
  return [
    ...[full, shorts, ids, others].map((kind) => first(kind, (name) => name === wanted)),
    ...[full, others].map((kind) => first(kind, (name) => name.startsWith(wanted))),
    ...[full, others].map((kind) => first(kind, (name) => name.includes(wanted))),
  ];
}

/** @param {HTMLInputElement} field @param {Report} report */
function linkSearch(field, report) {
  const { names, otherNames, shorts, ids, words } = report.data;
  const offered = offeredNames(names, ids);
  field.list.append(
    ...[...offered].sort(new Intl.Collator().compare).map((value) => html("option", "", { value })),
  );
  const forms = [plain, loose].map((form) => ({
    form,
    kinds: [offered, shorts, ids, otherNames].map((kind) =>
      kind.map((it) => [it].flat().map(form)),
    ),
  }));
  const status = report.root.querySelector(".rr-found");
  field.addEventListener("input", () => {
    const wanted = plain(field.value);
    const [exact, near] = forms.map(({ form, kinds }) => matches(kinds, form(wanted) || wanted));
    const found = exact.flatMap((match, kind) => [match, near[kind]]).find((it) => it >= 0);
    const region = wanted ? (found ?? -1) : -1;
    status.textContent = wanted && region < 0 ? words.not_found : "";
    report.pin(region);
  });
  report.watchers.push(() => {
    if (document.activeElement !== field) field.value = status.textContent = "";
  });
}

// The box joins a figure that ../start.js has started, once.
for (const field of all(document, ".rr-find")) {
  const report = field.closest("[data-rectreport]").rectreport;
  if (report && !field.list.children.length) linkSearch(field, report);
}
