"""Tells land from noise. Read the wrong way, a file's neighbouring points are unrelated."""

import numpy as np

from generator.arrays import Array

NOISE = 0.75  # of roughness
PATCH, PATCHES_ACROSS = 64, 6
LARGEST_HEIGHT, SMALLEST_HEIGHT = 1e7, 1e-20


def patches(grid: Array) -> Array:
    """Squares from all over a grid, stacked along a new first axis."""
    rows, columns = (min(side, PATCH) for side in grid.shape[:2])
    tops, lefts = (
        sorted({(side - size) * n // (PATCHES_ACROSS - 1) for n in range(PATCHES_ACROSS)})
        for side, size in zip(grid.shape, (rows, columns), strict=False)
    )
    return np.stack([grid[y : y + rows, x : x + columns] for y in tops for x in lefts])


def mean_step(squares: Array) -> float:
    """The mean difference between neighbours. The sums are of integers, so they are exact."""
    whole = squares.astype(np.int64)
    across, down = np.abs(np.diff(whole, axis=2)), np.abs(np.diff(whole, axis=1))
    return (int(across.sum()) + int(down.sum())) / (across.size + down.size)


def roughness(squares: Array) -> float:
    """The difference between neighbours, as a share of that between any two points.

    It is near 0 for land, and near 1 for noise. It is 0 if all the points are alike.
    """
    if squares.dtype.kind == "f":
        with np.errstate(invalid="ignore"):
            size = np.abs(squares.astype(np.float64))
        is_height = (size < LARGEST_HEIGHT) & ((size > SMALLEST_HEIGHT) | (size == 0))
        is_no_data = np.isnan(size) | (size > 3e38)
        if np.count_nonzero(is_height | is_no_data) < 0.99 * size.size:
            return 1.0
        squares = np.where(is_height, squares, 0).astype(np.float64)
        squares = np.rint(squares * (2**24 / (np.abs(squares).max() or 1)))
    ranked = np.sort(squares, axis=None).astype(np.int64)
    count = len(ranked)
    # Gini's mean difference, from the sorted values.
    spread = 2 * int((ranked * (2 * np.arange(count) - count + 1)).sum()) / (count * (count - 1))
    return mean_step(squares) / spread if spread else 0.0


def has_wrong_width(grid: Array) -> bool:
    """Whether rows resemble later ones more than the next (too narrow), or repeat (too wide)."""
    middle, columns = len(grid) // 2, grid.shape[1]
    with np.errstate(invalid="ignore", over="ignore"):
        band = np.nan_to_num(grid[max(middle - 64, 0) : middle + 64].astype(float)).clip(-1e9, 1e9)

    def across(lag: int) -> float:
        return float(np.abs(band[:, lag:] - band[:, :-lag]).mean())

    down = [np.abs(band[lag:] - band[:-lag]).mean() for lag in range(1, 9)]
    widths = [columns // parts for parts in (2, 3, 4, 5) if columns % parts == 0]
    repeats = any(across(n) < min(down[0], across(max(n // 2, 1)) / 3) for n in widths)
    return bool(repeats or down[0] > 2 * min(down))
