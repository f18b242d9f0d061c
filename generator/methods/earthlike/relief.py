"""The rock of the whole land on its base grid, before any sediment lies on it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.erosion.threshold import downhill_falls
from generator.land.refined.coast import with_sea_floor
from generator.land.refined.region import BASE_SPACING_M, Region
from generator.land.refined.scatter import FEATURE_SHARE
from generator.methods.earthlike.ice import glaciated
from generator.methods.earthlike.landforms import FORMS, Forms
from generator.methods.earthlike.tectonics import Tectonics, tectonics_of
from generator.methods.earthlike.valleys import carve_valleys
from generator.methods.earthlike.weathering import (
    frost_shattered,
    ravined,
    roughened,
    ruggedness_of,
    worn,
)
from generator.numerics.fields import smoothstep
from generator.numerics.patches import binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

MOST_STRETCH = 1.25  # of the heights, to reach the summit. Any more would make needles.
GENTLE_RELIEF = 0.04  # of the land's depth: it may always be stretched to this
NARROW_M = 25_000
LEAST_INLAND_M = 5
SCOURED_M = 40  # where ice has cut this deep, no older ground is left
PEAK_GAIN = 0.95  # as measured, in falls across a cell of the base grid


class Relief(NamedTuple):
    rock_m: Grid
    crust: Tectonics
    outlets: Array
    scoured: Grid  # 1 where ice has been over the rock


def sharpened_m(region: Region, heights_m: Grid) -> Grid:
    """About how high each peak stands once the finer levels have sharpened it."""
    spacing_m, falls_m = region.patches[-1].spacing_m, downhill_falls(heights_m)
    gains_m = PEAK_GAIN * falls_m * smoothstep(0.1, 0.9, falls_m / spacing_m)
    gains_m *= region.parameters.detail.crests * (0.75 if spacing_m > BASE_SPACING_M else 1)
    return heights_m + gains_m


def top_of_m(region: Region, heights_m: Grid) -> float:
    return float(sharpened_m(region, heights_m)[region.land_on(region.patches[-1])].max())


def _at_its_height(region: Region, crust: Tectonics, heights_m: Grid, summit_m: float) -> Grid:
    """Turn heights above the outlets or the old shore into heights above the sea."""
    table = region.parameters.uplift
    top_m = top_of_m(region, heights_m)
    if region.has_sea:
        drowned_m = min(table.drowned * region.recipe.summit, 0.2 * top_m)
        # Rivers have filled in again what the sea took of the plains.
        heights_m = heights_m - drowned_m * (0.12 + 0.88 * smoothstep(0.05, 0.5, crust.ranges))
        tallest_m = max(MOST_STRETCH * (top_m - drowned_m), GENTLE_RELIEF * region.size_m[1])
        heights_m *= min(summit_m, tallest_m) / (top_m - drowned_m)
        return with_sea_floor(heights_m, np.maximum(-crust.inland_m, 0))
    # Land too narrow for its summit is a high part of something larger.
    lowest_m = float(heights_m.min())
    least_m = min(LEAST_INLAND_M + 0.03 * summit_m, 0.3 * summit_m)
    scale = min((summit_m - least_m) / (top_m - lowest_m), 1)
    return summit_m + (heights_m - top_m) * scale


def weathered(
    region: Region, heights_m: Grid, crust: Tectonics, outlets: Array,
    reshape: Callable[[Region, Tectonics, Grid, Array], Grid] | None = None,
) -> Relief:  # fmt: skip
    heights_m = worn(region, heights_m)
    if reshape:
        heights_m = reshape(region, crust, heights_m, outlets)
    heights_m = roughened(region, heights_m, ruggedness_of(region))
    iced_m = glaciated(region, heights_m, outlets, crust.cores)
    scoured = binomial(smoothstep(0, SCOURED_M, heights_m - iced_m), 4)
    heights_m = frost_shattered(region, iced_m, scoured, crust.cores)
    return Relief(ravined(region, heights_m, outlets, scoured), crust, outlets, scoured)


def rock_summit_m(recipe: Recipe) -> float:
    """The summit, less the room that a landform's features need above the rock."""
    features = FORMS.get(recipe.landform, Forms()).features
    features_m = min(features.tallest_m, FEATURE_SHARE * recipe.summit) if features else 0
    return recipe.summit - 0.85 * features_m


@remembered
def own_relief(recipe: Recipe) -> Relief:
    """The relief of a seed's own land. Every drawing over that land shares this."""
    region, forms = Region(recipe), FORMS.get(recipe.landform, Forms())
    table = region.parameters.uplift
    floor = table.floor + table.narrow_floor * min(NARROW_M / region.size_m[0], 1)
    share = 1 + table.drowned if region.has_sea else 1 - floor
    with stage("Raising mountains", 0.0, 0.75):
        broad = tectonics_of(region, region.patches[max(len(region.patches) - 2, 0)])
        carved = carve_valleys(region, broad, recipe.summit * share * table.relief)
    with stage("Wearing them down", 0.75, 1.0):
        relief = weathered(region, *carved, forms.reshape)
    rock_m = _at_its_height(region, relief.crust, relief.rock_m, rock_summit_m(recipe))
    return relief._replace(rock_m=rock_m)
