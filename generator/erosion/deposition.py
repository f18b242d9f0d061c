"""Flood plains, fans and deltas.

A river that carries sediment needs a certain slope to move it, the less the more water it has. It
builds up its bed until it has that slope, and the valley's sides are buried to the same surface.
Side streams have less water, so theirs is steeper: they build fans out over the main floor.
This is Mackin's graded river (1948), with the slope S = GRADE / A^GRADE_EXPONENT.
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, run_to
from generator.jit import exact_kernel
from generator.numerics.fields import powered, soft_max
from generator.numerics.filters import blur

SMALLEST_RIVER = 0.0008  # the share of the land's width squared that it drains
GRADE = 0.003  # the slope of the deposit where the whole land is drained
GRADE_EXPONENT = 0.3
FAN_SLOPE = 0.11


@exact_kernel
def _grade(beds: Grid, falls: Grid, receivers: Array, order: Array, columns: int) -> None:
    for i in range(order.size - 1, -1, -1):
        point = order[i]
        receiver = receivers[point]
        graded = beds[receiver] + falls[point] * run_to(point, receiver, columns)
        beds[point] = max(beds[point], graded)


def deposit(heights: Grid, flow: Flow, area: Grid, spacing: float, depth: Grid | float) -> Grid:
    """Bury valley floors, those of the largest rivers by about `depth`. Lakes are left open."""
    size = np.minimum(powered(np.maximum(area - SMALLEST_RIVER, 0) / 0.02, 0.35), 1)
    is_end = (flow.receivers == np.arange(heights.size)).reshape(heights.shape)
    ground = np.maximum(flow.flooded, 0)
    beds = np.where(
        (size > 0) | is_end, ground + size * np.minimum(depth, 0.35 * depth + 1.5 * ground), 0
    ).astype(float32)
    slope = np.minimum(GRADE / powered(area, GRADE_EXPONENT), FAN_SLOPE)
    _grade(beds.ravel(), (slope * spacing).ravel(), flow.receivers, flow.order, heights.shape[1])
    # The surface was carried along single flow lines, and a river sweeps its whole floor.
    wet = (beds > ground).astype(float32) + float32(0.02)
    plain = blur(beds * wet, 1) / blur(wet, 1)
    buried = soft_max(heights, plain, 0.12 * spacing)
    is_dry = (heights > 0) & (flow.flooded - heights < 0.25 * spacing)
    return np.where(is_dry, buried, heights)
