"""Lines as columns of values, of which the first two are a position."""

import numpy as np

from generator.arrays import Array


def counting(counts: Array) -> Array:
    """0, 1, 2 … up to each count in turn."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def spans_of(is_in: Array) -> list[list[int]]:
    """The first index and the stop of each unbroken run of true values."""
    return np.flatnonzero(np.diff(is_in, prepend=False, append=False)).reshape(-1, 2).tolist()


def resampled(line: Array, step_m: float) -> Array:
    """The line with points added, so that none are more than a step apart."""
    east_m, south_m = np.diff(line[:2])
    counts = 1 + (np.sqrt(east_m * east_m + south_m * south_m) / step_m).astype(int)
    start = np.repeat(np.arange(len(counts)), counts)
    share = counting(counts) / counts[start]
    return np.hstack([line[:, start] + share * np.diff(line)[:, start], line[:, -1:]])


def distances_along(line: Array) -> Array:
    """The distance along a line, from its start to each of its points."""
    east_m, south_m = np.diff(line[:2])
    return np.append(0, np.cumsum(np.sqrt(east_m * east_m + south_m * south_m)))


def relaxed(values: Array, passes: int) -> Array:
    """The values smoothed along their last axis, but for the first and the last."""
    values = values.astype(float)
    for _ in range(passes):
        values[..., 1:-1] = (values[..., :-2] + values[..., 2:] + 2 * values[..., 1:-1]) / 4
    return values
