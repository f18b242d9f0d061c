"""Flow that is followed for only a few cells, so that a patch can be eroded without the rest.

Water takes the steepest of eight ways, with chance hashed from its place on the land. Drained area
and incision are then found by Jacobi iteration, which carries news one cell in each round.
"""

import numpy as np
from numpy import float32, uint16, uint32

from generator.arrays import Array, Grid
from generator.erosion.routing import DIAGONAL, DIAGONAL_FAVOUR, steeper
from generator.jit import exact_inline, exact_kernel
from generator.numerics.hashing import hash_at, row_key
from generator.numerics.patches import Patch
from generator.work import in_bands

NOWHERE, WEST, EAST, NORTH, SOUTH, NORTH_WEST, NORTH_EAST, SOUTH_WEST, SOUTH_EAST = range(9)
WANDER = 0.8
GATHERING_ROUNDS, CUTTING_ROUNDS = 14, 3
LEAST_FALL_KEPT = float32(0.25)  # of a point's fall to its receiver, so that no cut makes a pit


@exact_kernel
def _directions(
    heights: Grid, key: np.uint64, first_row: int, first_column: int, out: Array,
    first: int, stop: int,
) -> None:  # fmt: skip
    slant, share = float32(1 + DIAGONAL_FAVOUR * WANDER) / DIAGONAL, float32(WANDER / 15)
    for row in range(max(first, 1), min(stop, len(heights) - 1)):
        north, here, south = heights[row - 1], heights[row], heights[row + 1]
        line, draws = out[row], row_key(key, 0, first_row + row)
        for i in range(line.size - 2):
            h, bits = here[i + 1], hash_at(draws, first_column + i)
            best = steeper((float32(0), np.int32(NOWHERE)), h - here[i], WEST, bits, share)
            best = steeper(best, h - here[i + 2], EAST, bits >> 4, share)
            best = steeper(best, h - north[i + 1], NORTH, bits >> 8, share)
            best = steeper(best, h - south[i + 1], SOUTH, bits >> 12, share)
            best = steeper(best, (h - north[i]) * slant, NORTH_WEST, bits >> 16, share)
            best = steeper(best, (h - north[i + 2]) * slant, NORTH_EAST, bits >> 20, share)
            best = steeper(best, (h - south[i]) * slant, SOUTH_WEST, bits >> 24, share)
            best = steeper(best, (h - south[i + 2]) * slant, SOUTH_EAST, bits >> 28, share)
            line[i + 1] = best[1]


@exact_inline
def _given(ways: Array, cells: Array, i: int, way: int) -> uint16:
    return uint16(cells[i] * uint16(ways[i] == way))


@exact_kernel
def _gather(ways: Array, cells: Array, out: Array, first: int, stop: int) -> None:
    for row in range(max(first, 1), min(stop, len(ways) - 1)):
        north_ways, here_ways, south_ways = ways[row - 1], ways[row], ways[row + 1]
        north, here, south, line = cells[row - 1], cells[row], cells[row + 1], out[row]
        for i in range(line.size - 2):
            line[i + 1] = (
                uint16(1)
                + _given(here_ways, here, i, EAST)
                + _given(here_ways, here, i + 2, WEST)
                + _given(north_ways, north, i, SOUTH_EAST)
                + _given(north_ways, north, i + 1, SOUTH)
                + _given(north_ways, north, i + 2, SOUTH_WEST)
                + _given(south_ways, south, i, NORTH_EAST)
                + _given(south_ways, south, i + 1, NORTH)
                + _given(south_ways, south, i + 2, NORTH_WEST)
            )


def local_flow(heights: Grid, patch: Patch, key: np.uint64) -> tuple[Array, Grid]:
    """The way from each point, and the cells it drains. It reads GATHERING_ROUNDS + 1 cells away."""
    ways = np.zeros(heights.shape, uint16)
    in_bands(_directions, len(ways), heights, key, patch.first_row, patch.first_column, ways)
    cells, spare = np.ones_like(ways), np.ones_like(ways)
    for _ in range(GATHERING_ROUNDS):
        _gather(ways, cells, spare, 0, len(ways))  # too quick to be worth sharing out
        cells, spare = spare, cells
    return ways, cells.astype(float32)


@exact_kernel
def _cut(
    heights: Grid, ways: Array, wanted: Grid, cuts: Grid, out: Grid, first: int, stop: int
) -> None:
    columns = heights.shape[1]
    offsets = np.array([0, -1, 1, 0, 0, -1, 1, -1, 1]) + columns * np.array(
        [0, 0, 0, -1, 1, -1, -1, 1, 1]
    )
    h, way, want, cut, new = heights.ravel(), ways.ravel(), wanted.ravel(), cuts.ravel(), out.ravel()
    for index in range(first * columns, stop * columns):
        point = uint32(index)
        receiver = uint32(index + offsets[way[point]])
        spare = max(h[point] - h[receiver], float32(0)) * (float32(1) - LEAST_FALL_KEPT)
        new[point] = min(want[point], cut[receiver] + spare)


def gully_depths(heights: Grid, ways: Array, wanted: Grid) -> Grid:
    """As much of the wanted cut as leaves water a way down. It reads CUTTING_ROUNDS cells away."""
    cuts = np.zeros_like(heights)
    for _ in range(CUTTING_ROUNDS):
        out = np.empty_like(heights)
        in_bands(_cut, len(out), heights, ways, wanted, cuts, out)
        cuts = out
    return cuts
