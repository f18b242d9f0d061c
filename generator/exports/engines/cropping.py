"""A level cut from a land that has no close-ups. It is resampled, and gains no detail."""

import numpy as np

from generator.land.frame import Frame
from generator.land.terrain import Terrain
from generator.numerics.fields import slopes
from generator.numerics.filters import box_mean

GENTLE_SLOPE = 0.25


def gentlest_corner_m(terrain: Terrain, width_m: float) -> tuple[int, int]:
    """The gentlest square's east and south, from the reference grid, so that no size moves it."""
    heights_m = terrain.survey_m
    cell_m = round(terrain.width_m) / (heights_m.shape[1] - 1)
    half = min(int(np.ceil(width_m / cell_m / 2)), (min(heights_m.shape) - 1) // 2)
    ease = (heights_m > min(terrain.datum_m, 0)) / (
        1 + np.square(slopes(heights_m, cell_m) / np.float32(GENTLE_SLOPE))
    )
    scores = box_mean(ease, 2 * half + 1)[half : len(ease) - half, half : ease.shape[1] - half]
    row, column = divmod(int(scores.argmax()), scores.shape[1])
    return int(column * cell_m), int(row * cell_m)


def gentlest_window(terrain: Terrain, width_m: float, side: int) -> Terrain:
    corner_m = gentlest_corner_m(terrain, width_m)
    return terrain.land.terrain(Frame(*corner_m, width_m, (side, side), width_m / (side - 1)))
