"""Volcanoes, known by their shape: the ground falls away evenly all round them."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Grid
from generator.numerics.filters import blur, box_mean, highest_around

RADII = 2, 3, 5, 8, 12, 18, 28, 42  # in cells
RINGS = np.multiply.outer((0.6, 1, 1.5), np.exp(2j * np.pi * np.arange(20) / 20))  # in radii
LEAST_M, LEAST_SLOPE = 600, 0.04  # of the fall to the outermost ring
MOST_UNEVEN = 0.14  # the deviation of the fall round a ring, over its mean


class Cone(NamedTuple):
    top: complex  # column + i·row
    radius: int


def cones_on(heights_m: Grid, cell_m: float) -> list[Cone]:
    """The cones, widest first. The ground is smoothed, so that a crater counts as a summit."""
    cones, fine_m, broad_m = list[Cone](), box_mean(heights_m, 3), blur(heights_m, 8)
    summits = [np.argwhere((m == highest_around(m)) & (m > LEAST_M)) for m in (fine_m, broad_m)]
    for radius in RADII[::-1]:
        rows, columns = summits[radius > 15].T
        tops = columns + 1j * rows
        rings = np.round(tops[:, None, None] + radius * RINGS)
        around_m = heights_m[
            rings.imag.astype(int).clip(0, len(heights_m) - 1),
            rings.real.astype(int).clip(0, heights_m.shape[1] - 1),
        ]
        falls_m = heights_m[rows, columns, None, None] - around_m
        means_m = falls_m.mean(axis=2)
        is_cone = (falls_m.std(axis=2)[:, 1:] < MOST_UNEVEN * means_m[:, 1:]).all(axis=1)
        is_cone &= means_m[:, 0] > 0.2 * means_m[:, 2]
        is_cone &= means_m[:, 2] > max(LEAST_M, LEAST_SLOPE * 1.5 * radius * cell_m)
        for top in tops[is_cone]:
            if all(abs(top - cone.top) > cone.radius for cone in cones):
                cones.append(Cone(top, radius))
    return cones
