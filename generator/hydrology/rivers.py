"""Rivers as smooth curves along the lines of flow."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow
from generator.hydrology.courses import Pieces, pieces_along
from generator.hydrology.network import network_of

LEAST_CATCHMENT = 0.0011  # of the land's width squared, at a typical rainfall
LEAST_CELLS = 6
METRES_PER_ROOT_KM2 = 8.0  # width goes with √discharge (Leopold and Maddock, 1953)
SMOOTHING_PASSES = 6


@dataclass(frozen=True, eq=False)
class River:
    """A course from a source or a lake down to the sea, a lake, the border or a larger river."""

    points: Array  # the (row, column) of each grid point on its way
    curve: Array  # the same course, smoothed, in fractional rows and columns
    widths_m: Array  # 0 at the first point after a bridge or a culvert


def trace_rivers(
    flow: Flow, drained: Grid, is_dry: Array, spacing_m: float, wetness: float
) -> tuple[River, ...]:
    columns = drained.shape[1]
    least = max(LEAST_CELLS, LEAST_CATCHMENT * (columns - 1) ** 2 / wetness)
    network = network_of(
        flow, drained, (drained >= least) & is_dry, SMOOTHING_PASSES, by_index=True
    )
    below, above = network.below, network.above
    points = np.column_stack(np.divmod(network.points, columns))
    curve = np.column_stack([network.rows, network.columns])
    cells = drained.ravel()[network.points]
    widths_m = METRES_PER_ROOT_KM2 * wetness * np.sqrt(cells) * spacing_m / 1000
    sources = np.flatnonzero(above == np.arange(len(above)))
    rivers = []
    for source in sources[np.argsort(network.points[sources])]:
        course = [source, below[source]]
        while above[course[-1]] == course[-2] and below[course[-1]] != course[-1]:
            course.append(below[course[-1]])
        own_widths_m = widths_m[[*course[:-1], course[-2]]]  # not that of the water it joins
        rivers.append(River(points[course], curve[course], own_widths_m))
    return tuple(rivers)


def pieces_of(rivers: Sequence[River], spacing_m: float) -> Pieces:
    """Rivers on a grid as straight pieces, in metres from its corner. They have no level."""
    lines = [
        np.column_stack([spacing_m * r.curve[:, ::-1], np.zeros((len(r.curve), 2)), r.widths_m / 2])
        for r in rivers
    ]
    line = np.concatenate([np.zeros((1, 5)), *lines]).T
    line[4, np.cumsum([1, *map(len, lines)])[:-1]] = 0  # nothing leads to a river's first point
    pieces = pieces_along(line)
    return pieces.chosen(pieces.half_width_m[1] > 0)


def open_stretches(rivers: Sequence[River]) -> Iterator[River]:
    """The rivers, cut wherever they pass under something."""
    for river in rivers:
        for part in np.split(np.arange(len(river.points)), np.flatnonzero(river.widths_m == 0)):
            if len(part) > 1:
                yield River(river.points[part], river.curve[part], river.widths_m[part])
