// Finds the coast in a picture: by colour where the sea is blue, and otherwise by its drawn line.
import { Raster } from "./masks.js";

const BLUENESS = 22; // of 255: how much more blue than red the sea is
const SEA_SHARES = [0.08, 0.97];
const PAPER_RADIUS = 9; // pixels round a point, whose mean is taken for the paper there
const INK = 0.955; // of the paper's brightness
const PAPER_RANK = 0.85; // of the pixels, from the darkest: this one is paper
const PALEST_RANK = 0.15; // likewise, from the least warm
const TABLE = { brightness: 0.55, warmth: 0.05 }; // a share of the paper's, and more red than blue
const LEAST_LAND = 0.02; // of the picture's area
const LEAST_MARK = 8; // pixels; a smaller one is the paper's grain
const GAP_RADII = [1, 2, 4, 7, 11, 20]; // of the gaps in a line that are tried
const NEARLY_ALL = 0.7;
const FRAME = { share: 0.45, fill: 0.96, inset: 5, most: 3 }; // a frame, or a sheet's edge on a table
const LEAST_SHORE = 0.0006; // of the picture's area
const MOST_SHORES = 30;

const best = (items, score) => items.reduce((one, other) => (score(other) > score(one) ? other : one), items[0]);

function landByColour({ width, height, data }) {
  const isBlue = (i) => data[4 * i + 2] > data[4 * i] + BLUENESS && data[4 * i + 2] > data[4 * i + 1] - BLUENESS;
  const sea = new Raster(width, height, isBlue).blurred(2).map((share) => share > 0.5);
  return sea.mean > SEA_SHARES[0] && sea.mean < SEA_SHARES[1] ? sea.inverse : null;
}

// The paper, without the table that it lies on, which is darker or of another hue.
function sheetIn({ data }, grey) {
  const rank = (raster, share) => raster.values.toSorted()[Math.floor(share * raster.values.length)];
  const bright = TABLE.brightness * rank(grey, PAPER_RANK);
  const warmth = grey.map((value, i) => (data[4 * i] - data[4 * i + 2]) / (value + 1)).blurred(1);
  const paperWarmth = rank(warmth, PALEST_RANK);
  const paper = grey.closed(1).map((value, i) => value > bright && warmth.values[i] < paperWarmth + TABLE.warmth);
  return paper.only(best(paper.parts(), ({ points }) => points.length)?.points ?? []).spanned.eroded(FRAME.inset);
}

function withoutGrain(ink) {
  return ink.only(ink.dilated(1).parts().filter((part) => part.points.length > 4 * LEAST_MARK).flatMap((part) => part.points.filter((i) => ink.values[i])));
}

// A line is darker than the paper on both sides, as the edge of a shadow is not.
// Where lines enclose nothing, the land may be a dark shape, which has only an edge.
function landByInk(pixels) {
  const { width, height, data } = pixels;
  const grey = new Raster(width, height, (i) => data[4 * i] + 2 * data[4 * i + 1] + data[4 * i + 2]);
  const darkerThan = (paper) => grey.map((value, i) => value < INK * paper.values[i] - 8);
  const [edges, narrow, sheet] = [darkerThan(grey.blurred(PAPER_RADIUS)), darkerThan(grey.closed(PAPER_RADIUS)), sheetIn(pixels, grey)];
  const land = landByLine(withoutGrain(edges.map((value, i) => value && narrow.values[i] && sheet.values[i])));
  return land.mean > LEAST_LAND ? land : landByLine(withoutGrain(edges));
}

// The sea is the open paper that has most of the border. Lettering and stray lines are too thin to be land.
function enclosed(ink, radius) {
  const open = ink.dilated(radius).inverse;
  const sea = best(open.parts(), (part) => part.onBorder);
  return open.only(sea?.points ?? []).dilated(radius + 1).inverse.eroded(3).dilated(3);
}

function isFrame(land) {
  const part = best(land.parts(), ({ points }) => points.length);
  if (!part || part.points.length < FRAME.share * land.values.length) return false;
  const corners = land.outline(part);
  const [a, b, c, d] = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([east, south]) => best(corners, ([x, y]) => east * x + south * y));
  const quadrilateral = Math.abs((a[0] - c[0]) * (b[1] - d[1]) - (a[1] - c[1]) * (b[0] - d[0])) / 2;
  return Math.min(quadrilateral / part.points.length, part.points.length / quadrilateral) > FRAME.fill;
}

function landByLine(ink, frames = 0) {
  const lands = GAP_RADII.map((radius) => enclosed(ink, radius));
  if (frames < FRAME.most && isFrame(lands[1])) {
    const inside = lands[1].eroded(FRAME.inset);
    const within = landByLine(ink.map((value, i) => value && inside.values[i]), frames + 1);
    if (within.mean > SEA_SHARES[0] / 2) return within;
  }
  // Closing a gap wins a whole island. Closing more only fills its bays.
  const most = Math.max(...lands.map((land) => land.mean));
  return lands.find((land) => land.mean >= NEARLY_ALL * most);
}

// Points are shares of the picture's width and height. A later shore lies within an earlier one.
export function coastIn(pixels, isSwapped) {
  const found = landByColour(pixels) ?? landByInk(pixels);
  const land = isSwapped ? found.inverse : found;
  const shoresOf = (mask, tool, isWanted) => mask.parts().filter(isWanted).map((part) => ({ tool, mask, part }));
  const isLarge = ({ points }) => points.length > LEAST_SHORE * land.values.length;
  const all = [...shoresOf(land, "land", isLarge), ...shoresOf(land.inverse, "lake", (part) => isLarge(part) && !part.onBorder)];
  const kept = all.sort((a, b) => b.part.points.length - a.part.points.length).slice(0, MOST_SHORES);
  const shores = kept.sort((a, b) => a.part.points[0] - b.part.points[0]).map(({ tool, mask, part }) => ({
    tool: tool === "lake" && part.points.length > SEA_SHARES[0] * land.values.length ? "sea" : tool,
    points: mask.outline(part).filter((_, step) => step % 2 === 0).map(([x, y]) => [x / land.width, y / land.height]),
  }));
  return { shores, leftOut: all.length - kept.length };
}
