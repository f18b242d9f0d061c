"""The connected parts of a mask, found in place, so that a large grid needs one byte a point."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import exact_inline, exact_kernel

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
NO_VALUES = np.empty((0, 0), np.float32)


@exact_inline
def _run_of(marks: Array, mark: int) -> int:
    """How many points have this mark before the first that has another."""
    for i in range(marks.size):
        if marks[i] != mark:
            return i
    return marks.size


@exact_inline
def _add_stretch(values: Grid, first_point: int, under: float, facts: Array) -> None:
    total, below, level, lowest, longest = 0.0, 0, 0, facts[1], facts[FACTS]
    before, length = np.float32(np.nan), 0
    for i in range(values.size):
        value = values[i]
        length = length + 1 if value == before else 1
        total, below, level = total + value, below + (value < under), level + (length > 1)
        if value < lowest:
            facts[0], lowest = first_point + i, value
        if length > longest:
            facts[8], longest = value, length
        before = value
    facts[1], facts[FACTS] = lowest, longest
    facts[2] += values.size
    facts[3] += total
    facts[6] += below
    facts[7] += level + (level > 0)


@exact_kernel
def _flood(marks: Array, values: Grid, start: int, old: int, under: float, facts: Array) -> None:
    """Move one part on to the next mark, a stretch of a row at a time.

    `facts` are the fields of `Regions`, and the length of that level stretch. With no values, only
    the points are counted.
    """
    (rows, columns), waiting = marks.shape, [start]
    facts[:] = 0
    facts[0], facts[1] = start, np.inf
    while waiting:
        row, at = divmod(waiting.pop(), columns)
        line = marks[row]
        if line[at] != old:
            continue
        west, east = at - _run_of(line[:at][::-1], old), at + _run_of(line[at:], old)
        line[west:east] = old + 1
        is_edge = row == 0 or row == rows - 1
        facts[4] += east - west if is_edge else (west == 0) + (east == columns)
        if values.size:
            own = values[row, west:east]
            _add_stretch(own, row * columns + west, under, facts)
            facts[5] += own.sum() if is_edge else own[0] * (west == 0) + own[-1] * (east == columns)
        else:
            facts[2] += east - west
        for other in row - 1, row + 1:
            beside = marks[other, west:east] if 0 <= other < rows else line[:0]
            before = 0
            for i in range(beside.size):
                if beside[i] == old and before != old:
                    waiting.append(other * columns + west + i)
                before = beside[i]


@exact_kernel
def _regions(marks: Array, values: Grid, under: float) -> Array:
    found, count, flat = np.empty((64, FACTS + 1)), 0, marks.reshape(-1)
    for point in range(flat.size):
        if flat[point] == UNSEEN:
            _flood(marks, values, point, np.int64(UNSEEN), under, found[count])
            count += found[count, 4] > 0 or found[count, 2] >= LEAST_INNER_POINTS
            if count == len(found):
                found = np.concatenate((found, found))
    return found[:count, :FACTS]


def _read_only(values: Grid) -> Grid:
    """A stored grid is, and one kind of array is one kernel to compile."""
    view = np.ascontiguousarray(values, np.float32).view()
    view.setflags(write=False)
    return view


def regions_in(marks: Array, values: Grid = NO_VALUES, under: float = 0.0) -> Regions:
    """The parts that are marked UNSEEN. All of them are left marked SEEN."""
    return Regions(*_regions(marks, _read_only(values), float(under)).T)


def choose(marks: Array, regions: Regions, which: Array) -> None:
    """Mark some of the parts CHOSEN."""
    values, facts = _read_only(NO_VALUES), np.empty(FACTS + 1)
    for point in regions.lowest_point[which]:
        _flood(marks, values, int(point), SEEN, 0.0, facts)
