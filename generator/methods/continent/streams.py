"""One more order of streams, grown between the rivers that a level already has.

Each round reads only a node's eight neighbours: it finds the steepest way down, adds up the area
that drains there, and takes the slope that such a stream would have. So many rounds reach only so
many cells, and a patch has the same streams whatever larger patch it is grown within.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_inline, exact_kernel
from generator.methods.continent.country import Country
from generator.methods.continent.reaches import Reaches, chances_at, half_widths_m, length, numbers_of
from generator.methods.continent.slopes import hillslopes
from generator.numerics.filters import highest_around
from generator.numerics.patches import Patch
from generator.work import in_rows

ROUNDS, GROWING_ROUNDS = 11, 7  # in the last few, areas are left alone so that slopes can settle
LONGEST_STEPS = 12
LAKES_APART = 5  # cells
LAKE_CHANCE, TARN_M = 0.6, 40  # ground that rises so much across a cell has half as many
MARGIN = ROUNDS + GROWING_ROUNDS + 2 * LONGEST_STEPS + 6 + 2 * LAKES_APART
JITTER = 0.36  # of a cell, or streams would follow the grid
CHANNEL_CELLS = 0.55  # a node this near a river is a part of it
HEAD_CELLS = 4.5
SMOOTHING = 0.17
STEEPEST = 0.62  # stream, as a share of the steepest hillslope
GULLY_KM2 = 2.0  # in massive rock, a smaller stream is as steep as its hillside
LEAST_SLOPE, ROUTING_SLOPE = 0.00006, 0.15  # the second is a share of a node's own
LEAST_STREAM_SLOPE = 0.001  # of the very smallest
LEAST_CUT_CELLS = 0.25  # of a hillslope's rise: a new stream lies so far under the ground
DEEPEST_CUT = 0.7  # of the ceiling
TROUGH_KM2 = 200  # a glacier this large does most to level its bed


class Nodes(NamedTuple):
    """A tree of streams. Each node is listed before the one that it drains to."""

    points: Array
    below: Array  # itself at a root
    east_m: Array
    south_m: Array
    area_km2: Array
    flow_km2: Array


class Roots(NamedTuple):
    """For each node, what it joins if it is a root."""

    level_m: Array
    upstream_m: Array
    along: Array
    floor_m: Array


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
    """`shortness` is 1 over the distance east, south-west, south and south-east, in cells.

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
def _trees(offsets: Array, is_fixed: Array, heads: Grid) -> tuple[Array, Array]:
    """The cells that each stream's node drains, and its steps from a root. 0 where there is none."""
    cells, steps = np.zeros(offsets.size, np.int32), np.zeros(offsets.size, np.int32)
    least = np.full(offsets.size, np.inf, float32)
    for source in range(offsets.size):
        point, count = source, 0
        while offsets[point] and count < LONGEST_STEPS:
            point, count = point + offsets[point], count + 1
        if is_fixed[point]:
            steps[source], least[source], point = count, heads[point], source
            for _ in range(count):
                cells[point] += 1
                point += offsets[point]
    for point in range(offsets.size):
        steps[point] *= cells[point] >= least[point]
    return cells, steps


@exact_kernel
def _graded(below: Array, start: Array, rises: Array, most: Array, least: Array) -> Array:
    """Values built up from the roots by `rises`, but only by `least` once they pass `most`."""
    values = start.copy()
    for node in range(len(below) - 1, -1, -1):
        if below[node] != node:
            base = values[below[node]]
            values[node] = base + max(min(rises[node], most[node] - base), least[node])
    return values


def stream_slopes(country: Country, area_km2: Array) -> Array:
    """Ice gathers in the large valleys, and leaves them deep and nearly level."""
    own = country.steepness / np.sqrt(area_km2 * (1 + country.levelling * np.minimum(area_km2 / TROUGH_KM2, 1)))
    small = country.massive / (1 + area_km2 * area_km2 / GULLY_KM2**2)
    own, most = own * (1 + 3 * small), (STEEPEST + (1 - STEEPEST) * small) * country.threshold
    return own * most / np.sqrt(own * own + most * most) + LEAST_SLOPE


def highest_beds_m(country: Country, area_km2: Array) -> Array:
    size = np.sqrt(np.sqrt(area_km2))
    cut_m = country.incision_m * size * np.sqrt(size)
    most_m = DEEPEST_CUT * (country.ceiling_m - country.datum_m).clip(1)
    return country.ceiling_m - cut_m * most_m / (cut_m + most_m)


def reaches_of(patch: Patch, nodes: Nodes, roots: Roots, country: Country, is_level: Array, ground_m: Array | float = np.inf) -> Reaches:
    """The streams as reaches, graded up from their roots. They do not rise where `is_level`."""
    below, itself = nodes.below, np.arange(len(nodes.below))
    own = np.flatnonzero(below != itself)
    above, by_area = itself.copy(), own[np.argsort(nodes.area_km2[own], kind="stable")]
    np.maximum.at(ranks := np.full(len(below), -1), below[by_area], np.arange(len(own)))
    is_fed = (ranks >= 0) & (below != itself)
    above[is_fed] = by_area[ranks[is_fed]]
    share, east_m, south_m = np.where(is_fed, SMOOTHING, 0), nodes.east_m, nodes.south_m
    for _ in range(2):
        east_m, south_m = (m + share * (m[above] + m[below] - 2 * m) for m in (east_m, south_m))
    chords_m = np.array([east_m[below] - east_m, south_m[below] - south_m])
    run_m = length(*chords_m)
    headings = chords_m / run_m + (chords_m / run_m)[:, above]
    headings /= length(*headings)
    slopes = stream_slopes(country, nodes.area_km2) * ~is_level
    apron_m = np.minimum(roots.floor_m[below] * (below[below] == below), run_m)
    level_m = _graded(
        below, roots.level_m, slopes * (run_m - 0.5 * apron_m), np.minimum(highest_beds_m(country, nodes.area_km2), ground_m),
        np.minimum(LEAST_SLOPE + LEAST_STREAM_SLOPE / (1 + nodes.area_km2), slopes) * run_m,
    )  # fmt: skip
    upstream_m = _graded(below, roots.upstream_m, run_m, np.full(len(below), np.inf), run_m)
    half_width_m = half_widths_m(nodes.flow_km2)
    floor_m = half_width_m + country.floors_m(nodes.area_km2, (level_m - level_m[below]) / run_m)
    numbers, stems, lower = numbers_of(patch, nodes.points), above, below[own]
    while (stems != stems[stems]).any():
        stems = stems[stems]
    is_main = above[lower] == own

    def ends(values: Array, at_junction: Array | None = None) -> Array:
        last = values[lower] if at_junction is None else np.where(is_main, values[lower], at_junction[own])
        return np.array([values[own], last])

    return Reaches(
        ends(east_m), ends(south_m), ends(headings[0], chords_m[0] / run_m),
        ends(headings[1], chords_m[1] / run_m), ends(level_m), ends(half_width_m, half_width_m),
        ends(floor_m, floor_m), np.array([numbers[own], numbers[own] + 0.5]), ends(upstream_m),
        nodes.area_km2[own], nodes.flow_km2[own],
        np.where(below[lower] == lower, roots.along[lower], numbers[lower]), numbers[stems[own]],
        np.where(is_main, 0, np.maximum(apron_m, np.minimum(floor_m[below], run_m))[own]),
    )  # fmt: skip


def _routed(
    patch: Patch, heights_m: Grid, is_fixed: Array, country: Country, jitter: Array
) -> Array:
    """The offset from each node to the one that it drains to, or 0."""
    shortness = np.ones((4, *patch.shape), float32)
    for way, (down, across) in enumerate([(0, 1), (1, -1), (1, 0), (1, 1)]):
        east, south = np.roll(jitter, (-down, -across), (1, 2)) - jitter
        shortness[way] = 1 / length(east + across, south + down)
    spacing_m, cell_km = float32(patch.spacing_m), float32(patch.spacing_m / 1000)
    own_m = np.where(is_fixed, 0, 1.5 * country.steepness * (spacing_m / cell_km))
    cut_m = country.incision_m * (cell_km if cell_km < 1 else np.sqrt(cell_km))
    falls = np.array([own_m, 1.5 * country.threshold * spacing_m, country.ceiling_m, cut_m], float32)
    cells, offsets = np.ones(patch.shape, float32), np.zeros(patch.shape, np.int32)
    heights_m, out = heights_m.copy(), heights_m.copy()
    for number in range(ROUNDS):
        in_rows(_relax, patch.shape, heights_m, shortness, cells, falls, out, offsets)
        heights_m, out = out, heights_m
        if number < GROWING_ROUNDS:
            cells = _gather(offsets.ravel(), cells.ravel()).reshape(patch.shape)
    return offsets.ravel()


def new_streams(
    patch: Patch, key: np.uint64, country: Country, heights_m: Grid, inland_m: Grid,
    rivers: Reaches, owners: Array,
) -> tuple[Reaches, Array]:  # fmt: skip
    """The new reaches, and which are lakes. `owners` is each node's river, or −1."""
    (south_m, east_m, spacing_m), is_water = patch.points, inland_m < 0
    is_open = inland_m < -0.6 * spacing_m
    is_fixed = (owners >= 0) | is_open
    chances = chances_at(key, *np.broadcast_arrays(east_m, south_m[:, None])).astype(float32)
    jitter = float32(JITTER) * chances[:2]
    start_m = np.where(is_water, country.datum_m + inland_m * float32(1e-3), heights_m)
    offsets = _routed(patch, start_m, is_fixed, country, jitter)
    heads = float32(HEAD_CELLS) * (1 + 0.35 * chances[2])
    cells, steps = _trees(offsets, is_fixed.ravel(), heads.ravel())
    points = np.flatnonzero(steps)
    points = points[np.argsort(-steps[points], kind="stable")]
    mouths = points[steps[points] == 1]
    count, numbers = len(points), np.zeros(offsets.size, np.int64)
    numbers[points] = np.arange(count)
    # Each stream has a root of its own, so that it depends on no other.
    below = np.concatenate([numbers[points + offsets[points]], count + np.arange(len(mouths))])
    below[count - len(mouths) : count] = below[count:]
    points = np.concatenate([points, mouths + offsets[mouths]])
    rows, columns = np.divmod(points, patch.columns)
    places_m = np.array([east_m[columns], south_m[rows]]) + spacing_m * jitter[:, rows, columns].astype(float)
    here = country.at(points)
    area_km2 = np.maximum(cells[points], 1) * (spacing_m * spacing_m / 1e6)
    roots = Roots(here.datum_m.copy(), *np.zeros((3, len(points))))
    most_km2 = np.full(len(points), np.inf)
    joining = count + np.flatnonzero(owners.ravel()[points[count:]] >= 0)
    river, lowest = owners.ravel()[points[joining]], joining - len(mouths)
    # Of the two ends of the river's reach, it joins the nearer, with a leaning downstream.
    upper_m, lower_m = length(rivers.east_m[:, river] - places_m[0, lowest], rivers.south_m[:, river] - places_m[1, lowest])
    end = (lower_m < 1.25 * upper_m).astype(int), river
    places_m[:, joining] = rivers.east_m[end], rivers.south_m[end]
    along = np.where(rivers.along[end] % 1 == 0.5, rivers.onward[river], rivers.along[end])
    for values, own in zip(roots, (rivers.level_m[end], rivers.upstream_m[end], along, rivers.floor_m[end]), strict=True):
        values[joining] = own
    most_km2[joining] = rivers.flow_km2[river]
    root = below
    while (root != root[root]).any():
        root = root[root]
    flow_km2 = np.minimum(area_km2 * here.runoff[root], most_km2[root])
    nodes = Nodes(points, below, *places_m, area_km2, flow_km2)
    ground_m = heights_m.ravel()[points] - LEAST_CUT_CELLS * spacing_m * hillslopes(here, spacing_m)
    # A lake needs a level reach under it, and another to leave by.
    claims = np.zeros(patch.shape, float32)
    claim = (1 + chances[3].ravel()[points[:count]]) / 2 + 1e-5
    may_flood = (steps[points[:count]] > 1) & (claim < LAKE_CHANCE * here.lakes[:count] / (1 + here.steepness[:count] * spacing_m / TARN_M))
    may_flood &= inland_m.ravel()[points[:count]] > (LAKES_APART + 1) * spacing_m
    claims.flat[points[:count]] = claim = (claim * may_flood).astype(float32)
    for _ in range(LAKES_APART * bool(may_flood.any())):
        claims = highest_around(claims)
    lakes, is_level = np.flatnonzero(may_flood & (claims.ravel()[points[:count]] == claim)), is_water.ravel()[points]
    is_lake = np.zeros(len(points), bool)
    is_lake[lakes] = is_lake[below[lakes]] = True
    is_level |= is_lake | is_lake[below]
    return reaches_of(patch, nodes, roots, here, is_level, ground_m), lakes
