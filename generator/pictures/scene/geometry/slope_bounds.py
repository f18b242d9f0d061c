"""How steeply the land can rise from each place, which is how far a ray may safely step."""

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_kernel
from generator.pictures.scene.geometry.surroundings import Surroundings
from generator.work import in_bands

BLOCK = 4  # cells that share a bound, each way


@picture_kernel
def _measure_blocks(
    surface: Grid, east_m: Array, south_m: Array, steepest: Grid, lowest: Grid, highest: Grid,
    first: int, stop: int,
) -> None:  # fmt: skip
    rows, columns = surface.shape
    for row in range(first * BLOCK, min(stop * BLOCK, rows - 1)):
        here, below, i = surface[row], surface[row + 1], row // BLOCK
        per_south = 1 / (south_m[row + 1] - south_m[row])
        for k in range(columns - 1):
            across = max(abs(here[k + 1] - here[k]), abs(below[k + 1] - below[k]))
            down = max(abs(below[k] - here[k]), abs(below[k + 1] - here[k + 1])) * per_south
            j, squared = k // BLOCK, (across / (east_m[k + 1] - east_m[k])) ** 2 + down * down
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


def slope_bounds(around: Surroundings, surface_m: Grid) -> Grid:
    """For each block, a slope so steep that no land stands above a cone of it opening upward."""
    shape = [-(-count // BLOCK) for count in surface_m.shape]
    steepest, lowest, highest = (np.full(shape, start, np.float32) for start in (0, 1e9, -1e9))
    blocks = steepest, lowest, highest
    in_bands(_measure_blocks, shape[0], surface_m, around.east_m, around.south_m, *blocks)
    bounds, highest, radius = np.sqrt(_dilated(steepest, 1)), _dilated(highest, 1), 1
    while radius < max(shape):
        highest = _dilated(highest, radius)
        bounds = np.maximum(bounds, (highest - lowest) / ((radius + 0.5) * BLOCK * around.cell_m))
        radius *= 2
    return np.ascontiguousarray(bounds, np.float32)
