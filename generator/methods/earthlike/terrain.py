"""A window of the land, or the whole of it, grown in blocks so that memory stays bounded."""

import math
from functools import partial
from itertools import pairwise, product

import numpy as np

from generator.arrays import Grid
from generator.ground.climates import Zones
from generator.ground.cover import KINDS, Cover
from generator.hydrology.channels import rivers_on
from generator.hydrology.courses import pieces_near
from generator.hydrology.lakes import Lake
from generator.methods.earthlike.base import Base, base_of
from generator.methods.earthlike.cover import APRON, climate_of, cover_shares
from generator.methods.earthlike.surface import surface_at
from generator.methods.earthlike.waters import least_shown_km2
from generator.numerics.patches import Points
from generator.recipe.closeups import Window, window_of
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.shaping.sea_level import REFERENCE_SIZE
from generator.terrain import Ground, Placement, Terrain
from generator.work import stage

BLOCK_POINTS = 1100


def _points(window: Window, rows: range, columns: range, size: int) -> Points:
    """Exact at the window's edges, so a neighbour's points there are the same numbers."""
    south_m, east_m = (
        start_m + np.array(steps) * window.width_m / (size - 1)
        for start_m, steps in ((window.south_m, rows), (window.east_m, columns))
    )
    return Points(south_m, east_m, window.width_m / (size - 1))


def _ground(
    base: Base, zones: Zones, window: Window, shape: tuple[int, int]
) -> tuple[Ground, Grid]:
    """Also the lakes' levels."""
    heights_m = np.empty(shape, np.float32)
    levels_m, lakes_m = np.zeros(shape, np.float32), np.zeros(shape, np.float32)
    shares = np.empty((*shape, len(KINDS)), np.uint8)
    cuts = [pairwise(np.linspace(0, n, math.ceil(n / BLOCK_POINTS) + 1).astype(int)) for n in shape]
    blocks, inner = list(product(*cuts)), np.s_[APRON:-APRON, APRON:-APRON]
    for number, (rows, columns) in enumerate(blocks):
        down, across = (range(first - APRON, stop + APRON) for first, stop in (rows, columns))
        points, block = (
            _points(window, down, across, shape[1]),
            np.s_[slice(*rows), slice(*columns)],
        )
        with stage("Carving valleys", number / len(blocks), (number + 1) / len(blocks)):
            surface = surface_at(base, points, least_shown_km2(base.region, window.width_m))
            heights_m[block] = surface.heights_m[inner]
            shares[block] = cover_shares(base, zones, points, surface)[inner]
        # Pages of zeros that are never written take no memory.
        for grid, part in (
            (lakes_m, surface.lake_levels_m[inner]),
            (levels_m, np.maximum(surface.lake_levels_m, surface.river_levels_m)[inner]),
        ):
            grid[block][part > 0] = part[part > 0]
    return Ground(heights_m, levels_m, Cover(shares)), lakes_m


def _lakes(heights_m: Grid, levels_m: Grid) -> tuple[Lake, ...]:
    """A lake is known by its level. Its outlet is the lowest dry point beside it."""
    under = np.argwhere((levels_m > 0) & (heights_m < levels_m))
    levels = levels_m[tuple(under.T)]
    order, last = np.argsort(levels, kind="stable"), np.subtract(heights_m.shape, 1)
    lakes = []
    for part in np.split(order, np.flatnonzero(np.diff(levels[order])) + 1) if len(order) else ():
        points, level_m = under[part], float(levels[part[0]])
        around = np.concatenate(
            [(points + step).clip(0, last) for step in ((0, 1), (1, 0), (0, -1), (-1, 0))]
        )
        shore_m = heights_m[tuple(around.T)]
        row, column = around[np.where(shore_m < level_m, np.inf, shore_m).argmin()].tolist()
        lakes.append(Lake(level_m, points, (row, column)))
    return tuple(lakes)


def _square(base: Base, zones: Zones, east_m: int, south_m: int, width_m: int, size: int) -> Ground:
    return _ground(base, zones, Window(east_m, south_m, width_m), (size, size))[0]


def _whole_grid(recipe: Recipe, size: int) -> Points:
    rows, columns = recipe.grid_shape(size)
    return _points(window_of(recipe.settings), range(rows), range(columns), size)


def grow(recipe: Recipe) -> Terrain:
    with stage("Raising the land", 0.0, 0.4):
        base = base_of(recipe.whole_land.only(Scope.LAND).replace(size=None))
    climate, window = climate_of(base, recipe.climate), window_of(recipe.settings)
    with stage("Carving valleys", 0.4, 0.95):
        ground, lakes_m = _ground(base, climate.zones, window, recipe.grid_shape())
    points, courses = _whole_grid(recipe, recipe.size), base.waters.courses
    least_km2, survey_m = least_shown_km2(base.region, window.width_m), ground.heights_m
    pieces = pieces_near(courses, points, points.spacing_m, least_km2, is_channel=True)
    if recipe.size != REFERENCE_SIZE:
        survey_m = surface_at(base, _whole_grid(recipe, REFERENCE_SIZE), least_km2).heights_m
    placement = Placement(
        window.east_m, window.south_m, *base.region.size_m, *base.height_range_m, base.top_m,
        recipe.is_closeup, base.is_surrounded,
        partial(_square, base, climate.zones), base.notes,
    )  # fmt: skip
    return Terrain(
        ground.heights_m, points.spacing_m, rivers_on(courses, pieces, points, ground.heights_m),
        _lakes(ground.heights_m, lakes_m), recipe.climate, recipe.seed, survey_m, placement, ground,
        climate,
    )  # fmt: skip
