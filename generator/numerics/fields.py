"""Whole-grid arithmetic. NumPy's + − × ÷ and square root are exact; its sums and powers are not."""

import math

import numpy as np

from generator.arrays import Grid
from generator.jit import exact_kernel
from generator.numerics.elementary import raise_positive
from generator.work import in_bands


def smoothstep(start: float, end: float, field: Grid) -> Grid:
    """0 at `start`, 1 at `end`, with no corner at either. `end` may be the smaller."""
    t = np.clip((field - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def soft_max(a: Grid, b: Grid | float, width: float) -> Grid:
    """The larger of two, with the crease between them rounded off over `width`."""
    near = np.maximum(width - np.abs(a - b), 0)
    return np.maximum(a, b) + near * near / (4 * width)


def soft_min(a: Grid, b: Grid | float, width: float) -> Grid:
    return -soft_max(-a, -b, width)


def powered(field: Grid, exponent: float) -> Grid:
    """Positive values raised to a power; the others as they are."""
    out = np.array(field, np.float32)
    in_bands(raise_positive, len(out), out, float(exponent))
    return out


def mean_of(field: Grid) -> float:
    return math.fsum(field.ravel().tolist()) / field.size


@exact_kernel
def _slopes(heights: Grid, spacing: float, out: Grid, first: int, stop: int) -> None:
    last = len(heights) - 1
    across = np.float32(0.5 / spacing)
    for row in range(first, stop):
        north, south = heights[max(row - 1, 0)], heights[min(row + 1, last)]
        here, line = heights[row], out[row]
        down = across if 0 < row < last else across + across
        for i in range(here.size - 2):
            dx, dy = (here[i + 2] - here[i]) * across, (south[i + 1] - north[i + 1]) * down
            line[i + 1] = np.sqrt(dx * dx + dy * dy)
        line[0], line[-1] = line[1], line[-2]


def slopes(heights: Grid, spacing: float) -> Grid:
    """Rise over run, by central differences."""
    out = np.empty(heights.shape, np.float32)
    in_bands(_slopes, len(out), np.require(heights, np.float32, ["C", "W"]), spacing, out)
    return out
