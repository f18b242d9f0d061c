"""What no camera or light changes, baked into textures once for each terrain."""

import math
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.cover import KINDS
from generator.jit import picture_inline, picture_kernel
from generator.numerics.filters import box_mean
from generator.numerics.resampling import halvings_for, sample
from generator.pictures.scene.geometry.rivers import river_texture
from generator.pictures.scene.geometry.slope_bounds import BLOCK, slope_bounds
from generator.pictures.scene.geometry.surroundings import Surroundings
from generator.pictures.scene.textures.patterns import FEATURE, patterns
from generator.pictures.scene.textures.sampling import Texel, tiled
from generator.terrain import Ground, Terrain
from generator.vectors import clamp, smoothstep
from generator.work import in_bands

LEAST_COLUMNS = 257  # coarser grids are interpolated, or their cells would show as facets
CRAG_CELLS = 3.5  # the breadth of the crags that stand proud of the grid
CRAG_RELIEF = 0.03  # their deviation, as a share of that breadth
CRAG_PEAK, CRAG_SLOPE = 2.7, 0.3  # bounds on their height in deviations, and on their slope
# Ambient occlusion: the share of the sky seen from a plane, and its loss for each unit of concavity
OPEN_SKY, GULLY_OCCLUSION, VALLEY_OCCLUSION, LEAST_SKY = 0.86, 2.4, 1.6, 0.3


class Land(NamedTuple):
    relief: Array  # height, the water's level, the bound on slopes from here, the crags' height
    shape: Array  # rise eastward, rise southward, the share of the sky in view, concavity
    cover: Array  # sand, forest, rock and snow, in 255ths; the rest is grass
    rivers: Array
    crags: Array
    east_m: Array  # of each column
    south_m: Array
    cell_m: float
    per_cell: float
    margin: float  # in cells
    stretch: float  # see `Surroundings.stretch`
    width_m: float
    depth_m: float
    margin_m: float  # how far the margin goes; 0 for a cut block
    top_m: float
    datum_m: float  # what its relief is measured from
    floor_m: float  # the underside of a cut block


@picture_inline
def _index(land: Land, metres: float, length_m: float) -> float:
    if 0 <= metres <= length_m or land.margin_m == 0:
        return land.margin + metres * land.per_cell
    inside = clamp(metres, 0.0, length_m)
    beyond = (metres - inside) * land.per_cell
    beyond *= 2 / (1 + math.sqrt(1 + 4 * land.stretch * abs(beyond)))
    return land.margin + inside * land.per_cell + beyond


@picture_inline
def cell_at(land: Land, x: float, y: float) -> tuple[float, float]:
    """A point's fractional column and row in the land's textures."""
    return _index(land, x, land.width_m), _index(land, y, land.depth_m)


@picture_inline
def crag_at(land: Land, x: float, y: float) -> Texel:
    scale = land.per_cell * (FEATURE / CRAG_CELLS)
    return tiled(land.crags, x * scale, y * scale)


@picture_kernel
def _shape(
    heights: Grid, gully: Grid, valley: Grid, east_m: Array, south_m: Array, scales_m: Array,
    out: Array, first: int, stop: int,
) -> None:  # fmt: skip
    """`gully` and `valley` are the heights averaged over the two `scales_m`."""
    rows, columns = heights.shape
    for row in range(first, stop):
        north, south = max(row - 1, 0), min(row + 1, rows - 1)
        per_south = 1 / (south_m[south] - south_m[north])
        for i in range(columns):
            west, east, h = max(i - 1, 0), min(i + 1, columns - 1), max(heights[row, i], 0.0)
            eastward = (heights[row, east] - heights[row, west]) / (east_m[east] - east_m[west])
            southward = (heights[south, i] - heights[north, i]) * per_south
            concavity = (gully[row, i] - h) / scales_m[0]
            deep = (valley[row, i] - h) / scales_m[1]
            out[row, i, 0], out[row, i, 1] = eastward, southward
            sky = OPEN_SKY - GULLY_OCCLUSION * concavity - VALLEY_OCCLUSION * deep
            out[row, i, 2] = clamp(sky, LEAST_SKY, 1.0)
            out[row, i, 3] = clamp(14 * concavity, -1.0, 1.0)


@picture_kernel
def _relief(
    heights: Grid, levels: Grid, bounds: Grid, shape: Array, cover: Array, crag_m: float,
    out: Array, first: int, stop: int,
) -> None:  # fmt: skip
    for row in range(first, stop):
        for i in range(heights.shape[1]):
            steep = smoothstep(0.01, 0.5, shape[row, i, 0] ** 2 + shape[row, i, 1] ** 2)
            craggy = steep * (0.3 + 0.7 / 255 * (cover[row, i, 2] + 0.6 * cover[row, i, 3]))
            bound = bounds[row // BLOCK, i // BLOCK]
            out[row, i, 0], out[row, i, 1] = heights[row, i], levels[row, i]
            out[row, i, 2] = bound + min(0.5 * bound + 0.01, CRAG_SLOPE)
            out[row, i, 3] = crag_m * craggy


def _shape_texture(around: Surroundings, heights_m: Grid) -> Array:
    dry_m, step = np.maximum(heights_m, 0), max(around.columns // 128, 1)
    valley_m = box_mean(box_mean(dry_m[::step, ::step], 7), 7)
    valley_m = sample(valley_m, *(np.arange(count) / step for count in dry_m.shape))
    window = max(5, around.columns // 128 | 1)
    scales_m = np.array([window, 10 * step]) * around.cell_m
    shape = np.empty((*dry_m.shape, 4), np.float32)
    fields = heights_m, box_mean(dry_m, window), valley_m, around.east_m, around.south_m
    in_bands(_shape, len(shape), *fields, scales_m, shape)
    return shape


def _cover_layer(kind: int, ground: Ground) -> Array:
    return ground.cover.shares[..., kind]


def _cover_texture(around: Surroundings) -> Array:
    shares = around.terrain.cover.shares
    cover = np.empty((len(around.south_m), len(around.east_m), 4), np.uint8)
    for channel, kind in enumerate(("sand", "forest", "rock", "snow")):
        own = around.smooth(shares[..., KINDS.index(kind)])
        layer = partial(_cover_layer, KINDS.index(kind))
        cover[..., channel] = np.clip(around.with_neighbours(own, layer, True), 0, 255)
    return cover


def _bake(around: Surroundings) -> Land:
    terrain, heights_m = around.terrain, around.heights_m()
    levels_m = around.nearest(terrain.water_levels_m) * (around.beyond == 0)
    levels_m = around.with_neighbours(levels_m, lambda ground: ground.water_levels_m, False)
    shape, cover = _shape_texture(around, heights_m), _cover_texture(around)
    bounds = slope_bounds(around, heights_m)
    relief, crag_m = np.empty_like(shape), CRAG_RELIEF * CRAG_CELLS * around.cell_m
    crag_m *= 1 - terrain.climate_traits.materials.windblown
    in_bands(_relief, len(relief), heights_m, levels_m, bounds, shape, cover, crag_m, relief)
    top_m = max(float(heights_m.max()), 0) + CRAG_PEAK * crag_m
    return Land(
        relief, shape, cover, river_texture(around), patterns().crags,
        around.east_m, around.south_m, around.cell_m, 1 / around.cell_m, float(around.margin),
        around.stretch, terrain.width_m, round(terrain.depth_m / around.cell_m) * around.cell_m,
        around.margin_m, top_m, terrain.datum_m,
        min(terrain.lowest_m, terrain.datum_m * around.is_block) - 0.03 * terrain.width_m,
    )  # fmt: skip


_baked: WeakKeyDictionary[Terrain, tuple[tuple[int, bool], Land]] = WeakKeyDictionary()


def land_of(terrain: Terrain, picture_side: int, is_block: bool = False) -> Land:
    """The terrain's textures, on a grid no finer than a picture of this size can use."""
    useful = (1 << halvings_for(picture_side)) + 1
    key = max(min(terrain.heights_m.shape[1], useful), LEAST_COLUMNS), is_block
    known = _baked.get(terrain)
    if not known or known[0] != key:
        known = _baked[terrain] = key, _bake(Surroundings(terrain, *key))
    return known[1]
