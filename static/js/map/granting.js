// Redrawing a border: ground that is drawn round goes to the realm that is chosen.
import { drawing } from "./drawing.js";
import { offer, part, say } from "./parts.js";

const NO_REALMS = "This land has no realms yet. Ask for some first.";

export function granting(viewer, outbox) {
  const { sheet, marks } = viewer;
  const list = part("realm-list");
  const known = new Map(); // a close view lists only the realms in it

  // Corners are rounded to about a pixel, which keeps the link short.
  function send({ points }) {
    if (!list.value) return say("refused", NO_REALMS);
    const unitM = 10 ** Math.max(Math.round(Math.log10(1000 * sheet.pixelKm)), 0);
    const outline = points.map((at) => at.map((km) => (unitM * Math.round((1000 * km) / unitM)) / 1000));
    outbox.send({ of: "grant", id: list.value, outline });
  }

  const shapes = ({ points }) => (points.length > 1 ? [sheet.area([points], "grant")] : []);
  const pen = drawing(viewer, { shapes, send });

  function refresh() {
    const { realms, places } = viewer.land;
    for (const { id, kind, name } of marks.places) if (kind === "realm") known.set(id, name);
    const ids = Array.from({ length: realms }, (_, k) => `realm-${k + 1}`).filter((id) => !places.some((each) => each.id === id && each.remove));
    offer(list, ids.map((id, k) => [id, known.get(id) ?? `Realm ${k + 1}`]), ids.includes(list.value) ? list.value : (ids[0] ?? ""));
    marks.lettering.chosen = list.value || null;
    marks.draw();
    pen.refresh();
  }

  function leave() {
    pen.leave();
    marks.lettering.chosen = null;
    marks.draw();
  }

  list.addEventListener("change", refresh);
  marks.addEventListener("found", () => viewer.mode === "name" && viewer.tool?.name === "border" && refresh());
  return { "name/border": { ...pen, refresh, leave } };
}
