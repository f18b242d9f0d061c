"""Rectangles of a lattice that is fixed to the land, and arithmetic that does not depend on them.

Each result here is a function of a point's place and of its neighbours alone, so two patches that
overlap agree bit for bit, except within a stated distance of their borders.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid, Shape
from generator.jit import exact_kernel
from generator.numerics.resampling import sample
from generator.work import in_rows

CUBIC_MARGIN = 2  # cells
POSITION_STEPS = 2.0**20  # to a cell. Positions so rounded can be shifted by whole cells exactly.


class Points(NamedTuple):
    """A regular grid anywhere on the land, in metres from its north-west corner."""

    south_m: Array
    east_m: Array
    spacing_m: float

    @classmethod
    def about(cls, east_m: float, south_m: float, spacing_m: float, cells: int) -> "Points":
        """A square that reaches so many cells to each side of a place."""
        steps_m = spacing_m * np.arange(-cells, cells + 1.0)
        return cls(south_m + steps_m, east_m + steps_m, spacing_m)

    @property
    def shape(self) -> Shape:
        return len(self.south_m), len(self.east_m)

    def moved(self, east_m: float, south_m: float) -> "Points":
        return Points(self.south_m + south_m, self.east_m + east_m, self.spacing_m)

    def distances_m(self, east_m: float, south_m: float) -> Grid:
        """How far each point is from a place."""
        east = (self.east_m - east_m).astype(float32)
        south = (self.south_m - south_m).astype(float32)
        return np.sqrt(np.add.outer(south * south, east * east))


class Patch(NamedTuple):
    """The lattice's point (0, 0) is the land's north-west corner. Its spacing is a power of two."""

    spacing_m: float
    first_row: int
    first_column: int
    rows: int
    columns: int

    @classmethod
    def round(cls, points: Points, spacing_m: float, margin: int = CUBIC_MARGIN) -> "Patch":
        north, west = (math.floor(axis[0] / spacing_m) - margin for axis in points[:2])
        south, east = (math.ceil(axis[-1] / spacing_m) + margin for axis in points[:2])
        return cls(float(spacing_m), north, west, south - north + 1, east - west + 1)

    @property
    def shape(self) -> Shape:
        return self.rows, self.columns

    @property
    def points(self) -> Points:
        south_m = (self.first_row + np.arange(self.rows)) * self.spacing_m
        east_m = (self.first_column + np.arange(self.columns)) * self.spacing_m
        return Points(south_m, east_m, self.spacing_m)

    @property
    def doubled(self) -> "Patch":
        first = 2 * self.first_row, 2 * self.first_column
        return Patch(self.spacing_m / 2, *first, 2 * self.rows - 1, 2 * self.columns - 1)

    def pyramid(self, halvings: int) -> list["Patch"]:
        """This patch, and the same ground at so many spacings that are each half the last."""
        return [self, *self.doubled.pyramid(halvings - 1)] if halvings else [self]

    def holds(self, part: "Patch") -> bool:
        top, left = part.first_row - self.first_row, part.first_column - self.first_column
        fits = 0 <= top <= self.rows - part.rows and 0 <= left <= self.columns - part.columns
        return fits and part.spacing_m == self.spacing_m

    def cut(self, grid: Grid, part: "Patch") -> Grid:
        """A part of a grid on this patch. Beyond the border, the border is repeated."""
        rows = part.first_row - self.first_row + np.arange(part.rows)
        columns = part.first_column - self.first_column + np.arange(part.columns)
        return grid.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")

    def positions(self, points: Points) -> tuple[Array, Array]:
        """The points' fractional rows and columns on this patch."""
        rows, columns = (
            np.rint(axis / self.spacing_m * POSITION_STEPS) / POSITION_STEPS for axis in points[:2]
        )
        return rows - self.first_row, columns - self.first_column

    def cubic(self, grid: Grid, points: Points) -> Grid:
        return sample(grid, *self.positions(points))

    def linear(self, grid: Grid, points: Points) -> Grid:
        out = np.empty(points.shape, float32)
        in_rows(_linear, out.shape, grid, *self.positions(points), out)
        return out

    def cells_at(self, south_m: Array, east_m: Array) -> tuple[Array, Array]:
        """The row and the column that are nearest to each of a list of places."""
        rows = np.floor(south_m / self.spacing_m + 0.5).astype(int) - self.first_row
        columns = np.floor(east_m / self.spacing_m + 0.5).astype(int) - self.first_column
        return rows.clip(0, self.rows - 1), columns.clip(0, self.columns - 1)

    def at(self, grid: Grid, south_m: Array, east_m: Array) -> Array:
        """The values nearest to a list of places."""
        return grid[self.cells_at(south_m, east_m)].astype(float)

    def cells_of(self, line_m: Array) -> tuple[Array, Array]:
        """The row and the column that are nearest to each row of (east, south)."""
        return self.cells_at(line_m[:, 1], line_m[:, 0])

    def along(self, grid: Grid, line_m: Array) -> Array:
        """The values nearest to rows of (east, south)."""
        return grid[self.cells_of(line_m)].astype(float)

    def between(self, grid: Grid, line_m: Array) -> Array:
        """The values at rows of (east, south), interpolated. The border is repeated beyond it."""
        cells = line_m / self.spacing_m - (self.first_column, self.first_row)
        whole, share = np.divmod(cells.clip(0, (self.columns - 1.001, self.rows - 1.001)), 1)
        (left, top), (across, down) = whole.astype(int).T, share.T
        a, b, c, d = (grid[top + k // 2, left + k % 2] for k in range(4))
        return (a + across * (b - a)) * (1 - down) + (c + across * (d - c)) * down

    def nearest(self, grid: Grid, points: Points) -> Grid:
        rows, columns = (np.floor(axis + 0.5).astype(int) for axis in self.positions(points))
        return grid.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")


@exact_kernel
def _linear(grid: Grid, rows: Array, columns: Array, out: Grid, first: int, stop: int) -> None:
    wests, shares = np.empty(columns.size, np.uint32), np.empty(columns.size, float32)
    for i in range(columns.size):
        x = min(max(columns[i], 0.0), grid.shape[1] - 1.001)
        wests[i], shares[i] = int(x), x - int(x)
    blend = np.empty(grid.shape[1], float32)
    for row in range(first, stop):
        y = min(max(rows[row], 0.0), grid.shape[0] - 1.001)
        north, south, share, line = grid[int(y)], grid[int(y) + 1], float32(y - int(y)), out[row]
        for i in range(wests[0], wests[-1] + 2):
            blend[i] = north[i] + share * (south[i] - north[i])
        for i in range(line.size):
            west = blend[wests[i]]
            line[i] = west + shares[i] * (blend[wests[i] + np.uint32(1)] - west)


@exact_kernel
def _binomial(grid: Grid, out: Grid, first: int, stop: int) -> None:
    last = len(grid) - 1
    sums = np.empty(grid.shape[1] + 2, float32)
    for row in range(first, stop):
        north, here, south = grid[max(row - 1, 0)], grid[row], grid[min(row + 1, last)]
        line = out[row]
        for i in range(line.size):
            sums[i + 1] = (north[i] + south[i]) + (here[i] + here[i])
        sums[0], sums[-1] = sums[1], sums[-2]
        for i in range(line.size):
            line[i] = ((sums[i] + sums[i + 2]) + (sums[i + 1] + sums[i + 1])) * float32(1 / 16)


def binomial(grid: Grid, passes: int = 1) -> Grid:
    """A grid smoothed by weights of 1, 2, 1 each way. Each pass reads one cell farther."""
    grid = np.require(grid, float32, ["C", "W"])
    for _ in range(passes):
        out = np.empty_like(grid)
        in_rows(_binomial, out.shape, grid, out)
        grid = out
    return grid
