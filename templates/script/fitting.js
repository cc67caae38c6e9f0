/** @import { Player } from "./player.js" */
import { all, whileShown } from "./basics.js";

/** In pixels: the least that a picture is made to fit a window, and the gap left under it. */
const [LOWEST, NARROWEST, MARGIN] = [420, 343, 12];

/**
 * Narrows the picture until the player and its controls can be seen together. On a page of its own
 * the picture fits under the title too, if that leaves it large enough.
 * @param {Player} player
 */
function fit({ element, picture, data }) {
  element.style.removeProperty("--rr-fitted");
  // A narrower caption may need another line.
  for (let round = 0; round < 2; round++) {
    picture.resize(picture.measure());
    const [whole, map] = [element, picture.map].map((it) => it.getBoundingClientRect());
    const alone = innerHeight - MARGIN - (whole.height - map.height);
    const titled = data.key ? 0 : innerHeight - MARGIN - (map.top + scrollY);
    const entire = titled - (whole.bottom - map.bottom);
    const height = [entire, titled, alone].find((it) => it >= LOWEST && it <= alone) ?? LOWEST;
    if (map.height <= height) break;
    const width = Math.max((map.width * height) / map.height, NARROWEST);
    element.style.setProperty("--rr-fitted", `${Math.floor(width)}px`);
  }
  picture.resize(picture.measure());
}

// A frame is as tall as its content, so it has no height to fit.
for (const root of parent === window ? all(document, "[data-rectreport]") : []) {
  const player = root.rectreport?.player;
  if (!player || "fitted" in player.element.dataset) continue;
  player.element.dataset.fitted = "";
  fit(player);
  let width = innerWidth;
  whileShown(root, "resize", () => {
    // A phone's address bar changes the height as it comes and goes.
    if (width !== (width = innerWidth) || !matchMedia("(pointer: coarse)").matches) fit(player);
  });
}
