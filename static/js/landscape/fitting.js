// Offers the picture at this screen's size, unless it has that size already.
import { screenPixels } from "../screen.js";

const form = document.querySelector("#fitting");
if (form) {
  const { size, largest } = form.querySelector("button").dataset;
  const mine = screenPixels(Number(largest)).join("x");
  for (const button of form.elements.screen) Object.assign(button, { value: mine, hidden: mine === size });
  form.hidden = mine === size;
}
