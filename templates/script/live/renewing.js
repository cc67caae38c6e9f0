/** @import { Report } from "../report.js" */
/** @import { Edition } from "./types.js" */
import { all } from "../basics.js";
import { takeUp } from "../picture/changing.js";
import { unpack } from "../unpacking.js";
import { patch } from "./patching.js";

/**
 * Puts an edition's figures on a page.
 * @param {Report} report @param {Edition} edition @param {string[]} pieces
 */
export function renew(report, edition, pieces) {
  const { root, data } = report;
  const { panels, ...rest } = unpack(edition.data);
  Object.assign(data, rest);
  all(root, "[data-renewed]").forEach((element, place) => patch(element, pieces[place]));
  takeUp(
    report,
    panels.map((panel) => root.recolour?.(panel) ?? panel),
  );
  root.dispatchEvent(new Event("rr-renewed"));
  report.notify();
}
