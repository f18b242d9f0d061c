// Measuring a route, tap by tap.
import { lengthAlong, lengthInWords } from "./lengths.js";
import { made, part } from "./parts.js";
import { isDelete } from "./pointer.js";
import { heightAt } from "./soundings.js";

export function measuring(viewer) {
  const { sheet } = viewer;
  const layer = sheet.layer();
  let stops = [];

  const lengthOf = (line) => lengthInWords(1000 * lengthAlong(line), viewer.land.units);

  function draw(next) {
    const line = [...stops.map(({ at }) => at), ...(next && stops.length ? [next] : [])];
    layer.clearLayers().addLayer(sheet.line(line, "casing")).addLayer(sheet.line(line, "route"));
    for (const { at, height } of stops) {
      layer.addLayer(sheet.dot(at, "corner", 4));
      if (height) layer.addLayer(sheet.pin(at, made("span", { className: "tag-on-map" }, height)));
    }
    part("length").textContent = line.length > 1 ? `The route is ${lengthOf(line)} long.` : "";
    part("unmeasure").hidden = !stops.length;
  }

  function keep(count) {
    stops = stops.slice(0, count);
    draw();
    return true;
  }

  part("unmeasure").addEventListener("click", () => keep(0));
  return {
    hover: draw,
    leave: () => keep(0),
    key: (event) => (event.key === "Escape" ? keep(0) : isDelete(event) && keep(-1)),
    async tap(at) {
      const stop = { at: sheet.onLand(at) };
      stops.push(stop);
      draw();
      stop.height = await heightAt(viewer.land, stop.at);
      draw();
    },
  };
}
