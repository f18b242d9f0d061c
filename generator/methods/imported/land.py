"""A heightmap's own heights. Weathering, or a grid finer than the file's, adds detail to them."""

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.georeference import Georeference
from generator.heightmaps import library
from generator.land.detailed import Surface
from generator.land.frame import Frame
from generator.land.land import Land
from generator.land.refined.land import RefinedLand
from generator.land.refined.waters import SHORE_SHARE
from generator.methods.imported.base import ImportedBase, base_of
from generator.numerics.patches import Points, binomial
from generator.recipe.recipe import Recipe
from generator.work import stage

FINEST_PLAIN = 0.8  # in the file's cells: points that are closer are given detail


class ImportedLand(RefinedLand):
    base: ImportedBase

    def __init__(self, base: ImportedBase, climate: str, place: Georeference | None) -> None:
        super().__init__(base, climate)
        self.margin_m, self._place = 0.0, place

    def has_channels(self, spacing_m: float) -> bool:
        """They come with the detail. Without it, the heights are the file's own."""
        recipe = self.base.region.recipe
        return bool(recipe.weathering) or spacing_m < FINEST_PLAIN * recipe.spacing

    def surface_at(self, points: Points, least_km2: float) -> Surface:
        if self.has_channels(points.spacing_m):
            return super().surface_at(points, least_km2)
        base, patch, waters = self.base, self.base.patch, self.base.waters
        heights_m = base.still_water.with_floors(points, base.scaled.at(points))
        is_lake = patch.linear(waters.lake_share, points) > SHORE_SHARE
        lakes_m = np.where(is_lake, patch.nearest(waters.lake_levels_m, points), float32(0))
        hollows = 2.5 * (binomial(heights_m, 2) - heights_m) / float32(points.spacing_m)
        hollows += patch.linear(base.hollows, points)
        dampness = patch.linear(waters.dampness, points)
        seaside = patch.linear(base.coast.nearness, points)
        return Surface(heights_m, lakes_m, np.zeros_like(lakes_m), hollows, dampness, seaside)

    def measured_at(self, points: Points) -> Grid | None:
        return self.base.scaled.at(points) if self.base.still_water.lacks_floors else None

    def georeference_of(self, frame: Frame) -> Georeference | None:
        window, cell_m = (
            (frame.east_m, frame.south_m, frame.spacing_m),
            self.base.region.recipe.spacing,
        )
        return self._place and self._place.of_window(*(metres / cell_m for metres in window))


def grow(recipe: Recipe) -> Land:
    heightmap = library.find(recipe.heightmap)
    with stage("Tracing rivers", 0.0, 0.4):
        base = base_of(recipe.base_land, heightmap)
    return ImportedLand(base, recipe.climate, heightmap.georeference)
