"""Flood plains and channels, drawn into a grid from the pieces of rivers' courses."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.hydrology.courses import COVERED, OPEN, Pieces
from generator.hydrology.rivers import River
from generator.jit import exact_inline, exact_kernel
from generator.numerics.patches import Points
from generator.work import in_rows

THALWEG_CELLS = 0.53  # points this near the middle lie on the bed, and make an unbroken line
BANK_SLOPE = 0.75
POOL_SLOPE = 0.3  # a steeper stream is a torrent, with no level surface
LEVEE_M, LEVEE_SLOPE, HIGHEST_LEVEE_M = 0.3, 0.08, 2.0  # the first is above the water
NONE_M = float32(1e6)


class FloodPlains(NamedTuple):
    gap_m: Grid  # from the edge of the nearest: negative on it, and at most the margin
    level_m: Grid  # of its surface. It is blended between neighbours, so it has no steps.


@exact_inline
def _span(axis_m: Array, spacing_m: float, ends_m: Array, radius_m: float) -> tuple[int, int]:
    first = int(np.floor((min(ends_m[0], ends_m[1]) - radius_m - axis_m[0]) / spacing_m))
    last = int(np.floor((max(ends_m[0], ends_m[1]) + radius_m - axis_m[0]) / spacing_m))
    return max(first, 0), min(last + 2, axis_m.size)


@exact_inline
def _box(pieces: Pieces, k: int, points: Points, margin_m: float32) -> tuple[int, int, int, int]:
    """The rows, and then the columns, that a piece can reach."""
    radius_m = max(pieces.half_width_m[0, k], pieces.half_width_m[1, k]) + margin_m
    north, south = _span(points.south_m, points.spacing_m, pieces.south_m[:, k], radius_m)
    west, east = _span(points.east_m, points.spacing_m, pieces.east_m[:, k], radius_m)
    return north, south, west, east


@exact_inline
def _nearest(x: float32, y: float32, dx: float32, dy: float32) -> tuple[float32, float32]:
    """How far along a piece from the origin its nearest point lies, and the distance to that."""
    t = (x * dx + y * dy) / (dx * dx + dy * dy + float32(1e-9))
    t = min(max(t, float32(0)), float32(1))
    x, y = x - t * dx, y - t * dy
    return t, np.sqrt(x * x + y * y)


@exact_inline
def _ends(pair: Array, k: int) -> tuple[float32, float32]:
    return float32(pair[0, k]), float32(pair[1, k] - pair[0, k])


@exact_kernel
def _plains(
    pieces: Pieces, points: Points, margin_m: float32, gaps: Grid, sums: Grid, weights: Grid,
    first: int, stop: int,
) -> None:  # fmt: skip
    for k in range(pieces.reach.size):
        north, south, west, east = _box(pieces, k, points, margin_m)
        dx, dy = _ends(pieces.east_m, k)[1], _ends(pieces.south_m, k)[1]
        half, widening = _ends(pieces.half_width_m, k)
        level, fall = _ends(pieces.level_m, k)
        level += float32(0.7 * pieces.depth_m[0, k])  # the banks' height
        start_m, columns_m = pieces.east_m[0, k], points.east_m[west:east]
        for row in range(max(north, first), min(south, stop)):
            y = float32(points.south_m[row] - pieces.south_m[0, k])
            gap, total, weight = gaps[row, west:east], sums[row, west:east], weights[row, west:east]
            for i in range(columns_m.size):
                t, distance = _nearest(float32(columns_m[i] - start_m), y, dx, dy)
                edge = half + t * widening
                near = max(float32(1) - distance / (edge + margin_m), float32(0))
                near = near * near * near
                gap[i] = min(gap[i], distance - edge)
                total[i] += near * near * (level + t * fall)
                weight[i] += near * near


def flood_plains(pieces: Pieces, points: Points, margin_m: float) -> FloodPlains:
    gaps = np.full(points.shape, margin_m, float32)
    sums, weights = np.zeros_like(gaps), np.zeros_like(gaps)
    in_rows(_plains, gaps.shape, pieces, points, float32(margin_m), gaps, sums, weights)
    return FloodPlains(gaps, sums / np.maximum(weights, float32(1e-30)))


@exact_kernel
def _hold(
    heights: Grid,
    most: Grid,
    plains: FloodPlains,
    margin_m: float32,
    slopes: Array,
    out: Grid,
    first: int,
    stop: int,
) -> None:
    for row in range(first, stop):
        here, gaps, levels = heights[row], plains.gap_m[row], plains.level_m[row]
        highest, line = most[row], out[row]
        for i in range(line.size):
            gap = max(gaps[i], float32(0))
            t = min(max(float32(1.7) * (float32(0.97) - gap / margin_m), float32(0)), float32(1))
            floor = min(levels[i] + slopes[0] * gap, highest[i])
            held = min(max(here[i], floor), levels[i] + slopes[1] * gap)
            line[i] = here[i] + t * t * (float32(3) - float32(2) * t) * (held - here[i])


def held_to_rivers(
    heights_m: Grid, most_m: Grid, plains: FloodPlains, margin_m: float, sides: tuple[float, float]
) -> Grid:
    """The heights cut down to the flood plains and their sides, and built up as far as `most_m`.

    `sides` are the least and the greatest slope of the ground beside a plain.
    """
    out = np.empty_like(heights_m)
    in_rows(
        _hold,
        out.shape,
        heights_m,
        most_m,
        plains,
        float32(margin_m),
        np.array(sides, float32),
        out,
    )
    return out


@exact_kernel
def _channels(
    pieces: Pieces, points: Points, margin_m: float32, banks: Grid, beds: Grid, waters: Grid,
    levees: Grid, first: int, stop: int,
) -> None:  # fmt: skip
    thalweg_m = float32(THALWEG_CELLS * points.spacing_m)
    for k in range(pieces.reach.size):
        north, south, west, east = _box(pieces, k, points, margin_m)
        dx, dy = _ends(pieces.east_m, k)[1], _ends(pieces.south_m, k)[1]
        half, widening = _ends(pieces.half_width_m, k)
        level, fall = _ends(pieces.level_m, k)
        depth, deepening = _ends(pieces.depth_m, k)
        is_pool = half > 2 * thalweg_m
        is_pool &= fall * fall < POOL_SLOPE * POOL_SLOPE * (dx * dx + dy * dy)
        for row in range(max(north, first), min(south, stop)):
            y = float32(points.south_m[row] - pieces.south_m[0, k])
            for i in range(west, east):
                t, distance = _nearest(float32(points.east_m[i] - pieces.east_m[0, k]), y, dx, dy)
                edge, water, deep = half + t * widening, level + t * fall, depth + t * deepening
                if distance >= edge + margin_m:
                    continue
                share = min(distance / edge, float32(1))
                rise = float32(BANK_SLOPE) * max(distance - edge, float32(0))
                rise *= margin_m / (edge + margin_m - max(distance, edge))  # so the cut fades out
                bank = water - deep * (float32(1) - share * share * share * share) + rise
                banks[row, i] = min(banks[row, i], bank)
                if distance <= thalweg_m:
                    beds[row, i] = min(beds[row, i], water - deep)
                if is_pool:
                    top = water + float32(LEVEE_M) - float32(LEVEE_SLOPE / BANK_SLOPE) * rise
                    levees[row, i] = max(levees[row, i], top)
                    if distance < edge + 3 * thalweg_m:
                        waters[row, i] = min(waters[row, i], water)


def cut_channels(
    heights_m: Grid, pieces: Pieces, points: Points, margin_m: float, is_dry: Array
) -> tuple[Grid, Grid]:
    """The new heights, and the water's level in and beside channels wider than a cell, else 0."""
    banks, beds, waters = np.full((3, *points.shape), NONE_M)
    levees = -banks
    in_rows(_channels, banks.shape, pieces, points, float32(margin_m), banks, beds, waters, levees)
    # Where the ground lies lower than a river, its banks are built up to hold it.
    held_m = np.clip(levees, heights_m, heights_m + float32(HIGHEST_LEVEE_M) * is_dry)
    banks = np.minimum(banks, held_m)
    return np.where((beds < NONE_M) & is_dry, beds, banks), np.where(waters < NONE_M, waters, 0)


@exact_kernel
def _trace(pieces: Pieces, order: Array, points: Points, heights: Grid, out: Array) -> int:
    """Rows of (river, row, column, the curve's row and column, width) for points on the beds."""
    count, river, stem, stems, passage = 0, 0, -1, pieces.stem, OPEN
    for k in order:
        if pieces.passage[k] != OPEN:  # the ground here is not the river's bed
            passage = max(passage, pieces.passage[k])
            continue
        x = (pieces.east_m[0, k] - points.east_m[0]) / points.spacing_m
        y = (pieces.south_m[0, k] - points.south_m[0]) / points.spacing_m
        dx = (pieces.east_m[1, k] - pieces.east_m[0, k]) / points.spacing_m
        dy = (pieces.south_m[1, k] - pieces.south_m[0, k]) / points.spacing_m
        steps = int(5 * (abs(dx) + abs(dy))) + 1
        for step in range(steps + 1):
            across, down = x + dx * step / steps, y + dy * step / steps
            column, row = int(np.floor(across + 0.5)), int(np.floor(down + 0.5))
            if not (0 <= row < heights.shape[0] and 0 <= column < heights.shape[1]):
                stem = -1
                continue
            if (across - column) ** 2 + (down - row) ** 2 > 0.52 * 0.52 or count == len(out):
                continue
            last_row, last_column = int(out[count - 1, 1]), int(out[count - 1, 2])
            apart = max(abs(row - last_row), abs(column - last_column))
            if stem != stems[k] or (apart > 4 and passage == OPEN):
                river, stem = river + 1, stems[k]
            elif apart == 0 or heights[row, column] > heights[last_row, last_column]:
                continue  # two points abreast both lie on the bed, and the lower is the way
            out[count, 0], out[count, 1], out[count, 2] = river, row, column
            out[count, 3] = down
            out[count, 4] = across
            out[count, 5] = 2 * pieces.half_width_m[0, k] * (passage != COVERED)
            count, passage = count + 1, OPEN
    return count


def rivers_on(pieces: Pieces, points: Points, heights_m: Grid, lakes_m: Grid) -> tuple[River, ...]:
    stems = pieces.stem
    lengths = np.abs(np.diff(pieces.east_m, axis=0)) + np.abs(np.diff(pieces.south_m, axis=0))
    found = np.zeros((int(lengths.sum() / points.spacing_m) + 3 * len(stems) + 1, 6))
    found = found[: _trace(pieces, np.argsort(stems, kind="stable"), points, heights_m, found)]
    rivers = []
    for part in np.split(found, np.flatnonzero(np.diff(found[:, 0])) + 1):
        if len(part) > 1:
            curve = part[:, 3:5].clip(0, np.subtract(heights_m.shape, 1))
            rivers.append(River(part[:, 1:3].astype(int), curve, part[:, 5]))
    lasts = len(stems) - 1 - np.unique(stems[::-1], return_index=True)[1]
    for stem in stems[lasts[pieces.passage[lasts] != OPEN]]:
        if (own := np.flatnonzero((stems == stem) & (pieces.passage == OPEN))).size and rivers:
            end_m = (
                pieces.south_m[1, own[-1]] - points.south_m[0],
                pieces.east_m[1, own[-1]] - points.east_m[0],
            )
            _come_out(rivers, np.array(end_m) / points.spacing_m, heights_m, lakes_m)
    return tuple(rivers)


def _come_out(rivers: list[River], end: Array, heights_m: Grid, lakes_m: Grid) -> None:
    """A river that ends under something built goes on to the nearest water that lies lower."""
    aways = [np.abs(river.curve[-1] - end).max() for river in rivers]
    if aways[number := int(np.argmin(aways))] > 4:
        return
    river, is_water = rivers[number], heights_m < lakes_m
    for other in rivers[:number] + rivers[number + 1 :]:
        is_water[tuple(other.points.T)] = True
    if len(found := np.argwhere(is_water & (heights_m <= heights_m[tuple(river.points[-1])]))):
        out = found[np.square(found - end).sum(axis=1).argmin()]
        parts = np.vstack([river.points, out]), np.vstack([river.curve, out])
        rivers[number] = River(*parts, np.append(river.widths_m, 0))
