"""Closed hollows: the large ones hold lakes, and the rest have silted up."""

from dataclasses import dataclass

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow
from generator.jit import exact_kernel

LEAST_AREA = 0.00005  # of the land's width squared
LEAST_POINTS = 10
LEAST_DEPTH = 0.008  # of the land's height


@dataclass(frozen=True, eq=False)
class Lake:
    level_m: float
    points: Array  # the (row, column) of each grid point under it
    outlet: tuple[int, int]  # the dry point over which it spills


@exact_kernel
def group_hollows(depths: Grid, columns: int, members: Array) -> Array:
    """Group the flooded points into hollows, listed one after another. Gives where each starts."""
    seen = np.zeros(depths.size, np.bool_)
    starts, hollows, count = np.zeros(members.size + 1, np.int64), 0, 0
    for source in range(depths.size):
        if depths[source] <= 0 or seen[source]:
            continue
        seen[source], members[count] = True, source
        cursor, count = count, count + 1
        while cursor < count:
            for rise in range(-1, 2):  # the border is never flooded, so these are on the grid
                for step in range(-1, 2):
                    point = members[cursor] + rise * columns + step
                    if depths[point] > 0 and not seen[point]:
                        seen[point], members[count] = True, point
                        count += 1
            cursor += 1
        hollows += 1
        starts[hollows] = count
    return starts[: hollows + 1]


def fill_hollows(
    heights_m: Grid, flow: Flow, drained: Grid, summit_m: float
) -> tuple[Grid, tuple[Lake, ...]]:
    """The heights with small hollows filled and lake beds kept, and the lakes."""
    columns, depths = heights_m.shape[1], (flow.flooded - heights_m).ravel()
    members = np.empty(np.count_nonzero(depths), np.int64)
    starts = group_hollows(depths, columns, members)
    least_points = max(LEAST_POINTS, LEAST_AREA * (columns - 1) * (columns - 1))
    filled, lakes = flow.flooded.copy(), []
    for hollow in np.flatnonzero(np.diff(starts) >= least_points):
        points = members[starts[hollow] : starts[hollow + 1]]
        if depths[points].max() >= LEAST_DEPTH * summit_m:
            filled.flat[points] = heights_m.flat[points]
            leaving = points[depths[flow.receivers[points]] == 0]
            outlet = int(flow.receivers[leaving[drained.flat[leaving].argmax()]])
            where = np.column_stack(np.divmod(points, columns))
            lakes.append(Lake(float(flow.flooded.flat[points[0]]), where, divmod(outlet, columns)))
    return filled, tuple(lakes)
