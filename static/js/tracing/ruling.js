// Takes out the printed lines of lined or squared paper: many long, straight lines that run the same way.

const LENGTH = 0.4; // of the picture's longer side: no coast is straight for so long
const SAMPLES = 28; // along that length
const MOST_MISSED = 5;
const AS_DARK = 0.72; // where a pencil crosses a printed line, the rest of that line is paler than this share
const TURN = Math.PI / 450; // between the directions that are tried
const FAN = 18; // turns to each side, since lines converge in a photograph
const TRIED_POINTS = 400;
const LEAST_SHARE = 0.08; // of the ink, that runs in one direction
const LEAST_LINES = 6;
const LINE_WIDTH = 8; // pixels, within which points are counted as one line
const MOST_DIRECTIONS = 3;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function withoutRuling(ink, darkness) {
  const { width, height } = ink;
  const near = darkness.greatest(1).values;
  // The samples are unevenly spaced, or they could all fall on the lines that cross.
  const shares = Array.from({ length: SAMPLES }, (_, n) => ((n + 1) * GOLDEN) % 1);
  const length = LENGTH * Math.max(width, height);

  function isOnLine(point, turns) {
    const [x, y, least] = [(point % width) + 0.5, Math.floor(point / width) + 0.5, AS_DARK * darkness.values[point]];
    const [east, south] = [length * Math.cos(turns * TURN), length * Math.sin(turns * TURN)];
    for (let behind = 0; behind <= 1; behind += 0.5) {
      let missed = 0;
      for (let n = 0; n < SAMPLES && missed <= MOST_MISSED; n++) {
        const column = Math.floor(x + (shares[n] - behind) * east);
        const row = Math.floor(y + (shares[n] - behind) * south);
        if (column < 0 || column >= width || row < 0 || row >= height || near[row * width + column] < least) missed++;
      }
      if (missed <= MOST_MISSED) return true;
    }
    return false;
  }

  const fan = Array.from({ length: 2 * FAN + 1 }, (_, n) => (n % 2 ? (n + 1) / 2 : -n / 2));
  let points = ink.points;
  for (let found = 0; found < MOST_DIRECTIONS && points.length; found++) {
    const tried = Array.from({ length: TRIED_POINTS }, (_, n) => points[Math.floor(((n * GOLDEN) % 1) * points.length)]);
    const counts = Array.from({ length: Math.round(Math.PI / TURN) }, (_, turns) => tried.filter((point) => isOnLine(point, turns)).length);
    const turns = counts.indexOf(Math.max(...counts));
    const isRuled = (point) => fan.some((aside) => isOnLine(point, turns + aside));
    const ruled = tried.filter(isRuled);
    const lines = new Set(ruled.map((point) => ink.placeOf(point)).map(([x, y]) => Math.round((y * Math.cos(turns * TURN) - x * Math.sin(turns * TURN)) / LINE_WIDTH)));
    if (ruled.length < LEAST_SHARE * TRIED_POINTS || lines.size < 2 * LEAST_LINES) break;
    points = points.filter((point) => !isRuled(point));
  }
  return ink.only(points);
}
