// Links to a scene and a plan of the place that is tapped, or chosen from a list.
import { fileOf } from "../asking.js";
import { middleOf } from "./lettering.js";
import { offer, part } from "./parts.js";

export function watchSights(viewer) {
  const { sheet, marks } = viewer;
  const { lettering } = marks;
  const [list, link, plan] = [part("sight-list"), part("sight"), part("sight-plan")];
  const isLooking = () => viewer.mode === "look" && viewer.tool?.name === "move";
  let picked = null; // here, and not by the tool for naming

  // Of a river, the part that is in view.
  function spotOf({ line }) {
    const [first, last] = sheet.inView;
    const seen = line.filter((position) => position.every((km, axis) => km > first[axis] && km < last[axis]));
    return sheet.onLand(middleOf({ line: seen.length ? seen : line })).map((km) => Math.floor(1000 * km));
  }

  function refresh() {
    if (picked && !isLooking()) return pick(null);
    const { places } = marks.found;
    const place = places.find(({ id }) => id === picked);
    const listed = places.map(({ id, name, kind }) => [id, `${name || "Unnamed"}, ${kind}`]).sort((one, other) => one[1].localeCompare(other[1]));
    offer(list, [["", "Tap one on the map"], ...listed], place?.id ?? "");
    [part("sights").hidden, link.hidden] = [!places.length || !isLooking(), !place];
    plan.hidden = !place || !viewer.land.planned.includes(place.kind);
    if (!place) return;
    link.href = fileOf(viewer.land.draft_link, `sights/${place.id}/${spotOf(place)}/`);
    plan.href = fileOf(viewer.land.draft_link, `sights/${place.id}/plan/`);
  }

  function pick(id) {
    picked = lettering.chosen = id;
    marks.draw();
    refresh();
  }

  sheet.map.on("click", ({ originalEvent: { target } }) => isLooking() && pick(target.closest("[data-place]")?.dataset.place ?? null));
  list.addEventListener("change", () => {
    pick(list.value || null);
    const place = marks.found.places.find(({ id }) => id === picked);
    if (place) sheet.map.panTo(sheet.spot(middleOf(place)), { animate: false }); // so that zooming in finds it
  });
  marks.addEventListener("found", refresh);
  viewer.addEventListener("change", refresh);
}
