"""Layered rock: hard beds stand as cliffs, and the soft ones above them wear back to benches."""

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.numerics.seeded import SeededNoise
from generator.work import in_bands

# Each bed: the share of the unlayered height at which its cliff stands, and the cliff's height.
BEDS = ((0.14, 0.09), (0.25, 0.19), (0.35, 0.1), (0.45, 0.28), (0.78, 0.14))
CLIFF_WIDTH, TALUS_WIDTH = 0.011, 0.09
TALUS_SHARE = 0.42
BENCH_SLOPE = 0.13


@exact_kernel
def _step(heights: Grid, top: float, beds: Array, out: Grid, first: int, stop: int) -> None:
    for row in range(first, stop):
        here, line = heights[row], out[row]
        for i in range(line.size):
            line[i] = BENCH_SLOPE * here[i] if here[i] > 0 else here[i]
        for bed in range(len(beds)):
            level, thickness = beds[bed, 0], beds[bed, 1] * top
            for i in range(line.size):
                above = here[i] / top - level
                cliff = min(max(above / (2 * CLIFF_WIDTH) + 0.5, 0.0), 1.0)
                talus = min(max(above / TALUS_WIDTH + 1.0, 0.0), 1.0)
                rise = (1 - TALUS_SHARE) * cliff * cliff * (
                    3 - 2 * cliff
                ) + TALUS_SHARE * talus * talus
                line[i] += thickness * rise


def layered(heights: Grid, top: float, seeded: SeededNoise) -> Grid:
    """Remap the heights. The map only ever rises, so every river still runs downhill."""
    shifts = np.reshape(seeded.numbers("beds", 2 * len(BEDS)), (-1, 2))
    beds = np.array(BEDS) * (1 + shifts * (0.1, 0.3))
    out = np.empty_like(heights)
    in_bands(_step, len(out), heights, top, beds, out)
    return out
