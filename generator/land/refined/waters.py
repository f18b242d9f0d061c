"""The whole land's lakes and rivers, found once on the base grid."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.profiles import built_up
from generator.erosion.threshold import downhill_falls, slid
from generator.hydrology.courses import Courses, courses_of
from generator.hydrology.lakes import group_hollows
from generator.hydrology.network import Network, network_of
from generator.land.refined.drainage import WALL_M, drained_km2, flooded_m, walled_flow
from generator.land.refined.region import BASE_SPACING_M, Region
from generator.numerics.fields import powered, smoothstep
from generator.numerics.filters import highest_around
from generator.numerics.hashing import uniform_grid
from generator.numerics.patches import binomial

LEAST_LAKE_POINTS = 4
LEAST_STREAM_CELLS, MOST_STREAM_CELLS = 4, 900  # so that even a small land has a stream
LEAST_CATCHMENT = 0.0006  # of a window's width squared
SHORE_SHARE = 0.13
SMOOTHING = 5
LEVEL_GROUND = 0.06  # a slope
WANDER_CELLS = 0.34  # how far a stream strays from a coarse grid's line, on level ground


class Waters(NamedTuple):
    courses: Courses
    lake_levels_m: Grid  # in each lake and for two points round it; elsewhere 0
    lake_share: Grid  # 1 in a lake, and about SHORE_SHARE on its rim
    silt_m: Grid  # the surface of the hollows that have silted up; elsewhere far below the ground
    dampness: Grid  # about 1 beside a river


def lakes_in(depths_m: Grid, least_depth_m: Grid | float) -> Array:
    """The hollows that are somewhere deep enough. The border is in none."""
    flat = np.pad(depths_m[1:-1, 1:-1], 1).ravel()
    members = np.empty(np.count_nonzero(flat), np.int64)
    starts = group_hollows(flat, depths_m.shape[1], members)
    is_lake, sizes = np.zeros(depths_m.shape, bool), np.diff(starts)
    if len(sizes):
        is_deep = np.maximum.reduceat((depths_m >= least_depth_m).flat[members], starts[:-1])
        is_lake.flat[members] = np.repeat(is_deep & (sizes >= LEAST_LAKE_POINTS), sizes)
    return is_lake


def least_shown_km2(region: Region, width_m: float) -> float:
    """The catchment of the least river that is drawn in a window of this width."""
    return LEAST_CATCHMENT * width_m * width_m / 1e6 / region.wetness


def spread(levels_m: Grid, cells: int) -> Grid:
    """Lakes' levels, carried so many points beyond their shores."""
    for _ in range(cells):
        levels_m = np.where(levels_m > 0, levels_m, highest_around(levels_m))
    return levels_m


def least_stream_km2(region: Region) -> float:
    spacing_m, stream_km2 = region.patches[-1].spacing_m, region.parameters.rivers.stream_km2
    cell_km2 = spacing_m * spacing_m / 1e6
    least_km2 = max(stream_km2 / region.wetness, LEAST_STREAM_CELLS * cell_km2)
    return min(least_km2, max(MOST_STREAM_CELLS * cell_km2, stream_km2 / 4))


def courses_along(
    region: Region, network: Network, area_km2: Grid, levels_m: Array, is_wet: Array, brim_m: Grid
) -> Courses:
    """`levels_m` has one for each node of the network."""
    patch = region.patches[-1]
    is_level = downhill_falls(brim_m) < LEVEL_GROUND * patch.spacing_m
    room_m = slid(np.where(is_level, WALL_M, 0), patch.spacing_m)

    def along(grid: Array) -> Array:
        return grid.ravel()[network.points].astype(float)

    chance = along(uniform_grid(region.seeded.key("meanders"), 0, patch.shape))
    return courses_of(
        network, patch, along(area_km2), levels_m.astype(float), along(is_wet) > 0, along(room_m),
        region.wetness * region.wetness, chance,
    )  # fmt: skip


def _wandering(region: Region, network: Network, brim_m: Grid, is_wet: Array) -> Network:
    """A wide land's grid is so coarse that its streams would run straight for kilometres."""
    patch = region.patches[-1]
    if patch.spacing_m <= BASE_SPACING_M:
        return network
    slope = binomial(downhill_falls(brim_m)) / patch.spacing_m
    freedom = WANDER_CELLS * smoothstep(2.5 * LEVEL_GROUND, 0, slope) * ~is_wet
    south, east = (
        (freedom * uniform_grid(region.seeded.key("wandering"), axis, patch.shape)).flat[
            network.points
        ]
        for axis in range(2)
    )
    return network._replace(rows=network.rows + south, columns=network.columns + east)


def dampness_of(area_km2: Grid, least_km2: float) -> Grid:
    size = np.where(area_km2 >= least_km2, np.minimum(powered(area_km2 / 30, 0.3), 1), 0)
    return np.minimum(3 * binomial(size, 2), 1)


def waters_of(
    region: Region, surface_m: Grid, alluvium_m: Grid, outlets: Array,
    is_drawn_lake: Array | bool = False, inflow: Grid | float = 0,
) -> Waters:  # fmt: skip
    """An `inflow` of 1 is as much as the least river that a map of the whole land shows."""
    patch, table = region.patches[-1], region.parameters
    flow = walled_flow(surface_m, outlets, region.seeded.key("rivers"), 0.5)
    brim_m = flooded_m(flow, surface_m)
    least_lake_m = np.where(is_drawn_lake, 0.5, table.sediment.least_lake_m)
    is_lake = lakes_in(brim_m - surface_m, least_lake_m)
    near_lake = binomial(is_lake)
    cell_km2, least_km2 = patch.spacing_m * patch.spacing_m / 1e6, least_stream_km2(region)
    shown_km2 = max(least_km2, least_shown_km2(region, region.size_m[0]))
    area_km2 = drained_km2(flow, patch, 1 + inflow * (shown_km2 / cell_km2))
    network = network_of(flow, area_km2, area_km2 >= least_km2, SMOOTHING)

    # Rivers have since cut into what they laid down, and left it as terraces.
    is_filled = binomial(alluvium_m >= surface_m, 2) * smoothstep(0.05, 0, binomial(near_lake, 4))
    cut_m = table.sediment.terrace_m * np.minimum(powered(area_km2 / 100, 0.25), 1.3) * is_filled
    levels_m = np.maximum(brim_m - np.minimum(cut_m, 0.5 * brim_m), 0)
    levels_m = built_up(np.where(area_km2 >= least_km2, levels_m, 0), flow, np.zeros_like(levels_m))
    is_wet = is_lake | (surface_m <= 0)
    network = _wandering(region, network, brim_m, is_wet)
    return Waters(
        courses_along(region, network, area_km2, levels_m.ravel()[network.points], is_wet, brim_m),
        spread(np.where(is_lake, brim_m, float32(0)), 2),
        (near_lake + is_lake) / 2,
        np.where((brim_m > surface_m) & ~is_lake, brim_m, float32(-WALL_M)),
        dampness_of(area_km2, least_km2),
    )
