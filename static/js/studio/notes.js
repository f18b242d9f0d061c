// What can be said only once the land is grown: a summit that falls short, or names with no room.
import { fetchPatiently, fileOf } from "../asking.js";
import { form } from "./form.js";

const answerTo = (address, stillWanted) => fetchPatiently(address, stillWanted).then((answer) => answer?.json() ?? {}).catch(() => ({}));

export const groundOf = (land, stillWanted) => answerTo(fileOf(land, "ground.json"), stillWanted);

// Follows a link, and shows what `ask` says of it.
function follower(element, ask) {
  let latest = null;
  return async (link) => {
    if (link === latest) return;
    latest = link;
    const words = link ? await ask(link, () => link === latest) : "";
    if (link === latest) element.textContent = words ?? "";
  };
}

const followGround = follower(document.querySelector("#shortfall"), async (...asked) => (await groundOf(...asked)).shortfall);
const followLettering = follower(document.querySelector("#unlettered"), async (link, stillWanted) => (await answerTo(fileOf(link, "places.json"), stillWanted)).notes?.join(" "));

export function showNotes({ framing }) {
  const { link } = form.dataset;
  followGround(framing?.land);
  followLettering(form.elements.view.value === "map" && /[?&](towns|realms|title|places|grid)=/.test(link) ? link : null);
}
