/** @import { Frame, Panel } from "../types.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Report } from "../report.js" */
import { blender } from "./blending.js";

const MORPH_SECONDS = 0.9;

/**
 * It gives way as soon as anything else draws the picture.
 * @param {Picture} picture @param {Frame} from @param {Panel} to @param {boolean} isSudden
 */
function morph(picture, from, to, isSudden) {
  const { top, bottom } = picture.map.getBoundingClientRect();
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (isSudden || calm || bottom < 0 || top > innerHeight) return picture.draw(to, to, "");
  const [between, start] = [blender(picture), performance.now()];
  let drawn = from;
  const step = () => {
    if (picture.frame !== drawn || picture.panel !== to) return;
    const time = Math.min((performance.now() - start) / 1000 / MORPH_SECONDS, 1);
    drawn = between(from, to, (1 - Math.cos(Math.PI * time)) / 2);
    picture.draw(drawn, to, "");
    if (time < 1) requestAnimationFrame(step);
  };
  requestAnimationFrame(step);
}

/**
 * Moves every picture to other versions of its panels, and leaves the reader where they were.
 * @param {Report} report @param {Panel[]} panels
 */
export function takeUp(report, panels, isSudden = false) {
  const { data, player } = report;
  const newer = (/** @type {Panel} */ { id }) => panels.find((panel) => panel.id === id);
  data.panels.forEach((panel, place) => (data.panels[place] = newer(panel)));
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
    // A glide would end on the panel as it was.
    if (played && player.goal !== null && !player.playing) player.settle();
    else if (played && (player.position % 1 || player.position < 0))
      player.seek(player.position, !player.playing);
    else morph(picture, picture.frame, picture.panel, isSudden);
  }
}
