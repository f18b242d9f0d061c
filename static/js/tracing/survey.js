// Finds the regions of a map in a picture, and guesses which of them are land.
import { blueIn, coloursOf, hueEdges, hueStep, lightEdges, meanTone } from "./colour.js";
import { inkIn, shadingIn } from "./ink.js";
import { regionsOf } from "./regions.js";
import { sheetIn } from "./sheet.js";

const OPEN_SEA = { rim: 0.15, area: 0.08 }; // shares of the sheet's: so much blue is a sea, and then lines do not matter
const LEAST_FOUND = 0.01; // of the sheet, outside its largest region
const LEAST_SHORE = 12; // pixels: regions that share less only touch
const SAME_HUE = 0.08;
const LAKE = { mostOpen: 0.08, leastInShading: 0.03 }; // shares of its shore, and of the land: or it is a gap between marks
const FRAME = { area: 0.45, fill: 0.96, inset: 7, most: 3 };

const best = (items, score) => items.reduce((one, other) => (score(other) > score(one) ? other : one), items[0]);
const edgeOf = (mask) => mask.dilated(1).and(mask.inverse.dilated(1));
const isMostly = (mask, { points }) => mask.meanOf(points) > 0.5;
const outermost = (regions, rim) => best(regions, ({ points }) => rim.meanOf(points) * points.length);

function hasCoast({ regions }) {
  const areas = regions.map(({ points }) => points.length);
  return Math.max(...areas) < (1 - LEAST_FOUND) * areas.reduce((sum, area) => sum + area, 0) && regions.length > 1;
}

// What lies within a frame that is drawn round the map, if there is one.
function withinFrame({ regions }, sheet) {
  if (regions.length < 3) return null;
  const inner = sheet.only(outermost(regions, sheet.rim).points).inverse.and(sheet);
  const part = best(inner.parts(), ({ points }) => points.length);
  if (part.points.length < FRAME.area * sheet.points.length || sheet.rim.meanOf(part.points)) return null;
  const outline = inner.outline(part);
  const [a, b, c, d] = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([east, south]) => best(outline, ([x, y]) => east * x + south * y));
  const quadrilateral = Math.abs((a[0] - c[0]) * (b[1] - d[1]) - (a[1] - c[1]) * (b[0] - d[0])) / 2;
  const fill = Math.min(quadrilateral / part.points.length, part.points.length / quadrilateral);
  return fill > FRAME.fill ? inner.only(part.points).eroded(FRAME.inset) : null;
}

// From the open sea inwards, each line is a shore: of an island, of its lake, and of the lake's island.
// But a part of the land that is shaded, or coloured unlike the sea, is a wood or the like.
function guess(sea, { seen }, blue, shading) {
  const looksLikeSea = (region) => !isMostly(shading, region) && hueStep(meanTone(seen, region.points), meanTone(seen, sea.points)) < SAME_HUE;
  const queue = [Object.assign(sea, { isLand: false })];
  for (const outer of queue) {
    for (const [region, { length, open }] of outer.boundaries) {
      if (length < LEAST_SHORE || queue.includes(region)) continue;
      const isChance = open > LAKE.mostOpen * length || (isMostly(shading, outer) && region.points.length < LAKE.leastInShading * outer.points.length);
      region.isLand = !isMostly(blue, region) && !(outer.isLand && !isChance && looksLikeSea(region));
      queue.push(region);
    }
  }
  if (!queue.some(({ isLand }) => isLand)) sea.isLand = true; // there are only lakes
}

function surveyed(colours, sheet, frames) {
  const [blue, rim] = [blueIn(colours.seen, sheet), sheet.rim];
  if (blue.meanOf(rim.points) > OPEN_SEA.rim && blue.meanOf(sheet.points) > OPEN_SEA.area) {
    const found = regionsOf(blue.dilated(1).and(blue.inverse.and(sheet).dilated(1)), sheet);
    for (const region of found.regions) region.isLand = !isMostly(blue, region);
    if (hasCoast(found)) return { ...found, sheet, sea: outermost(found.regions.filter(({ isLand }) => !isLand), rim) };
  }
  const ink = inkIn(colours.darkness, sheet);
  const shading = shadingIn(ink);
  const lines = ink.or(hueEdges(colours.paper, sheet)).and(shading.inverse).or(edgeOf(shading));
  let found = regionsOf(lines, sheet);
  // Where lines enclose nothing, the land may be a dark or a pale shape, which has only an edge.
  if (!hasCoast(found)) found = best([found, regionsOf(lightEdges(colours.paper, sheet), sheet)], hasCoast);
  if (found.regions.length < 2) return { ...found, sheet };
  const framed = frames < FRAME.most && withinFrame(found, sheet);
  const inner = framed && surveyed(colours, framed, frames + 1);
  if (inner && hasCoast(inner)) return inner;
  const sea = outermost(found.regions, rim);
  guess(sea, colours, blue, shading);
  return { ...found, sheet, sea };
}

// Gives the mask of the `sheet`, the `regions` with the open sea first, and the `labels` that number each point's.
export function survey(pixels) {
  const colours = coloursOf(pixels);
  const { sheet, labels, regions, sea = regions[0] } = surveyed(colours, sheetIn(colours), 0);
  const ordered = regions.toSorted((a, b) => (b === sea) - (a === sea));
  const numbers = regions.map((region) => ordered.indexOf(region));
  return { sheet, labels: labels.map((label) => numbers[label]), regions: ordered.map(({ middle, isLand = false }) => ({ middle, isLand })) };
}
