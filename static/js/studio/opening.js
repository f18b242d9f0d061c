// Open: a link or a file, given to the dialog, or dropped or pasted anywhere on the page.
import { onClick, onDrop } from "../asking.js";
import { go } from "./form.js";
import { closeVariations } from "./variations.js";

const dialog = document.querySelector("#opener");
const form = dialog.querySelector("#open");
const LOOKS_LIKE_OURS = /\/(l\/\d+|landscapes|create|s)\//;

async function ask(given) {
  const isFile = given instanceof File;
  if (isFile && given.size > form.dataset.largest) return { error: form.dataset.tooLarge };
  const body = new FormData();
  body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
  body.set(isFile ? "file" : "link", given);
  try {
    return await (await fetch(form.action, { method: "POST", body, headers: { Accept: "application/json" } })).json();
  } catch {
    return { error: "That could not be sent to the server. Please try again." };
  }
}

async function open(given) {
  const { address, error } = await ask(given);
  form.querySelector(".error").textContent = error;
  form.elements.file.value = "";
  if (error) return dialog.open || dialog.showModal();
  form.reset();
  dialog.close();
  closeVariations();
  go(() => address);
}

function receive(event, transfer) {
  const text = transfer.getData("text/plain");
  const given = transfer.files[0] ?? (LOOKS_LIKE_OURS.test(text) ? text : null);
  if (!given) return;
  event.preventDefault();
  open(given);
}

onClick("[data-open]", () => dialog.showModal());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  open(form.elements.link.value);
});
form.elements.file.addEventListener("change", ({ target }) => target.files[0] && open(target.files[0]));

document.addEventListener("paste", (event) => receive(event, event.clipboardData));
onDrop(receive);
