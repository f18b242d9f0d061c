// The strips under the preview. That of named looks shows each on the land that is in the form.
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

let shelf = document.querySelector("[name=strip]:checked")?.value;

// A preset or a surprise would replace a drawing, edits, names or an upload, so none is offered beside one.
function showTabs(kind) {
  const tabs = [...document.querySelectorAll("[name=strip]")];
  for (const { value, parentElement } of tabs) if (value !== "moods") parentElement.hidden = kind.is_own_land;
  document.querySelector("[data-surprise]").hidden = kind.is_own_land;
  const offered = tabs.filter(({ parentElement }) => !parentElement.hidden);
  const chosen = (kind.shelf === shelf && offered.find(({ checked }) => checked)) || offered.find(({ value }) => value === kind.shelf) || offered[0];
  for (const each of tabs) each.checked = each === chosen;
  shelf = kind.shelf;
}

form.addEventListener("settled", ({ detail: { moods, kind } }) => {
  tab.hidden = !moods.length;
  showTabs(kind);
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
