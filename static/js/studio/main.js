import { fetchPatiently, onClick } from "../asking.js";
import "../board/main.js";
import "./closeups.js";
import { load, preview } from "./form.js";
import "./moods.js";
import "./opening.js";
import "./places.js";
import "./screens.js";
import "./turning.js";
import { closeVariations } from "./variations.js";

function startFrom(address) {
  closeVariations();
  load(address);
}

onClick("[data-recipe]", (link) => startFrom(link.href));

onClick("[data-surprise]", async (link) => {
  link.ariaBusy = "true";
  try {
    startFrom((await fetchPatiently(link.href)).url);
  } catch {
    preview.say("The server is not answering. Your settings are kept.");
  }
  link.ariaBusy = null;
});
