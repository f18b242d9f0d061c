"""The sea and the lakes of a heightmap. Surveys give their surfaces, so they are given floors."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import route
from generator.erosion.threshold import downhill_falls, slid
from generator.land.refined.drainage import WALL_M
from generator.land.refined.region import Region
from generator.land.refined.waters import lakes_in, spread
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial

LEVEL_M = 0.02  # ground that varies by less is the surface of water
SHORE_CELLS = 3  # how far smoothing keeps that surface from its shore
LEAST_LAKE_M2 = 4000
SHALLOWEST_SEA_M = 1  # if most of the sea is shallower, the file has no sea floor
LEAST_DEPTH_M, MOST_DEPTH_M, FLOOR_SLOPE = 0.8, 70, 0.09
PAINTED_LAKE_STEPS, PAINTED_LAKE_CELLS = 3, 3  # its least depth, and half its least breadth


class StillWater(NamedTuple):
    """A heightmap's lakes and the depths of its water, on the base grid."""

    patch: Patch
    lake_levels_m: Grid  # in each lake; elsewhere 0
    surfaces_m: Grid  # in and round the lakes that need a floor; elsewhere 0
    has_level_sea: bool
    depths_m: Grid

    @property
    def lacks_floors(self) -> bool:
        return self.has_level_sea or bool(self.surfaces_m.any())

    def inland_share(self) -> Grid:
        """0 in and beside a lake, and 1 well away from any."""
        return smoothstep(0.35, 0, binomial(self.lake_levels_m > 0, 12))

    def with_floors(self, points: Points, heights_m: Grid, is_basin: Array | bool = False) -> Grid:
        if not self.lacks_floors:
            return heights_m
        surfaces_m = self.patch.nearest(self.surfaces_m, points)
        is_water = (surfaces_m > 0) & (np.abs(heights_m - surfaces_m) < 10 * LEVEL_M)
        is_water |= self.has_level_sea & (heights_m <= 0) & np.logical_not(is_basin)
        return heights_m - is_water * self.patch.linear(self.depths_m, points)


def _level_lakes_m(patch: Patch, heights_m: Grid) -> Grid:
    """The levels of lakes, in and round each. A lake is level ground beside higher ground."""
    is_level = (downhill_falls(heights_m) < LEVEL_M / 4) & (heights_m > LEVEL_M)
    is_level &= np.abs(binomial(heights_m) - heights_m) < LEVEL_M / 4
    is_low = binomial(heights_m, 8) > heights_m + 25 * LEVEL_M
    is_broad = binomial(is_level, 2) > min(
        0.3 + LEAST_LAKE_M2 / (60 * patch.spacing_m * patch.spacing_m), 0.999
    )
    is_lake = lakes_in(is_level * (1 + is_low.astype(float32)), 2)
    is_lake &= lakes_in(is_level * (1 + is_broad.astype(float32)), 2)
    return spread(np.where(is_lake, heights_m, float32(0)), SHORE_CELLS)


def _hollows_m(region: Region, heights_m: Grid, step_m: float) -> Grid:
    """The brims of broad hollows. A survey's are mostly errors, but a painter means them."""
    brim_m = route(heights_m, region.seeded.key("rivers"), 0.5).flooded
    depths_m = brim_m - heights_m
    is_broad = slid(np.where(depths_m > 0, WALL_M, 0), 1.0) >= PAINTED_LAKE_CELLS
    is_lake = lakes_in(depths_m, np.where(is_broad, PAINTED_LAKE_STEPS * step_m, np.inf))
    return np.where(is_lake, brim_m, float32(0))


def still_water_of(
    region: Region,
    heights_m: Grid,
    painted_step_m: float,
    is_basin: Array | bool,
    is_outside: Array | bool,
) -> StillWater:
    """Finds the lakes, and gives them and the sea depths. `painted_step_m` is 0 for a survey."""
    patch, sea_m = (
        region.patches[-1],
        np.sort(heights_m[(heights_m <= 0) & np.logical_not(is_basin)]),
    )
    has_level_sea = len(sea_m) > 0 and bool(sea_m[len(sea_m) // 2] > -SHALLOWEST_SEA_M)
    if painted_step_m:
        surfaces_m, levels_m = 0 * heights_m, _hollows_m(region, heights_m, painted_step_m)
    else:
        surfaces_m = _level_lakes_m(patch, heights_m)
        is_lake = (surfaces_m > 0) & (np.abs(heights_m - surfaces_m) < 1)
        levels_m = np.where(is_lake, surfaces_m + float32(LEVEL_M), float32(0))
    surfaces_m, levels_m = (
        np.where(is_outside, float32(0), each) for each in (surfaces_m, levels_m)
    )
    is_water = (levels_m > 0) | (heights_m <= 0)
    shelving_m = binomial(slid(np.where(is_water, WALL_M, 0), FLOOR_SLOPE * patch.spacing_m), 2)
    depths_m = LEAST_DEPTH_M + MOST_DEPTH_M * shelving_m / (shelving_m + MOST_DEPTH_M)
    depths_m = np.where(surfaces_m > 0, np.minimum(depths_m, 0.9 * surfaces_m), depths_m)
    return StillWater(patch, levels_m, surfaces_m, has_level_sea, depths_m)
