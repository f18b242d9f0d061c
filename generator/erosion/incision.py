"""River incision by the stream-power law, dh/dt = U − K·A^m·S (Howard and Kerby, 1983).

U is uplift, K erodibility, A the drained area and S the slope to the receiver. Solved implicitly
from the outlets upstream (Braun and Willett, 2013), it is stable at any step:

    h = (h + U·dt + f·h_receiver) / (1 + f),   f = K·A^m·dt / distance

Outlets keep their heights, and rivers grade to the sea's surface, not to its floor.
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, run_to
from generator.jit import exact_kernel
from generator.numerics.fields import powered

AREA_EXPONENT = 0.45


@exact_kernel
def _incise(
    heights: Grid,
    receivers: Array,
    order: Array,
    columns: int,
    rise: Grid,
    courant: Grid,
    most_fall: Grid,
) -> None:
    for i in range(order.size - 1, -1, -1):
        point = order[i]
        receiver = receivers[point]
        run = run_to(point, receiver, columns)
        base, f = max(heights[receiver], float32(0)), courant[point] / run
        lifted = heights[point] + rise[point]
        if lifted > base:  # under a lake nothing is cut
            lifted = min((lifted + f * base) / (float32(1) + f), base + most_fall[point] * run)
        heights[point] = lifted


def stream_power(drained_area: Grid) -> Grid:
    return powered(drained_area, AREA_EXPONENT)


def incise(
    heights: Grid, flow: Flow, rise: Grid | float, courant: Grid, most_fall: Grid | float = np.inf
) -> Grid:
    """One step. `rise` is U·dt, and `courant` is K·A^m·dt in cells: the Courant number of a
    step along an axis.

    No point is left more than `most_fall` a cell above its receiver: steeper slopes slide.
    """
    out = heights.copy()
    spread = (np.broadcast_to(field, out.shape) for field in (rise, courant, most_fall))
    fields = (np.require(field, float32, ["C", "W"]) for field in spread)
    _incise(out.ravel(), flow.receivers, flow.order, out.shape[1], *(f.ravel() for f in fields))
    # The border is an outlet, so it would stand as a rim unless it followed the land beside it.
    change = out - heights
    out[1:-1, 0] += change[1:-1, 1]
    out[1:-1, -1] += change[1:-1, -2]
    out[0] += out[1] - heights[1]
    out[-1] += out[-2] - heights[-2]
    return out


@exact_kernel
def _breach(heights: Grid, receivers: Array, order: Array) -> None:
    for point in order:
        heights[receivers[point]] = min(heights[receivers[point]], heights[point])


def breached(heights: Grid, flow: Flow) -> Grid:
    """The heights with a notch cut from the bottom of every hollow through its rim."""
    out = np.array(heights, float32)
    _breach(out.ravel(), flow.receivers, flow.order)
    return out
