"""A continent, as a land."""

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.biomes import climate_in, moisture_of
from generator.ground.climates import CLIMATES, Climate
from generator.ground.cover import WOODED, classify
from generator.ground.weather import FROZEN_C, LAPSE_C_PER_M, TREELESS_C, Weather
from generator.hydrology.courses import Pieces
from generator.land.detailed import DetailedLand, Surface
from generator.land.land import Land
from generator.land.refined.cover import PATCH_M, SHELTER
from generator.land.refined.levels import COARSEST_LEVEL, Bedrock
from generator.land.refined.surface import surface_at
from generator.methods.continent.district import district_round, ruggedness
from generator.methods.continent.levels import FINEST_M
from generator.methods.continent.region import MARGIN
from generator.methods.continent.surface import coarse_surface, rivers_near
from generator.methods.continent.whole import Whole, whole_of
from generator.numerics.fields import slopes, smoothstep
from generator.numerics.patches import Patch, Points, binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

LEAST_CATCHMENT = 0.00016  # of a window's width squared, as wet country
SNOW_LINE_M = 3400  # of the zones in which all ground is classed, by how cold it is
ZONES = CLIMATES["temperate"].zones._replace(
    snow_line_m=SNOW_LINE_M, tree_line_m=SNOW_LINE_M - (TREELESS_C - FROZEN_C) / LAPSE_C_PER_M
)
DRY_SOIL, WET_SOIL = 0.5, 1.5  # the steepest slopes that hold it
WOODS_M, WOODS_OCTAVES = 60_000, 5
SIGHT_M = 12_000


class Continent(DetailedLand):
    widest_scene_m = 120_000

    def __init__(self, whole: Whole) -> None:
        self.whole, region = whole, whole.region
        self.seed, self.size_m, self.climate = (
            region.recipe.seed,
            region.size_m,
            CLIMATES["temperate"],
        )
        self.height_range_m, self.summit_m = whole.height_range_m, whole.top_m
        self.margin_m = MARGIN * self.size_m[0]
        self.is_surrounded = True

    def surface_at(self, points: Points, least_km2: float) -> Surface:
        if COARSEST_LEVEL * points.spacing_m >= FINEST_M:
            return coarse_surface(self.whole, points, least_km2)
        return surface_at(district_round(self.whole, points), points, least_km2)

    def weather_at(self, points: Points, heights_m: Grid) -> Weather:
        patch = self.whole.region.patches[0]
        seasons = (patch.linear(grid, points) for grid in self.whole.weather[:4])
        marsh = self.whole.region.patches[-1].linear(self.whole.forms.marsh, points)
        return Weather._make([*seasons, marsh]).lifted(heights_m)

    def climate_at(self, east_m: float, south_m: float) -> Climate:
        steps_m = SIGHT_M * np.linspace(-1, 1, 9)
        points = Points(south_m + steps_m, east_m + steps_m, SIGHT_M / 4)
        heights_m = (
            self.whole.region.patches[-1].linear(self.whole.network.heights_m, points).clip(0)
        )
        low_m = float(np.quantile(heights_m, 0.25))  # where most things grow
        return climate_in(self.weather_at(points, np.minimum(heights_m, low_m)), low_m)

    def cover_at(self, points: Points, surface: Surface) -> Array:
        region, spacing_m = self.whole.region, points.spacing_m
        land_m = np.maximum(surface.heights_m, 0)
        weather = self.weather_at(points, land_m)

        def patches_of(stream: str, cell_m: float, most: int) -> Grid:
            octaves = min(int(cell_m / spacing_m).bit_length() - 1, most)
            return region.noise(stream, points, cell_m, octaves, 0.7)

        patches = 0.8 * patches_of("patches", PATCH_M, 8) + 0.45 * patches_of(
            "woods", WOODS_M, WOODS_OCTAVES
        )
        moisture = moisture_of(weather)
        slope = slopes(binomial(land_m) if spacing_m < 40 else land_m, spacing_m)
        coarseness = max(spacing_m / FINEST_M, 1) ** 0.3  # a coarse grid flattens every slope
        slope *= (
            coarseness
            * ZONES.soil_slope
            / (DRY_SOIL + (WET_SOIL - DRY_SOIL) * smoothstep(0, 1, moisture))
        )
        dampness = surface.dampness * (1 + 1.5 * smoothstep(0.3, 0, moisture))
        dampness += (moisture - ZONES.moisture) / WOODED.wetness
        # Where little snow falls, it lasts only where it is colder.
        frozen_c = FROZEN_C - 3 * smoothstep(900, 100, weather.rainfall_mm) * smoothstep(
            8, 4, weather.summer_c
        )
        chill_m = SNOW_LINE_M - (weather.summer_c - frozen_c) / LAPSE_C_PER_M - land_m
        fields = land_m, slope, SHELTER * surface.hollows, dampness, patches, surface.seaside
        return classify(*fields, spacing_m, ZONES, 4.0, chill_m)

    def rivers_near(self, points: Points, margin_m: float, least_km2: float) -> Pieces:
        return rivers_near(self.whole, points, margin_m, least_km2)

    def least_km2(self, width_m: float) -> float:
        return LEAST_CATCHMENT * width_m * width_m / 1e6

    def bedrock(self, patch: Patch, rock_m: Grid) -> Bedrock:
        region, points = self.whole.region, patch.points
        scoured = self.whole.network.patch.linear(self.whole.country.ice, points)
        return Bedrock(region, patch, rock_m, rugged=ruggedness(region, points), scoured=scoured)

    def extremes_m(self, corners: Points) -> tuple[float, float]:
        base = self.whole.region.patches[-1]
        near = Patch.round(corners, base.spacing_m, 1)
        lowest_m = base.cut(self.whole.network.heights_m - self.whole.depths_m, near).min()
        return float(lowest_m) - 100, 1.2 * float(
            base.cut(self.whole.country.ceiling_m, near).max()
        ) + 300


def grow(recipe: Recipe) -> Land:
    with stage("Raising the land", 0.0, 0.4):
        return Continent(whole_of(recipe.base_land))
