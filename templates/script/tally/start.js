import { all } from "../basics.js";
import { followCaptions } from "./bar.js";

// Every figure with a tally brings this script.
for (const stack of all(document, ".rr-stack:has(.rr-tally):not([data-followed])")) {
  stack.dataset.followed = "";
  followCaptions(stack);
}
