"""Tiles of the whole land's map, at any zoom. Each depends only on the ground near it."""

import math
from typing import NamedTuple

import numpy as np
from PIL import Image

from generator.ground.banks import distance_to_banks, river_segments
from generator.hydrology.courses import COVERED
from generator.land.land import Land
from generator.numerics.filters import highest_around
from generator.numerics.patches import Points, binomial
from generator.numerics.resampling import sample
from generator.pictures.map.atlas import paint_atlas
from generator.pictures.map.furniture import round_number
from generator.pictures.map.sheet import broad_light, exaggeration_of, inks_of, tints_of
from generator.pictures.map.strips import Strip
from generator.pictures.palettes import PALETTES
from generator.pipeline import recipe_near
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import in_bands

TILE_PIXELS = 512
FINEST_PIXEL_M = 0.1
LARGEST_GRID = 1025
APRON = 4  # pixels
BROAD_PIXELS, BROAD_APRON = 8, 5  # the cell of the broad light, and so many of those
PEN = 0.62  # half the width of a line, in pixels
CONTOUR_PIXELS = 5  # between contours, on a slope of one in one


class Tile(NamedTuple):
    z: int
    x: int
    y: int

    def pixel_m(self, size_m: tuple[float, float]) -> float:
        return max(size_m) / TILE_PIXELS / 2**self.z

    def is_on(self, size_m: tuple[float, float]) -> bool:
        if not 0 <= self.z <= deepest_zoom(size_m):
            return False
        side_m = TILE_PIXELS * self.pixel_m(size_m)
        return 0 <= self.x * side_m < size_m[0] and 0 <= self.y * side_m < size_m[1]

    def points(self, size_m: tuple[float, float], step: int, apron: int) -> Points:
        """The middles of cells so many pixels wide. A neighbour's are the same numbers."""
        count, cell_m = TILE_PIXELS // step, step * self.pixel_m(size_m)
        south_m, east_m = (
            (n * count + np.arange(-apron, count + apron) + 0.5) * cell_m for n in (self.y, self.x)
        )
        return Points(south_m, east_m, cell_m)


def deepest_zoom(size_m: tuple[float, float]) -> int:
    return max(int(math.log2(max(size_m) / TILE_PIXELS / FINEST_PIXEL_M)), 0)


def tiled_part(recipe: Recipe) -> Recipe:
    """The whole land. One with no true scale is a grid, and so keeps its size, up to a limit."""
    land = recipe.whole_land.only(Scope.LAND, Scope.COVER)
    return land.replace(size=None if recipe.is_to_scale else min(recipe.size, LARGEST_GRID))


def tile_recipe(recipe: Recipe, tile: Tile) -> Recipe:
    """Only what the tile depends on, so that an edit elsewhere leaves it as it was."""
    look = {name: recipe.changed.get(name) for name in ("palette", "contours")}
    land = tiled_part(recipe).replace(view="map", **(look if recipe.view == "map" else {}))
    land = land.replace(palette=None) if PALETTES[land.palette].is_inked else land
    lit = tile.points(land_size_m(recipe.settings), 1, BROAD_PIXELS * BROAD_APRON)
    return recipe_near(land, lit)


def draw_tile(land: Land, recipe: Recipe, tile: Tile) -> Image.Image:
    """Where it overhangs the land's border, it is transparent."""
    size_m = land_size_m(recipe.settings)
    points, pixel_m = tile.points(size_m, 1, APRON), tile.pixel_m(size_m)
    ground, inner = land.ground_at(points), np.s_[APRON:-APRON, APRON:-APRON]
    exaggeration = exaggeration_of(land, 2 * TILE_PIXELS * pixel_m)
    broad = tile.points(size_m, BROAD_PIXELS, BROAD_APRON)
    broad_m = binomial(np.maximum(land.ground_at(broad).heights_m, 0), 2)
    places = (np.arange(TILE_PIXELS) + 0.5) / BROAD_PIXELS + BROAD_APRON - 0.5
    light = sample(broad_light(broad_m, exaggeration / broad.spacing_m), places, places)
    # A lake's level is carried up its banks, under its outline.
    levels_m = ground.water_levels_m if ground.still_levels_m is None else ground.still_levels_m
    around_m = highest_around(
        highest_around(np.where(ground.heights_m < levels_m, levels_m, np.float32(-1e6)))
    )
    levels_m = np.where((ground.heights_m > around_m) & (around_m > 0), around_m, levels_m)
    rivers = ground.rivers.chosen(ground.rivers.passage != COVERED)
    rivers = rivers.moved(-points.east_m[APRON], -points.south_m[APRON])
    banks = distance_to_banks(river_segments(rivers, pixel_m, 0.7 * PEN), (TILE_PIXELS,) * 2, 2)
    tints = tints_of(ground.cover.shares[inner], land.climate)
    heights_m = ground.heights_m[APRON - 1 : 1 - APRON, APRON - 1 : 1 - APRON].copy()
    strip = Strip(0, heights_m, levels_m[inner].copy(), banks, light, *tints)
    contour_m = round_number(max(CONTOUR_PIXELS * pixel_m * min(land.summit_m / 1500, 1), 1))
    inks = inks_of(land, recipe, exaggeration / pixel_m, contour_m, PEN)
    pixels = np.empty((TILE_PIXELS, TILE_PIXELS, 3), np.uint8)
    in_bands(paint_atlas, TILE_PIXELS, strip, inks, pixels)
    picture = Image.fromarray(pixels)
    is_on = np.logical_and.outer(points.south_m <= size_m[1], points.east_m <= size_m[0])[inner]
    if not is_on.all():
        picture.putalpha(Image.fromarray(is_on.astype(np.uint8) * 255))
    return picture
