"""Forms that stand one to each cell of a jittered lattice: karst towers, and dunes."""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import exact_kernel
from generator.numerics.hashing import hash_at, row_key, unit
from generator.numerics.patches import Points

FEATURE_SHARE = 0.6  # of the summit: the most that such forms may make up


class Sites(NamedTuple):
    east_m: Array
    south_m: Array
    chances: Array  # [which, site], from 0 to 1


@exact_kernel
def _draws(key: np.uint64, rows: Array, columns: Array, out: Array) -> None:
    for which in range(len(out)):
        for k in range(rows.size):
            out[which, k] = unit(hash_at(row_key(key, which, rows[k]), columns[k]))


def sites_near(
    key: np.uint64, points: Points, cell_m: float, margin_m: float, chances: int = 2
) -> Sites:
    """Rows are offset by half a cell, as in a honeycomb, so that no lines show."""
    spans = (
        np.arange(
            math.floor((axis[0] - margin_m) / cell_m) - 2,
            math.ceil((axis[-1] + margin_m) / cell_m) + 1,
        )
        for axis in (points.south_m, points.east_m)
    )
    rows, columns = (grid.ravel() for grid in np.meshgrid(*spans, indexing="ij"))
    draws = np.empty((2 + chances, rows.size))
    _draws(key, rows, columns, draws)
    east_m = (columns + 0.5 * (rows % 2) + 0.8 * draws[0]) * cell_m
    return Sites(east_m, (rows + 0.8 * draws[1]) * cell_m, draws[2:])
