"""Karst towers: steep-sided, round-topped, and crowded into clusters."""

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.numerics.hashing import uniform_grid
from generator.numerics.seeded import SeededNoise

CANDIDATES = 1100
LEAST_VIGOUR = 0.2
RADIUS = 0.021  # of the land's width


@exact_kernel
def _raise(draws: Array, vigour: Grid, east: Grid, south: Grid, out: Grid) -> None:
    rows, columns = out.shape
    for k in range(len(draws)):
        x, y = draws[k, 0], draws[k, 1]
        row, column = int(y * (columns - 1)), int(x * (columns - 1))
        if row >= rows or vigour[row, column] < LEAST_VIGOUR + draws[k, 2]:
            continue
        height = vigour[row, column] * (0.35 + 0.65 * draws[k, 3] * draws[k, 3])
        radius = RADIUS * (0.55 + 0.75 * height)
        cells = int(2.2 * radius * columns) + 2
        for i in range(max(row - cells, 0), min(row + cells + 1, rows)):
            for j in range(max(column - cells, 0), min(column + cells + 1, columns)):
                dx, dy = east[i, j] - x, south[i, j] - y
                squared = (dx * dx + dy * dy) / (radius * radius)
                dome = (1 - 0.3 * squared) / (1 + 2.5 * squared * squared * squared)
                out[i, j] = max(out[i, j], height * dome)


def towers(vigour: Grid, seeded: SeededNoise) -> Grid:
    """Heights up to 1. Where `vigour` is higher, towers are more frequent and taller."""
    draws = (uniform_grid(seeded.key("towers"), 0, (CANDIDATES, 4)) + 1) / 2
    out = np.zeros(vigour.shape, np.float32)
    east, south = seeded.warp("tower warp", (len(vigour), vigour.shape[1]), 24, 0.008)
    _raise(draws, vigour.astype(np.float32), east, south, out)
    return out
