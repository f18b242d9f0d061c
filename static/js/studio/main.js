import { onClick } from "../asking.js";
import "../board/main.js";
import "./closeups.js";
import { load, preview } from "./form.js";
import "./opening.js";
import "./turning.js";
import { closeVariations } from "./variations.js";

function startFrom(address) {
  closeVariations();
  load(address);
}

onClick("[data-recipe]", (link) => startFrom(link.href));

onClick("[data-surprise]", async (link) => {
  try {
    startFrom((await fetch(link.href, { method: "HEAD" })).url);
  } catch {
    preview.say("The server is not answering. Your settings are kept.");
  }
});
