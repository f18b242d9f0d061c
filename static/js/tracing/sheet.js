// Finds the sheet of paper in a photograph. A table may be of any colour, so the sheet is known by its straight edges.
import { hueStep, meanTone, toneAt } from "./colour.js";
import { INK } from "./ink.js";
import { Raster } from "./raster.js";

const STEP = 0.035; // the least change of tone across an edge, as a logarithm
const REACH = 3; // pixels to each side of an edge, between which that is measured
const MOST_SLOPE = 0.45;
const OUTERMOST = 0.1; // of the picture: how far beyond its border the middle of a slanting edge can lie
const DEEPEST = 0.42; // of the picture: how far in the middle of an edge can lie
const SAMPLES = 60; // along an edge
const LEAST_SEEN = { ofPicture: 0.3, ofEdge: 0.85 };
const CANDIDATES = 3; // for each side
const INSET = 6; // pixels, which hold the edge's own shadow
const THINNED = 7; // one point in so many is enough to measure ink by
const SAME_HUE = 0.03;
const DRAWN_ON = { least: 0.001, times: 2, plus: 0.03 }; // the ink in shade, as a share of the area and against the rest's

// Each side has its own axes: `along` it, and `inwards` from it.
function sidesOf({ width, height }) {
  return [
    { length: width, depth: height, place: (along, inwards) => [along, inwards] },
    { length: width, depth: height, place: (along, inwards) => [along, height - 1 - inwards] },
    { length: height, depth: width, place: (along, inwards) => [inwards, along] },
    { length: height, depth: width, place: (along, inwards) => [width - 1 - inwards, along] },
  ];
}

// A line from a side, as the sums that tell how far a place lies on the sheet's side of it.
function lineOf(side, middle, slope) {
  const [[x, y], along, inwards] = [side.place(0, middle - (slope * side.length) / 2), side.place(1, 0), side.place(0, 1)];
  const [east, south] = side.place(0, 0).map((start, axis) => inwards[axis] - start - slope * (along[axis] - start));
  return { east, south, offset: -east * x - south * y };
}

const within = ({ east, south, offset }, x, y) => east * x + south * y + offset;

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
  // Every step votes for each line that passes through it: a Hough transform.
  const [lines, outermost] = [[], Math.round(-OUTERMOST * side.depth)];
  const found = steps.map((across) => [...across.keys()].filter((inwards) => across[inwards]));
  for (let slope = -MOST_SLOPE; slope <= MOST_SLOPE; slope += 3 / side.length) {
    const votes = new Uint8Array(DEEPEST * side.depth - outermost);
    for (let n = 0; n < SAMPLES; n++) {
      const shift = Math.round(slope * (alongs[n] - side.length / 2)) + outermost;
      for (const inwards of found[n]) if (inwards >= shift && inwards - shift < votes.length) votes[inwards - shift]++;
    }
    votes.forEach((seen, at) => seen > LEAST_SEEN.ofPicture * SAMPLES && seen >= votes[at - 1] && seen > votes[at + 1] && lines.push({ middle: at + outermost, slope, seen }));
  }
  const edges = [];
  for (const line of lines.sort((a, b) => b.seen - a.seen)) {
    if (edges.length === CANDIDATES) break;
    const samples = alongs.map((along, n) => {
      const inwards = Math.round(line.middle + line.slope * (along - side.length / 2));
      return { place: side.place(along, inwards), isSeen: steps[n][inwards], isShown: inwards > REACH, outer: at(along, inwards - INSET), inner: at(along, inwards + INSET) };
    }).filter(({ isShown }) => isShown);
    const isOwn = ({ place, isSeen }) => isSeen && edges.every((edge) => Math.abs(within(edge, ...place)) > 2 * INSET);
    if (samples.filter(isOwn).length > LEAST_SEEN.ofPicture * SAMPLES) edges.push({ ...lineOf(side, line.middle, line.slope), seen: line.seen, samples });
  }
  return edges;
}

function maskWithin(edges, { width, height }, inset) {
  const mask = new Raster(width, height);
  mask.values.fill(1);
  for (const edge of edges) {
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (within(edge, x, y) <= inset) mask.values[y * width + x] = 0;
  }
  return mask;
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
  const [outer, inner] = ["outer", "inner"].map((end) => meanTone(paper, samples.map((sample) => sample[end])));
  if (hueStep(outer, inner) > SAME_HUE) return false;
  const others = maskWithin(edges.filter((other) => other !== edge), darkness, INSET).points.filter((_, n) => n % THINNED === 0);
  const inkOn = (sign, tone) => {
    const points = others.filter((i) => sign * within(edge, ...darkness.placeOf(i)) > INSET && hueStep(toneAt(paper, i), tone) < 2 * SAME_HUE);
    return points.filter((i) => darkness.values[i] > 1.5 * INK).length / points.length;
  };
  const [beyond, inside] = [inkOn(-1, outer), inkOn(1, inner)];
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
