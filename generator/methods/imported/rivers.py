"""A heightmap's rivers. They are found on the base grid, and moved onto the valleys' floors."""

from collections.abc import Callable

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.incision import breached
from generator.erosion.routing import route
from generator.hydrology.network import Network, network_of
from generator.land.refined.drainage import WALL_M, drained_km2
from generator.land.refined.region import Region
from generator.land.refined.waters import (
    Waters,
    courses_along,
    dampness_of,
    least_stream_km2,
    spread,
)
from generator.numerics.patches import binomial

SMOOTHING = 3
OFFSETS = np.arange(-4, 5) / 5  # across the valley, in cells of the base grid
STRAYING = 0.03  # a slope: a river moves aside only to ground that is lower by more than this

Heights = Callable[[Array, Array], Array]  # at fractional rows and columns of the base grid


def _on_floors(network: Network, heights_at: Heights, spacing_m: float) -> tuple[Network, Array]:
    """The network moved onto the valleys' floors, and the floor's height at each node."""
    below, above = network.below, network.above
    south, east = (axis[below] - axis[above] for axis in (network.rows, network.columns))
    length = np.sqrt(south * south + east * east) + 1e-9
    aside = np.array([east / length, -south / length])
    places = np.array([network.rows, network.columns])
    across_m = np.array([heights_at(*(places + offset * aside)) for offset in OFFSETS])
    offsets = OFFSETS[(across_m + STRAYING * spacing_m * np.abs(OFFSETS)[:, None]).argmin(axis=0)]
    rows, columns = places + aside * (offsets[above] + 2 * offsets + offsets[below]) / 4
    return network._replace(rows=rows, columns=columns), across_m.min(axis=0)


def waters_of(region: Region, heights_m: Grid, lakes_m: Grid, heights_at: Heights) -> Waters:
    """The rivers and lakes. Water leaves by every border, and cuts a dam that holds no lake."""
    patch, is_lake = region.patches[-1], lakes_m > 0
    flow = route(np.maximum(heights_m, lakes_m), region.seeded.key("rivers"), 0.3)
    area_km2, least_km2 = drained_km2(flow, patch), least_stream_km2(region)
    network = network_of(flow, area_km2, area_km2 >= least_km2, SMOOTHING)
    network, floors_m = _on_floors(network, heights_at, patch.spacing_m)
    levels_m = np.full(patch.shape, WALL_M, float32)
    levels_m.flat[network.points] = np.maximum(floors_m, lakes_m.flat[network.points])
    levels_m = np.maximum(breached(levels_m, flow), lakes_m).flat[network.points]
    is_wet = is_lake | (heights_m <= 0)
    return Waters(
        courses_along(region, network, area_km2, levels_m, is_wet, heights_m),
        spread(lakes_m, 2),
        (binomial(is_lake) + is_lake) / 2,
        np.full(patch.shape, -WALL_M, float32),
        dampness_of(area_km2, least_km2),
    )
