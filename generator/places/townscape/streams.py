"""Every stream in a box, however small, and how far points are from them."""

import math
from functools import reduce

import numpy as np

from generator.arrays import Array
from generator.hydrology.courses import Pieces
from generator.jit import exact_kernel
from generator.land.land import Ground, Land
from generator.numerics.patches import Points

STRIP_M = 1000  # a window so narrow shows the least of a land's streams


def streams_in(land: Land, points: Points, ground: Ground | None = None) -> Pieces:
    """The streams of `ground` at these points, or those of closer looks if the land has any."""
    west_m, east_m = points.east_m[[0, -1]]
    strips = (
        land.rivers_in(Points(points.south_m, np.array([left_m, left_m + STRIP_M]), 4))
        for left_m in np.arange(west_m, east_m, STRIP_M)
    )
    closer = reduce(Pieces.joined, strips)
    pieces = closer if len(closer.reach) or not ground else ground.rivers
    return pieces.chosen(pieces.near(points, points.spacing_m))


@exact_kernel
def _nearest(points: Array, segments: Array, gaps: Array, nearest: Array) -> None:
    for k in range(len(segments)):
        x0, y0, x1, y1, half = segments[k]
        dx, dy = x1 - x0, y1 - y0
        per_length = 1.0 / (dx * dx + dy * dy + 1e-12)
        for i in range(len(points)):
            x, y = points[i, 0] - x0, points[i, 1] - y0
            t = min(max((x * dx + y * dy) * per_length, 0.0), 1.0)
            gap = math.sqrt((x - t * dx) ** 2 + (y - t * dy) ** 2) - half
            if gap < gaps[i]:
                gaps[i], nearest[i] = gap, k


def from_banks(points_m: Array, streams: Pieces) -> tuple[Array, Array]:
    """Each point's distance from the nearest stream's bank, negative in it, and its level."""
    gaps_m, nearest = np.full(len(points_m), np.inf), np.full(len(points_m), -1)
    (west, east), (north, south) = streams.east_m, streams.south_m
    segments = np.column_stack([west, north, east, south, streams.half_width_m[1]]).astype(float)
    _nearest(np.ascontiguousarray(points_m, float), segments, gaps_m, nearest)
    return gaps_m, np.append(streams.level_m.mean(axis=0), 0)[nearest]
