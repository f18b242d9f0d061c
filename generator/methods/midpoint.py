"""Recursive midpoint displacement, with its classic cliffs or with the seams mended."""

from functools import partial

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.numerics.elementary import scalar_power
from generator.numerics.hashing import row_key, stream_key, uniform
from generator.numerics.resampling import halvings_for, resample
from generator.recipe.recipe import Recipe
from generator.shaping.finishing import finished_fractal

CORNER_HEIGHT = 1.0
DISPLACEMENT = 0.05
CLASSIC_SIDE = 128  # sides are measured as if on this grid, so that a finer one only adds detail


@exact_kernel
def _with_cliffs(grid: Grid, key: np.uint64, reach: Array) -> None:
    """One draw for each square, depth first, so a later square overwrites a shared edge."""
    waiting = np.zeros((3 * reach.size + 1, 3), np.int64)
    count = 1
    while count:
        count -= 1
        level, north, west = waiting[count, 0], waiting[count, 1], waiting[count, 2]
        shift = reach.size - level
        half = 1 << (shift - 1)
        south, east = north + 2 * half, west + 2 * half
        lift = reach[level] * uniform(row_key(key, level, north >> shift), west >> shift)
        nw, ne, sw, se = grid[north, west], grid[north, east], grid[south, west], grid[south, east]
        grid[north + half, west + half] = (nw + ne + sw + se) * 0.25 + lift
        grid[north, west + half] = (nw + ne) * 0.5 + lift
        grid[south, west + half] = (sw + se) * 0.5 + lift
        grid[north + half, west] = (nw + sw) * 0.5 + lift
        grid[north + half, east] = (ne + se) * 0.5 + lift
        if half > 1:
            for quarter in range(3, -1, -1):
                waiting[count, 0] = level + 1
                waiting[count, 1] = north + half * (quarter // 2)
                waiting[count, 2] = west + half * (quarter % 2)
                count += 1


@exact_kernel
def _mended(grid: Grid, key: np.uint64, reach: Array) -> None:
    """Each point is set once, with its own draw."""
    for level in range(reach.size):
        half = 1 << (reach.size - level - 1)
        points = (2 << level) + 1
        for row in range(points):
            draws = row_key(key, level, row)
            north, south = (row - row % 2) * half, (row + row % 2) * half
            for column in range(1 - row % 2, points, 2 - row % 2):
                # On an edge, two pairs of these four corners coincide.
                west, east = (column - column % 2) * half, (column + column % 2) * half
                total = (
                    grid[north, west] + grid[north, east] + grid[south, west] + grid[south, east]
                )
                grid[row * half, column * half] = total * 0.25 + reach[level] * uniform(
                    draws, column
                )


def field(recipe: Recipe, size: int) -> Grid:
    levels = halvings_for(size)
    sides = [CLASSIC_SIDE / (1 << level) for level in range(levels)]
    reach = np.array([DISPLACEMENT * scalar_power(side, recipe.hurst) for side in sides])
    grid = np.full(((1 << levels) + 1,) * 2, CORNER_HEIGHT, np.float32)
    displace = _with_cliffs if recipe.seams == "cliffs" else _mended
    displace(grid, stream_key(recipe.seed, "midpoint"), reach)
    return resample(grid, recipe.grid_shape(size))


grow = partial(finished_fractal, field)
