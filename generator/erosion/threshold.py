"""Threshold hillslopes (Burbank and others, 1996): ground that stands as steep as its rock allows.

That is the eikonal equation |∇h| = S, here in Godunov's upwind form (Rouy and Tourin, 1992). Its
solutions are plane faces and round cones that meet in sharp crests. A `fall` is S times the
spacing.
"""

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.jit import exact_inline, exact_kernel
from generator.work import in_rows

HALF, ZERO, TWO = float32(0.5), float32(0), float32(2)


@exact_inline
def _supported(across: float32, along: float32, fall: float32) -> float32:
    """The height that the lower neighbour on each axis can hold up."""
    apart = min(abs(across - along), fall)
    return min(across, along) + HALF * (apart + np.sqrt(TWO * fall * fall - apart * apart))


@exact_kernel
def _sweep(heights: Grid, falls: Grid) -> None:
    """Zhao's fast sweeping (2005), once from each corner."""
    rows, columns = heights.shape
    for sweep in range(4):
        for k in range(rows):
            row = k if sweep < 2 else rows - 1 - k
            north, south = heights[max(row - 1, 0)], heights[min(row + 1, rows - 1)]
            here, fall = heights[row], falls[row]
            for j in range(columns):
                column = j if sweep % 2 == 0 else columns - 1 - j
                west, east = np.uint32(max(column - 1, 0)), np.uint32(min(column + 1, columns - 1))
                i = np.uint32(column)
                across, along = min(here[west], here[east]), min(north[i], south[i])
                if here[i] > min(across, along) + float32(0.7) * fall[i]:
                    here[i] = min(here[i], _supported(across, along, fall[i]))


def slid(heights: Grid, falls: Grid | float) -> Grid:
    """The highest surface under `heights` that is nowhere too steep. Any point may affect any."""
    out = np.array(heights, float32)
    _sweep(out, np.require(np.broadcast_to(falls, out.shape), float32, ["C", "W"]))
    return out


@exact_kernel
def _support(heights: Grid, falls: Grid, out: Grid, first: int, stop: int) -> None:
    last = len(heights) - 1
    for row in range(first, stop):
        north, here, south = heights[max(row - 1, 0)], heights[row], heights[min(row + 1, last)]
        fall, line = falls[row], out[row]
        for i in range(line.size - 2):
            across, along = min(here[i], here[i + 2]), min(north[i + 1], south[i + 1])
            line[i + 1] = _supported(across, along, fall[i + 1])
        line[0], line[-1] = here[0], here[-1]


def supported(heights: Grid, falls: Grid) -> Grid:
    """How high each point would stand, at this steepness, on its four neighbours."""
    out = np.empty_like(heights)
    in_rows(_support, out.shape, heights, falls, out)
    return out


@exact_kernel
def _falls(heights: Grid, out: Grid, first: int, stop: int) -> None:
    last = len(heights) - 1
    for row in range(first, stop):
        north, here, south = heights[max(row - 1, 0)], heights[row], heights[min(row + 1, last)]
        line = out[row]
        for i in range(line.size - 2):
            across = max(here[i + 1] - min(here[i], here[i + 2]), ZERO)
            along = max(here[i + 1] - min(north[i + 1], south[i + 1]), ZERO)
            line[i + 1] = np.sqrt(across * across + along * along)
        line[0], line[-1] = line[1], line[-2]


def downhill_falls(heights: Grid) -> Grid:
    """The fall across one cell, measured downhill, so that a crest is as steep as its faces."""
    out = np.empty_like(heights)
    in_rows(_falls, out.shape, heights, out)
    return out
