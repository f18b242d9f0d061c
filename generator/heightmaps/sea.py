"""Which of a heightmap's low ground is sea, by the rule that the setting `sea` names.

Frozen: links depend on it.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.heightmaps.raster import strips
from generator.numerics.regions import Regions, regions_in

SUNK_SHARE = 0.02  # of the relief: how far a sea that was stored as no-data is sunk
BROAD_SHARE, POCKET_SHARE = 0.005, 0.001  # of the points
LEAST_SURFACE_POINTS = 16
DEEPEST_POLDER_M, DEEPEST_BASIN_M = 8, 450  # no dry land on Earth lies under the second
DEEP_SHARE = 0.1  # of a part: with so much under any polder, it is not one
SHELVING = 1.25  # a shore's water is so much deeper at the border than it is on average
FLATS_M = (-3, 10)  # land that lies within these is too flat to tell a shore by


class LowGround(NamedTuple):
    marks: Array  # SEEN at or below the sea's level
    regions: Regions
    is_sea: Array  # of each region


def low_ground(values: Grid, rule: str, per_unit: float = 1.0, zero_m: float = 0.0) -> LowGround:
    """The regions at or below 0 m, and which of them are sea.

    A height in metres is `values * per_unit + zero_m`, and `per_unit` is positive.
    """
    marks = np.empty(values.shape, np.uint8)
    for rows in strips(values):
        strip = values[rows]
        if (per_unit, zero_m) != (1, 0):
            strip = (strip.astype(float) * per_unit + zero_m).astype(np.float32)
        np.less_equal(strip, 0, out=marks[rows].view(bool))
    regions = regions_in(marks, values, (-DEEPEST_POLDER_M - zero_m) / per_unit)
    if rule == "auto":
        highest_m = float(values.max()) * per_unit + zero_m
        in_metres = regions._replace(
            lowest=regions.lowest * per_unit + zero_m,
            level=regions.level * per_unit + zero_m,
            total=regions.total * per_unit + zero_m * regions.points,
            border_total=regions.border_total * per_unit + zero_m * regions.border_points,
        )
        return LowGround(marks, regions, _judged(in_metres, values.size, highest_m))
    return LowGround(marks, regions, (regions.border_points > 0) & (rule == "border"))


def _judged(parts: Regions, all_points: int, highest_m: float) -> Array:
    """Which low regions are the sea's surface or its floor. The others are polders or basins."""
    is_open, is_broad = parts.border_points > 0, parts.points >= BROAD_SHARE * all_points
    is_deep = is_open & (parts.points_under > DEEP_SHARE * parts.points)
    if highest_m < 0 or not len(is_open):  # it has no shore
        return is_deep
    is_abyss = parts.lowest < -DEEPEST_BASIN_M  # a coarse grid has closed its strait
    is_level = 2 * parts.level_points > parts.points
    is_zero = is_level & (np.abs(parts.level) < 1e-3)
    is_sunk = is_level & (parts.level > -1.25 * SUNK_SHARE * (highest_m - parts.lowest.min()))

    def at_level_of(candidates: Array) -> Array:
        return is_level & (parts.level == parts.level[candidates].min()) | is_abyss

    for surfaces in is_zero & is_broad, is_sunk & is_broad & is_open:
        if surfaces.any():
            return at_level_of(surfaces)
    is_shelving = parts.border_total * parts.points < SHELVING * parts.total * parts.border_points
    is_shelving &= is_broad & ((parts.lowest < FLATS_M[0]) | (highest_m > FLATS_M[1]))
    if (has_floor := is_deep | is_shelving).any():
        return has_floor | is_abyss | is_open & (parts.points < POCKET_SHARE * all_points)
    is_still = (parts.level_points > 0.9 * parts.points) & (parts.points >= LEAST_SURFACE_POINTS)
    return at_level_of(is_still & is_open) if (is_still & is_open).any() else is_still & is_open
