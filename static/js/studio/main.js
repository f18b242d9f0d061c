import { fetchPatiently, onClick } from "../asking.js";
import { go } from "./form.js";
import "./map.js";
import "./moods.js";
import "./opening.js";
import "./screens.js";
import "./turning.js";
import { closeVariations } from "./variations.js";

onClick("[data-recipe]", (link) => {
  closeVariations();
  go(() => link.href);
});

onClick("[data-surprise]", async (link) => {
  if (link.ariaBusy === "true") return;
  link.ariaBusy = "true";
  closeVariations();
  await go(async () => (await fetchPatiently(link.href)).url);
  link.ariaBusy = null;
});
