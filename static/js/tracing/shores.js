// Turns a mask of land into a sketch's strokes, and lays them under those that were already drawn.
import { Raster } from "./raster.js";

const LEAST_SHORE = 0.0005; // of the picture's area
const MOST_SHORES = 30;
const LARGEST_LAKE = 0.25; // of the sheet: more is an inland sea
const SEA_MARGIN = 0.12; // of an island's width
const SAME_LAKE = 0.8; // the share of two lakes' ground that both cover
const COMPARED_POINTS = 200; // across the land

// A later shore lies within an earlier one. Points are in pixels.
function shoresOf(land) {
  const area = land.values.length;
  const shoresIn = (mask, tool) => mask.parts().filter(({ points }) => points.length > LEAST_SHORE * area).map((part) => ({ tool, mask, part }));
  const all = [...shoresIn(land, "land"), ...shoresIn(land.inverse, "lake").filter(({ part }) => !part.onBorder)];
  // A shore ranks by all that it encloses, so that no island is kept without its lake.
  const outlined = all.map(({ tool, mask, part }) => ({ tool: tool === "lake" && part.points.length > LARGEST_LAKE * area ? "sea" : tool, points: mask.outline(part) }));
  const shores = outlined.map((shore) => ({ shore, area: areaOf(shore.points) })).sort((a, b) => b.area - a.area).map(({ shore }) => shore);
  return { shores: shores.slice(0, MOST_SHORES), leftOut: Math.max(shores.length - MOST_SHORES, 0) };
}

function areaOf(ring) {
  return Math.abs(ring.reduce((sum, [x, y], n) => sum + x * ring.at(n - 1)[1] - y * ring.at(n - 1)[0], 0)) / 2;
}

function isInside([x, y], ring) {
  const crosses = ([x0, y0], [x1, y1]) => y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
  return ring.filter((point, n) => crosses(point, ring.at(n - 1))).length % 2 === 1;
}

function isSameLake(one, other) {
  const spans = [0, 1].map((axis) => spanOf([one, other], axis));
  const across = Math.round(Math.sqrt(COMPARED_POINTS));
  const places = Array.from({ length: across * across }, (_, n) => [n % across, Math.floor(n / across)].map((step, axis) => spans[axis][0] + ((step + 0.5) / across) * (spans[axis][1] - spans[axis][0])));
  const covers = places.map((place) => isInside(place, one.points) + isInside(place, other.points));
  return covers.filter((count) => count === 2).length > SAME_LAKE * covers.filter(Boolean).length;
}

function spanOf(strokes, axis) {
  return strokes.flatMap(({ points }) => points).reduce(([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])], [Infinity, -Infinity]);
}

// Land that was drawn in a lake is that lake's island, and no part of the coast.
// A lake that has been traced again is not kept twice.
function keptOf(strokes, traced) {
  const isInLake = (stroke, number) => strokes.slice(0, number).some(({ tool, points }) => tool === "lake" && stroke.points.every((point) => isInside(point, points)));
  const isTraced = (stroke) => traced.some((shore) => shore.tool === stroke.tool && isSameLake(shore, stroke));
  return strokes.filter((stroke, number) => {
    if (stroke.tool === "sea" || (stroke.tool === "land" && !isInLake(stroke, number))) return false;
    return !(["land", "lake"].includes(stroke.tool) && isTraced(stroke));
  });
}

// `strokes` is the whole new sketch, `shores` its traced part, and `leftOut` counts the shores too many to keep.
export function sketchWith(land, sheet, { aspect, strokes, inPlace }) {
  const [left, top, right, bottom] = sheet.boundsOf(sheet.points);
  const [corner, size] = [[left, top], [right - left + 1, bottom - top + 1]];
  const { shores, leftOut } = shoresOf(new Raster(...size, (i) => land.values[land.indexAt(left + (i % size[0]), top + Math.floor(i / size[0]))]));
  if (!shores.length) return { shores, leftOut, strokes };

  // The part of the picture that is fitted inside the land, from the sheet's corner.
  const spans = [0, 1].map((axis) => {
    if (inPlace) return [-corner[axis], [land.width, land.height][axis] - corner[axis]];
    const [least, most] = spanOf(shores, axis);
    return [least && least - SEA_MARGIN * (most - least), most === size[axis] ? most : most + SEA_MARGIN * (most - least)];
  });
  const width = Math.max(spans[0][1] - spans[0][0], aspect * (spans[1][1] - spans[1][0]));
  const onLand = (pixels, axis) => {
    // A coast that leaves the sheet runs on to the border.
    if (pixels % size[axis] === 0) return pixels / size[axis];
    return Number((0.5 + (pixels - (spans[axis][0] + spans[axis][1]) / 2) / (axis ? width / aspect : width)).toFixed(4));
  };
  const isNeeded = ([x, y], step) => step % 2 === 0 || (x % size[0] === 0 && y % size[1] === 0);
  const traced = shores.map(({ tool, points }) => ({ tool, points: points.filter(isNeeded).map((point) => point.map(onLand)) }));
  return { shores: traced, leftOut, strokes: [...traced, ...keptOf(strokes, traced)] };
}
