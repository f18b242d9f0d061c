// Keeps the form, its preview and the address bar in step. The server knows the settings' rules.
import { Preview } from "./preview.js";
import { limit, moved, place, prepare } from "./sliders.js";

// Changes to one setting that follow each other this closely are one step for Back.
const ONE_GESTURE_MS = 1200;

export const form = document.querySelector("#recipe");
export const preview = new Preview(document.querySelector(".preview"));

let waiting = null;
let asking = null;
let lastGesture = {};

export function fields() {
  const values = new URLSearchParams(new FormData(form));
  values.delete("csrfmiddlewaretoken");
  return values;
}

export const boxOf = (name) => form.querySelector(`[data-setting="${name}"]`);

function showError(input, message) {
  input.closest(".control").querySelector(".error").textContent = message;
  input.setAttribute("aria-invalid", Boolean(message));
}

function showControl(name, control, typing) {
  const box = boxOf(name);
  const input = form.elements[name];
  box.hidden = !control.applies;
  box.dataset.default = control.default;
  box.classList.toggle("is-word", control.is_word);
  if (input !== typing && input.value !== control.text) input.value = control.text;
  const slider = box.querySelector("[type=range]");
  for (const option of input.options ?? []) option.hidden = !control.limits.includes(option.value);
  if (slider) limit(slider, control.limits);
  if (slider && !control.error) place(slider, control.text, control.unit);
  box.querySelector(".readout").textContent = control.readout;
  box.querySelector(".unit")?.replaceChildren(control.unit);
  const reset = box.querySelector(".reset");
  if (reset) reset.disabled = control.text === control.default;
  showError(input, control.error);
}

function showAddress(address) {
  const { search } = new URL(address, location);
  for (const link of document.querySelectorAll(".tools [data-vary], [data-level]")) link.search = search;
  for (const preset of document.querySelectorAll("[data-recipe]")) preset.ariaCurrent = preset.search === search || null;
}

function show(state, typing) {
  for (const [name, control] of Object.entries(state.controls)) showControl(name, control, typing);
  for (const group of form.querySelectorAll("[data-group]")) {
    group.hidden = !group.querySelector("[data-setting]:not([hidden])");
  }
  const { seed, basis, parent } = form.elements;
  if (seed !== typing && !state.seed.error) seed.value = state.seed.text;
  showError(seed, state.seed.error);
  basis.value = state.link;
  parent.value = state.parent.slug;
  const remixing = form.querySelector("#remixing");
  remixing.hidden = !state.parent.slug;
  remixing.querySelector("bdi").textContent = state.parent.heading;
  if (state.valid) document.querySelector("#form-notice")?.remove();
  for (const start of document.querySelectorAll("[data-start]")) start.href = state.starts[start.dataset.start];
  showAddress(state.address);
}

function remember(address, gesture) {
  if (address === location.pathname + location.search) return;
  const goesOn = gesture && gesture === lastGesture.name && Date.now() - lastGesture.at < ONE_GESTURE_MS;
  history[goesOn ? "replaceState" : "pushState"](null, "", address + location.hash);
  lastGesture = { name: gesture, at: Date.now() };
}

async function answer({ recipe, typing, gesture, passing, isRecalled }) {
  const state = await (await fetch(`${form.dataset.state}?${recipe ?? `${fields()}&seen=${encodeURIComponent(preview.shown ?? "")}`}`)).json();
  if (state.valid) preview.show(state.link);
  if (waiting) return; // the form has moved on, and must not be pulled back
  show(state, typing);
  if (!state.valid || passing) return;
  if (isRecalled) lastGesture = {};
  else remember(state.address, gesture);
  form.dispatchEvent(new CustomEvent("settled", { detail: state }));
}

// Brings everything into line with the form's fields, or with `recipe`, a query string.
// A `passing` state, such as the middle of a drag, is kept out of the browser's history.
export function update(edit = {}) {
  waiting = edit;
  return (asking ??= (async () => {
    while (waiting) {
      const latest = waiting;
      waiting = null;
      await answer(latest).catch(() => preview.say("The server is not answering. Your settings are kept."));
    }
    asking = null;
  })());
}

export const load = (address) => update({ recipe: new URL(address, location).searchParams });

function edited({ target, type }) {
  const name = target.dataset.slides ?? target.name;
  const isSlider = target.type === "range";
  if (isSlider) form.elements[name].value = moved(target);
  if (type === "change") update({ gesture: target.options ? null : name });
  else if (isSlider) update({ passing: true });
  else if (target.value.trim() && !target.options) update({ typing: target, gesture: name });
}

form.addEventListener("input", edited);
form.addEventListener("change", edited);

form.addEventListener("click", ({ target }) => {
  const button = target.closest(".reset");
  if (!button) return;
  const box = button.closest(".control");
  const input = box.querySelector("[name]");
  input.value = box.dataset.default ?? "";
  if (box.dataset.setting) (box.querySelector("[type=range]") ?? input).focus(); // the button is about to be disabled
  update();
});

// Enter in a number box means "take this number", and not "grow the landscape".
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.closest(".amount")) return;
  event.preventDefault();
  update({ gesture: event.target.name });
});

addEventListener("popstate", () => update({ recipe: new URLSearchParams(location.search), isRecalled: true }));

for (const slider of form.querySelectorAll("[type=range]")) prepare(slider);
if (form.dataset.address) {
  history.replaceState(null, "", form.dataset.address + location.hash);
  showAddress(form.dataset.address);
}
// Someone quick may have typed before this script arrived.
const typing = [...form.querySelectorAll("input[type=text]")].find((input) => input.value !== input.defaultValue);
if (typing) update({ typing });
