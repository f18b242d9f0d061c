// Positions are [east, south] in km from the whole land's north-west corner.

const METRES_IN = { ft: 0.3048, mi: 1609.344, m: 1, km: 1000 };

export const apart = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

export const toMetre = (position) => position.map((km) => Number(km.toFixed(3)));

export const twoFigures = (number) => Number(number.toPrecision(2));

export const shifted = (position, by) => position.map((km, axis) => km + by[axis]);

export const between = (from, to) => to.map((km, axis) => km - from[axis]);

export const boxOf = (points) => [Math.min, Math.max].map((end) => [0, 1].map((axis) => end(...points.map((point) => point[axis]))));

export function lengthInWords(metres, units) {
  const [small, large] = units === "miles" ? ["ft", "mi"] : ["m", "km"];
  const unit = metres < METRES_IN[large] ? small : large;
  return `${(metres / METRES_IN[unit]).toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`;
}

export function heightInWords(metres, units, decimals = 0) {
  const unit = units === "miles" ? "ft" : "m";
  return `${(metres / METRES_IN[unit]).toLocaleString("en", { maximumFractionDigits: decimals })} ${unit}`;
}

// The longest of 1, 2 or 5 times a power of ten, in the map's units, that is no more than so many metres.
export function roundLength(metres, units) {
  const [small, large] = units === "miles" ? ["ft", "mi"] : ["m", "km"];
  const unit = METRES_IN[metres < METRES_IN[large] ? small : large];
  const power = unit * 10 ** Math.floor(Math.log10(metres / unit));
  return power * ([5, 2].find((times) => times * power <= metres) ?? 1);
}

export const lengthAlong = (line) => line.reduce((sum, at, n) => sum + apart(at, line[n - 1] ?? at), 0);
