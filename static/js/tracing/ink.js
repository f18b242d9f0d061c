// The lines that someone drew, without the paper's grain and print.
import { withoutRuling } from "./ruling.js";

export const INK = 0.07; // the least darkness of a line, as a logarithm
const ABOVE_GRAIN = 3.5; // times the darkness of the usual point
const LEAST_MARK = 16; // pixels across: a smaller mark is a speck, a printed dot or a letter
const LEAST_OPEN = 0.1; // of the sheet: with no open part so large, the lines are a printed mesh, such as hexagons
const DARKER = [1, 1.5, 2.2, 3.3, 5];
const SHADING = { reach: 6, share: 0.4, gap: 9 }; // pixels, but for the share of the paper that is covered

function withoutSpecks(ink) {
  const isLong = ({ points }) => {
    const [left, top, right, bottom] = ink.boundsOf(points);
    return Math.max(right - left, bottom - top) > LEAST_MARK;
  };
  // Only marks of a few points each are joined up, or grain would join into lines.
  const marks = ink.only(ink.parts(true).filter(({ points }) => points.length > 3).flatMap(({ points }) => points));
  return marks.and(marks.only(marks.dilated(2).parts().filter(isLong).flatMap(({ points }) => points)));
}

export function inkIn(darkness, sheet) {
  const area = sheet.points;
  const grain = Float32Array.from(area, (i) => darkness.values[i]).sort()[Math.floor(0.4 * area.length)];
  const least = Math.min(Math.max(INK, ABOVE_GRAIN * grain), 1.6 * INK);
  const drawn = withoutRuling(darkness.map((value, i) => sheet.values[i] && value > least), darkness, sheet);
  const above = (times) => withoutSpecks(drawn.map((value, i) => value && darkness.values[i] > times * least));
  const isOpen = (ink) => ink.dilated(1).inverse.and(sheet).parts().some(({ points }) => points.length > LEAST_OPEN * area.length);
  // A mesh breaks up before it is gone, so the next darker lines are the ones to take.
  const first = DARKER.findIndex((times) => isOpen(above(times)));
  return above(DARKER[first > 0 ? Math.min(first + 1, DARKER.length - 1) : 0]);
}

// Where pencil or crayon covers the paper, and not only a line of it.
export function shadingIn(ink) {
  return ink.blurred(SHADING.reach).map((share) => share > SHADING.share).closed(SHADING.gap).eroded(SHADING.reach).dilated(SHADING.reach);
}
