/** The rows of small pictures under the stage: every panel, and the arrangements on offer. */

import { all, clamp, html } from "../../script/basics.js";
import { boundsIn, boundsOf, grown, ringsPath } from "./boxes.js";
import { Camera } from "./camera.js";
import { pathsByFill, tilingIn } from "./tiling.js";

/** @import { Commands } from "./commands.js" */
/** @import { Model } from "./model.js" */
/** @import { Picture, Project } from "./types.js" */

/** In device pixels, for a picture that is shown at half the size. */
const CARD_HEIGHT = 156;

/** @param {string} text */
function card(text) {
  const button = html("button", "", { class: "card", title: text });
  button.append(html("canvas"), html("span", text));
  return button;
}

/**
 * @param {Element} button @param {Project} project @param {Picture} picture @param {number} panel
 * @param {number[]} [regions] If given, it shows these close up and the rest faintly.
 */
function paint(button, project, picture, panel, regions) {
  const tiling = tilingIn(project, picture, panel);
  const [boxes, fills] = [tiling?.bounds ?? boundsIn(picture, panel), picture.fills[panel]];
  const [canvas, camera] = [button.querySelector("canvas"), new Camera()];
  const bounds = boundsOf(regions?.map((k) => boxes[k]) ?? boxes);
  const [wide, high] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  camera.size = [CARD_HEIGHT * (regions ? 1.55 : clamp(wide / high, 1, 2)), CARD_HEIGHT];
  camera.fit([grown(bounds, Math.min(wide, high) * (regions ? 0.05 : -0.04))]);
  [canvas.width, canvas.height] = camera.size;
  const context = canvas.getContext("2d");
  if (tiling) {
    const [left, top] = camera.toPixels([0, 0]);
    context.setTransform(camera.scale, 0, 0, camera.scale, left, top);
    for (const [fill, path] of pathsByFill(project, picture, panel)) {
      context.fillStyle = fill;
      context.fill(new Path2D(path));
    }
    Object.assign(context, { strokeStyle: "#fff", lineWidth: 0.15 });
    return context.stroke(
      new Path2D(
        tiling.rings
          .flat()
          .map((it) => `M${it}Z`)
          .join(""),
      ),
    );
  }
  fills.forEach((fill, k) => {
    const [left, top, right, bottom] = camera.toPixels(boxes[k]);
    const [width, height] = [right - left, bottom - top].map((it) => Math.max(it - 1, 0.85 * it));
    context.globalAlpha = !regions || regions.includes(k) ? 1 : 0.3;
    context.fillStyle = fill === "none" ? "transparent" : fill;
    if (!picture.rings) return context.fillRect(left, top, width, height);
    const path = new Path2D(ringsPath(picture.rings[panel][k], camera));
    context.strokeStyle = "#fff";
    context.fill(path);
    context.stroke(path);
  });
}

/** One card is in the order of Tab, and the arrows lead to the others. @param {HTMLElement} row */
function heedArrows(row) {
  row.addEventListener("keydown", (event) => {
    const { previousElementSibling: left, nextElementSibling: right } = document.activeElement;
    const next = { ArrowLeft: left, ArrowRight: right }[event.key];
    if (next instanceof HTMLElement) next.focus();
  });
}

/** @param {HTMLElement} tray @param {Model} model */
export function showPanels(tray, model) {
  const [row] = all(tray, ".cards");
  heedArrows(row);
  model.watch(["project"], () => {
    const { panels } = model.project;
    const isOneSeries = panels.every(({ subheading }) => subheading === panels[0].subheading);
    const cards = panels.map(({ heading, subheading }, panel) => {
      const button = card(isOneSeries || !subheading ? heading : `${heading}, ${subheading}`);
      for (const name of ["focus", "click"])
        button.addEventListener(name, () => model.carry || model.update({ panel }));
      return button;
    });
    row.replaceChildren(...cards);
  });
  model.watch(["state", "preview", "foreseen"], () => {
    all(row, ".card").forEach((button, panel) =>
      paint(button, model.project, model.picture, panel),
    );
  });
  model.watch(["panel"], () => {
    all(row, ".card").forEach((button, panel) => {
      button.setAttribute("aria-pressed", `${panel === model.panel}`);
      button.tabIndex = panel === model.panel ? 0 : -1;
    });
    row.children[model.panel].scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}

/** @param {HTMLElement} tray @param {Model} model @param {Commands} commands */
export function showOffers(tray, model, commands) {
  const [row] = all(tray, ".cards");
  heedArrows(row);
  for (const name of ["pointerleave", "focusout"])
    row.addEventListener(
      name,
      () => model.busy || !model.offering || model.update({ preview: -1 }),
    );
  model.watch(["offering"], () => {
    const hadFocus = tray.contains(document.activeElement);
    tray.hidden = !model.offering;
    if (!model.offering) return hadFocus && document.getElementById("stage").focus();
    const cards = model.state.offers.map((offer, choice) => {
      const corners = offer.rings?.[0].flat(2).length;
      const price = corners ? `${corners} corners` : `${offer.lost.length} lost`;
      const button = card(`${price}, ${offer.wrong.length} wrong side`);
      paint(button, model.project, offer, model.panel, model.selection);
      for (const name of ["pointerenter", "focus"])
        button.addEventListener(name, () => model.busy || model.update({ preview: choice }));
      button.addEventListener("click", () => model.busy || commands.choose(choice));
      return button;
    });
    row.replaceChildren(...cards);
    cards[0].focus();
    model.update({ preview: 0 });
  });
}
