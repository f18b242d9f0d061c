"""From a patch of ground to the textures of one level."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.cover import KINDS
from generator.jit import picture_kernel
from generator.land.land import Ground, above_sea_floor
from generator.numerics.filters import box_mean
from generator.numerics.patches import Patch, binomial
from generator.numerics.resampling import sample
from generator.pictures.scene.geometry.clipmap import Level
from generator.pictures.scene.geometry.rivers import flow_texture, river_texture
from generator.pictures.scene.geometry.slope_bounds import BLOCK, slope_bounds
from generator.texels import clamped
from generator.vectors import clamp, lerp
from generator.work import in_rows

# Ambient occlusion: the share of the sky seen from a plane, and its loss for each unit of concavity
OPEN_SKY, GULLY_OCCLUSION, VALLEY_OCCLUSION, LEAST_SKY = 0.86, 2.4, 1.6, 0.3
CHANNELS = tuple(KINDS.index(kind) for kind in ("sand", "forest", "rock", "snow"))
GULLY_CELLS = 7  # the breadth of the hollows that hide some of the sky
RIM_CELLS = 14  # over which a level turns into the next


class _Outer(NamedTuple):
    """The next level, and where this one's rows and columns lie on it."""

    shape: Array
    cover: Array
    rows: Array
    columns: Array


@picture_kernel
def _surface(
    heights: Grid, dry: Grid, gully: Grid, valley: Grid, scales_m: Array, shares: Array, own: Grid,
    outer: _Outer, shape: Array, cover: Array, first: int, stop: int,
) -> None:  # fmt: skip
    """`scales_m` are a cell's, and those over which `gully` and `valley` average the heights."""
    rows, columns = heights.shape
    for row in range(first, stop):
        north, south = max(row - 1, 0), min(row + 1, rows - 1)
        per_south = 1 / ((south - north) * scales_m[0])
        for i in range(columns):
            west, east, h = max(i - 1, 0), min(i + 1, columns - 1), dry[row, i]
            rise = heights[row, east] - heights[row, west]
            shape[row, i, 0] = rise / ((east - west) * scales_m[0])
            shape[row, i, 1] = (heights[south, i] - heights[north, i]) * per_south
            concavity, deep = (gully[row, i] - h) / scales_m[1], (valley[row, i] - h) / scales_m[2]
            sky = OPEN_SKY - GULLY_OCCLUSION * concavity - VALLEY_OCCLUSION * deep
            x, y, share = outer.columns[i], outer.rows[row], own[row, i]
            outer_shape, outer_cover = clamped(outer.shape, x, y), clamped(outer.cover, x, y)
            shape[row, i, 2] = lerp(outer_shape[2], clamp(sky, LEAST_SKY, 1.0), share)
            shape[row, i, 3] = lerp(outer_shape[3], clamp(14 * concavity, -1.0, 1.0), share)
            for k in range(4):
                cover[row, i, k] = int(
                    lerp(outer_cover[k], shares[row, i, CHANNELS[k]], share) + 0.5
                )


@picture_kernel
def _relief(heights: Grid, levels: Grid, bounds: Grid, out: Array, first: int, stop: int) -> None:
    for row in range(first, stop):
        for i in range(heights.shape[1]):
            out[row, i, 0], out[row, i, 1] = heights[row, i], levels[row, i]
            out[row, i, 2], out[row, i, 3] = bounds[row // BLOCK, i // BLOCK] + 0.01, 0.0


def _inside_rim(patch: Patch) -> Grid:
    down, across = (
        np.clip(np.minimum(steps, steps[::-1]) / RIM_CELLS, 0, 1)
        for steps in (np.arange(count, dtype=np.float32) - 1 for count in patch.shape)
    )
    return np.multiply.outer(down, across)


def baked(
    patch: Patch, ground: Ground, outer: Level | None = None, own: Grid | float = 1.0,
    gully_cells: int = GULLY_CELLS,
) -> Level:  # fmt: skip
    """`own` is how far each point shows this ground, and not that of the `outer` level."""
    heights_m = ground.heights_m
    shape, cover = np.empty((*patch.shape, 4), np.float32), np.empty((*patch.shape, 4), np.uint8)
    if outer:
        own, places = own * _inside_rim(patch), outer.patch.positions(patch.points)
        outer_m = sample(outer.relief[..., 0], *places)
        heights_m = outer_m + own * (heights_m - outer_m)
        around = _Outer(outer.shape, outer.cover, *places)
    else:
        own = np.ones(patch.shape, np.float32)
        blanks = (np.zeros((2, 2, 4), t.dtype) for t in (shape, cover))
        around = _Outer(*blanks, *map(np.zeros, patch.shape))
    dry_m, step = above_sea_floor(heights_m, ground.water_levels_m), gully_cells
    valley_m = box_mean(box_mean(dry_m[::step, ::step], 7), 7)
    valley_m = sample(valley_m, *(np.arange(count) / step for count in dry_m.shape))
    window = max(5, step | 1)
    scales_m = np.array([1.0, window, 10 * step]) * patch.spacing_m
    fields = heights_m, dry_m, box_mean(dry_m, window), valley_m, scales_m, ground.cover.shares
    in_rows(_surface, patch.shape, *fields, own, around, shape, cover)
    relief, bounds = np.empty_like(shape), slope_bounds(heights_m, patch.spacing_m)
    in_rows(_relief, patch.shape, heights_m, ground.water_levels_m, bounds, relief)
    if ground.unsurveyed is not None:
        relief[..., 3] = binomial(ground.unsurveyed)
    waters = river_texture(patch, ground.rivers), flow_texture(patch, ground.rivers)
    return Level(patch, relief, shape, cover, *waters)
