// Grids of numbers, such as a picture's greys, and of 0 and 1 that mark a part of one.

export class Raster {
  constructor(width, height, valueAt) {
    Object.assign(this, { width, height, values: new Float32Array(width * height) });
    for (let index = 0; valueAt && index < width * height; index++) this.values[index] = valueAt(index);
  }

  map(valueOf) {
    const [mapped, { values }] = [new Raster(this.width, this.height), this];
    for (let index = 0; index < values.length; index++) mapped.values[index] = valueOf(values[index], index);
    return mapped;
  }

  // The indices of the points that are not 0.
  get points() {
    const points = [];
    this.values.forEach((value, index) => value && points.push(index));
    return points;
  }

  // The index of the point nearest to a place, which may lie beyond the border.
  indexAt(x, y) {
    return Math.min(Math.max(Math.round(y), 0), this.height - 1) * this.width + Math.min(Math.max(Math.round(x), 0), this.width - 1);
  }

  // The value at a place between the points.
  at(x, y) {
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const inRow = (row) => this.values[this.indexAt(left, row)] * (1 - x + left) + this.values[this.indexAt(left + 1, row)] * (x - left);
    return inRow(top) * (1 - y + top) + inRow(top + 1) * (y - top);
  }

  placeOf(index) {
    return [index % this.width, Math.floor(index / this.width)];
  }

  neighboursOf(index, withCorners = false) {
    const { width, values } = this;
    const [x, found] = [index % width, []];
    if (x > 0) found.push(index - 1);
    if (x < width - 1) found.push(index + 1);
    const beside = withCorners ? [index, ...found] : [index];
    if (index >= width) for (const each of beside) found.push(each - width);
    if (index < values.length - width) for (const each of beside) found.push(each + width);
    return found;
  }

  meanOf(points) {
    return points.reduce((sum, point) => sum + this.values[point], 0) / points.length;
  }

  // The first and last column and row that hold some points: left, top, right and bottom.
  boundsOf(points) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const point of points) {
      const [x, y] = this.placeOf(point);
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    return [left, top, right, bottom];
  }

  // Filters every row and then every column. `filter(from, to)` reads one line and fills another.
  #filtered(filter) {
    const pass = ({ width, height, values }) => {
      const [turned, line] = [new Raster(height, width), new Float32Array(width)];
      for (let y = 0; y < height; y++) {
        filter(values.subarray(y * width, (y + 1) * width), line);
        for (let x = 0; x < width; x++) turned.values[x * height + y] = line[x];
      }
      return turned;
    };
    return pass(pass(this));
  }

  // The mean of a square round each point.
  blurred(radius) {
    const sums = new Float64Array(Math.max(this.width, this.height) + 1);
    return this.#filtered((from, to) => {
      for (let at = 0; at < from.length; at++) sums[at + 1] = sums[at] + from[at];
      for (let at = 0; at < from.length; at++) {
        const first = Math.max(at - radius, 0);
        const stop = Math.min(at + radius + 1, from.length);
        to[at] = (sums[stop] - sums[first]) / (stop - first);
      }
    });
  }

  // The greatest value in a square round each point.
  greatest(radius) {
    return this.#filtered((from, to) => {
      for (let at = 0; at < from.length; at++) {
        const stop = Math.min(at + radius + 1, from.length);
        let most = from[at];
        for (let near = Math.max(at - radius, 0); near < stop; near++) if (from[near] > most) most = from[near];
        to[at] = most;
      }
    });
  }

  // With every dark line up to twice this wide filled in. The edge of a broad dark part stays put.
  closed(radius) {
    const negative = (value) => -value;
    return this.greatest(radius).map(negative).greatest(radius).map(negative);
  }

  // The distance of each point from the mask, by steps along rows, columns and diagonals.
  get distances() {
    const { width, height } = this;
    const distances = this.map((value) => (value ? 0 : width + height));
    const { values } = distances;
    for (const way of [1, -1]) {
      for (let index = way > 0 ? 0 : values.length - 1; index >= 0 && index < values.length; index += way) {
        const [x, before] = [index % width, index - way * width];
        if (x - way >= 0 && x - way < width) values[index] = Math.min(values[index], values[index - way] + 1);
        if (before < 0 || before >= values.length) continue;
        values[index] = Math.min(values[index], values[before] + 1);
        if (x > 0) values[index] = Math.min(values[index], values[before - 1] + Math.SQRT2);
        if (x < width - 1) values[index] = Math.min(values[index], values[before + 1] + Math.SQRT2);
      }
    }
    return distances;
  }

  // The outermost points of a mask, which include those on the border.
  get rim() {
    const { width, values } = this;
    return this.map((value, i) => Boolean(value) && !(i % width && (i + 1) % width && values[i - 1] && values[i + 1] && values[i - width] && values[i + width]));
  }

  and(other) {
    return this.map((value, index) => Boolean(value && other.values[index]));
  }

  or(other) {
    return this.map((value, index) => Boolean(value || other.values[index]));
  }

  get inverse() {
    return this.map((value) => !value);
  }

  dilated(radius) {
    return this.blurred(radius).map((share) => share > 0);
  }

  eroded(radius) {
    return this.inverse.dilated(radius).inverse;
  }

  // Its connected parts, each with its points and how many of those are on the border.
  parts(withCorners = false) {
    const unseen = this.values.slice();
    const parts = [];
    for (let first = 0; first < unseen.length; first++) {
      if (!unseen[first]) continue;
      const part = { points: [first], onBorder: 0 };
      unseen[first] = 0;
      for (const point of part.points) {
        const neighbours = this.neighboursOf(point, withCorners);
        if (neighbours.length < (withCorners ? 8 : 4)) part.onBorder++;
        for (const next of neighbours) {
          if (unseen[next]) part.points.push(next);
          unseen[next] = 0;
        }
      }
      parts.push(part);
    }
    return parts;
  }

  only(points) {
    const mask = new Raster(this.width, this.height);
    for (const point of points) mask.values[point] = 1;
    return mask;
  }

  // The corners of the pixels round one of its parts, clockwise from the part's first point.
  outline({ points: [first] }) {
    const { width, height, values } = this;
    const isSet = (x, y) => x >= 0 && y >= 0 && x < width && y < height && values[y * width + x];
    const start = [first % width, Math.floor(first / width)];
    const corners = [];
    let [x, y, dx, dy] = [...start, 1, 0];
    do {
      corners.push([x, y]);
      [x, y] = [x + dx, y + dy];
      const isRight = isSet(x + (dx - dy - 1) / 2, y + (dy + dx - 1) / 2);
      const isLeft = isSet(x + (dx + dy - 1) / 2, y + (dy - dx - 1) / 2);
      if (!isRight) [dx, dy] = [-dy, dx];
      else if (isLeft) [dx, dy] = [dy, -dx];
    } while (x !== start[0] || y !== start[1]);
    return corners;
  }
}
