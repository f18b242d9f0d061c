// Renaming, moving, adding and removing a map's places. The changes go into the field `places`.
import { fetchPatiently, fileOf } from "../asking.js";
import { form, preview, update } from "./form.js";

const SLACK_PX = 5;
const KEY_STEP = 0.005;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const SETTLEMENTS = ["city", "town", "village"];

const panel = document.querySelector("#places");
const toggle = panel.querySelector("[data-edit]");
const editor = panel.querySelector("form");
const pins = document.querySelector(".pins");
let link = panel.dataset.link;
let edits = [];
let chosen = null;

const isAdded = ({ id }) => id.startsWith("added");
const within = (share) => Math.min(Math.max(share, 0), 1);
const put = (pin, [east, south]) => Object.assign(pin.style, { left: `${100 * east}%`, top: `${100 * south}%` });

function shareAt({ clientX, clientY }) {
  const { left, top, width, height } = pins.getBoundingClientRect();
  return [within((clientX - left) / width), within((clientY - top) / height)];
}

function fit() {
  const { image, frame } = preview;
  const scale = Math.min(frame.clientWidth / image.naturalWidth, frame.clientHeight / image.naturalHeight);
  Object.assign(pins.style, { width: `${scale * image.naturalWidth}px`, height: `${scale * image.naturalHeight}px` });
}

function change(place, parts) {
  let edit = isAdded(place) ? edits.filter(({ id }) => !id)[place.id.split("-")[1] - 1] : edits.find(({ id }) => id === place.id);
  if (!edit) edits.push((edit = isAdded(place) ? {} : { id: place.id }));
  Object.assign(edit, parts);
  form.elements.places.value = JSON.stringify(edits);
  update();
}

function choose(place) {
  chosen = place;
  editor.hidden = !place;
  for (const pin of pins.children) pin.ariaCurrent = pin.dataset.id === place?.id || null;
  if (!place) return;
  const { name, kind } = editor.elements;
  [name.value, kind.value] = [place.name, place.kind];
  kind.hidden = !isAdded(place) && !SETTLEMENTS.includes(place.kind);
  for (const option of kind.options) option.hidden = !isAdded(place) && !SETTLEMENTS.includes(option.value);
  name.focus({ preventScroll: true });
  name.select();
}

function pinFor(place) {
  const pin = Object.assign(document.createElement("button"), { type: "button", ariaLabel: `${place.name || "Unnamed"}, ${place.kind}` });
  const isMovable = place.kind !== "river";
  let isDragged = false;
  pin.dataset.id = place.id;
  pin.ariaCurrent = place.id === chosen?.id || null;
  put(pin, place.at);
  pin.onpointerdown = (start) => {
    isDragged = false;
    pin.setPointerCapture(start.pointerId);
    pin.onpointermove = (now) => {
      isDragged ||= isMovable && Math.hypot(now.clientX - start.clientX, now.clientY - start.clientY) > SLACK_PX;
      if (isDragged) put(pin, shareAt(now));
    };
  };
  pin.onpointerup = (end) => isDragged && change(place, { at: shareAt(end) });
  pin.onlostpointercapture = () => (pin.onpointermove = null);
  pin.onclick = ({ detail }) => (isDragged && detail) || choose(place);
  pin.onkeydown = (event) => {
    if (!isMovable || !ARROWS[event.key]) return;
    event.preventDefault();
    place.at = place.at.map((share, axis) => within(share + KEY_STEP * ARROWS[event.key][axis]));
    put(pin, place.at);
    change(place, { at: place.at });
  };
  return pin;
}

async function refresh() {
  const asked = link;
  const isEditing = !panel.hidden && toggle.ariaPressed === "true";
  const hasNews = !panel.hidden && (isEditing || /[?&](towns|title|places|grid)=/.test(link));
  pins.hidden = panel.querySelector("[data-hint]").hidden = !isEditing;
  if (!isEditing) choose(null);
  const answer = hasNews && (await fetchPatiently(fileOf(link, "places.json"), () => asked === link).catch(() => null));
  const found = answer ? await answer.json() : null;
  if (asked !== link) return;
  panel.querySelector(".notice").textContent = found?.notes.join(" ") ?? "";
  if (!found) return;
  const focused = pins.querySelector(":focus")?.dataset.id;
  edits = found.edits;
  pins.replaceChildren(...found.places.map(pinFor));
  pins.querySelector(`[data-id="${focused}"]`)?.focus();
  fit();
}

toggle.addEventListener("click", () => {
  toggle.ariaPressed = toggle.ariaPressed !== "true";
  if (toggle.ariaPressed === "false" || form.elements.labels.value === "on") return refresh();
  form.elements.labels.value = "on";
  update();
});

pins.addEventListener("click", (event) => {
  if (event.target !== pins) return;
  const place = { id: `added-${edits.filter(({ id }) => !id).length + 1}`, kind: "village", name: "" };
  change(place, { kind: place.kind, at: shareAt(event) });
  choose(place);
});

editor.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, kind } = editor.elements;
  change(chosen, { ...(name.value !== chosen.name && { name: name.value }), ...(!kind.hidden && kind.value !== chosen.kind && { kind: kind.value }) });
  choose(null);
  toggle.focus({ preventScroll: true });
});

editor.querySelector("[data-remove]").addEventListener("click", () => {
  change(chosen, { remove: true });
  choose(null);
});

form.addEventListener("settled", ({ detail }) => {
  link = detail.link;
  panel.hidden = form.elements.view.value !== "map";
  refresh();
});

preview.image.addEventListener("load", fit);
new ResizeObserver(fit).observe(preview.frame);
refresh();
