// Grids of numbers, such as a picture's greys, and of 0 and 1 that mark a part of one.

export class Raster {
  constructor(width, height, valueAt = () => 0) {
    Object.assign(this, { width, height, values: new Float32Array(width * height) });
    for (let index = 0; index < width * height; index++) this.values[index] = valueAt(index);
  }

  map(valueOf) {
    return new Raster(this.width, this.height, (index) => valueOf(this.values[index], index));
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

  // The mean of a square round each point, from a summed-area table.
  blurred(radius) {
    const { width, height, values } = this;
    const sums = new Float64Array((width + 1) * (height + 1));
    const at = (x, y) => y * (width + 1) + x;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) sums[at(x + 1, y + 1)] = values[y * width + x] + sums[at(x, y + 1)] + sums[at(x + 1, y)] - sums[at(x, y)];
    }
    return this.map((_, index) => {
      const [x, y] = [index % width, Math.floor(index / width)];
      const [left, top] = [Math.max(x - radius, 0), Math.max(y - radius, 0)];
      const [right, bottom] = [Math.min(x + radius + 1, width), Math.min(y + radius + 1, height)];
      return (sums[at(right, bottom)] - sums[at(left, bottom)] - sums[at(right, top)] + sums[at(left, top)]) / ((right - left) * (bottom - top));
    });
  }

  // The greatest value in a square round each point.
  greatest(radius) {
    const along = (raster, stride, placeOf, count) => raster.map((value, index) => {
      const place = placeOf(index);
      for (let step = -Math.min(radius, place); step <= Math.min(radius, count - 1 - place); step++) value = Math.max(value, raster.values[index + step * stride]);
      return value;
    });
    const { width, height } = this;
    return along(along(this, 1, (index) => index % width, width), width, (index) => Math.floor(index / width), height);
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
