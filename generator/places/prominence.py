"""Summits by their prominence, and the cols between them.

Points are taken from the highest down. Where one joins two pieces of high ground it is a col, and
the lower piece's summit stands its prominence above it (Kirmse and de Ferranti 2017).
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.basins import root_of
from generator.jit import exact_kernel


class Summit(NamedTuple):
    point: tuple[int, int]
    col: tuple[int, int]  # the lowest point of all, for the highest summit
    prominence_m: float


@exact_kernel
def _cols(order: Array, ranks: Array, columns: int) -> Array:
    summits, cols = np.full(order.size, -1), np.full(order.size, order[-1])
    for point in order:
        summits[point] = point
        row, column = divmod(point, columns)
        for near_row in range(max(row - 1, 0), min(row + 2, order.size // columns)):
            for near_column in range(max(column - 1, 0), min(column + 2, columns)):
                if summits[near_row * columns + near_column] >= 0:
                    high = root_of(summits, point)
                    low = root_of(summits, near_row * columns + near_column)
                    if ranks[low] < ranks[high]:
                        high, low = low, high
                    if high != low:
                        summits[low], cols[low] = high, point
    return cols


def summits_of(heights_m: Grid, count: int) -> list[Summit]:
    heights, columns = heights_m.ravel(), heights_m.shape[1]
    order = np.argsort(-heights, kind="stable")
    cols = _cols(order, np.argsort(order, kind="stable"), columns)
    prominences_m = heights - heights[cols]
    return [
        Summit(
            divmod(point, columns), divmod(int(cols[point]), columns), float(prominences_m[point])
        )
        for point in np.argsort(-prominences_m, kind="stable")[:count].tolist()
        if prominences_m[point] > 0
    ]
