"""The country within a drawn coast, where nothing else is drawn."""

from functools import partial
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.land.refined.coast import with_sea_floor
from generator.land.refined.drawn_coast import drawn_inland_m
from generator.land.refined.parameters import GENTLE_COUNTRY
from generator.land.refined.region import Region
from generator.land.refined.strokes import near_line, plain_area_m
from generator.methods.earthlike.drawing.courses import Course, beds_on, courses_of
from generator.methods.earthlike.landforms import FORMS, Forms
from generator.methods.earthlike.relief import (
    MOST_STRETCH,
    Relief,
    rock_summit_m,
    top_of_m,
    weathered,
)
from generator.methods.earthlike.tectonics import tectonics_of
from generator.methods.earthlike.valleys import carve_valleys
from generator.numerics.fields import smoothstep
from generator.recipe.recipe import Recipe
from generator.recipe.sketch.setting import has_first_rules, strokes_of
from generator.shaping.sea_level import level_under

GENTLE_SUMMIT = (0.03, 900)  # as a share of the width, and in metres: lower land is not alpine
VALLEY_SHARE = 0.07  # of the land's width: how far from a drawn river the hills are lower
DROWNED_SHARE = 0.011  # of the land
SHORE_M = 0.4
SHORE_SLOPE = 0.012  # of the sea floor
DEEPEST_SHORE_M = 25


class Country(NamedTuple):
    relief: Relief
    courses: list[Course]


def _within_coast(region: Region, heights_m: Grid, inland_m: Grid, is_riverside: Array) -> Grid:
    """The sea comes into the lowest valleys, but not into those of drawn rivers."""
    is_land, summit_m = inland_m > 0, rock_summit_m(region.recipe)
    if is_land.any() and not is_land.all():
        level_m = level_under(heights_m[is_land], DROWNED_SHARE)
        is_dry = is_land & ((heights_m > level_m) | is_riverside)
        heights_m = heights_m - max(level_m, 0)
        heights_m = np.where(
            is_dry, np.maximum(heights_m, SHORE_M), np.minimum(heights_m, -SHORE_M)
        )
    heights_m = heights_m * min(summit_m / max(top_of_m(region, heights_m), 1), MOST_STRETCH)
    offshore_m = np.maximum(-inland_m, 0)
    heights_m -= np.minimum(SHORE_SLOPE * offshore_m, DEEPEST_SHORE_M)
    return with_sea_floor(heights_m + np.float32(SHORE_M) * is_land * (heights_m >= 0), offshore_m)


@remembered
def country_of(recipe: Recipe) -> Country:
    """`recipe` has only the strokes of land and water, so drawing a range finds this ready."""
    region, strokes = Region(recipe), strokes_of(recipe.settings)
    patch, width_m = region.patches[-1], region.size_m[0]
    is_gentle = recipe.summit < min(GENTLE_SUMMIT[0] * width_m, GENTLE_SUMMIT[1])
    if recipe.landform == "alpine" and is_gentle:
        region = Region(recipe, GENTLE_COUNTRY)
    inland_m = drawn_inland_m(region, strokes)
    crust = tectonics_of(region, patch, inland_m)
    if inland_m.max() <= 0:
        sea_m = np.full(patch.shape, -DEEPEST_SHORE_M, np.float32)
        return Country(Relief(sea_m, crust, np.zeros((2, 0), int), 0 * sea_m), [])
    guide_m = inland_m * (1 + 0.3 * region.noise("ways to the sea", patch.points, width_m / 12, 3))
    courses = courses_of(region, strokes, guide_m, crust, follows_heights=False)

    valley_m, uplift = VALLEY_SHARE * width_m, crust.uplift
    gaps_m = [near_line(patch, course.line[::4], valley_m).gap_m for course in courses]
    is_riverside = np.min([*gaps_m, np.full(patch.shape, valley_m)], axis=0) < valley_m / 3
    if has_first_rules(recipe.settings):  # less uplift in one place changes every valley
        gaps_m += [-plain_area_m(region, stroke) for stroke in strokes if stroke.tool == "lake"]
    if gaps_m:
        uplift = uplift * (0.25 + 0.75 * smoothstep(0, valley_m, np.min(gaps_m, axis=0)))
    relief_m = recipe.summit * region.parameters.uplift.relief
    carved = carve_valleys(
        region, crust._replace(uplift=uplift), relief_m, partial(beds_on, courses)
    )
    relief = weathered(region, *carved, FORMS.get(recipe.landform, Forms()).reshape)
    rock_m = _within_coast(region, relief.rock_m, inland_m, is_riverside)
    return Country(relief._replace(rock_m=rock_m), courses)
