"""Where water may leave the region, and how much ground drains through each point."""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, accumulate, route
from generator.methods.earthlike.region import Region
from generator.methods.earthlike.tectonics import Tectonics
from generator.numerics.patches import Patch

WANDER = 0.9
WALL_M = 1e6
OUTLET_SPACING_M = 45_000  # along the border


def outlets_of(region: Region, land: Tectonics) -> Array:
    """Where on the border of a patch rivers may leave. They are few, so that rivers grow long."""
    patch = land.patch
    numbers = np.arange(patch.rows * patch.columns).reshape(patch.shape)
    ring = np.concatenate(
        [numbers[0, 1:-1], numbers[1:-1, -1], numbers[-1, -2:0:-1], numbers[-2:0:-1, 0]]
    )
    count = max(2, round(len(ring) * patch.spacing_m / OUTLET_SPACING_M))
    turn = int((region.seeded.numbers("outlets", 1)[0] + 1) / 2 * len(ring))
    uplift = (land.uplift * (1 - 0.8 * land.faults)).ravel()
    outlets = []
    for stretch in np.array_split(np.roll(ring, turn), count):
        middle = stretch[len(stretch) // 5 : len(stretch) - len(stretch) // 5]
        if land.inland_m.flat[middle].min() > OUTLET_SPACING_M:
            outlets.append(middle[uplift[middle].argmin()])
    return np.array(np.divmod(np.array(outlets, int), patch.columns))


def walled_flow(heights_m: Grid, outlets: Array, key: np.uint64, wander: float = WANDER) -> Flow:
    """Routing in which water leaves only by the sea and the outlets."""
    walled = np.array(heights_m, float32)
    for edge in (walled[0], walled[-1], walled[:, 0], walled[:, -1]):
        edge[edge > 0] = WALL_M
    walled[tuple(outlets)] = heights_m[tuple(outlets)]
    return route(walled, key, wander)


def drained_km2(flow: Flow, patch: Patch, shares: Grid | float = 1.0) -> Grid:
    return accumulate(flow, shares) * float32(patch.spacing_m * patch.spacing_m / 1e6)


def flooded_m(flow: Flow, heights_m: Grid) -> Grid:
    """The heights with every hollow full, and without the wall."""
    return np.where(flow.flooded < WALL_M, flow.flooded, heights_m)
