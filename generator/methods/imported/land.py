"""A heightmap's own heights. Weathering, or a grid finer than the file's, adds detail to them."""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.georeference import Georeference
from generator.ground.latitudes import zones_at
from generator.heightmaps import library
from generator.hydrology.courses import Pieces
from generator.land.detailed import Surface
from generator.land.frame import Frame
from generator.land.land import Land
from generator.land.refined.land import RefinedLand
from generator.land.refined.waters import SHORE_SHARE
from generator.methods.imported.base import ImportedBase, base_of, basin_at
from generator.numerics.patches import Points, binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

FINEST_PLAIN = 0.8  # in the file's cells: points that are closer are given detail


class ImportedLand(RefinedLand):
    base: ImportedBase

    def __init__(self, base: ImportedBase, climate: str, latitude_deg: float | str) -> None:
        super().__init__(base, climate)
        self.margin_m, self._heightmap = 0.0, base.scaled.heightmap
        if self._heightmap.unsurveyed:
            self.plain_m = max(base.scaled.range_m[0], base.basins.floor_m if base.basins else 0)
        if not isinstance(latitude_deg, str):
            self.climate = self.climate._replace(zones=zones_at(self.climate, latitude_deg))
        if basins := base.basins:
            low_m, high_m = self.height_range_m
            self.height_range_m = low_m - basins.lift_m, high_m - basins.lift_m
            self.summit_m -= basins.lift_m
            self.basin_floor_m, self.is_surrounded = basins.floor_m, basins.is_surrounded

    def has_channels(self, spacing_m: float) -> bool:
        """Whether rivers are cut into a grid this fine. If not, its heights are the file's own."""
        recipe = self.base.region.recipe
        return bool(recipe.weathering) or spacing_m < FINEST_PLAIN * recipe.spacing

    def surface_at(self, points: Points, least_km2: float) -> Surface:
        has_channels, basins = self.has_channels(points.spacing_m), self.base.basins
        surface = super().surface_at(points, least_km2) if has_channels else self._own(points)
        if not basins:
            return surface
        lift_m, sea_m = float32(basins.lift_m), basins.sea_levels_m(points)
        lakes_m, rivers_m = (
            np.where(levels_m > 0, np.maximum(levels_m - lift_m, sea_m), sea_m)
            for levels_m in (surface.lake_levels_m, surface.river_levels_m)
        )
        heights_m = surface.heights_m - lift_m if has_channels else surface.heights_m
        return surface._replace(heights_m=heights_m, lake_levels_m=lakes_m, river_levels_m=rivers_m)

    def _own(self, points: Points) -> Surface:
        """The surface with the file's own heights, which are never lifted."""
        base, patch, waters = self.base, self.base.patch, self.base.waters
        is_basin = basin_at(base.basins, points)
        heights_m = base.still_water.with_floors(points, base.scaled.at(points), is_basin)
        is_lake = patch.linear(waters.lake_share, points) > SHORE_SHARE
        lakes_m = np.where(is_lake, patch.nearest(waters.lake_levels_m, points), float32(0))
        hollows = 2.5 * (binomial(heights_m, 2) - heights_m) / float32(points.spacing_m)
        hollows += patch.linear(base.hollows, points)
        dampness = patch.linear(waters.dampness, points)
        seaside = patch.linear(base.coast.nearness, points)
        return Surface(heights_m, lakes_m, np.zeros_like(lakes_m), hollows, dampness, seaside)

    def rivers_near(self, points: Points, margin_m: float, least_km2: float) -> Pieces:
        pieces, basins = super().rivers_near(points, margin_m, least_km2), self.base.basins
        return pieces._replace(level_m=pieces.level_m - basins.lift_m) if basins else pieces

    def measured_at(self, points: Points) -> Grid | None:
        return self.base.scaled.at(points) if self.base.still_water.lacks_floors else None

    def georeference_of(self, frame: Frame) -> Georeference | None:
        place, cell_m = self._heightmap.georeference, self.base.region.recipe.spacing
        window = frame.east_m, frame.south_m, frame.spacing_m
        return place and place.of_window(*(metres / cell_m for metres in window))

    def unsurveyed_at(self, points: Points) -> Array | None:
        outside = self._heightmap.unsurveyed
        return outside.at(points, self.base.region.recipe.spacing) if outside else None


def grow(recipe: Recipe) -> Land:
    heightmap = library.find(recipe.heightmap)
    with stage("Tracing rivers", 0.0, 0.4):
        base = base_of(recipe.base_land, heightmap)
    return ImportedLand(base, recipe.climate, recipe.latitude)
