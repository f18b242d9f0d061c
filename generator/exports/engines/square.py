"""The land on the square grid that an engine takes, and that grid's tiles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.exports.engines.cropping import gentlest_window
from generator.exports.engines.limits import level_side
from generator.exports.engines.padding import padded
from generator.exports.engines.tiling import tiling_for
from generator.exports.ground.sea_floor import sea_limit_m, with_limited_sea
from generator.exports.source import Source
from generator.hydrology.rivers import River, open_stretches
from generator.land.terrain import Terrain
from generator.numerics.resampling import resample
from generator.work import stage


class Tile(NamedTuple):
    """A tile's column and row, counted from the north-west, and its points a side."""

    column: int
    row: int
    side: int

    def cut(self, grid: Array) -> Array:
        """This tile's part of a grid, with the edges that it shares with its neighbours."""
        top, left = self.row * (self.side - 1), self.column * (self.side - 1)
        return grid[top : top + self.side, left : left + self.side]


@dataclass(frozen=True, eq=False)
class Square:
    terrain: Terrain  # with its padding, on its own grid
    heights_m: Grid
    tiles_across: int

    @property
    def width_m(self) -> float:
        return self.terrain.width_m

    @property
    def side(self) -> int:
        return len(self.heights_m)

    @property
    def spacing_m(self) -> float:
        return self.width_m / (self.side - 1)

    @property
    def tile_side(self) -> int:
        return (self.side - 1) // self.tiles_across + 1

    @property
    def tile_width_m(self) -> float:
        return self.width_m / self.tiles_across

    @property
    def tiles(self) -> list[Tile]:
        across = range(self.tiles_across)
        return [Tile(column, row, self.tile_side) for row in across for column in across]

    @property
    def whole_metre_range(self) -> tuple[int, int]:
        """Heights that enclose the land's, and are easy to type."""
        lowest_m, highest_m = self.terrain.height_range_m
        return math.floor(lowest_m), math.floor(highest_m) + 1

    def corner_m(self, tile: Tile) -> tuple[float, float]:
        """How far east and south of the whole land's north-west corner a tile's own lies."""
        east_m, south_m = self.terrain.origin_m
        return east_m + tile.column * self.tile_width_m, south_m + tile.row * self.tile_width_m


def _ground_for(source: Source, engine: str) -> Terrain:
    """The recipe's own ground with padding, or the level that is cut from it."""
    terrain, width_m = source.terrain, source.recipe.settings.get("level_width", "whole")
    if isinstance(width_m, str):
        return padded(source.terrain_for(f"{engine}.zip"))
    width_m = min(width_m, terrain.width_m, terrain.depth_m)
    level = gentlest_window(terrain, width_m, level_side(engine, width_m))
    return with_limited_sea(level, sea_limit_m(source.recipe, source.relief, f"{engine}.zip"))


def square_for(source: Source, engine: str) -> Square:
    terrain = _ground_for(source, engine)
    tiling = tiling_for(engine, len(terrain.heights_m), terrain.width_m, source.recipe.tiles)
    side, tiles_across = tiling.side, tiling.tiles_across
    if side == len(terrain.heights_m):
        return Square(terrain, terrain.heights_m, tiles_across)
    scale = (side - 1) / (len(terrain.heights_m) - 1)
    with stage("Fitting the grid", 0.0, 0.05):
        heights_m = np.clip(resample(terrain.heights_m, (side, side)), *terrain.height_range_m)
    cleared_m = heights_m.copy() if terrain.is_closeup else heights_m
    if terrain.has_channels:
        _clear_channels(cleared_m, [course_on(r, scale) for r in open_stretches(terrain.rivers)])
    heights_m[1:-1, 1:-1] = cleared_m[1:-1, 1:-1]  # a window's edge is its neighbour's too
    return Square(terrain, heights_m, tiles_across)


def course_on(river: River, scale: float) -> tuple[Array, Array]:
    """The rows and the columns of an unbroken course on a grid `scale` times as dense."""
    steps, count = math.ceil(scale), len(river.points)
    along = np.arange((count - 1) * steps + 1) / steps
    rows, columns = (np.interp(along, np.arange(count), axis) for axis in river.points.T)
    return np.rint(rows * scale).astype(int), np.rint(columns * scale).astype(int)


def _clear_channels(heights_m: Grid, courses: Sequence[tuple[Array, Array]]) -> None:
    """Resampling mixes the banks into a river's bed. Cut through the dams that this leaves."""
    is_settled = False
    while not is_settled:  # cutting a tributary can lower its junction, and so the river below
        is_settled = True
        for course in courses:
            bed_m = heights_m[course]
            falling_m = np.minimum.accumulate(bed_m)
            if (falling_m < bed_m).any():
                np.minimum.at(heights_m, course, falling_m)
                is_settled = False
