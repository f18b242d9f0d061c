"""The ground that is traced: nested grids, each finer than the one round it.

They are geometry clipmaps (Losasso and Hoppe 2004). Towards its rim each level turns into the next,
so together they are one continuous surface.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline
from generator.land.terrain import Terrain
from generator.numerics.patches import Patch
from generator.texels import Texel, blend
from generator.vectors import Triple

EXTENT = np.dtype(
    [
        *((name, "f8") for name in ("west", "north", "east", "south", "cell_m", "per_cell")),
        *((name, "i8") for name in ("columns", "rows", "start")),
    ]
)


class Level(NamedTuple):
    """Textures of [row, column, 4]."""

    patch: Patch
    relief: Array  # height, the water's level, the bound on slopes from here, 1 if unsurveyed
    shape: Array  # rise eastward, rise southward, the share of the sky in view, concavity
    cover: Array  # sand, forest, rock and snow, in 255ths; the rest is grass
    rivers: Array
    flows: Array


class Clipmap(NamedTuple):
    """The levels' textures, laid end to end from the finest to the coarsest."""

    relief: Array
    shape: Array
    cover: Array
    rivers: Array
    flows: Array
    extents: Array
    # The shader adds what is finer than a cell: one of `least_cell_m`, or of `cell_angle` radians.
    least_cell_m: float
    cell_angle: float
    curvature: float
    is_block: bool
    width_m: float
    depth_m: float
    top_m: float
    datum_m: float  # what its relief is measured from
    floor_m: float  # the underside of a cut block
    has_basins: bool  # a ray may pass under the sea's level, and still be in the air
    origin: tuple[float, float]  # on the whole land, which trees and textures are fixed to


class Cell(NamedTuple):
    """A place in the land's textures."""

    at: int
    columns: int
    across: float
    down: float
    size_m: float


def clipmap_of(levels: Sequence[Level], terrain: Terrain, is_block: bool = False) -> Clipmap:
    """`levels` go from the coarsest to the finest."""
    levels, start = levels[::-1], 0
    extents = np.empty(len(levels), EXTENT)
    for number, (patch, *_) in enumerate(levels):
        (north, south), (west, east) = (metres[[0, -1]] for metres in patch.points[:2])
        sizes = patch.spacing_m, 1 / patch.spacing_m, patch.columns, patch.rows
        extents[number] = west, north, east, south, *sizes, start
        start += patch.rows * patch.columns
    relief, shape, cover, rivers, flows = (
        np.concatenate([getattr(level, name).reshape(-1, 4) for level in levels])
        for name in Level._fields[1:]
    )
    cell_m = levels[0].patch.spacing_m
    return Clipmap(
        relief, shape, cover, rivers, flows, extents, max(cell_m, terrain.land.finest_m), 0.0, 0.0,
        is_block, terrain.width_m, round(terrain.depth_m / cell_m) * cell_m,
        max(float(relief[:, 0].max()), 0.0), terrain.datum_m,
        min(terrain.lowest_m, terrain.datum_m * is_block) - 0.03 * terrain.width_m,
        terrain.land.basin_floor_m < 0, (float(terrain.origin_m[0]), float(terrain.origin_m[1])),
    )  # fmt: skip


@picture_inline
def level_at(clipmap: Clipmap, x: float, y: float) -> int:
    """The finest level that holds a point. The coarsest carries on beyond its border."""
    for number in range(len(clipmap.extents) - 1):
        extent = clipmap.extents[number]
        if extent.west <= x <= extent.east and extent.north <= y <= extent.south:
            return number
    return len(clipmap.extents) - 1


@picture_inline
def cell_in(extent: Any, x: float, y: float) -> Cell:
    x = min(max((x - extent.west) * extent.per_cell, 0.0), extent.columns - 1.001)
    y = min(max((y - extent.north) * extent.per_cell, 0.0), extent.rows - 1.001)
    # Clamped once more as integers, so that not even a NaN can read outside the texture.
    left, top = min(max(int(x), 0), extent.columns - 2), min(max(int(y), 0), extent.rows - 2)
    at = extent.start + top * extent.columns + left
    return Cell(at, extent.columns, x - left, y - top, extent.cell_m)


@picture_inline
def cell_at(clipmap: Clipmap, x: float, y: float) -> Cell:
    return cell_in(clipmap.extents[level_at(clipmap, x, y)], x, y)


@picture_inline
def read(texture: Array, cell: Cell) -> Texel:
    at, below = cell.at, cell.at + cell.columns
    return blend(texture, (at, at + 1, below, below + 1), (cell.across, cell.down))


@picture_inline
def on_land(clipmap: Clipmap, point: Triple) -> Triple:
    return point[0] + clipmap.origin[0], point[1] + clipmap.origin[1], point[2]


@picture_inline
def surface_at(clipmap: Clipmap, x: float, y: float) -> float:
    height, level, _, _ = read(clipmap.relief, cell_at(clipmap, x, y))
    return max(height, level)
