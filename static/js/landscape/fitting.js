// Offers the picture at this screen's size, unless it has that size already.
import { screenPixels } from "../screen.js";

const button = document.querySelector("button[name=screen]");
if (button) {
  button.value = screenPixels(Number(button.dataset.largest)).join("x");
  button.form.hidden = button.value === button.dataset.size;
}
