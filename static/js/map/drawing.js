// Making a stroke or an edit: by a drag, by one tap, or corner by corner.
import { within } from "../camera.js";
import { L } from "./leaflet.js";
import { apart, lengthInWords, twoFigures } from "./lengths.js";
import { showMeasures, withMeasure } from "./measures.js";
import { part } from "./parts.js";
import { isDelete } from "./pointer.js";

const BRUSH_PX = 56;
const BRUSH_SLOPE = 0.25; // a new hill's height, as a share of its width
const BRUSH_HEIGHTS_M = [1, 1200];
const WOBBLE_PX = 1.5; // a line is simplified by this much
const SAME_PX = 12; // a tap this near the first or the last corner ends the line
const BORDER_PX = 8; // a point this near the border is on it, so that drawn land runs on beyond

export function drawing(viewer, figures) {
  const { sheet } = viewer;
  const layer = sheet.layer();
  const chosenSizes = {}; // by mode and tool
  let points = [];
  let pointer = null;
  let isDragging = false;

  const key = () => `${viewer.mode}/${viewer.tool.name}`;
  const measures = () => viewer.tool.measures.filter(({ name }) => name !== "width" || viewer.tool.form !== "area");
  const fewest = () => (viewer.tool.form === "area" ? 3 : viewer.tool.is_brush || viewer.tool.form === "point" ? 1 : 2);

  function sizes() {
    const usual = Object.fromEntries(measures().filter(({ usual }) => usual !== null).map(({ name, usual }) => [name, usual]));
    if (viewer.tool.is_brush) {
      const { low, high } = measures().find(({ name }) => name === "width");
      usual.width = twoFigures(within(1000 * BRUSH_PX * sheet.pixelKm, [low, high / 2]));
      usual.height = twoFigures(within(BRUSH_SLOPE * usual.width, BRUSH_HEIGHTS_M));
    }
    return { ...usual, ...chosenSizes[key()] };
  }

  const figureAt = (line) => ({ tool: viewer.tool.name, points: line, ...sizes() });

  function onLand(at) {
    const slack = viewer.mode === "draw" ? BORDER_PX * sheet.pixelKm : 0;
    return at.map((km, axis) => (km < slack ? 0 : km > sheet.size[axis] - slack ? sheet.size[axis] : km));
  }

  // With no pointer over the map, as on a phone, the sizes show at its middle.
  function draw() {
    const line = isDragging || !pointer ? points : [...points, pointer];
    const shapes = figures.shapes(figureAt(line.length ? line : [sheet.middle]), line.length ? "active" : "sample", { isOpen: true });
    const corners = isDragging ? [] : points.map((at) => sheet.dot(at, "corner", 5));
    layer.clearLayers();
    for (const shape of [...shapes, ...corners]) layer.addLayer(shape);
    part("corners").hidden = !corners.length;
    part("finish").disabled = points.length < fewest();
    const side = line.slice(1).map((at, n) => apart(at, line[n])).findLast(Boolean); // the pointer may rest on the last corner
    part("side").textContent = side ? `This side: ${lengthInWords(1000 * side, viewer.land.units)}` : "";
  }

  function keep(count) {
    [points, isDragging] = [points.slice(0, count), false];
    draw();
    return true;
  }

  function finish() {
    const line = points;
    if (line.length < fewest()) return;
    keep(0);
    figures.send(figureAt(line));
  }

  function refresh() {
    showMeasures(measures(), sizes(), (name, value) => {
      chosenSizes[key()] = withMeasure(chosenSizes[key()] ?? {}, name, value);
      refresh();
    });
    draw();
  }

  part("finish").addEventListener("click", finish);
  part("abandon").addEventListener("click", () => keep(0));
  return {
    refresh,
    undo: () => points.length > 0 && keep(-1),
    key: (event) => points.length > 0 && (event.key === "Escape" ? keep(0) : isDelete(event) && keep(-1)),
    leave() {
      [points, pointer, part("corners").hidden] = [[], null, true];
      layer.clearLayers();
    },
    hover(at) {
      pointer = at && onLand(at);
      draw();
    },
    tap(at) {
      const isNear = (corner) => corner && apart(corner, at) < SAME_PX * sheet.pixelKm;
      if (isNear(points.at(-1)) || (viewer.tool.form === "area" && isNear(points[0]))) return finish();
      if (!points.length && !sheet.isOnLand(at)) return;
      points.push(onLand(at));
      if (fewest() === 1) finish();
      draw();
    },
    // Between corners, a drag moves the map.
    drag: (start) => !points.length && {
      cancel: () => keep(0),
      move(at) {
        if (!isDragging) [points, isDragging] = [[onLand(start)], true];
        if (viewer.tool.form === "point") points = [];
        points.push(onLand(at));
        draw();
      },
      end() {
        points = L.LineUtil.simplify(points.map((at) => L.point(at)), WOBBLE_PX * sheet.pixelKm).map(({ x, y }) => [x, y]);
        finish();
        keep(0);
      },
    },
  };
}
