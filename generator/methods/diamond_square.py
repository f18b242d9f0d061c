"""Diamond-square with normal displacements of variance (2h²)^hurst, the whole side being 1.

Each level makes a new grid of twice the density, so that rows are read and written in order.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.jit import exact_inline, exact_kernel
from generator.numerics.elementary import scalar_power
from generator.numerics.hashing import normal, normal_grid, row_key, stream_key
from generator.numerics.resampling import resample
from generator.recipe.recipe import Recipe
from generator.shaping.finishing import finished_fractal
from generator.work import in_bands

QUARTER, THIRD = float32(1 / 4), float32(1 / 3)


@exact_inline
def _displacements(draws: np.uint64, first_column: int, deviation: float32, out: Grid) -> None:
    """The draws of every second column in a row."""
    for i in range(out.size):
        out[i] = deviation * normal(draws, first_column + 2 * i)


@exact_inline
def _centres(north: Grid, south: Grid, draws: np.uint64, deviation: float32, out: Grid) -> None:
    _displacements(draws, 1, deviation, out)
    for i in range(out.size):
        out[i] += (north[i] + north[i + 1] + south[i] + south[i + 1]) * QUARTER


@exact_kernel
def _level(
    coarse: Grid, key: np.uint64, level: int, deviation: float32, fine: Grid, first: int, stop: int
) -> None:
    """For each coarse row, fill the fine row through it and the fine row south of it."""
    cells = coarse.shape[0] - 1
    above, below = np.zeros(cells, float32), np.zeros(cells, float32)
    lifts = np.empty(cells + 1, float32)
    if first > 0:
        draws = row_key(key, level, 2 * first - 1)
        _centres(coarse[first - 1], coarse[first], draws, deviation, below)
    for row in range(first, stop):
        above, below = below, above
        north = coarse[row]
        if row < cells:
            south = coarse[row + 1]
            line = fine[2 * row + 1]
            draws = row_key(key, level, 2 * row + 1)
            _centres(north, south, draws, deviation, below)
            _displacements(draws, 0, deviation, lifts)
            for i in range(cells - 1):
                around = north[i + 1] + south[i + 1] + below[i] + below[i + 1]
                line[2 * i + 1], line[2 * i + 2] = below[i], around * QUARTER + lifts[i + 1]
            line[0] = (north[0] + south[0] + below[0]) * THIRD + lifts[0]
            line[-2] = below[-1]
            line[-1] = (north[-1] + south[-1] + below[-1]) * THIRD + lifts[-1]
        else:
            below[:] = 0
        line, share = fine[2 * row], QUARTER if 0 < row < cells else THIRD
        _displacements(row_key(key, level, 2 * row), 1, deviation, lifts)
        for i in range(cells):
            around = north[i] + north[i + 1] + above[i] + below[i]
            line[2 * i], line[2 * i + 1] = north[i], around * share + lifts[i]
        line[-1] = north[-1]


def rounds(recipe: Recipe) -> Iterator[Grid]:
    """The four corners, then the grid after each level."""

    def deviation(level: int) -> float32:
        h = 1 / (1 << level)
        return float32(scalar_power(2 * h * h, recipe.hurst / 2))

    key = stream_key(recipe.seed, "diamond-square")
    grid, level = normal_grid(key, 0, (2, 2)) * deviation(0), 0
    while True:
        yield grid
        level += 1
        fine = np.empty((2 * len(grid) - 1,) * 2, float32)
        in_bands(_level, len(grid), grid, key, level, deviation(level), fine)
        grid = fine


def field(recipe: Recipe, size: int) -> Grid:
    grid = next(grid for grid in rounds(recipe) if len(grid) >= size)
    return resample(grid, recipe.grid_shape(size))


grow = partial(finished_fractal, field)
