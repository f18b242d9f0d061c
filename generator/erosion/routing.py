"""Where water goes from each point.

Points at or below 0 and points on the border are outlets. Every other point drains to one of its
eight neighbours (D8), chosen with some chance as in Rho8 (Fairfield and Leymarie, 1991). Hollows
are then joined to the outlets over their lowest passes, by a search of the small graph of basins
(after Cordonnier, Bovy and Braun, 2019). Unlike a priority flood of all points, this walks memory
nearly in order, so it keeps its speed on grids that outgrow the cache.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32, uint32

from generator.arrays import Array, Grid
from generator.erosion.basins import drain_hollows
from generator.jit import exact_inline, exact_kernel
from generator.numerics.hashing import hash_at, row_key
from generator.work import in_bands

DIAGONAL = float32(1.4142135)
# Wandering alone does not send as much water along the diagonals as along the axes. This, times
# the wander, evens them out.
DIAGONAL_FAVOUR = 0.06
ALREADY_ORDERED = 255


class Flow(NamedTuple):
    """Points are numbered row by row."""

    receivers: Array  # where each point drains to; an outlet drains to itself
    order: Array  # all points but outlets, each before its receiver
    flooded: Grid  # the heights with every hollow filled to its brim


@exact_inline
def run_to(point: uint32, receiver: uint32, columns: int) -> float32:
    """The distance to a neighbour, in cells."""
    offset = abs(np.int64(receiver) - np.int64(point))
    return float32(1) if offset == 1 or offset == columns else DIAGONAL


@exact_inline
def _steeper(
    best: tuple[float32, np.int32], fall: float32, offset: int, bits: uint32, wander: float32
) -> tuple[float32, np.int32]:
    fall *= float32(1) - wander * float32(np.int32(bits & uint32(15)))
    return (fall, np.int32(offset)) if fall > best[0] else best


@exact_kernel
def _steepest(
    heights: Grid, key: np.uint64, wander: float, slant: float32, receivers: Array,
    first: int, stop: int,
) -> None:  # fmt: skip
    """Each slope is weakened by a hashed share of up to `wander`, or valleys would run straight."""
    rows, columns = heights.shape
    share = float32(wander / 15)
    for row in range(first, stop):
        start = row * columns
        line = receivers[start : start + columns]
        for i in range(columns):
            line[i] = start + i
        if row == 0 or row == rows - 1:
            continue
        north = heights[row - 1]
        here = heights[row]
        south = heights[row + 1]
        draws = row_key(key, 0, row)
        for i in range(columns - 2):
            h, bits = here[i + 1], hash_at(draws, i)
            best = _steeper((float32(0), np.int32(0)), h - here[i], -1, bits, share)
            best = _steeper(best, h - here[i + 2], 1, bits >> 4, share)
            best = _steeper(best, h - north[i + 1], -columns, bits >> 8, share)
            best = _steeper(best, h - south[i + 1], columns, bits >> 12, share)
            best = _steeper(best, (h - north[i]) * slant, -columns - 1, bits >> 16, share)
            best = _steeper(best, (h - north[i + 2]) * slant, -columns + 1, bits >> 20, share)
            best = _steeper(best, (h - south[i]) * slant, columns - 1, bits >> 24, share)
            best = _steeper(best, (h - south[i + 2]) * slant, columns + 1, bits >> 28, share)
            line[i + 1] = start + i + 1 + (best[1] if h > 0 else 0)


@exact_kernel
def _downstream_order(receivers: Array) -> Array:
    """From each source, follow the water for as long as no other donor is still to come."""
    waiting = np.zeros(receivers.size, np.uint8)
    for receiver in receivers:
        waiting[receiver] += 1  # an end waits for itself, and so is never listed
    order, count = np.empty(receivers.size, uint32), 0
    for source in range(receivers.size):
        point = uint32(source)
        while waiting[point] == 0:
            waiting[point] = ALREADY_ORDERED
            order[count] = point
            count += 1
            point = receivers[point]
            waiting[point] -= 1
    return order[:count]


def route(heights: Grid, key: np.uint64, wander: float) -> Flow:
    receivers = np.empty(heights.size, uint32)
    slant = float32(1 + DIAGONAL_FAVOUR * wander) / DIAGONAL
    in_bands(_steepest, len(heights), heights, key, float(wander), slant, receivers)
    order = _downstream_order(receivers)
    flooded, rerouted = drain_hollows(heights, receivers, order)
    return Flow(receivers, _downstream_order(receivers) if rerouted else order, flooded)


@exact_kernel
def _accumulate(receivers: Array, order: Array, totals: Grid) -> None:
    for point in order:
        totals[receivers[point]] += totals[point]


def accumulate(flow: Flow, amounts: Grid | float = 1.0) -> Grid:
    """Each point's amount plus that of all points upstream: by default, the cells it drains."""
    totals = np.full(flow.flooded.shape, amounts, float32)
    _accumulate(flow.receivers, flow.order, totals.ravel())
    return totals
