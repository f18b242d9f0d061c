"""The whole land on its base grid: all that needs to know of more than its neighbourhood."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.threshold import downhill_falls
from generator.methods.earthlike.coast import Coast, coast_of, with_sea_floor
from generator.methods.earthlike.ice import glaciated
from generator.methods.earthlike.landforms import FORMS, Features, Forms
from generator.methods.earthlike.region import BASE_SPACING_M, Region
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
    smoothed,
    worn,
)
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

MOST_STRETCH = 1.25  # of the heights, to reach the summit. Any more would make needles.
GENTLE_RELIEF = 0.04  # of the land's depth: it may always be stretched to this
MOST_TOWER_STRETCH = 1.7
NARROW_M = 25_000
LEAST_INLAND_M = 5
SCOURED_M = 40  # where ice has cut this deep, no older ground is left
TOWER_CLEARANCE_M = 110  # from a river
PEAK_GAIN = 0.95  # as measured, in falls across a cell of the base grid
HEADROOM = 0.03  # of the summit: finer levels may raise it this much


class Raised(NamedTuple):
    """A landform's features, fitted to one land."""

    is_rock: bool
    heights_m: Callable[[Points], Grid]


@dataclass(frozen=True, eq=False)
class Base:
    region: Region
    patch: Patch
    rock_m: Grid
    alluvium_m: Grid
    waters: Waters
    coast: Coast
    rugged: Grid  # from 0, where the rock weathers to clean faces, to 1
    scoured: Grid  # 1 where ice has been over the rock
    top_m: float  # the land's highest point
    features: Raised | None
    beds: Array | None  # of level rock, which show as cliffs and benches

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        """No point of any window lies outside this."""
        surface_m = np.maximum(self.rock_m, self.alluvium_m)[self.region.land_on(self.patch)]
        lowest_m = float(surface_m.min()) - 10 - 0.02 * self.top_m
        return lowest_m if self.region.has_sea else max(lowest_m, 0.5), self.top_m * (1 + HEADROOM)


def _top_m(region: Region, heights_m: Grid) -> float:
    """The land's highest point, once the finer levels have sharpened its peaks."""
    patch = region.patches[-1]
    falls_m = downhill_falls(heights_m)
    gains_m = PEAK_GAIN * falls_m * smoothstep(0.1, 0.9, falls_m / patch.spacing_m)
    gains_m *= region.parameters.detail.crests * (0.75 if patch.spacing_m > BASE_SPACING_M else 1)
    return float((heights_m + gains_m)[region.land_on(patch)].max())


def _at_its_height(region: Region, land: Tectonics, heights_m: Grid, summit_m: float) -> Grid:
    """From heights above the outlets or the old shore to heights above the sea."""
    table = region.parameters.uplift
    top_m = _top_m(region, heights_m)
    if region.has_sea:
        drowned_m = min(table.drowned * region.recipe.summit, 0.2 * top_m)
        # Rivers have filled in again what the sea took of the plains.
        heights_m = heights_m - drowned_m * (0.12 + 0.88 * smoothstep(0.05, 0.5, land.ranges))
        tallest_m = max(MOST_STRETCH * (top_m - drowned_m), GENTLE_RELIEF * region.size_m[1])
        heights_m *= min(summit_m, tallest_m) / (top_m - drowned_m)
        return with_sea_floor(heights_m, np.maximum(-land.inland_m, 0))
    # Land too narrow for its summit is a high part of something larger.
    lowest_m = float(heights_m.min())
    least_m = min(LEAST_INLAND_M + 0.03 * summit_m, 0.3 * summit_m)
    scale = min((summit_m - least_m) / (top_m - lowest_m), 1)
    return summit_m + (heights_m - top_m) * scale


def _raised(
    region: Region, features: Features, land: Tectonics, rock_m: Grid, waters: Waters
) -> tuple[Raised, float]:
    """Scaled so that the highest reaches the summit, if it can. Also the height that it reaches."""
    vigour, inside = features.vigour(region, land, rock_m), region.land_on(land.patch)
    if features.is_rock:
        vigour *= smoothstep(0.3, 0.08, smoothed(region, waters.dampness, TOWER_CLEARANCE_M))
    raised_m = features.heights_m(region, vigour, land.patch.points)[inside]
    room = (region.recipe.summit - rock_m[inside]) / np.maximum(raised_m, 1e-3)
    scale = min(float(room.min()), MOST_TOWER_STRETCH if features.is_rock else 1.05)
    raised = Raised(features.is_rock, lambda at: scale * features.heights_m(region, vigour, at))
    return raised, float((rock_m[inside] + scale * raised_m).max())


@lru_cache(maxsize=3)
def base_of(recipe: Recipe) -> Base:
    """`recipe` holds nothing but what shapes the whole land, so every window of it shares this."""
    region, forms = Region(recipe), FORMS.get(recipe.landform, Forms())
    patch, table = region.patches[-1], region.parameters.uplift
    floor = table.floor + table.narrow_floor * min(NARROW_M / region.size_m[0], 1)
    share = 1 + table.drowned if region.has_sea else 1 - floor
    with stage("Raising mountains", 0.0, 0.6):
        heights_m, land, outlets = carve_valleys(region, recipe.summit * share * table.relief)
    with stage("Wearing them down", 0.6, 0.8):
        heights_m, rugged = worn(region, heights_m), ruggedness_of(region)
        if forms.reshape:
            heights_m = forms.reshape(region, land, heights_m, outlets)
        heights_m = roughened(region, heights_m, rugged)
        iced_m = glaciated(region, heights_m, outlets, land.cores)
        scoured = binomial(smoothstep(0, SCOURED_M, heights_m - iced_m), 4)
        heights_m = ravined(
            region, frost_shattered(region, iced_m, scoured, land.cores), outlets, scoured
        )
    features_m = (
        min(forms.features.tallest_m, FEATURE_SHARE * recipe.summit) if forms.features else 0
    )
    rock_m = _at_its_height(region, land, heights_m, recipe.summit - 0.85 * features_m)
    with stage("Laying down sediment", 0.8, 1.0):
        fill_m = alluvium_m(region, rock_m, outlets)
        surface_m = np.maximum(rock_m, fill_m)
        waters = waters_of(region, surface_m, fill_m, outlets)
    features, top_m = None, _top_m(region, surface_m)
    if forms.features:
        features, top_m = _raised(region, forms.features, land, rock_m, waters)
    if features and not features.is_rock and not region.has_sea:  # dry, so it can be lifted whole
        lift_m, top_m = recipe.summit - top_m, float(recipe.summit)
        rock_m, fill_m = rock_m + lift_m, np.maximum(fill_m, waters.silt_m) + lift_m
    top_m = min(top_m, recipe.summit)  # a delta can stand higher than a very low summit
    coast = coast_of(region, rock_m, surface_m, waters.dampness)
    beds = beds_of(region, max(float(surface_m.min()), 0), top_m) if forms.is_layered else None
    fill_m = np.maximum(fill_m, waters.silt_m)
    return Base(
        region, patch, rock_m, fill_m, waters, coast, rugged, scoured, top_m, features, beds
    )
