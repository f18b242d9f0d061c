"""The coast, contours and lakes' shores, as lines of (east, south) in metres."""

import contourpy
import numpy as np

from generator.arrays import Array, Grid
from generator.hydrology.lakes import Lake
from generator.land.terrain import Terrain
from generator.numerics.resampling import resample

# Drawing programs choke on more, so very rough or very large land is traced on a coarser grid.
MOST_COLUMNS, MOST_POINTS = 2049, 1_000_000


def _crossings(heights_m: Grid, step_m: float) -> int:
    bands = np.ceil(np.maximum(heights_m, 0) / step_m).astype(np.int16)
    return sum(int(np.abs(np.diff(bands, axis=axis)).sum()) for axis in (0, 1))


def traceable(heights_m: Grid, step_m: float) -> Grid:
    rows, columns = heights_m.shape
    grid = heights_m
    while grid.shape[1] > MOST_COLUMNS or _crossings(grid, step_m) > MOST_POINTS:
        cells = grid.shape[1] // 2
        grid = resample(heights_m, (round((rows - 1) * cells / (columns - 1)) + 1, cells + 1))
    return grid


def coast_of(terrain: Terrain, traced_m: Grid) -> list[Array]:
    """The coast, in cells of `traced_m`, which is the terrain's heights made traceable."""
    if terrain.land.basin_floor_m:
        traced_m = resample(terrain.coast_m, (len(traced_m), traced_m.shape[1]))
    return [np.asarray(line) for line in contourpy.contour_generator(z=traced_m).lines(0)]


def shore_of(terrain: Terrain, lake: Lake, is_closed: bool = False) -> list[Array]:
    """A shore that runs off the map is left open there, unless it `is_closed` along the border."""
    corner, far = np.maximum(lake.points.min(axis=0) - 1, 0), lake.points.max(axis=0) + 2
    ground_m = terrain.heights_m[corner[0] : far[0], corner[1] : far[1]]
    is_lake = np.zeros(ground_m.shape, bool)
    is_lake[tuple((lake.points - corner).T)] = True
    # Ground beyond the outlet is lower than the lake, yet dry.
    above_m = np.where(is_lake, ground_m - lake.level_m, np.abs(ground_m - lake.level_m) + 1e-6)
    if is_closed:
        above_m, corner = np.pad(above_m, 1, constant_values=1e9), corner - 1
    lines = contourpy.contour_generator(z=above_m).lines(0)
    return [(np.asarray(line) + corner[::-1]) * terrain.spacing_m for line in lines]
