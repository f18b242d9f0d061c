"""U-shaped troughs, cut by ice that followed the river valleys.

The cross-section is a power law (Svensson, 1959): z = bed + wall·(distance / half-width)³.
"""

import numpy as np

from generator.arrays import Grid
from generator.jit import exact_kernel
from generator.numerics.fields import soft_min
from generator.numerics.filters import box_mean


@exact_kernel
def _troughs(beds: Grid, half_widths: Grid, wall: float, out: Grid) -> None:
    """The lowest of the bowls that stand on the valley's line. Each rises by `wall` at its rim."""
    rows, columns = beds.shape
    for row in range(rows):
        for column in range(columns):
            half_width = half_widths[row, column]
            if half_width <= 0:
                continue
            radius = int(1.9 * half_width) + 1
            for y in range(max(row - radius, 0), min(row + radius + 1, rows)):
                for x in range(max(column - radius, 0), min(column + radius + 1, columns)):
                    squared = ((y - row) * (y - row) + (x - column) * (x - column)) / (
                        half_width * half_width
                    )
                    rise = wall * squared * np.sqrt(squared)
                    out[y, x] = min(out[y, x], beds[row, column] + rise)


def glaciate(heights: Grid, beds: Grid, half_widths: Grid, wall: float) -> Grid:
    """Cut a trough down to `beds` along all points whose half-width, in cells, is positive."""
    troughs = heights + np.float32(wall)
    _troughs(beds, half_widths, wall, troughs)
    cut = soft_min(heights, troughs, 0.25 * wall) - heights
    return heights + 0.5 * (cut + box_mean(cut, 3))
