/** @import { Frame, Panel } from "../types.js" */
/** @import { Picture } from "../picture/picture.js" */
/** @import { Report } from "../report.js" */
/** @import { Edition } from "./types.js" */
import { all } from "../basics.js";
import { blender } from "../picture/blending.js";
import { unpack } from "../unpacking.js";
import { patch } from "./patching.js";

const MORPH_SECONDS = 0.9;

/**
 * It gives way as soon as anything else draws the picture.
 * @param {Picture} picture @param {Frame} from @param {Panel} to
 */
function morph(picture, from, to) {
  const { top, bottom } = picture.map.getBoundingClientRect();
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (calm || bottom < 0 || top > innerHeight) return picture.draw(to, to, "");
  const [between, start] = [blender(picture), performance.now()];
  let drawn = from;
  const step = () => {
    if (picture.frame !== drawn) return;
    const time = Math.min((performance.now() - start) / 1000 / MORPH_SECONDS, 1);
    drawn = between(from, to, (1 - Math.cos(Math.PI * time)) / 2);
    picture.draw(drawn, to, "");
    if (time < 1) requestAnimationFrame(step);
  };
  requestAnimationFrame(step);
}

/**
 * Puts an edition's figures on a page, and leaves the reader where they were.
 * @param {Report} report @param {Edition} edition @param {string[]} pieces
 */
export function renew(report, edition, pieces) {
  const { root, data, player } = report;
  const { panels, ...rest } = unpack(edition.data);
  const newer = (/** @type {Panel} */ { id }) => panels.find((panel) => panel.id === id);
  Object.assign(data, rest);
  data.panels.forEach((panel, place) => (data.panels[place] = newer(panel)));
  all(root, "[data-renewed]").forEach((element, place) => patch(element, pieces[place]));
  for (const picture of report.pictures) {
    picture.panel = newer(picture.panel);
    if (picture.panels !== data.panels) picture.panels = picture.panels.map(newer);
    picture.map.setAttribute("aria-label", picture.panel.alt);
    picture.lettering.reset();
    picture.width = 0;
  }
  report.refit((picture) => picture.measure());
  for (const picture of report.pictures) {
    const played = picture === player?.picture;
    if (played && (player.position % 1 || player.position < 0))
      player.seek(player.position, !player.playing);
    else morph(picture, picture.frame, picture.panel);
  }
  root.dispatchEvent(new Event("rr-renewed"));
  report.notify();
}
