// Opening and closing the map. Its scripts are fetched when it is first wanted.
import { onClick } from "../asking.js";
import { readAddress, writeHash } from "../map/address.js";
import "../map/outbox.js";
import { form, preview } from "./form.js";
import { showNotes } from "./notes.js";
import { note } from "./steps.js";

let land = JSON.parse(document.querySelector("#map-land").textContent);
let seed = form.elements.seed.value;
let editor = null;
let opener = null;
let isOpen = false;

async function follow() {
  const wanted = readAddress();
  isOpen = Boolean(wanted);
  preview.hold(isOpen);
  if (!wanted) {
    editor?.viewer.close();
    document.querySelector("#map").hidden = true;
    opener?.focus();
    return showNotes(land);
  }
  document.querySelector("#map").hidden = false; // at once, or the page behind it would fetch its thumbnails
  editor = await import("../map/editor.js");
  if (!isOpen) return;
  editor.viewer.open(land, wanted);
}

function goTo(hash) {
  writeHash(hash);
  follow();
}

form.addEventListener("settled", ({ detail: { map, seed: { text }, action } }) => {
  const isOtherDrawing = JSON.stringify(map.sketch) !== JSON.stringify(land.sketch) || (action.destination && text !== seed);
  if (isOtherDrawing && !action.isRecalled && !action.done) note("picture", null);
  [land, seed] = [map, text];
  if (!isOpen) showNotes(land);
});

// Back changes the land, and leaves the map as it is. An entry with no state had its hash typed.
addEventListener("popstate", ({ state }) => {
  if (!state) follow();
  else if (isOpen) editor?.viewer.writeAddress();
  else if (readAddress()) writeHash("");
});

onClick("[data-map]", (link) => {
  opener = link;
  goTo(link.dataset.map);
});
onClick("#map [data-done]", () => goTo(""));
follow();
