"""The height of the built land, for Python."""

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_kernel
from generator.pictures.scene.geometry.land import Land, surface_at


@picture_kernel
def _heights(land: Land, east_m: Array, south_m: Array, out: Array) -> None:
    for i in range(len(out)):
        out[i] = surface_at(land, east_m[i], south_m[i])


def heights_at(land: Land, east_m: Array, south_m: Array) -> Grid:
    """Of the ground, or of the water on it."""
    out = np.empty(east_m.shape, np.float32)
    _heights(land, east_m.astype(float).ravel(), south_m.astype(float).ravel(), out.ravel())
    return out
