"""Lays out a map: prepares its layers on the terrain's grid, and has them painted in strips."""

import math

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.ground.banks import distance_to_banks, river_segments
from generator.hydrology.rivers import pieces_of
from generator.land.land import NO_WATER_M, above_sea_floor
from generator.land.terrain import Terrain
from generator.numerics.filters import blur, box_mean
from generator.numerics.patches import Points
from generator.numerics.resampling import sample
from generator.pictures.map.antique.country import country_of
from generator.pictures.map.antique.drawing import drawing_of
from generator.pictures.map.antique.paper import paper
from generator.pictures.map.atlas import paint_atlas
from generator.pictures.map.climatic import climate_tints
from generator.pictures.map.colouring import (
    blank_unsurveyed,
    broad_light,
    exaggeration_of,
    inks_of,
    tints_of,
)
from generator.pictures.map.furniture import LAYER, round_number
from generator.pictures.map.marks import Mark
from generator.pictures.map.overlay import overlay_of
from generator.pictures.map.political import Washes
from generator.pictures.map.river_widths import drawn_half_widths
from generator.pictures.map.strips import STRIP_ROWS, Inks, Strip
from generator.pictures.palettes import PALETTES
from generator.places.realms import box_of
from generator.recipe.recipe import Recipe
from generator.work import in_bands, report, stage

MOST_CONTOURS = 16
MOST_BROAD_COLUMNS = 4097  # the broad light is smooth, so a finer grid would only take memory
# A pen, half the width of a line, is a share of the picture's width, so every size looks alike.
ATLAS_PEN = 1 / 1800
SHORE_PENS = 2  # no outline reaches further from its shore
# Lines under a pixel wide come out too heavy, so a narrower map is drawn larger and shrunk.
LEAST_DRAWN_WIDTH, MOST_SUPERSAMPLING = 1280, 3
LEAST_LEGIBLE_WIDTH = 200


def _supersampling(width: int) -> int:
    return min(math.ceil(LEAST_DRAWN_WIDTH / width), MOST_SUPERSAMPLING)


def relief_map(terrain: Terrain, recipe: Recipe, width: int, height: int) -> Image.Image:
    """The shaded relief, or an antique map's paper, with nothing drawn over it."""
    if PALETTES[recipe.palette].is_inked:
        return paper(country_of(terrain), terrain.land.seed, width, height)
    factor = _supersampling(width)
    picture = _painted(terrain, recipe, factor * width, factor * height)
    return picture.reduce(factor) if factor > 1 else picture


def marks_of(terrain: Terrain, recipe: Recipe) -> list[Mark]:
    """All that is drawn over `relief_map`."""
    overlay = overlay_of(recipe, terrain)
    if not PALETTES[recipe.palette].is_inked:
        return overlay.marks
    contour_m = contour_interval_m(terrain) if recipe.contours == "on" else 0
    return [*drawing_of(terrain, overlay, contour_m), *overlay.marks]


def draw_map(terrain: Terrain, recipe: Recipe) -> Image.Image:
    from generator.pictures.map.inking import draw_marks  # Matplotlib is slow to import

    width, height = recipe.plan_size
    factor = _supersampling(width) if PALETTES[recipe.palette].is_inked else 1  # all is fine lines
    with stage("Drawing the map", 0.0, 0.8):
        picture = relief_map(terrain, recipe, factor * width, factor * height)
    with stage("Lettering", 0.8, 1.0):
        marks = marks_of(terrain, recipe)
        is_legible = width >= LEAST_LEGIBLE_WIDTH
        draw_marks(picture, (mark for mark in marks if is_legible or mark.layer != LAYER))
    return picture.reduce(factor) if factor > 1 else picture


def _painted(terrain: Terrain, recipe: Recipe, width: int, height: int) -> Image.Image:
    pixel_m = terrain.width_m / width
    cells_per_pixel = pixel_m / terrain.spacing_m
    inks = _inks(terrain, recipe, width)
    light = _broad_light(terrain) * np.float32(PALETTES[recipe.palette].shading)
    layers = [terrain.heights_m, light, *_tints(terrain, recipe)]
    if cells_per_pixel > 1.5:  # or detail finer than a pixel would alias
        layers = [box_mean(layer, round(cells_per_pixel) | 1) for layer in layers]
    heights_m, *layers = (np.require(layer, np.float32, ["C", "W"]) for layer in layers)
    layer_scales = [(each, (each.shape[1] - 1) / (heights_m.shape[1] - 1)) for each in layers]
    segments = river_segments(pieces_of(terrain.rivers, terrain.spacing_m), pixel_m)
    segments[:, 4] = drawn_half_widths(
        terrain.land, segments[:, 4], pixel_m, terrain.width_m, inks.pen
    )
    segments[:, :4] -= 0.5
    levels_m = _levels_up_the_banks(terrain, math.ceil(SHORE_PENS * inks.pen * cells_per_pixel) + 1)

    is_political = recipe.palette == "political"
    washes = Washes(recipe, box_of(recipe), width, inks.pen) if is_political else None
    picture = Image.new("RGB", (width, height))
    across = (np.arange(-1, width + 1) + 0.5) * cells_per_pixel
    for top in range(0, height, STRIP_ROWS):
        rows = min(STRIP_ROWS, height - top)
        down = (np.arange(top - 1, top + rows + 1) + 0.5) * cells_per_pixel
        strip = Strip(
            top,
            sample(heights_m, down, across),
            _nearest(levels_m, down[1:-1], across[1:-1]),
            distance_to_banks(segments, (rows, width), 2, top),
            *(sample(each, k * down[1:-1], k * across[1:-1]) for each, k in layer_scales),
        )
        if washes:
            strip = Strip._make([*strip[:5], *washes.rows(top, rows)])
        out = np.empty((rows, width, 3), np.uint8)
        in_bands(paint_atlas, rows, strip, inks, out)
        east_m, south_m = terrain.origin_m
        places = top + 0.5 + np.arange(rows), 0.5 + np.arange(width)
        points = Points(south_m + places[0] * pixel_m, east_m + places[1] * pixel_m, pixel_m)
        blank_unsurveyed(terrain.land, points, out, inks.pen)
        picture.paste(Image.fromarray(out), (0, top))
        report((top + rows) / height)
    return picture


def _levels_up_the_banks(terrain: Terrain, cells: int) -> Grid:
    """The water's levels, with each lake's carried so many cells inland, under its outline."""
    levels_m = terrain.water_levels_m.copy()
    pools = terrain.river_pools()  # left in, a river about a cell wide would be drawn in stripes
    levels_m[pools] = np.where(terrain.heights_m[pools] > 0, 0, NO_WATER_M * (levels_m[pools] < 0))
    for lake in terrain.lakes:
        corner, far = np.maximum(lake.points.min(axis=0) - cells, 0), lake.points.max(axis=0) + 1
        window = np.s_[corner[0] : far[0] + cells, corner[1] : far[1] + cells]
        around_m, lake_mask = levels_m[window], np.zeros_like(levels_m[window])
        lake_mask[tuple((lake.points - corner).T)] = 1
        is_bank = (box_mean(lake_mask, 2 * cells + 1) > 0) & (
            terrain.heights_m[window] > lake.level_m
        )
        around_m[is_bank & (around_m <= 0)] = lake.level_m
    return levels_m


def _nearest(grid: Grid, rows: Array, columns: Array) -> Grid:
    near_rows = grid.take(np.rint(rows).astype(int), axis=0, mode="clip")
    return near_rows.take(np.rint(columns).astype(int), axis=1, mode="clip")


def contour_interval_m(terrain: Terrain) -> float:
    return round_number(max(terrain.highest_m - terrain.datum_m, 1.0) / MOST_CONTOURS)


def _inks(terrain: Terrain, recipe: Recipe, width: int) -> Inks:
    slope_scale = exaggeration_of(terrain.land, terrain.width_m) * width / terrain.width_m
    pen = width * ATLAS_PEN
    return inks_of(terrain.land, recipe, slope_scale, contour_interval_m(terrain), pen)


def _broad_light(terrain: Terrain) -> Grid:
    step = math.ceil(terrain.heights_m.shape[1] / MOST_BROAD_COLUMNS)
    heights_m, spacing_m = terrain.heights_m[::step, ::step], step * terrain.spacing_m
    top_m = above_sea_floor(heights_m, terrain.water_levels_m[::step, ::step])
    smoothed_m = blur(top_m, heights_m.shape[1] / 150)
    return broad_light(smoothed_m, exaggeration_of(terrain.land, terrain.width_m) / spacing_m)


def _tints(terrain: Terrain, recipe: Recipe) -> list[Grid]:
    if not recipe.shows_cover:
        return [np.zeros((1, 1), np.float32)] * 3
    if recipe.palette == "climate":
        return climate_tints(terrain.heights_m, terrain.climate, terrain.weather)
    return tints_of(
        terrain.cover.shares, terrain.climate, terrain.weather, terrain.heights_m, terrain.spacing_m
    )
