"""The whole land on its base grid: all that needs to know of more than its neighbourhood."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.threshold import downhill_falls
from generator.methods.earthlike.ice import glaciated
from generator.methods.earthlike.landforms import FORMS, Features, Forms
from generator.methods.earthlike.region import Region
from generator.methods.earthlike.scatter import FEATURE_SHARE
from generator.methods.earthlike.sediment import alluvium_m
from generator.methods.earthlike.strata import beds_of
from generator.methods.earthlike.tectonics import Tectonics
from generator.methods.earthlike.valleys import carve_valleys
from generator.methods.earthlike.waters import Waters, waters_of
from generator.methods.earthlike.weathering import (
    frost_shattered,
    ravined,
    roughened,
    ruggedness_of,
    worn,
)
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import Patch, Points, binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

SHELF_M, SHELF_WIDTH_M = 150, 7000  # its greatest depth, and the distance to half of that
MOST_STRETCH = 1.25  # of the heights, to reach the summit. Any more would make needles.
CLIFF_RETREAT_M, TALLEST_CLIFF_M = 90, 60
LEAST_INLAND_M = 5
SCOURED_M = 40  # where ice has cut this deep, no older ground is left


@dataclass(frozen=True, eq=False)
class Base:
    region: Region
    patch: Patch
    rock_m: Grid
    alluvium_m: Grid
    waters: Waters
    cliffs_m: Grid  # how high the sea has cut into the rock
    rugged: Grid  # from 0, where the rock weathers to clean faces, to 1
    scoured: Grid  # 1 where ice has been over the rock
    seaside: Grid  # 1 beside the sea
    top_m: float  # the land's highest point
    features: Features | None
    vigour: Grid  # of the features
    feature_scale: float
    beds: Array | None

    def features_m(self, points: Points) -> Grid:
        assert self.features
        return self.feature_scale * self.features.heights_m(self.region, self.vigour, points)


def _at_its_height(region: Region, land: Tectonics, heights_m: Grid, summit_m: float) -> Grid:
    """From heights above the outlets or the old shore to heights above the sea."""
    table = region.parameters.uplift
    top_m = float(heights_m[region.land_on(land.patch)].max())
    if region.has_sea:
        offshore_m = np.maximum(-land.inland_m, 0)
        drowned_m = min(table.drowned * region.recipe.summit, 0.2 * top_m)
        # Rivers have filled in again what the sea took of the plains.
        heights_m = heights_m - drowned_m * (0.12 + 0.88 * smoothstep(0.05, 0.5, land.ranges))
        heights_m *= min(summit_m / (top_m - drowned_m), MOST_STRETCH)
        return heights_m - SHELF_M * offshore_m / (offshore_m + SHELF_WIDTH_M)
    # Land too narrow for its summit is a high part of something larger.
    lowest_m = float(heights_m.min())
    least_m = min(LEAST_INLAND_M + 0.03 * summit_m, 0.3 * summit_m)
    scale = min((summit_m - least_m) / (top_m - lowest_m), 1)
    return summit_m + (heights_m - top_m) * scale


def _cliffs_m(region: Region, rock_m: Grid, is_sea: Grid, waters: Waters) -> Grid:
    """Waves cut back the headlands that face open water, and spare the mouths of rivers."""
    patch = region.patches[-1]
    exposure = smoothstep(0.3, 0.6, blur(is_sea, 1500 / patch.spacing_m))
    exposure *= smoothstep(-0.5, 0.4, region.noise("cliffs", patch.points, 1800, 2))
    slope = binomial(downhill_falls(np.maximum(rock_m, 0)), 3) / patch.spacing_m
    retreat_m = min(CLIFF_RETREAT_M * region.parameters.detail.sea_cliffs, region.size_m[0] / 60)
    cliffs_m = np.minimum(2 * retreat_m * slope * exposure, TALLEST_CLIFF_M)
    return cliffs_m * smoothstep(0.25, 0.02, waters.dampness)


@lru_cache(maxsize=3)
def base_of(recipe: Recipe) -> Base:
    """`recipe` holds nothing but what shapes the whole land, so every window of it shares this."""
    region, forms = Region(recipe), FORMS.get(recipe.landform, Forms())
    patch, table = region.patches[-1], region.parameters.uplift
    inside = region.land_on(patch)
    share = 1 + table.drowned if region.has_sea else 1 - table.floor
    with stage("Raising mountains", 0.0, 0.6):
        heights_m, land, outlets = carve_valleys(region, recipe.summit * share * table.relief)
    with stage("Wearing them down", 0.6, 0.8):
        heights_m, rugged = worn(region, heights_m), ruggedness_of(region)
        if forms.reshape:
            heights_m = forms.reshape(region, land, heights_m, outlets)
        heights_m = roughened(region, heights_m, rugged)
        iced_m = glaciated(region, heights_m, outlets)
        scoured = binomial(smoothstep(0, SCOURED_M, heights_m - iced_m), 4)
        heights_m = ravined(region, frost_shattered(region, iced_m, scoured), outlets, scoured)
    tallest_m = (
        min(forms.features.tallest_m, FEATURE_SHARE * recipe.summit) if forms.features else 0
    )
    rock_m = _at_its_height(region, land, heights_m, recipe.summit - 0.85 * tallest_m)
    with stage("Laying down sediment", 0.8, 1.0):
        fill_m = alluvium_m(region, rock_m, outlets)
        surface_m = np.maximum(rock_m, fill_m)
        waters = waters_of(region, surface_m, fill_m, outlets)
    top_m, vigour, feature_scale = float(surface_m[inside].max()), np.zeros_like(rock_m), 1.0
    if forms.features:
        vigour = forms.features.vigour(region, land, rock_m)
        if forms.features.is_rock:
            vigour *= smoothstep(0.7, 0.2, waters.dampness)
        raised_m = forms.features.heights_m(region, vigour, patch.points)[inside]
        room = (recipe.summit - rock_m[inside]) / np.maximum(raised_m, 1e-3)
        feature_scale = min(float(room.min()), MOST_STRETCH if forms.features.is_rock else 1.05)
        top_m = float((rock_m[inside] + feature_scale * raised_m).max())
    is_sea = (surface_m <= 0).astype(np.float32)
    beds = beds_of(region, max(float(surface_m.min()), 0), top_m) if forms.is_layered else None
    return Base(
        region, patch, rock_m, np.maximum(fill_m, waters.silt_m), waters,
        _cliffs_m(region, rock_m, is_sea, waters), rugged, scoured, smoothstep(0.01, 0.2, binomial(is_sea, 4)), top_m,
        forms.features, vigour, feature_scale, beds,
    )  # fmt: skip
