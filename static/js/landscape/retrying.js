// A browser does not ask again for an <img> that a busy server refused, and a page with many embeds
// can itself make the server busy.
import { pause } from "../asking.js";

const WAITS_S = [1, 2, 4, 8, 16];

const loads = (image) => image.decode().then(() => true, () => false);

async function retry(image) {
  for (const seconds of WAITS_S) {
    if (await loads(image)) return;
    await pause(seconds);
    image.src = image.getAttribute("src");
  }
}

document.querySelectorAll('.stage img[src*="/preview.webp"]').forEach(retry);
