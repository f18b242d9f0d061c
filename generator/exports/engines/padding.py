"""Ground to the south of land that is not square, since engines take only squares."""

import dataclasses

import numpy as np

from generator.ground.cover import Cover
from generator.terrain import Ground, Terrain
from generator.work import in_bands

BAND_ROWS = 64


def padded(terrain: Terrain) -> Terrain:
    """The terrain made square by the harmonic continuation of its southern border.

    Each new point is the mean of its four neighbours. The new ground therefore meets the border,
    stays within the border's heights, and grows smoother with distance. Laplace's equation is
    solved by a cosine series: a wave of angular frequency ω fades by exp(−κ) a row, where
    cosh κ = 2 − cos ω.
    """
    rows, columns = terrain.heights_m.shape
    if rows >= columns:
        return terrain
    border_m = terrain.heights_m[-1].astype(np.float64)
    waves = np.fft.rfft(np.concatenate([border_m, border_m[::-1]]))
    fading = np.arccosh(2 - np.cos(np.linspace(0, np.pi, columns + 1)))
    heights_m = np.empty((columns, columns), np.float32)
    heights_m[:rows] = terrain.heights_m

    def fill(first: int, stop: int) -> None:
        faded = waves * np.exp(-np.arange(first + 1, stop + 1)[:, None] * fading)
        heights_m[rows + first : rows + stop] = np.fft.irfft(faded)[:, :columns]

    in_bands(fill, columns - rows, band=BAND_ROWS)
    if ground := terrain.own_ground:
        more = (0, columns - rows), (0, 0)
        cover = Cover(np.pad(ground.cover.shares, (*more, (0, 0)), mode="edge"))
        ground = Ground(heights_m, np.pad(ground.water_levels_m, more), cover)
    return dataclasses.replace(terrain, heights_m=heights_m, own_ground=ground)
