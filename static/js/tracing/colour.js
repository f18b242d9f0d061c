// A picture's colours, in terms that tell paint from shade. Shade scales red, green and blue nearly alike.
import { Raster } from "./raster.js";

const BLACK = 12; // of 255: added to every channel, so that the noise of dark parts has no hue
const SHADE_TINT = 0.35; // shade is lit by the sky, so its hue shifts by up to this share of its darkening
const WIDEST_LINE = 5; // pixels, to each side of its middle
const BLUE = { overRed: 0.1, overGreen: -0.12, step: 0.06, reach: 7, least: 150 }; // logarithms; then pixels
const EDGE = { reach: 3, hue: 0.09, light: 0.2 };

// Logarithms of brightness, and of blue's ratio to red and to green.
function tonesOf([red, green, blue]) {
  return {
    light: red.map((value, i) => Math.log((value + 2 * green.values[i] + blue.values[i]) / 4)),
    overRed: blue.map((value, i) => Math.log(value / red.values[i])),
    overGreen: blue.map((value, i) => Math.log(value / green.values[i])),
  };
}

// `seen` has the picture's tones, and `paper` those that it would have without its lines.
// `darkness` is how much darker a point is than the paper on both sides of it, as a shadow's edge is not.
export function coloursOf({ width, height, data }) {
  const channels = [0, 1, 2].map((channel) => new Raster(width, height, (i) => data[4 * i + channel] + BLACK));
  const { light } = tonesOf(channels);
  const softened = channels.map((channel) => channel.blurred(1));
  const paper = tonesOf(softened.map((channel) => channel.closed(WIDEST_LINE)));
  return { seen: tonesOf(softened), paper, darkness: paper.light.map((value, i) => Math.max(value - light.values[i], 0)) };
}

export const toneAt = ({ light, overRed, overGreen }, index) => [light.values[index], overRed.values[index], overGreen.values[index]];

export const meanTone = (tones, points) => [tones.light, tones.overRed, tones.overGreen].map((raster) => raster.meanOf(points));

// How much two tones differ in hue, beyond what shade could explain.
export function hueStep(one, other) {
  return Math.max(Math.abs(one[1] - other[1]), Math.abs(one[2] - other[2])) - SHADE_TINT * Math.abs(one[0] - other[0]);
}

function edgesWhere(tones, sheet, isStep) {
  return sheet.map((isOnSheet, i) => {
    const [x, y] = sheet.placeOf(i);
    const isAcross = (from, to) => sheet.values[from] && sheet.values[to] && isStep(toneAt(tones, from), toneAt(tones, to));
    const { reach } = EDGE;
    return isOnSheet && (isAcross(sheet.indexAt(x - reach, y), sheet.indexAt(x + reach, y)) || isAcross(sheet.indexAt(x, y - reach), sheet.indexAt(x, y + reach)));
  });
}

export const hueEdges = (tones, sheet) => edgesWhere(tones, sheet, (one, other) => hueStep(one, other) > EDGE.hue);

export const lightEdges = (tones, sheet) => edgesWhere(tones, sheet, (one, other) => Math.abs(one[0] - other[0]) > EDGE.light);

// What is painted blue. Paper in shade is blue too, but it has no edge at which only the hue changes.
export function blueIn(tones, sheet) {
  const isBlue = tones.overRed.map((value, i) => value > BLUE.overRed && tones.overGreen.values[i] > BLUE.overGreen);
  const onSheet = sheet.blurred(3);
  const blue = isBlue.and(sheet).blurred(3).map((share, i) => sheet.values[i] && share > onSheet.values[i] / 2);
  const rest = blue.inverse.and(sheet);
  const [within, beyond] = [blue, rest].map((side) => {
    const weights = side.blurred(BLUE.reach);
    const near = (raster) => raster.map((value, i) => value * side.values[i]).blurred(BLUE.reach).map((sum, i) => sum / weights.values[i]);
    return { light: near(tones.light), overRed: near(tones.overRed) };
  });
  const shore = rest.dilated(1);
  const stepAt = (i) => within.overRed.values[i] - beyond.overRed.values[i] - SHADE_TINT * Math.max(beyond.light.values[i] - within.light.values[i], 0);
  const isPainted = ({ points }) => {
    const edge = points.filter((i) => shore.values[i]);
    return points.length > BLUE.least && edge.filter((i) => stepAt(i) > BLUE.step).length > 0.6 * edge.length;
  };
  return blue.only(blue.parts().filter(isPainted).flatMap(({ points }) => points));
}
