"""A level cut from a land that has no close-ups. It is resampled, and gains no detail."""

from dataclasses import replace

import numpy as np

from generator.arrays import Array
from generator.hydrology.lakes import Lake
from generator.hydrology.rivers import River
from generator.numerics.fields import slopes
from generator.numerics.filters import box_mean
from generator.numerics.patches import Points
from generator.pictures.scene.geometry.surroundings import Surroundings
from generator.terrain import Terrain

GENTLE_SLOPE = 0.25


def gentlest_corner_m(terrain: Terrain, width_m: float) -> tuple[int, int]:
    """East and south. It is chosen on the reference grid, so it is the same at every size."""
    heights_m = terrain.heights_m if terrain.survey_m is None else terrain.survey_m
    cell_m = round(terrain.width_m) / (heights_m.shape[1] - 1)
    half = min(int(np.ceil(width_m / cell_m / 2)), (min(heights_m.shape) - 1) // 2)
    ease = (heights_m > 0) / (1 + np.square(slopes(heights_m, cell_m) / np.float32(GENTLE_SLOPE)))
    scores = box_mean(ease, 2 * half + 1)[half : len(ease) - half, half : ease.shape[1] - half]
    row, column = divmod(int(scores.argmax()), scores.shape[1])
    return int(column * cell_m), int(row * cell_m)


def _within(river: River, curve: Array, last: int) -> list[River]:
    is_inside = (curve.min(axis=1) >= 0) & (curve.max(axis=1) <= last)
    runs = np.split(np.arange(len(curve)), np.flatnonzero(np.diff(is_inside)) + 1)
    return [
        River(np.rint(curve[run]).astype(int), curve[run], river.widths_m[run])
        for run in runs
        if len(run) > 1 and is_inside[run[0]]
    ]


def cropped(terrain: Terrain, corner_m: tuple[int, int], width_m: float, side: int) -> Terrain:
    spacing_m, steps = width_m / (side - 1), np.arange(side)
    points = Points(corner_m[1] + spacing_m * steps, corner_m[0] + spacing_m * steps, spacing_m)
    ground = Surroundings(terrain).ground_at(points)
    rivers = [
        part
        for river in terrain.rivers
        for part in _within(
            river, (river.curve * terrain.spacing_m - corner_m[::-1]) / spacing_m, side - 1
        )
    ]
    is_wet, levels_m = ground.heights_m < ground.water_levels_m, ground.water_levels_m
    lakes = [
        Lake(level_m, np.argwhere(is_wet & (levels_m == level_m)), (0, 0))
        for level_m in np.unique(levels_m[is_wet & (levels_m > 0)]).tolist()
    ]
    return replace(
        terrain, heights_m=ground.heights_m, spacing_m=spacing_m, rivers=tuple(rivers),
        lakes=tuple(lakes), own_ground=ground, survey_m=None,
    )  # fmt: skip
