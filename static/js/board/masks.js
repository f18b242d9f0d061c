// Grids of numbers, such as a picture's greys, and of 0 and 1 that mark a part of one.

export class Raster {
  constructor(width, height, valueAt = () => 0) {
    Object.assign(this, { width, height, values: new Float32Array(width * height).map((_, index) => valueAt(index)) });
  }

  map(valueOf) {
    return new Raster(this.width, this.height, (index) => valueOf(this.values[index], index));
  }

  get mean() {
    return this.values.reduce((sum, value) => sum + value, 0) / this.values.length;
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

  // With all that lies between two of its points in a row or a column.
  get spanned() {
    const { width, height, values } = this;
    const spans = (count) => Array.from({ length: count }, () => [Infinity, -Infinity]);
    const [rows, columns] = [spans(height), spans(width)];
    const placesOf = (index) => [[rows[Math.floor(index / width)], index % width], [columns[index % width], Math.floor(index / width)]];
    values.forEach((value, index) => value && placesOf(index).forEach(([span, at]) => span.splice(0, 2, Math.min(span[0], at), at)));
    return this.map((_, index) => placesOf(index).some(([[first, last], at]) => at >= first && at <= last));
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
  parts() {
    const { width, height } = this;
    const unseen = this.values.slice();
    const parts = [];
    for (let first = 0; first < unseen.length; first++) {
      if (!unseen[first]) continue;
      const part = { points: [first], onBorder: 0 };
      unseen[first] = 0;
      for (const point of part.points) {
        const [x, y] = [point % width, Math.floor(point / width)];
        const neighbours = [x > 0 && -1, x < width - 1 && 1, y > 0 && -width, y < height - 1 && width].filter(Boolean);
        if (neighbours.length < 4) part.onBorder++;
        for (const step of neighbours) {
          if (unseen[point + step]) part.points.push(point + step);
          unseen[point + step] = 0;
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
