"""Soil creep (Culling, 1960) and talus relaxation (Musgrave, Kolb and Mace, 1989).

Both are dh/dt = ∇·(D ∇h), where the diffusivity D jumps on slopes beyond the angle of repose.
What leaves one point arrives at its neighbour and nothing crosses the border, so mass is conserved.
D follows the size of the gradient, not its parts along the axes, so that cones come out round.
"""

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.jit import exact_kernel
from generator.numerics.fields import slopes
from generator.work import in_bands

MOST_DIFFUSIVITY = 0.2  # the explicit step is stable below a quarter


@exact_kernel
def _diffusivity(slope: Grid, repose: Grid, creep: float32, first: int, stop: int) -> None:
    for row in range(first, stop):
        line, limit = slope[row], repose[row]
        for i in range(line.size):
            excess = max(line[i] - limit[i], float32(0)) / (line[i] + float32(1e-12))
            line[i] = min(creep + float32(0.5) * excess, float32(MOST_DIFFUSIVITY))


@exact_kernel
def _exchange(heights: Grid, diffusivity: Grid, out: Grid, first: int, stop: int) -> None:
    half, last = float32(0.5), len(heights) - 1
    eastward = np.zeros(heights.shape[1] + 1, float32)
    for row in range(first, stop):
        h, m, line = heights[row], diffusivity[row], out[row]
        north_h, north_m = heights[max(row - 1, 0)], diffusivity[max(row - 1, 0)]
        south_h, south_m = heights[min(row + 1, last)], diffusivity[min(row + 1, last)]
        for i in range(h.size - 1):
            eastward[i + 1] = (h[i] - h[i + 1]) * (m[i] + m[i + 1])
        for i in range(h.size):
            from_north = (north_h[i] - h[i]) * (north_m[i] + m[i])
            from_south = (south_h[i] - h[i]) * (south_m[i] + m[i])
            line[i] = h[i] + half * ((eastward[i] - eastward[i + 1]) + (from_north + from_south))


def relax_talus(heights: Grid, spacing: float, repose: Grid, creep: float) -> Grid:
    """`repose` is the steepest stable slope at each point; `creep` is D·dt in cells squared."""
    diffusivity, out = slopes(heights, spacing), np.empty_like(heights)
    in_bands(_diffusivity, len(out), diffusivity, repose, float32(creep))
    in_bands(_exchange, len(out), heights, diffusivity, out)
    return out
