// The strip of named looks, each previewed on the land that is in the form.
import { onClick } from "../asking.js";
import { form, go } from "./form.js";
import { watchThumbnails } from "./thumbnails.js";

const strip = document.querySelector("#moods");
const tab = document.querySelector("[data-moods-tab]");

function item({ name, source }) {
  const link = Object.assign(document.createElement("a"), { rel: "nofollow" });
  const frame = Object.assign(document.createElement("span"), { className: "thumbnail" });
  [link.dataset.mood, frame.dataset.source] = ["", source];
  link.append(frame, name);
  const made = document.createElement("li");
  made.append(link);
  return made;
}

// A preset or a surprise would replace a drawing, edits or an upload, so none is offered beside one.
function showTabs() {
  const [presets, moods] = document.querySelectorAll("[name=strip]");
  const isOwnLand = ["sketch", "edits", "heightmap"].some((name) => form.elements[name].value !== "none");
  presets.parentElement.hidden = document.querySelector("#presets").hidden = isOwnLand;
  document.querySelector("[data-surprise]").hidden = isOwnLand;
  if (tab.hidden) presets.checked = true;
  else if (isOwnLand) moods.checked = true;
}

showTabs();
form.addEventListener("settled", ({ detail: { moods } }) => {
  tab.hidden = !moods.length;
  showTabs();
  moods.forEach((mood, number) => {
    const old = strip.children[number];
    if (old?.querySelector(".thumbnail").dataset.source !== mood.source) {
      const made = item(mood);
      if (old) old.replaceWith(made);
      else strip.append(made);
      watchThumbnails(made);
    }
    Object.assign(strip.children[number].firstElementChild, { href: mood.address, ariaCurrent: mood.is_current || null });
  });
});

onClick("[data-mood]", (link) => {
  const number = [...strip.children].indexOf(link.parentElement);
  go(() => strip.children[number].firstElementChild.href);
});
