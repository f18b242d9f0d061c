// The address is the studio's only state. Each action asks the server what it makes of that address,
// and the form, the preview and the buttons are then drawn from the answer.
import { pause } from "../asking.js";
import { Preview } from "./preview.js";
import { limit, moved, place, prepare } from "./sliders.js";
import { writeAddress } from "./steps.js";

// Presses of a key on one slider that follow each other this closely are one step for Back.
const ONE_GESTURE_MS = 1200;
const RETRY_S = 2;
const LONGEST_CHANGE = 4000; // characters: a longer change from the map is posted

export const form = document.querySelector("#recipe");
export const preview = new Preview(document.querySelector(".preview"));

const { basis, parent } = form.elements;
const inputs = [...form.querySelectorAll(".control [name]")];
const firstValue = (input) => (input.options ? input.querySelector("[selected]")?.value : input.defaultValue);
const sent = new Map(inputs.map((input) => [input, firstValue(input)])); // as the server last knew them
const actions = [];
let current = null;
let working = null;
let gesture = null; // a drag or a spell of typing, whose changes all count from where it began

export const boxOf = (name) => form.querySelector(`[data-setting="${name}"]`);

// Gives a setting back to its default, at the next `update`.
export function clear(...names) {
  for (const name of names) form.elements[name].value = "";
}

function showField(input, { text, error }, action) {
  const isAhead = input.value !== sent.get(input) || actions.some(({ changes }) => input.name in (changes ?? {}));
  if (isAhead) return; // it has moved on, and must not be pulled back
  if (input !== action.typing) sent.set(input, (input.value = text));
  input.closest(".control").querySelector(".error").textContent = error;
  input.ariaInvalid = Boolean(error);
  if (error) input.closest("details")?.setAttribute("open", "");
  return true;
}

function showControl(name, control, action) {
  const box = boxOf(name);
  const input = form.elements[name];
  box.hidden = !control.applies;
  for (const option of input.options ?? []) option.hidden = !control.limits.includes(option.value);
  if (!showField(input, control, action)) return;
  box.classList.toggle("is-word", control.is_word);
  const slider = box.querySelector("[type=range]");
  if (slider) limit(slider, control.limits);
  if (slider && !control.error) place(slider, control.position, `${control.text} ${control.unit}`.trim());
  box.querySelector(".readout").textContent = control.readout;
  box.querySelector(".unit")?.replaceChildren(control.unit);
  box.querySelector(".reset")?.toggleAttribute("disabled", !control.is_chosen && !control.error);
}

function showAddress() {
  const { search } = new URL(basis.value, location);
  for (const link of document.querySelectorAll(".tools [data-vary], [data-level]")) link.search = search;
  for (const preset of document.querySelectorAll(".presets [data-recipe]")) preset.ariaCurrent = preset.search === search || null;
}

function show(state, action) {
  [basis.value, parent.value, form.dataset.link] = [state.address, state.parent.slug, state.link];
  preview.show(state.link);
  for (const [name, control] of Object.entries(state.controls)) showControl(name, control, action);
  showField(form.elements.seed, state.seed, action);
  for (const group of form.querySelectorAll("[data-group]")) {
    group.hidden = !group.querySelector("[data-setting]:not([hidden])");
  }
  const remixing = form.querySelector("#remixing");
  remixing.hidden = !state.parent.slug;
  remixing.querySelector("bdi").textContent = state.parent.heading;
  document.querySelector("#mended").textContent = state.notices.join(" ");
  document.querySelector("#refused").textContent = action.typing ? "" : state.errors.join(" ");
  for (const start of document.querySelectorAll("[data-start]")) start.href = state.starts[start.dataset.start];
  for (const goal of document.querySelectorAll("[data-goal]")) goal.ariaCurrent = goal.dataset.goal === state.kind.goal || null;
  showAddress();
}

function queryFor({ changes, name, address }) {
  if (!changes) {
    gesture = null;
    return new URL(address, location).searchParams;
  }
  const goesOn = name && name === gesture?.name && (gesture.isOpen || Date.now() - gesture.at < ONE_GESTURE_MS);
  if (!goesOn) gesture = { name, from: basis.value, changes: {} };
  Object.assign(gesture.changes, changes);
  return new URLSearchParams({ basis: gesture.from, parent: parent.value, ...gesture.changes });
}

function fetchState(query) {
  if (!(query.get("change")?.length > LONGEST_CHANGE)) return fetch(`${form.dataset.state}?${query}`);
  query.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  return fetch(form.dataset.state, { method: "POST", body: query });
}

async function ask(query, action) {
  while (!action.isOvertaken) {
    const response = await fetchState(query).catch(() => null);
    if (response && response.status < 500) return response;
    form.dispatchEvent(new Event("stalled"));
    preview.say("The server is not answering. Your changes are kept, and are sent again.");
    await pause(RETRY_S);
  }
}

async function carryOut(action) {
  if (action.destination) action.address = await action.destination();
  if (!action.changes && !action.address) return;
  const response = await ask(queryFor(action), action);
  if (action.isOvertaken) return;
  if (!response.ok && action.done) return action.done(null);
  if (!response.ok) return location.assign(action.address ?? basis.value); // a page that says why
  const state = await response.json();
  if (action.isOvertaken) return;
  show(state, action);
  if (gesture) Object.assign(gesture, { at: Date.now(), isOpen: action.passing || action.typing || action.isOpen });
  if (action.passing) return;
  if (state.address !== location.pathname + location.search) {
    writeAddress(state.address, !action.isRecalled && !gesture?.hasStep);
    if (gesture) gesture.hasStep = true;
  }
  action.done?.(state);
  form.dispatchEvent(new CustomEvent("settled", { detail: { ...state, action } }));
}

// Actions take their turns, so that each starts from what the one before it left.
function take(action) {
  const last = actions.at(-1);
  if (action.name && action.name === last?.name) action.changes = { ...actions.pop().changes, ...action.changes };
  actions.push(action);
  form.ariaBusy = "true";
  return (working ??= (async () => {
    while (actions.length) {
      current = actions.shift();
      await carryOut(current).catch(() => preview.say("That could not be done. Your settings are kept."));
    }
    working = null;
    form.ariaBusy = "false";
  })());
}

// Sends the fields that have been changed, and any that were refused: they may fit by now.
// Updates of one `name` are one gesture. A `passing` one, in the middle of a drag, is no step of Back.
export function update(options = {}) {
  const changed = inputs.filter((input) => input.value !== sent.get(input) || input.ariaInvalid === "true" || input.name === options.name);
  for (const input of changed) sent.set(input, input.value);
  return take({ ...options, changes: Object.fromEntries(changed.map(({ name, value }) => [name, value])) });
}

// Sends fields that the form has no control for. `done` is given the answer, or null for a refusal.
export const send = (changes, options) => take({ ...options, changes });

// `destination` is asked only when its turn comes, because until then a link may lead from an older address.
export const go = (destination) => take({ destination });

export const settled = () => working;

function edited({ target, type }) {
  const name = target.dataset.slides ?? target.name;
  const isSlider = target.type === "range";
  if (isSlider) form.elements[name].value = moved(target);
  if (target.options) return type === "change" && update();
  if (type === "change") update({ name });
  else if (isSlider) update({ name, passing: true });
  else if (target.value.trim()) update({ name, typing: target });
}

form.addEventListener("input", edited);
form.addEventListener("change", edited);

form.addEventListener("click", ({ target }) => {
  const button = target.closest(".reset");
  if (!button) return;
  const box = button.closest(".control");
  const input = box.querySelector("[name]");
  clear(input.name);
  if (box.dataset.setting) (box.querySelector("[type=range]") ?? input).focus(); // the button is about to be disabled
  update();
});

form.addEventListener("submit", async (event) => {
  const isEnter = event.submitter?.name === "refresh";
  if (!isEnter && !working) return;
  event.preventDefault();
  if (isEnter) return update({ name: document.activeElement.name });
  await working;
  form.requestSubmit(event.submitter);
});

// Back overrules whatever was still on its way.
addEventListener("popstate", () => {
  if (current) current.isOvertaken = true;
  actions.length = 0;
  for (const input of inputs) sent.set(input, input.value);
  take({ address: location.href, isRecalled: true });
});

for (const slider of form.querySelectorAll("[type=range]")) prepare(slider);
writeAddress(form.querySelector("[aria-invalid=true]") ? location.pathname + location.search : basis.value, false);
showAddress();
// Someone quick may have changed a field before this script arrived.
const early = inputs.find((input) => input.value !== sent.get(input));
if (early) update({ typing: early.options ? null : early });
