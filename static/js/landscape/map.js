// The map of this landscape, to look at. Its scripts are fetched when it is first wanted, and Back closes it.
import { onClick } from "../asking.js";
import { readAddress, writeHash } from "../map/address.js";

const land = document.querySelector("#map-land");
let viewer = null;
let opener = null;

async function follow() {
  const wanted = readAddress();
  if (!wanted) return viewer && !document.querySelector("#map").hidden && (viewer.close(), opener?.focus());
  const { Viewer } = await import("../map/viewer.js");
  (viewer ??= new Viewer()).open(JSON.parse(land.textContent), wanted);
}

if (land) {
  addEventListener("hashchange", follow);
  document.querySelector("[data-map]")?.addEventListener("click", ({ currentTarget }) => (opener = currentTarget));
  onClick("#map [data-done]", () => (opener ? history.back() : (writeHash(""), follow())));
  onClick("#map [data-in-studio]", (link) => location.assign(link.href.split("#")[0] + location.hash));
  follow();
}
