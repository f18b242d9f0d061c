// Setting a figure down on the map, to look round from there.
import { fileOf } from "../asking.js";
import { L } from "./leaflet.js";
import { say } from "./parts.js";
import { aiming } from "./viewfinder.js";

const SNAP_PX = 9;
const TRODDEN = ["road", "track", "path", "bridge", "ford"];

export function dropping(viewer) {
  const { sheet, marks } = viewer;

  // Nobody can hit a road that is a line on the map, so one within reach catches the figure.
  function roadNear(at) {
    const here = L.point(at);
    const lines = marks.found.ways.filter(({ kind }) => TRODDEN.includes(kind)).map(({ line }) => line.map((point) => L.point(point)));
    const nearest = lines.flatMap((line) => line.slice(1).map((end, number) => L.LineUtil.closestPointOnSegment(here, line[number], end)));
    const [onRoad] = nearest.filter((point) => point.distanceTo(here) < SNAP_PX * sheet.pixelKm).sort((one, other) => one.distanceTo(here) - other.distanceTo(here));
    return onRoad && [onRoad.x, onRoad.y];
  }

  function drop({ at, direction = null }) {
    const onRoad = roadNear(at);
    const spot = sheet.onLand(onRoad ?? at);
    const numbers = [...spot.map((km) => Math.floor(1000 * km)), ...(direction === null ? [] : [direction])];
    viewer.viewfinder.draw({ ...viewer.land, camera: { at: spot, direction } });
    say("notice", "The figure is being set down.");
    const remixed = document.querySelector("input[name=parent]")?.value;
    location.assign(fileOf(viewer.land.draft_link, `look-round/${onRoad ? "road/" : ""}${numbers}/`) + (remixed ? `#parent=${remixed}` : ""));
  }

  addEventListener("pagehide", () => say("notice", "")); // Back may show this page as it was left

  return {
    tap: (at) => sheet.isOnLand(at) && drop({ at }),
    drag: (start) => aiming(viewer, start, drop),
  };
}
