// Finds the sheet of paper in a photograph. A table may be of any colour, so the sheet is known by its straight edges.
import { hueStep, meanTone, toneAt } from "./colour.js";
import { INK } from "./ink.js";
import { Raster } from "./raster.js";

const STEP = 0.035; // the least change of tone across an edge, as a logarithm
const REACH = 3; // pixels to each side of an edge, between which that is measured
const MOST_SLOPE = 0.45;
const DEEPEST = 0.42; // of the picture: how far in the middle of an edge can lie
const SAMPLES = 60; // along an edge
const LEAST_SEEN = { ofPicture: 0.3, ofEdge: 0.85 };
const CANDIDATES = 3; // for each side
const INSET = 6; // pixels, which hold the edge's own shadow
const SAME_HUE = 0.03;
const DRAWN_ON = { least: 0.001, times: 2, plus: 0.03 }; // the ink in shade, as a share of the area and against the rest's

// Each side has its own axes: `along` it, and `inwards` from it.
function sidesOf({ width, height }) {
  return [
    { length: width, depth: height, place: (along, inwards) => [along, inwards], axes: (x, y) => [x, y] },
    { length: width, depth: height, place: (along, inwards) => [along, height - 1 - inwards], axes: (x, y) => [x, height - 1 - y] },
    { length: height, depth: width, place: (along, inwards) => [inwards, along], axes: (x, y) => [y, x] },
    { length: height, depth: width, place: (along, inwards) => [width - 1 - inwards, along], axes: (x, y) => [y, width - 1 - x] },
  ];
}

// How far a place lies on the sheet's side of an edge.
function within({ side, middle, slope }, x, y) {
  const [along, inwards] = side.axes(x, y);
  return inwards - middle - slope * (along - side.length / 2);
}

// The straight lines along which the tone changes most steadily, from the best.
function edgesOn(side, paper) {
  const at = (along, inwards) => paper.light.indexAt(...side.place(along, inwards));
  const alongs = Array.from({ length: SAMPLES }, (_, n) => ((n + 0.5) * side.length) / SAMPLES);
  const steps = alongs.map((along) => {
    const across = new Raster(side.depth, 1, (inwards) => {
      const [outer, inner] = [toneAt(paper, at(along, inwards - REACH)), toneAt(paper, at(along, inwards + REACH))];
      return Math.max(...outer.map((tone, n) => Math.abs(tone - inner[n])));
    }).blurred(1);
    const greatest = across.greatest(2 * REACH);
    return across.map((step, i) => step > STEP && step >= 0.9 * greatest.values[i]).dilated(1).values;
  });
  const lines = [];
  for (let slope = -MOST_SLOPE; slope <= MOST_SLOPE; slope += 3 / side.length) {
    for (let middle = -0.1 * side.depth; middle < DEEPEST * side.depth; middle++) {
      let seen = 0;
      for (let n = 0; n < SAMPLES; n++) seen += steps[n][Math.round(middle + slope * (alongs[n] - side.length / 2))] ?? 0;
      if (seen > LEAST_SEEN.ofPicture * SAMPLES) lines.push({ side, middle, slope, seen });
    }
  }
  const edges = [];
  for (const line of lines.sort((a, b) => b.seen - a.seen)) {
    if (edges.length === CANDIDATES) break;
    const samples = alongs.map((along, n) => {
      const inwards = Math.round(line.middle + line.slope * (along - side.length / 2));
      return { place: side.place(along, inwards), isSeen: steps[n][inwards], isShown: inwards > REACH, outer: at(along, inwards - INSET), inner: at(along, inwards + INSET) };
    }).filter(({ isShown }) => isShown);
    const isOwn = ({ place, isSeen }) => isSeen && edges.every((edge) => Math.abs(within(edge, ...place)) > 2 * INSET);
    if (samples.filter(isOwn).length > LEAST_SEEN.ofPicture * SAMPLES) edges.push({ ...line, samples });
  }
  return edges;
}

function maskWithin(edges, { width, height }, inset) {
  return new Raster(width, height, (i) => edges.every((edge) => within(edge, i % width, Math.floor(i / width)) > inset));
}

// The samples of an edge between the corners that it makes with the others.
const between = (edge, edges) => edge.samples.filter(({ place }) => edges.every((other) => other === edge || within(other, ...place) > 0));

// A sheet's edge runs from corner to corner, as a straight piece of coast does not.
function isWhole(edge, edges) {
  const samples = between(edge, edges);
  return samples.filter(({ isSeen }) => isSeen).length > Math.max(LEAST_SEEN.ofEdge * samples.length, 0.6 * LEAST_SEEN.ofPicture * SAMPLES);
}

// A shadow can have a straight edge too, but the same paper and the drawing go on beyond it.
function isShadow(edge, edges, { paper, darkness }) {
  const samples = between(edge, edges);
  if (hueStep(...["outer", "inner"].map((end) => meanTone(paper, samples.map((sample) => sample[end])))) > SAME_HUE) return false;
  const others = maskWithin(edges.filter((other) => other !== edge), darkness, INSET);
  const ink = darkness.map((value) => value > 1.5 * INK);
  const [beyond, inside] = [-1, 1].map((sign) => ink.meanOf(others.points.filter((i) => sign * within(edge, ...ink.placeOf(i)) > INSET)));
  return beyond > DRAWN_ON.least && beyond < DRAWN_ON.times * inside + DRAWN_ON.plus;
}

export function sheetIn(colours) {
  let sides = sidesOf(colours.darkness).map((side) => edgesOn(side, colours.paper));
  for (;;) {
    const choices = sides.reduce((chosen, edges) => chosen.flatMap((some) => [some, ...edges.map((edge) => [...some, edge])]), [[]]);
    const score = (edges) => edges.reduce((sum, edge) => sum + SAMPLES + edge.seen, 0);
    const [edges] = choices.filter((some) => some.every((edge) => isWhole(edge, some))).sort((a, b) => score(b) - score(a));
    const shadow = edges.find((edge) => isShadow(edge, edges, colours));
    if (!shadow) return maskWithin(edges, colours.darkness, INSET);
    sides = sides.map((each) => each.filter((edge) => edge !== shadow));
  }
}
