// The drawing board: its tools, and what each gesture does with them.
import { onClick } from "../asking.js";
import { within } from "../camera.js";
import { form, preview, update } from "../studio/form.js";
import { Preview } from "../studio/preview.js";
import { put } from "../studio/sliders.js";
import { Drawing } from "./drawing.js";
import { watchGestures } from "./gestures.js";
import { Sheet } from "./sheet.js";
import { watchTracing } from "./tracing.js";

const OPEN = "#draw";
const BORDER = 0.012; // a point this near the border is on it, so that the land runs on beyond
const LEAST_STEP = 0.002;
const NUDGES = { ArrowLeft: [-0.01, 0], ArrowRight: [0.01, 0], ArrowUp: [0, -0.01], ArrowDown: [0, 0.01] };

const board = document.querySelector("#board");
const part = (name) => board.querySelector(`[data-${name}]`);
const pens = Object.fromEntries([...board.querySelectorAll("[name=tool]")].map((pen) => [pen.value, pen]));
const sliders = { height: board.querySelector("[name=height]"), width: board.querySelector("[name=width]") };
const sheet = new Sheet(board.querySelector(".sheet"), Object.fromEntries(Object.entries(pens).map(([tool, pen]) => [tool, pen.dataset.form])));
const map = new Preview(board.querySelector(".paper .land"), { file: "board.webp", sharpensAlways: true });
const drawing = new Drawing(board);

let selected = null;
let held = null; // the stroke under the pointer, and its number
let isOverLand = false;

const tool = () => board.querySelector("[name=tool]:checked").value;
const isBlank = () => !drawing.strokes.length && !isOverLand;
const onLand = (place) => place.map((share) => (share < BORDER ? 0 : share > 1 - BORDER ? 1 : Number(share.toFixed(4))));
const moved = (stroke, by) => ({ ...stroke, points: stroke.points.map((point) => point.map((share, axis) => within(share + by[axis], [0, 1]))) });
const withStroke = (number, stroke) => Object.assign([...drawing.strokes], { [number]: stroke });

// The sizes of the selected stroke, or else of the next.
function sized() {
  const { height, width } = drawing.strokes[selected] ?? pens[tool()].dataset;
  return { ...(Number(height) && { height: Number(height) }), ...(Number(width) && { width: Number(width) }) };
}

function showStrokes() {
  sheet.show(held ? withStroke(held.number, held.stroke) : drawing.strokes, held?.number ?? selected, tool() === "select");
}

function showSize(name, value) {
  const label = sliders[name].closest("label");
  label.hidden = !value;
  if (!value) return;
  put(sliders[name], value);
  const words = name === "height" ? `${value.toLocaleString("en")} m` : `${Number((value * drawing.state.width_km).toPrecision(2))} km`;
  label.querySelector("output").textContent = sliders[name].ariaValueText = words;
}

function show() {
  board.hidden = location.hash !== OPEN || !drawing.state;
  preview.hold(!board.hidden);
  if (board.hidden) return;
  if (!drawing.strokes[selected]) selected = null;
  if (isBlank()) pens.land.checked = true;
  // Until the server has the first stroke, its map would be that of the seed's own land.
  const hasMap = !isBlank() && (isOverLand || drawing.state.strokes.length > 0);
  if (hasMap) map.show(drawing.state.map);
  for (const pen of Object.values(pens)) pen.disabled = isBlank() && pen !== pens.land;
  board.classList.toggle("is-blank", !hasMap);
  board.classList.toggle("is-selecting", tool() === "select");
  board.querySelector(".start").hidden = !isBlank() || !part("tracing").hidden;
  part("help").textContent = pens[tool()].closest("label").title;
  part("undo").disabled = !drawing.steps.past.length;
  part("redo").disabled = !drawing.steps.future.length;
  part("delete").disabled = selected === null;
  part("clear").disabled = isBlank();
  for (const name of Object.keys(sliders)) showSize(name, sized()[name]);
  sheet.shape(drawing.state.depth_share);
  showStrokes();
}

function holding(number, stroke, follow) {
  held = { number, stroke };
  showStrokes();
  return {
    move(event) {
      held.stroke = follow(event, held.stroke);
      showStrokes();
    },
    end() {
      const strokes = held.stroke === drawing.strokes[number] ? null : withStroke(Math.min(number, drawing.strokes.length), held.stroke);
      held = null;
      if (strokes) drawing.change(strokes);
    },
    cancel() {
      held = null;
      showStrokes();
    },
  };
}

function drawingAStroke(start) {
  const first = { tool: tool(), points: [onLand(sheet.placeOf(start))], ...sized() };
  return holding(drawing.strokes.length, first, (event, stroke) => {
    const points = pens[stroke.tool].dataset.form === "point" ? [] : [...stroke.points];
    const samples = event.getCoalescedEvents?.() ?? [];
    for (const place of (samples.length ? samples : [event]).map((sample) => onLand(sheet.placeOf(sample)))) {
      const [east, south] = points.at(-1) ?? [9, 9];
      if (Math.hypot(place[0] - east, place[1] - south) > LEAST_STEP) points.push(place);
    }
    return { ...stroke, points };
  });
}

function select(target) {
  const number = target.closest("[data-stroke]")?.dataset.stroke;
  selected = number ? Number(number) : null;
  show();
}

function movingAStroke(start) {
  select(start.target);
  if (selected === null) return null;
  const [stroke, from] = [drawing.strokes[selected], sheet.placeOf(start)];
  return holding(selected, stroke, (event) => {
    const by = sheet.placeOf(event).map((share, axis) => share - from[axis]);
    return Math.hypot(...by) * sheet.zoom < 3 * LEAST_STEP ? stroke : moved(stroke, by);
  });
}

function deleteSelected() {
  const strokes = drawing.strokes.filter((_, number) => number !== selected);
  selected = null;
  drawing.change(strokes);
}

async function open(hash) {
  history.replaceState(null, "", location.pathname + location.search + hash);
  if (hash && !drawing.state) {
    form.elements.method.value = "earthlike";
    await update();
  }
  show();
}

watchGestures(sheet, (event) => (tool() === "select" ? movingAStroke : drawingAStroke)(event));
watchTracing(board, drawing, show);
drawing.addEventListener("change", ({ detail }) => {
  if (typeof detail === "string") part("notice").textContent = detail;
  isOverLand ||= drawing.strokes.length > 0 && !drawing.hasLand;
  show();
});

board.querySelector(".pens").addEventListener("change", () => {
  selected = null;
  show();
});
for (const [name, slider] of Object.entries(sliders)) {
  slider.addEventListener("input", () => showSize(name, slider.valueAsNumber));
  slider.addEventListener("change", () => {
    if (selected === null) pens[tool()].dataset[name] = slider.value;
    else drawing.change(withStroke(selected, { ...drawing.strokes[selected], [name]: slider.valueAsNumber }));
  });
}
board.addEventListener("focusin", ({ target }) => target.matches("[data-stroke]") && !sheet.isRedrawing && select(target));

document.addEventListener("keydown", (event) => {
  if (board.hidden || event.target.matches("[type=text], select, dialog *")) return;
  const key = event.key.toLowerCase();
  const isCommand = event.ctrlKey || event.metaKey;
  if (isCommand && (key === "y" || (key === "z" && event.shiftKey))) drawing.redo();
  else if (isCommand && key === "z") drawing.undo();
  else if (selected === null || event.target.type === "range") return;
  else if (key === "delete" || key === "backspace") deleteSelected();
  else if (NUDGES[event.key]) drawing.change(withStroke(selected, moved(drawing.strokes[selected], NUDGES[event.key])));
  else return;
  event.preventDefault();
});

onClick("[data-draw]", () => open(OPEN));
onClick("[data-done]", () => open(""));
onClick("[data-undo]", () => drawing.undo());
onClick("[data-redo]", () => drawing.redo());
onClick("[data-delete]", deleteSelected);
onClick("#board [data-zoom]", (button) => sheet.zoomBy(Number(button.dataset.zoom)));
onClick("[data-clear]", () => {
  isOverLand = false;
  drawing.change([]);
});
onClick("[data-over-land]", () => {
  isOverLand = pens.range.checked = true;
  show();
});
addEventListener("hashchange", show);
if (location.hash === OPEN) open(OPEN);
