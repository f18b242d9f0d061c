"""Resamples the columns of a grid whose cells are not square. Links depend on every bit of it."""

import math

import numpy as np

from generator.arrays import Array, Grid
from generator.georeference import Georeference
from generator.heightmaps.raster import strips


def with_columns(values: Grid, columns: int) -> Grid:
    """The grid resampled by Catmull-Rom, widened where columns are dropped. The end ones stay."""
    step = (values.shape[1] - 1) / (columns - 1)
    positions, width = np.arange(columns) * step, max(step, 1.0)
    reach, nearest = math.ceil(2 * width), np.floor(positions).astype(np.int64)
    taps = [nearest + shift for shift in range(1 - reach, reach + 1)]
    weights = [_catmull_rom(np.abs(tap - positions) / width) for tap in taps]
    total_weight = sum(weights)
    out = np.empty((len(values), columns), np.float32)
    for rows in strips(out if step < 1 else values):
        total = np.zeros(out[rows].shape, np.float32)
        least, most = np.full_like(total, np.inf), np.full_like(total, -np.inf)
        for tap, weight in zip(taps, weights, strict=True):
            tapped = values[rows].take(tap, axis=1, mode="clip")
            total += (weight / total_weight).astype(np.float32) * tapped
            if (is_near := weight > 0).any():
                np.minimum(least, tapped, out=least, where=is_near)
                np.maximum(most, tapped, out=most, where=is_near)
        # Unchecked, the filter's ringing would raise reefs in a flat sea.
        out[rows] = np.clip(total, least, most)
    return out


def place_with_columns(georeference: Georeference, before: int, after: int) -> Georeference:
    x, x_across, x_down, y, y_across, y_down = georeference.transform
    step = (before - 1) / (after - 1)
    shift = (1 - step) / 2
    return georeference._replace(
        transform=(
            x + shift * x_across, step * x_across, x_down,
            y + shift * y_across, step * y_across, y_down,
        )
    )  # fmt: skip


def _catmull_rom(distance: Array) -> Array:
    inner = distance * distance * (1.5 * distance - 2.5) + 1
    outer = distance * (distance * (2.5 - 0.5 * distance) - 4) + 2
    return np.where(distance < 1, inner, np.where(distance < 2, outer, 0.0))
