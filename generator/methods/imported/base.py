"""A heightmap as a base for the finer levels, which add what the file lacks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.caches import remembered
from generator.heightmaps.heightmap import Heightmap
from generator.land.refined.base import HEADROOM, Base
from generator.land.refined.coast import coast_of
from generator.land.refined.levels import Refined
from generator.land.refined.parameters import Detail, Parameters, Soil
from generator.land.refined.region import MOST_POINTS, Region
from generator.methods.imported.basins import Basins, basins_of
from generator.methods.imported.dissection import dissected, lack_of_detail
from generator.methods.imported.rivers import waters_of
from generator.methods.imported.scaled import ScaledHeights
from generator.methods.imported.still_water import MOST_DEPTH_M, StillWater, still_water_of
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe

PARAMETERS = Parameters(
    detail=Detail(gullies=1.5, knobs=0, crags=1.3, crests=0.8, creep=0.5, sea_cliffs=0),
    soil=Soil(moisture=-0.06, snow_line=0.85),
)
FINEST_BASE_M = 1.0
WEATHERED_POINTS = 560  # across the base grid of a weathered land, at most
FEWEST_COARSE_POINTS = 18
UNKNOWN_CELLS = (1.4, 0.7)  # a level's spacing in the file's cells: it holds its forms, or none
FINEST_KNOWN = 0.5  # likewise: a finer level no longer looks at the file


@dataclass(frozen=True, eq=False, kw_only=True)
class ImportedBase(Base):
    scaled: ScaledHeights
    still_water: StillWater
    known_at: Callable[[Points], Grid]  # without terraces, and with floors under the water
    basins: (
        Basins | None
    )  # with any, all heights but those of `scaled` and `still_water` are lifted

    def refined(self, coarse: Patch, above_m: Grid, smooth_m: Grid, formed_m: Grid) -> Refined:
        """The file's heights, what coarser levels added, and a share of this one's forms."""
        points, recipe = coarse.doubled.points, self.region.recipe
        cells = points.spacing_m / recipe.spacing
        if cells < FINEST_KNOWN:
            return smooth_m, formed_m
        known_m = self.known_at(points)
        kept_m = known_m + coarse.cubic(above_m - self.known_at(coarse.points), points)
        share = smoothstep(*UNKNOWN_CELLS, np.array([cells], np.float32))
        if recipe.weathering:
            share = np.maximum(share, recipe.weathering * lack_of_detail(known_m))
        return kept_m, kept_m + share * (formed_m - smooth_m)

    @cached_property
    def hollows(self) -> Grid:
        return 1.5 * (binomial(self.rock_m, 4) - self.rock_m) / self.patch.spacing_m

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        lowest_m, highest_m = self.scaled.range_m
        room_m = HEADROOM * (highest_m - lowest_m) + 1
        if self.basins:
            lowest_m += self.basins.lift_m
        elif lowest_m > 0:
            return max(lowest_m - room_m, lowest_m / 2), self.top_m + room_m
        return (
            lowest_m - room_m - MOST_DEPTH_M * self.still_water.has_level_sea,
            self.top_m + room_m,
        )


def _region(recipe: Recipe) -> Region:
    width_m, depth_m = land_size_m(recipe.settings)
    most_points = WEATHERED_POINTS if recipe.weathering else MOST_POINTS
    spacing_m, halvings = FINEST_BASE_M, 0
    while spacing_m < recipe.spacing or width_m * depth_m > most_points**2 * spacing_m * spacing_m:
        spacing_m *= 2
    while recipe.weathering and min(width_m, depth_m) > 2 * FEWEST_COARSE_POINTS * spacing_m:
        spacing_m, halvings = 2 * spacing_m, halvings + 1
    corners = Points(np.array([0, depth_m]), np.array([0, width_m]), spacing_m)
    return Region(recipe, PARAMETERS, tuple(Patch.round(corners, spacing_m, 1).pyramid(halvings)))


def _finer_heights(
    scaled: ScaledHeights, patch: Patch, change_m: Grid, rows: Array, columns: Array
) -> Array:
    south_m = (rows + patch.first_row) * patch.spacing_m
    east_m = (columns + patch.first_column) * patch.spacing_m
    heights_m = scaled.nearest(south_m, east_m, patch.spacing_m / 4)
    return heights_m + patch.at(change_m, south_m, east_m)


def basin_at(basins: Basins | None, points: Points) -> Array | bool:
    """Where the sea cannot come, however low the ground is."""
    return ~basins.sea_can_reach(points) if basins else False


def _lifted(heights_m: Grid, basins: Basins | None) -> Grid:
    return heights_m + float32(basins.lift_m) if basins else heights_m


@remembered
def base_of(recipe: Recipe, heightmap: Heightmap) -> ImportedBase:
    scaled, region = ScaledHeights(heightmap, recipe), _region(recipe)
    patch, basins, outside = region.patches[-1], basins_of(scaled), heightmap.unsurveyed
    own_m, is_basin = scaled.at(patch.points), basin_at(basins, patch.points)
    is_outside = outside.at(patch.points, recipe.spacing) if outside else False
    smooth_m = scaled.without_terraces(patch.points, own_m)
    water = still_water_of(
        region, smooth_m if scaled.is_painted else own_m, scaled.step_m * scaled.is_painted,
        is_basin, is_outside,
    )  # fmt: skip

    def known_at(points: Points) -> Grid:
        heights_m, is_basin = scaled.at(points), basin_at(basins, points)
        floors_m = water.with_floors(points, heights_m, is_basin)
        smooth_m = scaled.without_terraces(points, heights_m, is_basin)
        return _lifted(np.where(floors_m < heights_m, floors_m, smooth_m), basins)

    rock_m = known_m = known_at(patch.points)
    is_sea = (own_m <= 0) & np.logical_not(is_basin)
    if recipe.weathering:
        rock_m = dissected(region, known_at, recipe.weathering)
        inland = water.inland_share()
        if basins:
            inland *= smoothstep(0.35, 0, binomial(is_sea, 2))
        rock_m = known_m + (rock_m - known_m) * inland
    heights_at = partial(_finer_heights, scaled, patch, _lifted(rock_m - known_m, basins))
    # Rivers end where the ground is at 0.
    is_outlet = is_outside | (basins.outlets(patch.points, own_m) if basins else False)
    lakes_m = np.where(water.lake_levels_m > 0, _lifted(water.lake_levels_m, basins), float32(0))
    waters = waters_of(region, np.where(is_outlet, float32(0), rock_m), lakes_m, heights_at)
    coast = coast_of(region, rock_m, 1 - float32(2) * is_sea if basins else rock_m, waters.dampness)
    rugged = smoothstep(-0.15, 0.55, region.noise("style", patch.points, 8000, 3))
    return ImportedBase(
        region, patch, rock_m, waters.silt_m, waters, coast,
        max(scaled.range_m[1] + (basins.lift_m if basins else 0), float(rock_m.max()), 1),
        rugged=rugged, scoured=0 * rugged, scaled=scaled, still_water=water, known_at=known_at,
        basins=basins,
    )  # fmt: skip
