import { Tiles } from "./tiles.js";

// This runs before ../start.js, whose pictures look here.
for (const seams of document.querySelectorAll(".rr-seams")) {
  seams.closest("[data-rectreport]").rectreportTiles ??= Tiles;
}
