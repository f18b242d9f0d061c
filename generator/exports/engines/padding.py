"""Ground to the south or east of land that is not square, since engines take only squares."""

import dataclasses

import numpy as np

from generator.arrays import Grid
from generator.ground.cover import Cover
from generator.land.terrain import Terrain
from generator.work import in_bands

BAND_ROWS = 64


def _continued_south(land_m: Grid) -> Grid:
    """The harmonic continuation of the southern border, as far as makes a square.

    Each new point is the mean of its four neighbours. The new ground therefore meets the border,
    stays within the border's heights, and grows smoother with distance. Laplace's equation is
    solved by a cosine series: a wave of angular frequency ω fades by exp(−κ) a row, where
    cosh κ = 2 − cos ω.
    """
    rows, columns = land_m.shape
    border_m = land_m[-1].astype(np.float64)
    waves = np.fft.rfft(np.concatenate([border_m, border_m[::-1]]))
    fading = np.arccosh(2 - np.cos(np.linspace(0, np.pi, columns + 1)))
    heights_m = np.empty((columns, columns), np.float32)
    heights_m[:rows] = land_m

    def fill(first: int, stop: int) -> None:
        faded = waves * np.exp(-np.arange(first + 1, stop + 1)[:, None] * fading)
        heights_m[rows + first : rows + stop] = np.fft.irfft(faded)[:, :columns]

    in_bands(fill, columns - rows, band=BAND_ROWS)
    return heights_m


def _square(land_m: Grid) -> Grid:
    if len(land_m) < land_m.shape[1]:
        return _continued_south(land_m)
    return np.ascontiguousarray(_continued_south(land_m.T).T)


def padded(terrain: Terrain) -> Terrain:
    rows, columns = terrain.heights_m.shape
    if rows == columns:
        return terrain
    heights_m = _square(terrain.heights_m)
    more = (0, len(heights_m) - rows), (0, len(heights_m) - columns)
    levels_m = np.zeros(heights_m.shape, np.float32)  # pages never written take no memory
    np.copyto(levels_m[:rows, :columns], terrain.water_levels_m, where=terrain.water_levels_m != 0)
    return dataclasses.replace(
        terrain,
        heights_m=heights_m,
        water_levels_m=levels_m,
        floors_m=None if terrain.floors_m is None else _square(terrain.floors_m),
        find_cover=lambda: Cover(np.pad(terrain.cover.shares, (*more, (0, 0)), mode="edge")),
    )
