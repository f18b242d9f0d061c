"""Asking the land a few questions from Python, before the picture is drawn."""

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_kernel
from generator.pictures.scene.camera import Optics, aim_columns
from generator.pictures.scene.geometry.land import Land, surface_at
from generator.pictures.scene.geometry.tracing import NO_START_DEPTHS, trace
from generator.pictures.scene.samples import GROUND, blank_samples

PROBE_COLUMNS = 40


@picture_kernel
def _heights(land: Land, east_m: Array, south_m: Array, out: Array) -> None:
    for i in range(len(out)):
        out[i] = surface_at(land, east_m[i], south_m[i])


def heights_at(land: Land, east_m: Array, south_m: Array) -> Grid:
    """Of the ground, or of the water on it."""
    out = np.empty(east_m.shape, np.float32)
    _heights(land, east_m.astype(float).ravel(), south_m.astype(float).ravel(), out.ravel())
    return out


def hits_in_view(land: Land, optics: Optics) -> Array:
    """Rows of (x, y, z, distance), spread evenly over the picture. The first is beneath the eye."""
    small = optics.scaled(PROBE_COLUMNS / max(optics.width, optics.height))
    rays = blank_samples(small.width * small.height)
    aim_columns(small, 0, rays)
    trace(land, NO_START_DEPTHS, 1 / optics.focal, rays)
    rays, (x, y, z) = rays[rays["kind"] == GROUND], optics.eye
    t, ground_m = rays["distance"], float(heights_at(land, np.array([x]), np.array([y]))[0])
    hits = np.column_stack([x + t * rays["east"], y + t * rays["south"], rays["height"], t])
    return np.vstack([(x, y, ground_m, z - ground_m), hits])
