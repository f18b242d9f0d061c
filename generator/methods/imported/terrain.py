"""A heightmap's own heights. Weathering, or a grid finer than the file's, adds detail to them."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy import float32

from generator.heightmaps import library
from generator.methods.earthlike.surface import Surface, surface_at
from generator.methods.earthlike.waters import SHORE_SHARE
from generator.methods.earthlike.windows import Frame, Land
from generator.methods.imported.base import ImportedBase, base_of
from generator.numerics.patches import Points, binomial
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain
from generator.work import stage

FINEST_PLAIN = 0.8  # in the file's cells: points that are closer are given detail


def _is_plain(recipe: Recipe, spacing_m: float) -> bool:
    return not recipe.weathering and spacing_m >= FINEST_PLAIN * recipe.spacing


def _surface(base: ImportedBase, points: Points, least_river_km2: float) -> Surface:
    if not _is_plain(base.region.recipe, points.spacing_m):
        return surface_at(base, points, least_river_km2)
    patch, waters = base.patch, base.waters
    heights_m = base.still_water.with_floors(points, base.scaled.at(points))
    is_lake = patch.linear(waters.lake_share, points) > SHORE_SHARE
    lakes_m = np.where(is_lake, patch.nearest(waters.lake_levels_m, points), float32(0))
    hollows = 2.5 * (binomial(heights_m, 2) - heights_m) / float32(points.spacing_m)
    hollows += patch.linear(base.hollows, points)
    dampness = patch.linear(waters.dampness, points)
    return Surface(heights_m, lakes_m, np.zeros_like(lakes_m), hollows, dampness)


def grow(recipe: Recipe) -> Terrain:
    heightmap = library.find(recipe.heightmap)
    with stage("Tracing rivers", 0.0, 0.4):
        base = base_of(recipe.base_land, heightmap)
    is_plain, frame = _is_plain(recipe, recipe.spacing_m()), Frame.of(recipe, recipe.size)
    terrain = Land(base, partial(_surface, base), recipe.climate).terrain(recipe, not is_plain)
    if heightmap.georeference:
        column, row = (metres / recipe.spacing for metres in (frame.east_m, frame.south_m))
        place = heightmap.georeference.of_window(column, row, terrain.spacing_m / recipe.spacing)
        terrain = replace(terrain, georeference=place)
    if is_plain and base.still_water.lacks_floors:
        heights_m = np.empty(frame.shape, float32)
        for rows, columns in frame.blocks():
            points = frame.points(range(*rows), range(*columns))
            heights_m[slice(*rows), slice(*columns)] = base.scaled.at(points)
        terrain = replace(terrain, heights_m=heights_m, lacks_floors=True)
    return terrain
