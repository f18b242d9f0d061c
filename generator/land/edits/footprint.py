"""How far points lie from an edit's footprint."""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.numerics.patches import Patch, Points
from generator.recipe.edits.tools import Edit
from generator.work import in_rows


@exact_kernel
def _distances(
    segments: Array, points: Points, limit_m: float, out: Grid, first: int, stop: int
) -> None:
    """`out` starts at the square of the limit, and ends with that of the distance."""
    for k in range(len(segments)):
        x0, y0, x1, y1 = segments[k, 0], segments[k, 1], segments[k, 2], segments[k, 3]
        dx, dy = x1 - x0, y1 - y0
        per_length = 1 / (dx * dx + dy * dy + 1e-9)
        west = np.searchsorted(points.east_m, min(x0, x1) - limit_m)
        east = np.searchsorted(points.east_m, max(x0, x1) + limit_m)
        for row in range(first, stop):
            y = points.south_m[row] - y0
            if min(dy, 0) - limit_m < y < max(dy, 0) + limit_m:
                for i in range(west, east):
                    x = points.east_m[i] - x0
                    t = min(max((x * dx + y * dy) * per_length, 0.0), 1.0)
                    across, down = x - t * dx, y - t * dy
                    out[row, i] = min(out[row, i], float32(across * across + down * down))


@exact_kernel
def _turn_inside(segments: Array, points: Points, out: Grid, first: int, stop: int) -> None:
    """Make the values negative where the outline winds round, so that a loop is no hole."""
    for row in range(first, stop):
        y, turns = points.south_m[row], np.zeros(out.shape[1] + 1, np.int32)
        for k in range(len(segments)):
            x0, y0, x1, y1 = segments[k, 0], segments[k, 1], segments[k, 2], segments[k, 3]
            if (y0 <= y) != (y1 <= y):
                crossing = x0 + (y - y0) * (x1 - x0) / (y1 - y0)
                turns[np.searchsorted(points.east_m, crossing)] += 1 if y1 > y0 else -1
        winding = 0
        for i in range(out.shape[1]):
            winding += turns[i]
            if winding:
                out[row, i] = -out[row, i]


def segments_of(edit: Edit) -> Array:
    """Rows of (east, south, east, south)."""
    line = np.array(edit.points, float)
    is_open = edit.width is not None and len(line) > 1
    return np.hstack([line, np.roll(line, -1, axis=0)])[: len(line) - is_open]


def outside_m(edit: Edit, points: Points, limit_m: float) -> Grid:
    """The distance from the footprint's edge, negative within it, and true up to the limit."""
    segments, half_m = segments_of(edit), (edit.width or 0) / 2
    limit_m += half_m + 1
    away_m = np.full(points.shape, limit_m * limit_m, float32)
    in_rows(_distances, points.shape, segments, points, float(limit_m), away_m)
    np.sqrt(away_m, out=away_m)
    if edit.width is None:
        in_rows(_turn_inside, points.shape, segments, points, away_m)
    return away_m - float32(half_m)


def corners_of(edit: Edit) -> Points:
    west, north, east, south = edit.bounds_m
    return Points(np.array([north, south]), np.array([west, east]), 1.0)


def own_patch(edit: Edit, cells: int, most_points: int, margin: int) -> Patch:
    """A patch over the edit, with so many cells across its narrower way, within a limit."""
    west, north, east, south = edit.bounds_m
    across_m, down_m = east - west, south - north
    narrow_m = 2 * edit.reach_m if edit.width else min(across_m, down_m)
    spacing_m = 0.5
    while 2 * spacing_m * cells <= narrow_m or (
        (across_m / spacing_m + 2 * margin) * (down_m / spacing_m + 2 * margin) > most_points
    ):
        spacing_m *= 2
    return Patch.round(corners_of(edit), spacing_m, margin)


@exact_kernel
def _spread(least: Grid, step: float32) -> None:
    rows, columns, slant = least.shape[0], least.shape[1], float32(1.4142135) * step
    for way in (1, -1):
        for j in range(rows):
            row = j if way > 0 else rows - 1 - j
            before = min(max(row - way, 0), rows - 1)
            for k in range(columns):
                i = k if way > 0 else columns - 1 - k
                west, east = max(i - 1, 0), min(i + 1, columns - 1)
                straight = min(least[before, i], least[row, west if way > 0 else east]) + step
                slanting = min(least[before, west], least[before, east]) + slant
                least[row, i] = min(least[row, i], straight, slanting)


def cones(patch: Patch, ends: Array, slope: float) -> Grid:
    """The lowest ground that rises at a slope from some pieces.

    `ends` is by [east, south or height; start or end; piece].
    """
    least = np.full(patch.shape, 1e6, float32)
    for share in 0, 0.25, 0.5, 0.75, 1:
        east_m, south_m, heights_m = ends[:, 0] + share * (ends[:, 1] - ends[:, 0])
        np.minimum.at(least, patch.cells_at(south_m, east_m), heights_m.astype(float32))
    _spread(least, float32(slope * patch.spacing_m))
    return least
