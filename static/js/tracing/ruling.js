// Takes out the printed lines of lined or squared paper: many long, straight lines that run the same way.

const LENGTH = 0.4; // of the picture's longer side: no coast is straight for so long
const SAMPLES = 28; // along that length
const MOST_MISSED = 5;
const AS_DARK = 0.72; // where a pencil crosses a printed line, the rest of that line is paler than this share
const BESIDE = [-23, -17, -12, -7, 7, 11, 16, 22]; // pixels along a line, with which a point is compared
const STANDING_OUT = 0.55; // of the darkest point next to it
const HALF_CIRCLE = 450; // in the turns between the directions that are tried
const TURN = Math.PI / HALF_CIRCLE;
const FAN = 18; // turns to each side, since lines converge in a photograph
const TRIED_POINTS = 150;
const LEAST_SHARE = 0.08; // of the ink, that runs in one direction
const LEAST_LINES = 10;
const LINE_WIDTH = 8; // pixels, within which points are counted as one line
const MARGIN = 25; // pixels from the sheet's edge, which print reaches and the hatching of an island does not
const LEAST_IN_MARGIN = 0.04;
const MOST_DIRECTIONS = 3;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function withoutRuling(ink, darkness, sheet) {
  const { width, height } = ink;
  const margin = sheet.rim.dilated(MARGIN);
  const near = darkness.greatest(1).values;
  // The samples are unevenly spaced, or they could all fall on the lines that cross.
  const shares = Array.from({ length: SAMPLES }, (_, n) => ((n + 1) * GOLDEN) % 1);
  const length = LENGTH * Math.max(width, height);
  const runs = Array.from({ length: HALF_CIRCLE }, (_, turns) => ({ east: length * Math.cos(turns * TURN), south: length * Math.sin(turns * TURN) }));

  function isOnLine(point, turns, mayBeShort = false) {
    const x = (point % width) + 0.5;
    const y = Math.floor(point / width) + 0.5;
    const least = AS_DARK * darkness.values[point];
    const { east, south } = runs[(turns + HALF_CIRCLE) % HALF_CIRCLE];
    for (let behind = 0; behind <= 1; behind += 0.5) {
      let missed = 0;
      for (let n = 0; n < SAMPLES && missed <= MOST_MISSED; n++) {
        const column = Math.floor(x + (shares[n] - behind) * east);
        const row = Math.floor(y + (shares[n] - behind) * south);
        const isOnSheet = column >= 0 && column < width && row >= 0 && row < height && sheet.values[row * width + column];
        // A line that cuts across a corner is short, and need only reach the edge both ways.
        if (isOnSheet ? near[row * width + column] < least : !(mayBeShort && behind === 0.5)) missed++;
      }
      if (missed <= MOST_MISSED) return true;
    }
    return false;
  }

  // A pencil line beside a printed one is darker than the points that lie as far from the print.
  function standsOut(point, turns) {
    const most = darkness.values[point] - STANDING_OUT * near[point];
    if (most <= 0) return false;
    const { east, south } = runs[(turns + HALF_CIRCLE) % HALF_CIRCLE];
    let darker = 0;
    for (let n = 0; n < BESIDE.length && 2 * darker < BESIDE.length; n++) {
      darker += darkness.at((point % width) + (east * BESIDE[n]) / length, Math.floor(point / width) + (south * BESIDE[n]) / length) > most;
    }
    return 2 * darker < BESIDE.length;
  }

  const fan = Array.from({ length: 2 * FAN + 1 }, (_, n) => (n % 2 ? (n + 1) / 2 : -n / 2));
  // A point is most likely to lie on a line like its neighbour's.
  let latest = 0;
  const isRuled = (point, turns, mayBeShort = true) => isOnLine(point, turns + latest, mayBeShort) || fan.some((aside) => isOnLine(point, turns + (latest = aside), mayBeShort));
  const directions = [];
  let points = ink.points;
  while (directions.length < MOST_DIRECTIONS && points.length) {
    const tried = Array.from({ length: TRIED_POINTS }, (_, n) => points[Math.floor(((n * GOLDEN) % 1) * points.length)]);
    const counts = Array.from({ length: HALF_CIRCLE }, (_, turns) => tried.filter((point) => isOnLine(point, turns)).length);
    const turns = counts.indexOf(Math.max(...counts));
    const ruled = tried.filter((point) => isRuled(point, turns, false));
    const lines = new Set(ruled.map((point) => ink.placeOf(point)).map(([x, y]) => Math.round((y * Math.cos(turns * TURN) - x * Math.sin(turns * TURN)) / LINE_WIDTH)));
    if (ruled.length < LEAST_SHARE * TRIED_POINTS || lines.size < LEAST_LINES || margin.meanOf(ruled) < LEAST_IN_MARGIN) break;
    directions.push(turns);
    points = points.filter((point) => !isRuled(point, turns) || standsOut(point, turns + latest));
  }
  // Lined paper may have a margin too.
  return ink.only(directions.length === 1 ? points.filter((point) => !isRuled(point, directions[0] + HALF_CIRCLE / 2)) : points);
}
