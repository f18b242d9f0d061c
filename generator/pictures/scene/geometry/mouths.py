"""Opens rivers into their lakes and seas. A course may end short of the shore, or above it."""

import numpy as np

from generator.arrays import Array
from generator.erosion.threshold import slid
from generator.hydrology.channels import cut_channels
from generator.hydrology.courses import Pieces, pieces_along
from generator.land.land import Ground
from generator.numerics.patches import Points

FARTHEST_M, HIGHEST_M = 160.0, 6.0  # from a river's end to the water that it is led into
FLARE, STEPS = 1.9, 8  # how much wider it is there; the pieces of the way
LAST_SLOPE = 0.09  # of the water, at most, on its way down


def _onward(
    rivers: Pieces, k: int, points: Points, still_m: Array, is_still: Array
) -> Pieces | None:
    """From the end of a piece to a little way into the nearest still water."""
    end = np.array([rivers.east_m[1, k], rivers.south_m[1, k]])
    columns, rows = (
        slice(*np.searchsorted(axis_m, [at_m - FARTHEST_M, at_m + FARTHEST_M]))
        for axis_m, at_m in zip((points.east_m, points.south_m), end, strict=True)
    )
    falls_m = rivers.level_m[1, k] - still_m[rows, columns]
    down, across = np.nonzero(is_still[rows, columns] & (falls_m > -0.1) & (falls_m < HIGHEST_M))
    if not len(down):
        return None
    ways = np.array([points.east_m[columns][across], points.south_m[rows][down]]) - end[:, None]
    nearest, half_m = np.hypot(*ways).argmin(), rivers.half_width_m[1, k]
    way, t = ways[:, nearest], np.linspace(0, 1, STEPS + 1)
    if np.hypot(*way) < max(points.spacing_m, half_m):  # it is there, so it keeps its heading
        way = end - (rivers.east_m[0, k], rivers.south_m[0, k])
    length_m = np.hypot(*way) + 1e-9
    line = end[:, None] + np.outer(way * (1 + 4 * half_m / length_m), t)
    levels_m = rivers.level_m[1, k] - falls_m[down[nearest], across[nearest]] * np.minimum(
        1.5 * t, 1
    )
    sizes = np.full_like(t, rivers.depth_m[1, k] + 0.2), half_m * (1 + (FLARE - 1) * t * t)
    return pieces_along(np.vstack([line, levels_m, *sizes]))


def with_mouths(ground: Ground, points: Points) -> Ground:
    heights_m, levels_m, rivers = ground.heights_m, ground.water_levels_m, ground.rivers
    still_m = ground.still_levels_m
    if (
        still_m is None
        or points.spacing_m > FARTHEST_M / 8
        or not (is_still := heights_m < still_m).any()
    ):
        return ground
    is_last = (rivers.along[1] % 1 == 0.5) & ~np.isin(rivers.onward, rivers.along[0])
    for ends_m, axis_m in (rivers.east_m, points.east_m), (rivers.south_m, points.south_m):
        is_last &= (ends_m[1] > axis_m[2]) & (ends_m[1] < axis_m[-3])
    for k in np.flatnonzero(is_last).tolist():
        if way := _onward(rivers, k, points, still_m, is_still):
            heights_m, pools_m = cut_channels(
                heights_m, way, points, 8.0 + points.spacing_m, np.zeros_like(is_still)
            )
            levels_m, rivers = np.where(pools_m > 0, pools_m, levels_m), rivers.joined(way)
    if (levels_m > still_m).any():
        steps_m = np.full(points.shape, LAST_SLOPE * points.spacing_m, np.float32)
        most_m = slid(np.where(is_still, still_m, np.float32(1e6)), steps_m)
        # Only the last few metres of a fall are eased: a waterfall into a lake stays one.
        over_m = np.maximum(levels_m - np.maximum(most_m, still_m), 0)
        lowered_m = over_m * np.clip(2 - over_m / np.float32(1.5), 0, 1)
        heights_m = heights_m - lowered_m * ((heights_m < levels_m) & ~is_still)
        levels_m = np.where(is_still, still_m, levels_m - lowered_m)
    return ground._replace(heights_m=heights_m, water_levels_m=levels_m, rivers=rivers)
