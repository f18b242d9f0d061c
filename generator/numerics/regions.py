"""The connected parts of a mask, found in place, so that a large grid needs one byte a point."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_kernel

UNSEEN, SEEN, CHOSEN = 1, 2, 3  # marks. Any other is left alone.
LEAST_INNER_POINTS = 64  # a smaller part that does not reach the border is not listed


class Regions(NamedTuple):
    """Each field has a number for each part. Points join through their sides, not their corners."""

    lowest_point: Array  # numbered row by row
    lowest: Array
    points: Array
    total: Array  # of its values
    border_points: Array
    border_total: Array
    points_under: Array  # the value that was asked about
    level_points: Array  # that have the value of a neighbour in their row, or about so many
    level: Array  # the value of its longest level stretch


FACTS = len(Regions._fields)


@exact_kernel
def _flood(marks: Array, values: Grid, start: int, old: int, under: float, facts: Array) -> None:
    """Move one part on to the next mark, a stretch of a row at a time."""
    rows, columns = marks.shape
    waiting, longest = [start], 0
    facts[:] = 0
    facts[0], facts[1] = start, np.inf
    while waiting:
        row, west = divmod(waiting.pop(), columns)
        line, east, stretch = marks[row], west, 0
        if line[west] != old:
            continue
        while west > 0 and line[west - 1] == old:
            west -= 1
        while east < columns and line[east] == old:
            east += 1
        line[west:east] = old + 1
        total, below, level = 0.0, 0, 0
        for i in range(west, east):
            value = values[row, i]
            stretch = stretch + 1 if i > west and value == values[row, i - 1] else 1
            total, below, level = total + value, below + (value < under), level + (stretch > 1)
            if value < facts[1]:
                facts[0], facts[1] = row * columns + i, value
            if stretch > longest:
                longest, facts[8] = stretch, value
            if row == 0 or row == rows - 1 or i == 0 or i == columns - 1:
                facts[4] += 1
                facts[5] += value
        facts[2] += east - west
        facts[3] += total
        facts[6] += below
        facts[7] += level + (level > 0)
        for other in range(max(row - 1, 0), min(row + 2, rows)):
            for i in range(west, east if other != row else west):
                if marks[other, i] == old and (i == west or marks[other, i - 1] != old):
                    waiting.append(other * columns + i)


@exact_kernel
def _regions(marks: Array, values: Grid, under: float) -> Array:
    found, count, flat = np.empty((64, FACTS)), 0, marks.reshape(-1)
    for point in range(flat.size):
        if flat[point] == UNSEEN:
            _flood(marks, values, point, np.int64(UNSEEN), under, found[count])
            count += found[count, 4] > 0 or found[count, 2] >= LEAST_INNER_POINTS
            if count == len(found):
                found = np.concatenate((found, found))
    return found[:count]


def _read_only(values: Grid) -> Grid:
    """A stored grid is, and one kind of array is one kernel to compile."""
    view = np.ascontiguousarray(values, np.float32).view()
    view.setflags(write=False)
    return view


def regions_in(marks: Array, values: Grid, under: float = 0.0) -> Regions:
    """The parts that are marked UNSEEN. All of them are left marked SEEN."""
    return Regions(*_regions(marks, _read_only(values), float(under)).T)


def choose(marks: Array, values: Grid, regions: Regions, which: Array) -> None:
    """Mark some of the parts CHOSEN."""
    values, facts = _read_only(values), np.empty(FACTS)
    for point in regions.lowest_point[which]:
        _flood(marks, values, int(point), SEEN, 0.0, facts)
