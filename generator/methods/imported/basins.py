"""Dry ground at or below the sea's level: polders and desert basins.

The finer levels take all ground under 0 for sea. So land with a basin is grown lifted clear of that
level, and lowered again when it is asked for.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.threshold import slid
from generator.heightmaps.raster import strips
from generator.heightmaps.sea import low_ground
from generator.land.land import NO_WATER_M
from generator.land.refined.drainage import WALL_M
from generator.methods.imported.scaled import ScaledHeights
from generator.numerics.bit_mask import BitMask
from generator.numerics.patches import Points
from generator.numerics.regions import CHOSEN, SEEN, choose, regions_in

CLEARANCE_M = 64  # of the lifted land's lowest dry point
DIVIDE_POINTS = 1024  # along the grid on which high ground is shared between sea and basins


@dataclass(frozen=True, eq=False)
class Basins:
    floor_m: float  # a little under the lowest dry point
    cell_m: float
    is_surrounded: bool  # by sea
    # These are None if there is no sea.
    surely_dry: BitMask | None = None
    surely_sea: BitMask | None = None
    nearer_the_sea: BitMask | None = None  # than any basin, on every `step`th point
    step: int = 1

    @property
    def lift_m(self) -> float:
        return float(math.ceil(CLEARANCE_M - self.floor_m))

    def sea_can_reach(self, points: Points) -> Array:
        """True in the sea and on the ground beside it, and false in a basin and on its sides."""
        if not (self.surely_dry and self.surely_sea and self.nearer_the_sea):
            return np.zeros(points.shape, bool)
        is_near = self.nearer_the_sea.at(points, self.step * self.cell_m)
        is_near |= self.surely_sea.at(points, self.cell_m)
        return is_near & ~self.surely_dry.at(points, self.cell_m)

    def sea_levels_m(self, points: Points) -> Grid:
        return np.where(self.sea_can_reach(points), float32(0), float32(NO_WATER_M))

    def outlets(self, points: Points, heights_m: Grid) -> Array:
        """Where rivers end: in the sea, and at the lowest point of each basin."""
        is_low = heights_m <= 0
        is_sea = is_low & self.sea_can_reach(points)
        hollows = regions_in((is_low & ~is_sea).astype(np.uint8), heights_m)
        is_sea.flat[hollows.lowest_point.astype(int)] = True
        return is_sea


def basins_of(scaled: ScaledHeights) -> Basins | None:
    """A heightmap's dry basins, or None if all its low ground is sea."""
    recipe, values, (per_unit, zero_m) = scaled.recipe, scaled.heightmap.values, scaled.scale
    is_flooded = recipe.sea == "all" or (recipe.sea == "auto" and recipe.sea_level != 0)
    if is_flooded or per_unit <= 0 or scaled.range_m[0] > 0:
        return None
    marks, regions, is_sea = low_ground(values, recipe.sea, per_unit, zero_m)
    choose(marks, regions, is_sea)
    lowest = min(
        values[rows].min(initial=np.inf, where=marks[rows] == SEEN) for rows in strips(marks)
    )
    if lowest == np.inf:
        return None
    floor_m = math.floor(float(lowest) * per_unit + zero_m) - 1.0
    if not is_sea.any():
        return Basins(floor_m, recipe.spacing, False)
    step = math.ceil(max(marks.shape) / DIVIDE_POINTS)
    to_sea, to_basin = (
        slid(np.where(marks[::step, ::step] == mark, 0, WALL_M), 1.0) for mark in (CHOSEN, SEEN)
    )
    sea, dry = BitMask.of(marks == CHOSEN), BitMask.of(marks == SEEN)
    is_surrounded = bool((marks[[0, -1]] == CHOSEN).all() and (marks[:, [0, -1]] == CHOSEN).all())
    return Basins(
        floor_m, recipe.spacing, is_surrounded, dry._replace(bits=dry.widened().bits & ~sea.bits),
        sea.widened(), BitMask.of(to_sea <= to_basin), step,
    )  # fmt: skip
