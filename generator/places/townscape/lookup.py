"""Grids read at lists of positions."""

import numpy as np

from generator.arrays import Array, Grid
from generator.numerics.patches import Patch


def between(patch: Patch, grid: Grid, points_m: Array) -> Array:
    """The grid at rows of (east, south), interpolated. Beyond its border, that is repeated."""
    cells = points_m / patch.spacing_m - (patch.first_column, patch.first_row)
    whole, share = np.divmod(cells.clip(0, (patch.columns - 1.001, patch.rows - 1.001)), 1)
    (left, top), (across, down) = whole.astype(int).T, share.T
    a, b, c, d = (grid[top + k // 2, left + k % 2] for k in range(4))
    return (a + across * (b - a)) * (1 - down) + (c + across * (d - c)) * down


def nearest(patch: Patch, grid: Grid, points_m: Array) -> Array:
    return patch.at(grid, points_m[:, 1], points_m[:, 0])
