// Keeps an upload's scale as it is corrected, and redraws its map.
import { Preview } from "./studio/preview.js";

const form = document.querySelector("#scale");
const plan = new Preview(document.querySelector(".plan"), { sharpens: false });

form.addEventListener("change", async () => {
  const asking = fetch(form.action, { method: "POST", body: new FormData(form), headers: { Accept: "application/json" } });
  const { map, ground, detail } = await asking.then((answer) => answer.json()).catch(() => ({ detail: "The server is not answering." }));
  form.querySelector("[data-problem]").textContent = detail ?? "";
  if (!map) return;
  document.querySelector("[data-ground]").textContent = ground;
  plan.show(map);
});
