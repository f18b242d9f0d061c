"""Tiles of the whole land's map, at any zoom. Each depends only on the ground near it."""

import math
from typing import NamedTuple

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.ground.banks import distance_to_banks, river_segments
from generator.hydrology.courses import COVERED
from generator.land.land import Ground, Land, above_sea_floor
from generator.numerics.filters import highest_around
from generator.numerics.patches import Points, binomial
from generator.numerics.resampling import sample
from generator.pictures.map.atlas import paint_atlas
from generator.pictures.map.climatic import climate_tints
from generator.pictures.map.colouring import (
    blank_unsurveyed,
    broad_light,
    exaggeration_of,
    inks_of,
    tints_of,
)
from generator.pictures.map.furniture import round_number
from generator.pictures.map.political import Washes
from generator.pictures.map.river_widths import drawn_half_widths
from generator.pictures.map.strips import Strip
from generator.pictures.palettes import PALETTES
from generator.pipeline import recipe_near
from generator.places.realms import claimed_part
from generator.recipe.closeups import LEAST_SPACING_M, land_size_m
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import in_bands

TILE_PIXELS = 512
FINEST_PIXEL_M = 0.1
LARGEST_GRID = 1025
DETAIL_REACH = 1.19  # a land takes its detail from a grid at most so many times as coarse
STEP_PARTS = 32  # so that a whole number of points spans a tile
APRON = 6  # points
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

    def points(self, size_m: tuple[float, float], step: float, apron: int) -> Points:
        """The middles of cells so many pixels wide. A neighbour's are the same numbers."""
        count, cell_m = round(TILE_PIXELS / step), step * self.pixel_m(size_m)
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
    land = land.replace(**claimed_part(recipe)) if land.palette == "political" else land
    lit = tile.points(land_size_m(recipe.settings), 1, BROAD_PIXELS * BROAD_APRON)
    return recipe_near(land, lit)


def _ground_step(pixel_m: float, recipe: Recipe) -> float:
    """The pixels between the points at which the ground is asked for.

    Land at true scale grows its detail on grids whose spacings are powers of two. Points a little
    farther apart spare it a grid that is finer than the pixels, which costs up to thrice as much.
    """
    if not recipe.is_to_scale or pixel_m < LEAST_SPACING_M:
        return 1
    detail_m = 2.0 ** math.ceil(math.log2(pixel_m))
    return STEP_PARTS / min(int(STEP_PARTS * pixel_m * DETAIL_REACH / detail_m), STEP_PARTS)


def _pixels_among(step: float, apron: int, margin: int = 0) -> Array:
    """Where the tile's pixels, and a margin of them, lie on a grid of `Tile.points`."""
    return (np.arange(-margin, TILE_PIXELS + margin) + 0.5) / step + apron - 0.5


def _levels_up_the_banks(ground: Ground) -> Grid:
    """A lake's level is carried up its banks, under its outline."""
    levels_m = ground.still_m
    wet_m = np.where(ground.heights_m < levels_m, levels_m, np.float32(-1e6))
    around_m = highest_around(highest_around(wet_m))
    return np.where((ground.heights_m > around_m) & (around_m > 0), around_m, levels_m)


def _strip(land: Land, recipe: Recipe, tile: Tile, exaggeration: float) -> Strip:
    size_m = land_size_m(recipe.settings)
    pixel_m, broad = tile.pixel_m(size_m), tile.points(size_m, BROAD_PIXELS, BROAD_APRON)
    step = _ground_step(pixel_m, recipe)
    ground = land.ground_at(points := tile.points(size_m, step, APRON))
    broad_m = binomial(above_sea_floor(*land.ground_at(broad)[:2]), 2)
    lit = _pixels_among(BROAD_PIXELS, BROAD_APRON)
    light = sample(broad_light(broad_m, exaggeration / broad.spacing_m), lit, lit)
    rivers = ground.rivers.chosen(ground.rivers.passage != COVERED)
    rivers = rivers.moved(*(-(n * TILE_PIXELS + 0.5) * pixel_m for n in (tile.x, tile.y)))
    segments, shown_m = river_segments(rivers, pixel_m), 2 * TILE_PIXELS * pixel_m
    segments[:, 4] = drawn_half_widths(land, segments[:, 4], pixel_m, shown_m, PEN)
    banks = distance_to_banks(segments, (TILE_PIXELS,) * 2, 2)
    light *= np.float32(PALETTES[recipe.palette].shading)
    inner, outer = _pixels_among(step, APRON), _pixels_among(step, APRON, 1)
    if recipe.palette == "political":
        west, north, east, south = (
            TILE_PIXELS * pixel_m * (np.tile(tile[1:], 2) + np.repeat([0, 1], 2))
        )
        tints = Washes(recipe, (west, north, east, south), TILE_PIXELS, PEN).rows(0, TILE_PIXELS)
    else:
        weather = land.weather_at(points, ground.heights_m)
        if recipe.palette == "climate":
            tints = climate_tints(ground.heights_m, land.climate, weather)
        else:
            tints = tints_of(
                ground.cover.shares, land.climate, weather, ground.heights_m, points.spacing_m
            )
        tints = [sample(tint, inner, inner) for tint in tints]
    nearest = np.floor(inner + 0.5).astype(int)
    levels_m = _levels_up_the_banks(ground)[np.ix_(nearest, nearest)]
    return Strip(0, sample(ground.heights_m, outer, outer), levels_m, banks, light, *tints)


def draw_tile(land: Land, recipe: Recipe, tile: Tile) -> Image.Image:
    """Where it overhangs the land's border, it is transparent."""
    size_m = land_size_m(recipe.settings)
    points, pixel_m = tile.points(size_m, 1, 0), tile.pixel_m(size_m)
    exaggeration = exaggeration_of(land, 2 * TILE_PIXELS * pixel_m)
    contour_m = round_number(max(CONTOUR_PIXELS * pixel_m * min(land.summit_m / 1500, 1), 1))
    inks = inks_of(land, recipe, exaggeration / pixel_m, contour_m, PEN)
    pixels = np.empty((TILE_PIXELS, TILE_PIXELS, 3), np.uint8)
    in_bands(paint_atlas, TILE_PIXELS, _strip(land, recipe, tile, exaggeration), inks, pixels)
    blank_unsurveyed(land, tile.points(size_m, 1, 0), pixels, PEN)
    picture = Image.fromarray(pixels)
    is_on = np.logical_and.outer(points.south_m <= size_m[1], points.east_m <= size_m[0])
    if not is_on.all():
        picture.putalpha(Image.fromarray(is_on.astype(np.uint8) * 255))
    return picture
