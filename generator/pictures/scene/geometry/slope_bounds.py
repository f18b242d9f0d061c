"""How steeply the land can rise from each place, which is how far a ray may safely step."""

import numpy as np

from generator.arrays import Grid
from generator.jit import picture_kernel
from generator.work import in_bands

BLOCK = 4  # cells that share a bound, each way


@picture_kernel
def _measure_blocks(
    surface: Grid, steepest: Grid, lowest: Grid, highest: Grid, first: int, stop: int
) -> None:
    rows, columns = surface.shape
    for row in range(first * BLOCK, min(stop * BLOCK, rows - 1)):
        here, below, i = surface[row], surface[row + 1], row // BLOCK
        for k in range(columns - 1):
            across = max(abs(here[k + 1] - here[k]), abs(below[k + 1] - below[k]))
            down = max(abs(below[k] - here[k]), abs(below[k + 1] - here[k + 1]))
            j, squared = k // BLOCK, across * across + down * down
            steepest[i, j] = max(steepest[i, j], squared)
            lowest[i, j], highest[i, j] = min(lowest[i, j], here[k]), max(highest[i, j], here[k])


def _dilated(grid: Grid, step: int) -> Grid:
    """The largest of each point and the eight that lie `step` points from it."""
    for _ in range(2):
        out = grid.copy()
        np.maximum(out[step:], grid[:-step], out=out[step:])
        np.maximum(out[:-step], grid[step:], out=out[:-step])
        grid = out.T
    return grid


def slope_bounds(surface_m: Grid, cell_m: float) -> Grid:
    """For each block, a slope so steep that no land stands above a cone of it opening upward."""
    shape = [-(-count // BLOCK) for count in surface_m.shape]
    steepest, lowest, highest = (np.full(shape, start, np.float32) for start in (0, 1e9, -1e9))
    blocks = steepest, lowest, highest
    in_bands(_measure_blocks, shape[0], surface_m, *blocks)
    bounds, highest, radius = np.sqrt(_dilated(steepest, 1)) / cell_m, _dilated(highest, 1), 1
    while radius < max(shape):
        highest = _dilated(highest, radius)
        bounds = np.maximum(bounds, (highest - lowest) / ((radius + 0.5) * BLOCK * cell_m))
        radius *= 2
    return np.ascontiguousarray(bounds, np.float32)
