// The fields for a tool's numbers. A slider goes by ratios, since sizes run from metres to tens of km.
import { toStep, within } from "../camera.js";
import { twoFigures } from "./lengths.js";
import { made, part } from "./parts.js";

let shown = "";
let change = null;

function fieldFor({ name, label, help, unit, low, high, step, factor, usual }) {
  const tidy = (value) => within(toStep(value, step), [low, high]);
  const input = made("input", { type: "number", name, step: "any", min: low * factor, max: high * factor, placeholder: usual === null ? "auto" : "" });
  const slider = made("input", { type: "range", ariaLabel: `${label} slider`, min: Math.log(Math.max(low, step, high / 1e5)), max: Math.log(high), step: 0.05, hidden: low < 0 });
  const slid = () => tidy(twoFigures(factor * Math.exp(slider.valueAsNumber)) / factor);
  input.addEventListener("change", () => change(name, input.value === "" ? null : tidy(input.valueAsNumber / factor), true));
  slider.addEventListener("input", () => change(name, slid(), false));
  slider.addEventListener("change", () => change(name, slid(), true));
  return made("div", { className: "measure", title: help }, made("label", {}, made("span", {}, label), input, made("span", { className: "in" }, unit)), slider);
}

// `changed(name, value, isFinal)` has null for a number that is left to the server.
export function showMeasures(measures, values, changed) {
  const [box, described] = [part("measures"), JSON.stringify(measures)];
  if (described !== shown) box.replaceChildren(...measures.map(fieldFor));
  [shown, change] = [described, changed];
  measures.forEach(({ name, factor }, number) => {
    const [input, slider] = box.children[number].querySelectorAll("input");
    const text = values[name] === undefined ? "" : String(Number((values[name] * factor).toPrecision(6)));
    if (input !== document.activeElement || text !== input.defaultValue) input.value = input.defaultValue = text; // not while it is typed in
    slider.value = values[name] > 0 ? Math.log(values[name]) : slider.min;
    slider.ariaValueText = text || "auto";
    slider.classList.toggle("is-auto", !text);
  });
}

export function withMeasure(values, name, value) {
  const { [name]: _, ...others } = values;
  return value === null ? others : { ...others, [name]: value };
}
