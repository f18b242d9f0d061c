// The position and the height under the pointer.
import { fetchPatiently, fileOf } from "../asking.js";
import { heightInWords } from "./lengths.js";
import { part } from "./parts.js";

const REST_MS = 150;

// Gives the height in words, or nothing if the server does not say.
export async function heightAt({ link, units }, position, stillWanted) {
  const address = fileOf(link, `heights/${position.map((km) => Math.round(1000 * km))}.json`);
  const found = await fetchPatiently(address, stillWanted).then((answer) => answer?.json()).catch(() => null);
  if (!found) return "";
  return found.depth_m ? `water ${heightInWords(found.depth_m, units, 1)} deep` : `${heightInWords(found.height_m, units, 1)} high`;
}

export function watchHeights(viewer) {
  const { sheet } = viewer;
  let latest = null;
  let resting = null;
  let asking = null;

  function show(at) {
    clearTimeout(resting);
    latest = at && sheet.isOnLand(at) ? at : null;
    const decimals = sheet.pixelKm < 0.01 ? 3 : 1;
    const where = latest && `${at[0].toFixed(decimals)} km east, ${at[1].toFixed(decimals)} km south`;
    part("position").textContent = where ?? "";
    if (!latest) return;
    resting = setTimeout(async () => {
      await Promise.all([asking, viewer.tiles.working]);
      if (latest !== at) return;
      const height = await (asking = heightAt(viewer.land, at, () => latest === at));
      if (latest === at && height) part("position").textContent = `${where} · ${height}`;
    }, REST_MS);
  }

  sheet.element.addEventListener("pointermove", (event) => show(event.buttons ? null : sheet.under(event)));
  sheet.element.addEventListener("pointerleave", () => show(null));
}
