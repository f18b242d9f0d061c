"""The whole continent on its base grid: all that needs to know of more than its neighbourhood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.ground.weather import Weather
from generator.land.refined.region import Region
from generator.land.refined.strata import beds_of
from generator.methods.continent.basins import basins_of
from generator.methods.continent.character import Forms, character_of, weather_of
from generator.methods.continent.country import Country
from generator.methods.continent.crust import Crust, crust_of
from generator.methods.continent.drawing import raised
from generator.methods.continent.network import Network
from generator.methods.continent.plains import plains_m
from generator.methods.continent.region import region_of, side_m
from generator.numerics.fields import smoothstep
from generator.recipe.recipe import Recipe
from generator.work import stage

HEADROOM = 1.1  # finer levels may raise the summit by this factor
DELTA_MARSH = 0.85
BEDDED_M = 3600  # canyons have level beds up to this height
SHELF_M, ABYSS_M, TRENCH_M = 130, 3400, 2600


@dataclass(frozen=True, eq=False)
class Whole:
    region: Region
    country: Country
    forms: Forms
    weather: Weather  # on the region's coarsest grid, with the heat of the level of the sea
    vents: Array
    network: Network
    depths_m: Grid  # of the sea and the great lakes

    @cached_property
    def beds(self) -> Array:
        return beds_of(self.region, 0, BEDDED_M)

    @cached_property
    def top_m(self) -> float:
        return float(self.network.heights_m.max())

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        return float((self.country.datum_m - self.depths_m).min()) - 300, HEADROOM * self.top_m


def _sea_depths_m(region: Region, crust: Crust, inland_m: Grid) -> Grid:
    points, side = region.patches[-1].points, side_m(region)
    out = np.maximum(-inland_m, 0) / (side * (0.006 + 0.04 * crust.shelves))
    swell = region.noise("sea floor", points, 0.06 * side, 5, 0.58)
    beyond = np.maximum(out * (1 + 0.7 * swell) - 1, 0) * (0.35 + 1.3 * crust.shelves)
    deep = beyond * beyond / (0.35 + beyond * beyond) * (1 + 0.3 * swell)
    trench = crust.trenches * smoothstep(0.5, 2, out)
    return (SHELF_M * out / (0.4 + out) + ABYSS_M * deep + TRENCH_M * trench).astype(float32)


@remembered
def whole_of(recipe: Recipe) -> Whole:
    """`recipe` holds nothing but what shapes the whole land, so every window of it shares this."""
    region = region_of(recipe)
    with stage("Moving plates", 0.0, 0.3):
        crust = crust_of(region)
        plain_m = plains_m(region, crust)
        crust = raised(region, crust, plain_m)
    with stage("Following the winds", 0.3, 0.5):
        weather = weather_of(region, crust, plain_m)
        country, forms = character_of(region, crust, plain_m, weather)
    with stage("Gathering rivers", 0.5, 1.0):
        basins = basins_of(region, crust, country, forms, plain_m)
    network, deltas = basins.network, basins.deltas
    seas_m = _sea_depths_m(region, crust, network.inland_m)
    marsh = np.maximum(forms.marsh, DELTA_MARSH * deltas)
    return Whole(
        region, basins.country, forms._replace(marsh=marsh, dunes=forms.dunes * (1 - deltas)),
        weather, crust.vents, network, np.where(network.lakes_m > 0, basins.lake_depths_m, seas_m),
    )  # fmt: skip
