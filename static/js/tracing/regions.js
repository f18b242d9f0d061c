// Divides a sheet into the regions that lines part, even lines with gaps in them.
// Each open space grows from its middle (a watershed of the distance from the lines), and two are then joined
// unless their boundary is nearly all line. So a gap in a coast is closed, and the mouth of a bay is not.

const MOST_OPEN = 0.2; // of a boundary that parts two regions
const WIDEST_GAP = 90; // pixels
const ON_LINE = 1.5; // pixels
const SLIVER = 8; // pixels from the sheet's edge
const LEAST_REGION = 0.0005; // of the picture's area

// Gives every point without a label that of the nearest point with one.
function spread(labels, isAllowed) {
  const queue = labels.map((label) => label >= 0).points;
  for (const point of queue) {
    for (const next of labels.neighboursOf(point)) {
      if (labels.values[next] >= 0 || !isAllowed(next)) continue;
      labels.values[next] = labels.values[point];
      queue.push(next);
    }
  }
}

function basinsOf(room, sheet) {
  const [labels, basins] = [room.map(() => -1), []];
  for (const point of room.and(sheet).points.sort((a, b) => room.values[b] - room.values[a])) {
    let highest = -1;
    for (const next of room.neighboursOf(point)) {
      if (labels.values[next] >= 0 && (highest < 0 || room.values[next] > room.values[highest])) highest = next;
    }
    labels.values[point] = highest < 0 ? basins.push({ middle: point, area: 0, boundaries: new Map() }) - 1 : labels.values[highest];
    basins[labels.values[point]].area++;
  }
  spread(labels, (point) => sheet.values[point]);
  return { labels, basins };
}

// Both sides of a boundary hold the same record of it.
function boundaryOf(one, other) {
  if (!one.boundaries.has(other)) {
    const boundary = { length: 0, open: 0, widest: 0 };
    one.boundaries.set(other, boundary);
    other.boundaries.set(one, boundary);
  }
  return one.boundaries.get(other);
}

function join(one, other) {
  const [kept, lost] = one.area > other.area ? [one, other] : [other, one];
  for (const [third, { length, open, widest }] of lost.boundaries) {
    third.boundaries.delete(lost);
    if (third === kept) continue;
    const boundary = boundaryOf(kept, third);
    Object.assign(boundary, { length: boundary.length + length, open: boundary.open + open, widest: Math.max(boundary.widest, widest) });
  }
  kept.area += lost.area;
  lost.joined = kept;
}

function wholeOf(basin) {
  while (basin.joined) basin = basin.joined;
  return basin;
}

// `labels` numbers the region of every point, and carries the sheet's regions on over the table.
// A region has its `points` on the sheet, a point in its `middle`, and its `boundaries` with others.
export function regionsOf(lines, sheet) {
  const room = lines.distances;
  const { labels, basins } = basinsOf(room, sheet);
  if (!basins.length) return { labels, regions: [] };
  labels.values.forEach((label, point) => {
    for (const next of label < 0 ? [] : labels.neighboursOf(point)) {
      if (labels.values[next] <= label) continue;
      const boundary = boundaryOf(basins[label], basins[labels.values[next]]);
      const width = Math.min(room.values[point], room.values[next]);
      boundary.length++;
      boundary.open += width > ON_LINE;
      boundary.widest = Math.max(boundary.widest, width);
    }
  });

  const pairs = basins.flatMap((one) => [...one.boundaries].map(([other, { widest }]) => ({ ends: [one, other], widest })));
  pairs.sort((a, b) => b.widest - a.widest);
  for (const { ends } of [...pairs, ...pairs]) {
    const [one, other] = ends.map(wholeOf);
    const boundary = one.boundaries.get(other);
    if (boundary && (boundary.open > MOST_OPEN * boundary.length || 2 * boundary.widest > WIDEST_GAP)) join(one, other);
  }
  // A scrap, or a sliver such as lies between a frame and the sheet's edge, is shared out among the regions round it.
  const inner = sheet.and(sheet.rim.dilated(SLIVER).inverse).and(room);
  const broad = new Set([...new Set(inner.points.map((point) => labels.values[point]))].map((label) => wholeOf(basins[label])));
  const regions = basins.filter((basin) => broad.has(basin) && basin.area > LEAST_REGION * room.values.length);
  if (!regions.length) return { labels, regions };
  const numbers = basins.map((basin) => regions.indexOf(wholeOf(basin)));
  const numbered = labels.map((label) => numbers[label] ?? -1);
  spread(numbered, () => true);

  const found = regions.map(({ middle }) => ({ middle, points: [], boundaries: new Map() }));
  for (const point of sheet.points) {
    const region = found[numbered.values[point]];
    region.points.push(point);
    for (const next of numbered.neighboursOf(point)) {
      if (numbered.values[next] <= numbered.values[point]) continue;
      const boundary = boundaryOf(region, found[numbered.values[next]]);
      boundary.length++;
      boundary.open += Math.min(room.values[point], room.values[next]) > ON_LINE;
    }
  }
  return { labels: numbered, regions: found };
}
