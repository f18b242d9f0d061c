"""Split every cell in four, take 3×3 means, add noise; and again, with less noise each round."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from generator.arrays import Grid
from generator.jit import exact_kernel
from generator.numerics.hashing import row_key, stream_key, uniform, uniform_grid
from generator.numerics.resampling import sample
from generator.recipe.recipe import Recipe
from generator.shaping.finishing import finished_fractal
from generator.work import in_bands


@exact_kernel
def _round(
    coarse: Grid, key: np.uint64, level: int, noise: float, fine: Grid, first: int, stop: int
) -> None:
    """Of three split cells in a line, two come from one parent and one from its neighbour."""
    for row in range(first, stop):
        near, far = coarse[(row + 1) // 2], coarse[row // 2 + 1 - row % 2]
        draws = row_key(key, level, row)
        for column in range(fine.shape[1]):
            twice, once = (column + 1) // 2, column // 2 + 1 - column % 2
            total = 4.0 * near[twice] + 2.0 * near[once] + 2.0 * far[twice] + far[once]
            fine[row, column] = total / 9.0 + noise * uniform(draws, column)


def rounds(recipe: Recipe) -> Iterator[Grid]:
    """The start grid, then the grid after each round, each with its outer ring."""
    key = stream_key(recipe.seed, "subdivision")
    rows = math.ceil((recipe.peaks - 2) * recipe.depth_share) + 2
    grid = uniform_grid(key, 0, (rows, recipe.peaks))
    grid[-1] -= np.float32(recipe.foreground)
    noise, level = 1.0, 0
    while True:
        yield grid
        noise, level = noise / recipe.erosion, level + 1
        fine = np.empty((2 * grid.shape[0] - 2, 2 * grid.shape[1] - 2), np.float32)
        in_bands(_round, len(fine), grid, key, level, noise, fine)
        grid = fine


def field(recipe: Recipe, size: int) -> Grid:
    grid = next(grid for grid in rounds(recipe) if grid.shape[1] - 2 >= size)
    inner_rows, inner_columns = grid.shape[0] - 2, grid.shape[1] - 2
    # The ground begins half a cell beyond the ring's centre. What a wide shape leaves out is
    # taken from the north, so that the lowered foreground stays in view.
    positions = 0.5 + np.arange(size) * inner_columns / (size - 1)
    north = inner_rows - inner_columns * recipe.depth_share
    return sample(grid, north + positions[: recipe.grid_shape(size)[0]], positions)


grow = partial(finished_fractal, field)
