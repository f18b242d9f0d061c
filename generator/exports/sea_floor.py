"""A shallower sea, for the files in which a deep one takes room from the land."""

import dataclasses
import math

import numpy as np

from generator.recipe.recipe import Recipe
from generator.terrain import Terrain

BISECTIONS = 80


def exported_depth_m(recipe: Recipe, lowest_m: float) -> float:
    """The sea's greatest depth in a file that follows `sea_depth`."""
    limit_m = math.inf if isinstance(recipe.sea_depth, str) else recipe.sea_depth
    return min(max(-lowest_m, 0.0), limit_m)


def with_limited_sea(terrain: Terrain, recipe: Recipe) -> Terrain:
    """The terrain, with a depth d made k · ln(1 + d / k), so that the deepest is `sea_depth`.

    The curve leaves the shore at its own slope and never levels off, so it makes neither a crease
    nor a terrace, as cutting the depths off would.
    """
    lowest_m = terrain.height_range_m[0]
    deepest_m, limit_m = -lowest_m, exported_depth_m(recipe, lowest_m)
    if deepest_m <= limit_m:
        return terrain
    knee_m, heights_m = _knee_m(deepest_m, limit_m), terrain.heights_m.copy()
    is_sea = heights_m < 0
    depths_m = knee_m * np.log1p(heights_m[is_sea] / np.float64(-knee_m))
    heights_m[is_sea] = -depths_m
    placement = terrain.placement and terrain.placement._replace(lowest_m=-limit_m)
    return dataclasses.replace(terrain, heights_m=heights_m, placement=placement)


def _knee_m(deepest_m: float, limit_m: float) -> float:
    low_m, high_m = 1e-3, 1e12
    for _ in range(BISECTIONS):
        middle_m = math.sqrt(low_m * high_m)
        if middle_m * math.log1p(deepest_m / middle_m) > limit_m:
            high_m = middle_m
        else:
            low_m = middle_m
    return low_m
