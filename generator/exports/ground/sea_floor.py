"""A shallower sea, for the files in which a deep one takes room from the land."""

import dataclasses
import math

import numpy as np

from generator.exports.engines.limits import TERRAIN_TOOLS_MOST_HEIGHT_M
from generator.exports.ground.relief import LEAST_LAND_M, Relief
from generator.land.terrain import Terrain
from generator.recipe.recipe import Recipe
from generator.work import in_bands

BISECTIONS, BAND_ROWS = 80, 128
DEEP_SEA = 2  # times the land's height. It then leaves the land under a third of the range.
SHELF_M = 200  # a shallower sea costs a heightmap 3 mm a level at most, though it fills a print
BASIN_ROOM = 0.03  # of the range: a close-up's detail may cut so far into a basin's floor
ROUNDING_M = 2  # Unity's range is rounded outwards to whole metres


def sea_limit_m(recipe: Recipe, relief: Relief, file: str) -> float:
    """The sea's greatest depth in a file. The file's range must still hold any dry basin."""
    limit_m = _wanted_limit_m(recipe, relief, file)
    if not relief.basin_floor_m:
        return limit_m
    room_m = BASIN_ROOM * (relief.ceiling_m - relief.floor_m) + 1
    return max(limit_m, math.ceil(room_m - relief.basin_floor_m))


def _wanted_limit_m(recipe: Recipe, relief: Relief, file: str) -> float:
    """The depth that was given, or else the one that a file needs. Infinite if there is no limit.

    A print stands alone. Any other file goes by the whole land's heights, so that windows join.
    """
    if recipe.sea_depth != "auto":
        return math.inf if recipe.sea_depth == "natural" else recipe.sea_depth
    if file == "model.stl":
        top_m, depth_m, harmless_m = relief.highest_m, -relief.lowest_m, 0
    else:
        top_m, depth_m, harmless_m = relief.summit_m, -relief.floor_m, SHELF_M
    is_deep = top_m > LEAST_LAND_M and depth_m > max(DEEP_SEA * top_m, harmless_m)
    limit_m = math.floor(top_m) if is_deep else math.inf
    room_m = TERRAIN_TOOLS_MOST_HEIGHT_M - ROUNDING_M - math.ceil(relief.ceiling_m)
    return min(limit_m, room_m) if file == "unity.zip" and room_m >= SHELF_M else limit_m


def with_limited_sea(terrain: Terrain, limit_m: float) -> Terrain:
    """The terrain, with a depth d made k · ln(1 + d / k), so that the deepest is at the limit.

    The curve leaves the shore at its own slope and never levels off, so it makes neither a crease
    nor a terrace, as cutting the depths off would.
    """
    if (deepest_m := -terrain.height_range_m[0]) <= limit_m:
        return terrain
    knee_m, heights_m = _knee_m(deepest_m, limit_m), terrain.heights_m.copy()

    def raise_floor(first: int, stop: int) -> None:
        band_m = heights_m[first:stop]
        is_sea = (band_m < 0) & (terrain.water_levels_m[first:stop] >= 0)
        band_m[is_sea] = -knee_m * np.log1p(band_m[is_sea] / np.float64(-knee_m))

    in_bands(raise_floor, len(heights_m), band=BAND_ROWS)
    range_m = -float(limit_m), terrain.height_range_m[1]
    return dataclasses.replace(terrain, heights_m=heights_m, height_range_m=range_m)


def _knee_m(deepest_m: float, limit_m: float) -> float:
    low_m, high_m = 1e-3, 1e12
    for _ in range(BISECTIONS):
        middle_m = math.sqrt(low_m * high_m)
        if middle_m * math.log1p(deepest_m / middle_m) > limit_m:
            high_m = middle_m
        else:
            low_m = middle_m
    return low_m
