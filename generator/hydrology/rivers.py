"""Rivers as smooth curves along the lines of flow."""

from dataclasses import dataclass

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow

LEAST_CATCHMENT = 0.0011  # of the land's width squared, at a typical rainfall
LEAST_CELLS = 6
METRES_PER_ROOT_KM2 = 8.0  # width goes with √discharge (Leopold and Maddock, 1953)
SMOOTHING_PASSES = 6


@dataclass(frozen=True, eq=False)
class River:
    """From a source or a lake's outlet down to the sea, a lake, the border or a larger river."""

    points: Array  # the (row, column) of each grid point on its way
    curve: Array  # the same course, smoothed, in fractional rows and columns
    widths_m: Array


def trace_rivers(
    flow: Flow, drained: Grid, is_dry: Array, spacing_m: float, wetness: float
) -> tuple[River, ...]:
    columns, cells, dry = drained.shape[1], drained.ravel(), is_dry.ravel()
    least = max(LEAST_CELLS, LEAST_CATCHMENT * (columns - 1) ** 2 / wetness)
    flowing = np.flatnonzero((cells >= least) & dry)
    flowing = flowing[flow.receivers[flowing] != flowing]
    nodes = np.union1d(flowing, flow.receivers[flowing])
    itself, upper = np.arange(len(nodes)), np.searchsorted(nodes, flowing)
    below = itself.copy()
    below[upper] = np.searchsorted(nodes, flow.receivers[flowing])
    above = itself.copy()
    for node in upper[np.argsort(cells[flowing], kind="stable")]:
        above[below[node]] = node  # the largest donor comes last, and so continues the river

    points = np.column_stack(np.divmod(nodes, columns))
    curve, is_end = points.astype(np.float64), ((below == itself) | (above == itself))[:, None]
    for _ in range(SMOOTHING_PASSES):
        curve = np.where(is_end, curve, (curve[above] + 2 * curve + curve[below]) / 4)
    widths_m = METRES_PER_ROOT_KM2 * wetness * np.sqrt(cells[nodes]) * spacing_m / 1000

    rivers = []
    for source in upper[above[upper] == upper]:
        course = [source, below[source]]
        while above[course[-1]] == course[-2] and below[course[-1]] != course[-1]:
            course.append(below[course[-1]])
        own_widths_m = widths_m[[*course[:-1], course[-2]]]  # not that of the water it joins
        rivers.append(River(points[course], curve[course], own_widths_m))
    return tuple(rivers)
