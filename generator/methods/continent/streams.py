"""One more order of streams, grown between the rivers that a level already has.

Each round reads only a node's eight neighbours: it finds the steepest way down, adds up the area
that drains there, and takes the slope that such a stream would have. So many rounds reach only so
many cells, and a patch has the same streams whatever larger patch it is grown within.
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.threshold import supported
from generator.jit import exact_inline, exact_kernel
from generator.methods.continent import storeys, tarns
from generator.methods.continent.grading import HEAD_CELLS, JITTER, Bounds, Nodes, Roots, reaches_of
from generator.methods.continent.network import Level, Network
from generator.methods.continent.reaches import Reaches, length
from generator.methods.continent.slopes import FAR_M
from generator.numerics.hashing import hash_at, row_key
from generator.numerics.patches import Patch
from generator.work import in_rows

ROUNDS, GROWING_ROUNDS = 9, 6  # in the last few, areas are left alone so that slopes can settle
LONGEST_STEPS = 10
MARGIN = ROUNDS + GROWING_ROUNDS + 2 * LONGEST_STEPS + tarns.MARGIN + 3
CHANNEL_CELLS = 0.55  # a node this near a river is a part of it
OPEN_CELLS = 0.6  # from a shore: no finer level takes this for land, so a stream may end there
ROUTING_SLOPE, ROUTING_STEEPNESS = 0.15, 1.5  # the least, and the usual, beside a stream's own
# In a range, the large valleys of the coarser levels lie closer together.
CLOSE_FROM_M, CLOSE_HEAD_CELLS = 2048, 2.5
MASSIVE_HEADS = (0.65, 1.2)  # a factor on the small ones' heads in weak rock, and what strong adds
DIP_SLOPE = 0.03  # across one cell: how far below its root the ground under a stream may be
# A new stream must leave room for the tributaries of a higher river near it. So it lies no lower
# than a slope down from that river, which is this share of the steepest on each level.
UNDERCUTS, UNDERCUT_ROUNDS = {8192: 0.2, 4096: 0.2, 2048: 0.25, 1024: 0.4, 512: 0.8}, 4
MOST_FLOW_CELLS = 30  # of wet country, so that a coarse view need not look at finer levels


@exact_kernel
def _draw(key: np.uint64, patch: Patch, out: Array, first: int, stop: int) -> None:
    """Four chances between −1 and 1 for each node."""
    for row in range(first, stop):
        draws = row_key(key, 0, patch.first_row + row)
        for column in range(patch.columns):
            bits = hash_at(draws, patch.first_column + column)
            for k in range(4):
                byte = np.int32((bits >> np.uint32(8 * k)) & np.uint32(255))
                out[k, row, column] = float32(byte) * float32(1 / 128) - float32(255 / 256)


@exact_kernel
def _measure(jitter: Array, out: Array, first: int, stop: int) -> None:
    """One over the distance to the nodes east, south-west, south and south-east, in cells."""
    for row in range(first, min(stop, jitter.shape[1] - 1)):
        east, south = jitter[0, row, 1:-1], jitter[1, row, 1:-1]
        for way, (down, across) in enumerate(((0, 1), (1, -1), (1, 0), (1, 1))):
            far_east, far_south = (
                jitter[0, row + down, 1 + across :],
                jitter[1, row + down, 1 + across :],
            )
            line = out[way, row, 1:-1]
            for i in range(line.size):
                u = far_east[i] - east[i] + float32(across)
                v = far_south[i] - south[i] + float32(down)
                line[i] = float32(1) / np.sqrt(u * u + v * v)


@exact_inline
def _steeper(
    best: tuple[float32, float32, float32, np.int32], here: float32, there: float32,
    shortness: float32, offset: int,
) -> tuple[float32, float32, float32, np.int32]:  # fmt: skip
    slope = (here - there) * shortness
    return (slope, there, shortness, np.int32(offset)) if slope > best[0] else best


@exact_kernel
def _relax(
    heights: Grid, shortness: Array, cells: Grid, falls: Array, out: Grid, offsets: Array,
    first: int, stop: int,
) -> None:  # fmt: skip
    """One round of routing, over the `shortness` that `_measure` gives.

    `falls` holds a node's fall if it drained only itself (0 if it is fixed), its steepest fall, its
    ceiling and its incision.
    """
    rows, columns = heights.shape
    for row in range(max(first, 1), min(stop, rows - 1)):
        north, here, south = heights[row - 1], heights[row], heights[row + 1]
        east, line, way, drained = shortness[0, row], out[row], offsets[row], cells[row]
        left, down, right = shortness[1, row], shortness[2, row], shortness[3, row]
        up_right, up, up_left = shortness[1, row - 1], shortness[2, row - 1], shortness[3, row - 1]
        own, most, ceiling, cut = falls[0, row], falls[1, row], falls[2, row], falls[3, row]
        for j in range(columns - 2):
            i, h = j + 1, here[j + 1]
            best = ((h - here[j]) * east[j], here[j], east[j], np.int32(-1))
            best = _steeper(best, h, here[j + 2], east[i], 1)
            best = _steeper(best, h, north[j], up_left[j], -columns - 1)
            best = _steeper(best, h, north[i], up[i], -columns)
            best = _steeper(best, h, north[j + 2], up_right[j + 2], -columns + 1)
            best = _steeper(best, h, south[j], left[i], columns - 1)
            best = _steeper(best, h, south[i], down[i], columns)
            best = _steeper(best, h, south[j + 2], right[i], columns + 1)
            root = np.sqrt(drained[i])
            fall = own[i] * most[i] / (most[i] * root + own[i]) / best[2]
            room = ceiling[i] - cut[i] * np.sqrt(root) - best[1]
            new = best[1] + max(min(fall, room), float32(ROUTING_SLOPE) * fall)
            line[i], way[i] = (new if own[i] > 0 else h), (best[3] if own[i] > 0 else np.int32(0))


@exact_kernel
def _gather(offsets: Array, cells: Grid) -> Grid:
    """Each node's own cell, and those that its donors had. Whole numbers add up in any order."""
    out = np.ones(cells.size, float32)
    for point in range(cells.size):
        out[np.uint32(point + offsets[point])] += cells[point] * (offsets[point] != 0)
    return out


@exact_kernel
def _trees(
    offsets: Array, is_fixed: Array, heads: Grid, heights_m: Grid, dip_m: float
) -> tuple[Array, Array]:
    """The cells that each stream's node drains, and its steps from a root, or 0.

    No stream crosses ground that dips much below its root, where it would hang in the air.
    """
    cells, steps = np.zeros(offsets.size, np.int32), np.zeros(offsets.size, np.int32)
    least = np.full(offsets.size, np.inf, float32)
    for source in range(offsets.size):
        point, count, lowest_m = source, 0, heights_m[source]
        while offsets[point] and count < LONGEST_STEPS:
            point, count = point + offsets[point], count + 1
            lowest_m = min(lowest_m, heights_m[point])
        if is_fixed[point] and lowest_m + dip_m > heights_m[point]:
            steps[source], least[source], point = count, heads[point], source
            for _ in range(count):
                cells[point] += 1
                point += offsets[point]
    for point in range(offsets.size):
        steps[point] *= cells[point] >= least[point]
    return cells, steps


def _routed(level: Level, start_m: Grid, is_fixed: Array, jitter: Array) -> Array:
    """The offset from each node to the one that it drains to, or 0."""
    patch, country = level.network.patch, level.country
    shortness = np.ones((4, *patch.shape), float32)
    in_rows(_measure, patch.shape, jitter, shortness)
    cell_km = patch.spacing_m / 1000
    falls = np.array(
        [
            level.finer(country.steepness * (1000 * ROUTING_STEEPNESS)) * ~is_fixed,
            level.finer(country.threshold * (patch.spacing_m * ROUTING_STEEPNESS)),
            level.finer(country.ceiling_m),
            level.finer(country.incision_m * min(cell_km, float(np.sqrt(cell_km)))),
        ]
    )
    cells, offsets = np.ones(patch.shape, float32), np.zeros(patch.shape, np.int32)
    heights_m, out = start_m, start_m.copy()
    for number in range(ROUNDS):
        in_rows(_relax, patch.shape, heights_m, shortness, cells, falls, out, offsets)
        heights_m, out = out, heights_m
        if number < GROWING_ROUNDS:
            cells = _gather(offsets.ravel(), cells.ravel()).reshape(patch.shape)
    return offsets.ravel()


def _joined(rivers: Reaches, river: Array, east_m: Array, south_m: Array) -> tuple[Array, Roots]:
    """Where streams from these places join those reaches: at the nearer end, leaning downstream."""
    upper_m, lower_m = length(rivers.east_m[:, river] - east_m, rivers.south_m[:, river] - south_m)
    end = (lower_m < 1.25 * upper_m).astype(int), river
    along = np.where(rivers.along[end] % 1 == 0.5, rivers.onward[river], rivers.along[end])
    roots = Roots(rivers.level_m[end], rivers.upstream_m[end], along, rivers.floor_m[end])
    return np.array([rivers.east_m[end], rivers.south_m[end]]), roots


def _trees_on(offsets: Array, steps: Array) -> tuple[Array, Array, int]:
    """The nodes' points, the node below each, and how many are not roots.

    Each stream has a root of its own, so that it depends on no other.
    """
    points = np.flatnonzero(steps)
    points = points[np.argsort(-steps[points].astype(np.int8), kind="stable")]
    count, mouths = len(points), points[steps[points] == 1]
    numbers = np.zeros(offsets.size, np.int32)
    numbers[points] = np.arange(count)
    below = np.concatenate([numbers[points + offsets[points]], count + np.arange(len(mouths))])
    below[count - len(mouths) : count] = below[count:]
    return np.concatenate([points, mouths + offsets[mouths]]), below, count


def _head_cells(level: Level, chances: Grid) -> Grid:
    """What a stream must drain to begin at each node."""
    cells = HEAD_CELLS * (1 + 0.35 * chances)
    if level.network.patch.spacing_m >= CLOSE_FROM_M:
        cells *= 1 + (CLOSE_HEAD_CELLS / HEAD_CELLS - 1) * level.ranges
    else:
        massive = level.country.massive
        cells *= level.finer(MASSIVE_HEADS[0] + MASSIVE_HEADS[1] * massive * massive)
    return cells


def _lowest_m(level: Level, is_fixed: Array) -> Grid:
    patch, heights_m, *_ = level.network
    lowest_m = np.where(is_fixed, heights_m, -FAR_M)
    if share := UNDERCUTS.get(int(patch.spacing_m)):
        falls_m = level.finer(level.country.threshold * (share * patch.spacing_m))
        for _ in range(UNDERCUT_ROUNDS):
            lowest_m = np.maximum(lowest_m, -supported(-lowest_m, falls_m))
    return lowest_m


def with_streams(level: Level, key: np.uint64) -> Network:
    patch, heights_m, inland_m, _, _, rivers = network = level.network
    (south_m, east_m, spacing_m), chances = patch.points, np.empty((4, *patch.shape), float32)
    in_rows(_draw, patch.shape, key, patch, chances)
    owners = np.where(level.gaps_m < CHANNEL_CELLS * spacing_m, level.owners, -1).ravel()
    is_fixed = (owners >= 0).reshape(patch.shape) | (inland_m < -OPEN_CELLS * spacing_m)
    jitter, start_m = float32(JITTER) * chances[:2], heights_m + np.minimum(inland_m, 0) / 1000
    offsets = _routed(level, start_m, is_fixed, jitter)
    heads, dip_m = _head_cells(level, chances[2]).ravel(), DIP_SLOPE * spacing_m
    cells, steps = _trees(offsets, is_fixed.ravel(), heads, heights_m.ravel(), dip_m)
    points, below, count = _trees_on(offsets, steps)

    rows, columns = np.divmod(points, patch.columns)
    places_m = [east_m[columns], south_m[rows]] + spacing_m * jitter[:, rows, columns].astype(float)
    here = level.country.at(rows // 2 * level.coarse.columns + columns // 2)
    roots = Roots(heights_m.ravel()[points].astype(float), *np.zeros((3, len(points))))
    joining = count + np.flatnonzero(owners[points[count:]] >= 0)
    river, lowest = owners[points[joining]], joining - (len(points) - count)
    places_m[:, joining], junctions = _joined(rivers, river, *places_m[:, lowest])
    for values, own in zip(roots, junctions, strict=True):
        values[joining] = own

    # No stream has more water than the one that it joins, so none runs into a dry valley.
    cell_km2, root = spacing_m * spacing_m / 1e6, below
    most_km2 = np.full(len(points), MOST_FLOW_CELLS * cell_km2)
    most_km2[joining] = np.minimum(rivers.flow_km2[river], most_km2[joining])
    while (root != (lower := root[root])).any():
        root = lower
    area_km2 = np.maximum(cells[points], 1) * cell_km2
    flow_km2 = np.minimum(area_km2 * here.runoff[root], most_km2[root])
    nodes = Nodes(points, below, places_m[0], places_m[1], area_km2, flow_km2)

    lakes, is_level = tarns.sites(network, nodes, here, chances[3])
    is_level |= inland_m.ravel()[points] < 0
    here, cut_m = storeys.for_streams(here, network.standing.ravel()[points], spacing_m)
    bounds = Bounds(heights_m, cut_m, _lowest_m(level, is_fixed).ravel()[points])
    new = reaches_of(patch, nodes, roots, here, is_level, bounds)
    network = tarns.flooded(network, new.chosen(lakes))
    # In the order of the grid, they are drawn much faster.
    return network._replace(rivers=rivers.joined(new.chosen(np.argsort(points[:count]))))
