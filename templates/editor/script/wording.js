/** The page's text: its heading, the status line, the counts and the lists. */

import { all, html } from "../../script/basics.js";
import { touch } from "./boxes.js";

/** @import { Commands } from "./commands.js" */
/** @import { Model } from "./model.js" */

const OPENING = "Drag a region to where it belongs, or click regions to select them.";
const OPENING_NOTCHED = "Select some regions, and choose Other arrangements.";
const OPENING_TILES =
  "Drag a tile to a free cell, or onto another to swap them. To move or tidy a whole region, click it first.";
const UNREACHABLE =
  "rectreport is not answering. If it has stopped, start `rectreport edit` again; its terminal says why.";

/** @param {string} id */
const part = (id) => document.getElementById(id);

/** A screen reader speaks whenever it is set. @param {Element} element @param {string} text */
function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {Model} model */
function status(model) {
  if (model.busy) return "Working…";
  if (model.carry && model.picture.rings) return `It cannot be moved. ${OPENING_NOTCHED}`;
  if (model.carry) {
    const how = model.usingKeys ? "Arrows move, Enter drops" : "Let go to drop";
    if (model.foreseen?.refused) return `${model.foreseen.message} Esc cancels.`;
    if (model.foreseen) return `${model.foreseen.message} ${how}, Esc cancels.`;
    const count = model.carry.regions.length;
    const what = count > 2 ? `${count} regions` : model.namesOf(model.carry.regions);
    const { start, whole, regions } = model.carry;
    const isPart = start && !whole && model.tiling.cellsOf(regions[0]).length > 1;
    const lines = isPart || (start && count > 1) ? "" : " Lines lead to true neighbours.";
    return `Carrying ${isPart ? "a tile of " : ""}${what}. ${how}, Esc cancels.${lines} Hold still to see the result.`;
  }
  if (model.offering) return `${model.message} Point at one to see it, and click to take it.`;
  const opening = model.project.guarantee === "notched" ? OPENING_NOTCHED : OPENING;
  return model.message || (model.tiling ? OPENING_TILES : opening);
}

/** @param {Model} model @param {number} region */
function about(model, region) {
  const { boxes, picture, project, panel, tiling } = model;
  const lost = picture.lost.filter((pair) => pair.includes(region)).flat();
  const missed = model
    .neighboursOf(region)
    .filter((other) =>
      tiling
        ? !tiling.meet(region, other)
        : picture.rings
          ? lost.includes(other)
          : !touch(boxes[region], boxes[other]),
    );
  const fault = missed.length ? `Should also touch ${model.namesOf(missed)}` : "";
  return [
    html("strong", project.regions[region].name),
    ` ${project.panels[panel].values[region] ?? "no data"}`,
    html("span", model.isDrawn(region) ? fault : "No tile in this panel"),
  ];
}

/** @param {Model} model */
function trouble({ unreachable, state }) {
  if (unreachable) return UNREACHABLE;
  const cause = state.picture.tiles ? "The tiles" : "These numbers";
  const failing = state.failing.length ? `${cause} break: ${state.failing.join("; ")}.` : "";
  return state.trouble || failing;
}

/** @param {Model} model @param {Commands} commands */
function decisions(model, commands) {
  return model.state.decisions.map(({ text, regions }, choice) => {
    const item = html("li");
    const button = html("button", "×", { "aria-label": `Forget that ${text}`, title: "Forget" });
    button.addEventListener("click", () => commands.forget(choice));
    item.addEventListener("pointerenter", () => model.update({ hovered: regions }));
    item.addEventListener("pointerleave", () => model.update({ hovered: [] }));
    item.append(html("span", text), button);
    return item;
  });
}

/** @param {Model} model @param {Commands} commands */
export function showText(model, commands) {
  model.watch(["project"], () => {
    const { title, regions, rules } = model.project;
    say(part("title"), title);
    part("names").replaceChildren(...regions.map(({ name }) => new Option(name)));
    part("rules").hidden = !rules.length;
    all(part("rules"), "ul")[0].replaceChildren(...rules.map((rule) => html("li", rule)));
  });
  model.watch(["state"], () => {
    const [{ saved }, { title, lock, guarantee }] = [model.state, model.project];
    document.title = `${saved ? "" : "• "}${title} – layout editor`;
    say(part("lock"), `${lock} · ${guarantee} · ${saved ? "saved" : "unsaved changes"}`);
    part("decisions").replaceChildren(...decisions(model, commands));
    part("undecided").hidden = model.state.decisions.length > 0;
  });
  model.watch(["state", "preview", "foreseen"], () => {
    const { picture } = model;
    say(part("kept"), `${picture.borders - picture.lost.length}`);
    say(part("lost"), `${picture.lost.length}`);
    say(part("wrong"), `${picture.wrong.length}`);
    say(part("false"), `${picture.false.length}`);
  });
  model.watch(["state", "unreachable"], () => {
    const [text, [words, mend]] = [trouble(model), all(part("trouble"), "*")];
    part("trouble").hidden = !text;
    mend.hidden = model.unreachable || Boolean(model.state.trouble);
    say(words, text);
  });
  model.watch(["message", "busy", "carry", "foreseen", "offering"], () => {
    say(part("status"), status(model));
    const isRefusal = model.carry ? model.foreseen?.refused : model.refused;
    part("status").classList.toggle("refused", Boolean(isRefusal) && !model.busy);
    part("stage").setAttribute("aria-busy", `${model.busy}`);
  });
  model.watch(["selection"], () => {
    const { selection } = model;
    const text = selection.length > 3 ? `${selection.length} regions` : model.namesOf(selection);
    say(part("selected"), text ? `${text} selected` : "");
  });
  model.watch(["state", "panel", "hovered", "cursor", "usingKeys", "selection", "carry"], () => {
    const isAtCursor = model.usingKeys || model.carry || model.selection.includes(model.cursor);
    const region = model.hovered[0] ?? (isAtCursor ? model.cursor : -1);
    part("about").replaceChildren(...(region < 0 ? [] : about(model, region)));
  });
}
