import { all } from "../../script/basics.js";
import { commandsFor, wireButtons } from "./commands.js";
import { Connection } from "./connection.js";
import { foreseeDrops } from "./foresight.js";
import { heedKeys } from "./keys.js";
import { Model } from "./model.js";
import { heedPointer } from "./pointing.js";
import { Stage } from "./stage.js";
import { showOffers, showPanels } from "./trays.js";
import { showTrueMap } from "./true-map.js";
import { showText } from "./wording.js";

/** @param {string} id */
const part = (id) => all(document, `#${id}`)[0];

/** Without case or accents. @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

const model = new Model();
const connection = new Connection(model);
const stage = new Stage(part("stage"), model);
const commands = commandsFor(model, connection, stage);

showText(model, commands);
showTrueMap(part("true-map"), model);
showPanels(part("panels"), model);
showOffers(part("offers"), model, commands);
wireButtons(model, commands);
heedPointer(stage, model, commands);
heedKeys(stage, model, commands);
foreseeDrops(model, connection);

part("faults").addEventListener("change", commands.faults);
model.watch(["showingFaults"], () => (part("faults").checked = model.showingFaults));

/** @param {HTMLInputElement} field */
function find(field) {
  const wanted = plain(field.value);
  if (!wanted) return;
  const names = model.project.regions.map(({ name, short }) => [name, short].map(plain));
  const region = [
    names.findIndex((its) => its.includes(wanted)),
    names.findIndex(([name]) => name.startsWith(wanted)),
    names.findIndex(([name]) => name.includes(wanted)),
  ].find((place) => place >= 0);
  if (region === undefined)
    return model.update({ message: `No region is called “${field.value}”.`, refused: true });
  field.value = "";
  stage.element.focus();
  commands.goTo(region);
}
part("find").addEventListener("change", () => find(part("find")));

addEventListener("beforeunload", (event) => {
  if (model.busy || model.state?.saved === false) event.preventDefault();
});

connection.open();
