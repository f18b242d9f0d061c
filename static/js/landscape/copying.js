// Buttons that copy a field's text, or a short address for it.
import { onClick, pause } from "../asking.js";

async function copy(field, button) {
  field.select();
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(field.value);
  } catch {
    isCopied = document.execCommand("copy"); // plain HTTP, as on a home network, has no clipboard API
  }
  const label = (button.dataset.label ??= button.textContent);
  button.textContent = isCopied ? "Copied" : "Selected";
  await pause(1.6);
  button.textContent = label;
}

onClick("[data-copy]", (button) => copy(document.getElementById(button.dataset.copy), button));

// Safari copies only straight after a click, so there the second click does it, with nothing to wait for.
onClick("[data-shorten] button", async (button) => {
  const { form } = button;
  const field = form.querySelector("[readonly]");
  if (field.value === field.defaultValue) {
    const asking = fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)), headers: { Accept: "application/json" } });
    const { address, detail = "No short address could be made just now." } = await asking.then((answer) => answer.json()).catch(() => ({}));
    form.querySelector(".error").textContent = address ? "" : detail;
    if (!address) return;
    field.value = address;
  }
  copy(field, button);
});
