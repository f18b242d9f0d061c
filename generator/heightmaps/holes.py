"""Fills holes with the smoothest surface that meets their rims, a solution of Laplace's equation.

It is a cascadic multigrid (Bornemann and Deuflhard, 1996): the holes are filled on a grid of half
the size, and that result is enlarged and relaxed. Links depend on every bit of it.
"""

from collections.abc import Iterator

import numpy as np

from generator.arrays import Array, Grid
from generator.heightmaps.raster import strips

BLOCK, OVERLAP = 256, 12  # points
SWEEPS, OVER_RELAXATION = 24, np.float32(1.5)
QUARTER, THREE_QUARTERS = np.float32(0.25), np.float32(0.75)


def fill_holes(values: Grid, holes: Array) -> None:
    """Fills the holes in place. The grid is contiguous, with NaN in them and some other value."""
    lowest, highest = np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)
    coarse = _halved(values)
    if (coarse_holes := np.isnan(coarse)).any():
        fill_holes(coarse, coarse_holes)
    for block in _blocks(holes, 0):
        np.copyto(values[block], _enlarged(coarse, *block), where=holes[block])
    for block in _blocks(holes, OVERLAP):
        if not holes[block].all():  # far from any rim, the enlarged surface is smooth already
            _relax(values, holes, *block)
    np.clip(values, lowest, highest, out=values)


def rim_heights(values: Grid, holes: Array) -> Array:
    """Every third of the heights beside the holes."""
    found = []
    for rows in strips(values):
        strip, gaps = values[rows.start : rows.stop + 1], holes[rows.start : rows.stop + 1]
        for first, second in np.s_[:-1, 1:], (np.s_[:, :-1], np.s_[:, 1:]):
            is_edge = gaps[first] != gaps[second]
            beside = np.where(gaps[first][is_edge], strip[second][is_edge], strip[first][is_edge])
            found.append(beside[::3])
    return np.concatenate(found)


def _blocks(holes: Array, margin: int) -> Iterator[tuple[slice, slice]]:
    rows, columns = holes.shape
    for top in range(0, rows, BLOCK):
        for left in range(0, columns, BLOCK):
            if holes[top : top + BLOCK, left : left + BLOCK].any():
                yield (
                    slice(max(top - margin, 0), min(top + BLOCK + margin, rows)),
                    slice(max(left - margin, 0), min(left + BLOCK + margin, columns)),
                )


def _halved(values: Grid) -> Grid:
    """The mean of the known points in each square of four."""
    coarse = np.empty(((len(values) + 1) // 2, (values.shape[1] + 1) // 2), np.float32)
    for top in range(0, len(values), BLOCK):
        strip = values[top : top + BLOCK]
        strip = np.pad(strip, [(0, side % 2) for side in strip.shape], mode="edge")
        is_known = ~np.isnan(strip)
        total, count = (
            (grid[::2, ::2] + grid[::2, 1::2]) + (grid[1::2, ::2] + grid[1::2, 1::2])
            for grid in (np.where(is_known, strip, np.float32(0)), is_known.view(np.uint8))
        )
        with np.errstate(invalid="ignore"):
            coarse[top // 2 : (top + BLOCK) // 2] = total / count
    return coarse


def _enlarged(coarse: Grid, rows: slice, columns: slice) -> Grid:
    """A block of the fine grid, by bilinear interpolation a quarter cell from coarse points."""

    def near_and_far(span: slice, count: int) -> tuple[Array, Array]:
        fine = np.arange(span.start, span.stop)
        return fine // 2, np.clip(fine // 2 + 2 * (fine % 2) - 1, 0, count - 1)

    near, far = near_and_far(columns, coarse.shape[1])
    left, right = min(near[0], far.min()), max(near[-1], far.max()) + 1
    near_rows, far_rows = near_and_far(rows, len(coarse))
    lines = THREE_QUARTERS * coarse[near_rows, left:right] + QUARTER * coarse[far_rows, left:right]
    return THREE_QUARTERS * lines[:, near - left] + QUARTER * lines[:, far - left]


def _relax(values: Grid, holes: Array, rows: slice, columns: slice) -> None:
    """Red-black successive over-relaxation. At the border, a point is its own neighbour."""
    height, width = values.shape
    flat, colours = values.reshape(-1), []
    all_y, all_x = np.nonzero(holes[rows, columns])
    for parity in 0, 1:
        is_this = (all_y + all_x) % 2 == parity
        y, x = all_y[is_this] + rows.start, all_x[is_this] + columns.start
        at = y * width + x
        north, south = at - width * (y > 0), at + width * (y < height - 1)
        colours.append((at, north, south, at - (x > 0), at + (x < width - 1)))
    for _ in range(SWEEPS):
        for at, north, south, west, east in colours:
            mean = QUARTER * ((flat[north] + flat[south]) + (flat[west] + flat[east]))
            here = flat[at]
            flat[at] = here + OVER_RELAXATION * (mean - here)
