// The map in the studio: the viewer, with the tools that change land, and Undo and Redo.
import "../downloads.js";
import { form, settled, update } from "../studio/form.js";
import { groundOf } from "../studio/notes.js";
import { canWalk, note, walk } from "../studio/steps.js";
import { drawing } from "./drawing.js";
import { Figures } from "./figures.js";
import { framing } from "./framing.js";
import { granting } from "./granting.js";
import { naming } from "./naming.js";
import { outbox } from "./outbox.js";
import { part, root, say } from "./parts.js";
import { selecting } from "./selecting.js";
import { standing } from "./standing.js";
import { watchUnderlay } from "./underlay.js";
import { Viewer } from "./viewer.js";

const UNSENT = "The server is not answering. Your changes are kept, and are sent again.";

export const viewer = new Viewer();
const figures = new Figures(viewer, outbox);
const [draw, select] = [drawing(viewer, figures), selecting(viewer, figures)];
Object.assign(viewer.handlers, { draw, edit: draw, "draw/select": select, "edit/select": select, camera: standing(viewer, outbox) }, naming(viewer, outbox), granting(viewer, outbox), framing(viewer, outbox));
watchUnderlay(viewer, outbox);

let isStalled = false;
let described = null;

// What only the grown land can tell: a range that fell short, and how much of a window is gentle.
async function describe() {
  const land = ["draw", "frame"].includes(viewer.mode) ? viewer.land.framing?.land : null;
  if (land === described) return;
  described = land;
  part("gentle").textContent = "";
  say("ground", "");
  await viewer.tiles.working;
  const { words = "", shortfall = "" } = land && land === described ? await groundOf(land, () => land === described) : {};
  if (land !== described) return;
  part("gentle").textContent = words;
  say("ground", shortfall);
}

function showButtons() {
  const { sketch, edits, places, modes } = viewer.land;
  const isBlank = !sketch.length && !edits.length && !places.length;
  part("undo").disabled = isStalled || !(canWalk(-1) || outbox.waiting.length);
  part("redo").disabled = isStalled || !canWalk(1);
  part("afresh").disabled = { edit: !edits.length, name: !places.length }[viewer.mode] ?? isBlank;
  part("afresh").textContent = { edit: "Remove every edit", name: "Undo every change to places" }[viewer.mode] ?? "Start again";
  [part("classic").hidden, part("guide").hidden] = [Boolean(modes.edit), !modes.edit];
  // The first coast replaces the seed's own land, so that fades.
  root.classList.toggle("is-blank", isBlank && !outbox.waiting.length && viewer.mode === "draw" && viewer.tool.name === "land");
}

// While a line has corners, Undo takes back the last of them.
async function step(way) {
  if ((way < 0 && viewer.inHand.undo?.()) || isStalled) return;
  await settled();
  walk(way);
}

viewer.addEventListener("change", () => {
  showButtons();
  describe();
});
outbox.addEventListener("change", () => root.hidden || viewer.refresh());

form.addEventListener("stalled", () => {
  isStalled = true;
  say("refused", UNSENT);
  if (!root.hidden) showButtons();
});

form.addEventListener("settled", ({ detail: { map, notices, errors, action } }) => {
  isStalled = false;
  if (root.hidden) return;
  if (action.isRecalled) figures.chosen = null;
  say("notice", notices.join(" "));
  say("refused", errors.join(" "));
  viewer.show(map);
});

part("undo").addEventListener("click", () => step(-1));
part("redo").addEventListener("click", () => step(1));
part("afresh").addEventListener("click", async () => {
  const { mode } = viewer;
  await outbox.send({ of: "everything", mode });
  if (mode === "draw") note("picture", null);
  viewer.refresh();
});
part("to-earthlike").addEventListener("click", async () => {
  form.elements.method.value = "earthlike";
  await update();
  viewer.choose("draw");
});

document.addEventListener("keydown", (event) => {
  const key = event.key?.toLowerCase();
  if (root.hidden || !(event.ctrlKey || event.metaKey) || !["y", "z"].includes(key) || event.target.matches("[type=text], dialog *")) return;
  event.preventDefault();
  step(key === "y" || event.shiftKey ? 1 : -1);
});
