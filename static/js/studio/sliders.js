// A slider's place on its track. One whose range spans many scales, from metres to hundreds of
// kilometres, moves by ratios: it would be of no use otherwise.
import { toStep } from "../camera.js";

const MOST_EVEN_STEPS = 20_000;
const NOTCHES = 200;
const EVEN_START_STEPS = 100; // ratios mean nothing near zero
const curves = new WeakMap();

function fill(slider) {
  slider.style.setProperty("--filled", `${(100 * (slider.value - slider.min)) / (slider.max - slider.min)}%`);
}

// Some ranges follow the method or the land.
export function limit(slider, [low, high]) {
  const step = Number((slider.dataset.step ??= slider.step));
  curves.delete(slider);
  if ((high - low) / step <= MOST_EVEN_STEPS || "even" in slider.dataset) return Object.assign(slider, { min: low, max: high, step });
  const start = EVEN_START_STEPS * step;
  const growth = Math.log1p((high - low) / start) / NOTCHES;
  curves.set(slider, {
    valueAt: (notch) => toStep(low + start * Math.expm1(growth * notch), step),
    notchOf: (value) => Math.log1p((value - low) / start) / growth,
  });
  Object.assign(slider, { min: 0, max: NOTCHES, step: 1 });
}

export function prepare(slider) {
  limit(slider, [slider.min, slider.max].map(Number));
  put(slider, slider.defaultValue);
}

// A word such as "auto" has no place, and leaves the thumb in the middle.
export function put(slider, value) {
  const notch = curves.get(slider)?.notchOf(value) ?? Number(value);
  slider.value = Number.isNaN(notch) ? "" : notch;
  fill(slider);
}

export function place(slider, position, words) {
  const isStillWord = Number.isNaN(Number(position)) && slider.ariaValueText?.trim() === words;
  if (!isStillWord) put(slider, position);
  slider.ariaValueText = words;
}

// The value that the visitor has just moved it to.
export function moved(slider) {
  fill(slider);
  return curves.get(slider)?.valueAt(slider.valueAsNumber) ?? slider.value;
}
