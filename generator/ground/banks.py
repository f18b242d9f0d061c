"""Rivers and lakes on a grid, for those who draw or export them."""

import math
from collections.abc import Sequence

import numpy as np

from generator.arrays import Array, Grid, Shape
from generator.hydrology.courses import Pieces
from generator.hydrology.lakes import Lake
from generator.jit import picture_kernel
from generator.numerics.patches import Points


@picture_kernel
def _stamp(segments: Array, most_cells: float, out: Grid) -> None:
    rows, columns = out.shape
    for k in range(len(segments)):
        y0, x0, y1, x1 = segments[k, 0], segments[k, 1], segments[k, 2], segments[k, 3]
        half_width, dy, dx = segments[k, 4], y1 - y0, x1 - x0
        margin, per_length = half_width + most_cells, 1.0 / (dx * dx + dy * dy + 1e-12)
        for y in range(max(int(min(y0, y1) - margin), 0), min(int(max(y0, y1) + margin) + 2, rows)):
            for x in range(
                max(int(min(x0, x1) - margin), 0), min(int(max(x0, x1) + margin) + 2, columns)
            ):
                t = min(max(((x - x0) * dx + (y - y0) * dy) * per_length, 0.0), 1.0)
                east, south = x - x0 - t * dx, y - y0 - t * dy
                out[y, x] = min(out[y, x], math.sqrt(east * east + south * south) - half_width)


def river_segments(pieces: Pieces, cell_m: float, least_half_width: float = 0) -> Array:
    """Rows of (y0, x0, y1, x1, half-width) in cells, as kernels take them."""
    (west, east), (north, south) = pieces.east_m / cell_m, pieces.south_m / cell_m
    half_widths = np.hypot(pieces.half_width_m[1] / cell_m, least_half_width)
    return np.column_stack([north, west, south, east, half_widths])


def distance_to_banks(segments: Array, shape: Shape, most_cells: float, first_row: int = 0) -> Grid:
    """The cells to the nearest river's bank: negative in a river, and at most `most_cells`."""
    out = np.full(shape, most_cells, np.float32)
    _stamp(segments - (first_row, 0, first_row, 0, 0), float(most_cells), out)
    return out


def banks_at(rivers: Pieces, points: Points, most_cells: float) -> Grid:
    """`distance_to_banks` at a grid of points anywhere on the land."""
    own = rivers.moved(-points.east_m[0], -points.south_m[0])
    return distance_to_banks(river_segments(own, points.spacing_m), points.shape, most_cells)


def water_levels(lakes: Sequence[Lake], shape: Shape) -> Grid:
    """The level of the water at each point: 0 but in a lake and one point beyond its shore."""
    levels = np.zeros(shape, np.float32)
    for lake in lakes:
        for offset in np.ndindex(3, 3):
            levels[tuple((lake.points + offset - 1).T)] = lake.level_m
    return levels
