"""The land as the automatic camera knows it: on the reference grid at any size. Frozen."""

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import route
from generator.hydrology.lakes import LEAST_DEPTH
from generator.numerics.resampling import resample
from generator.pictures.scene.composition.viewpoints import Survey
from generator.pictures.scene.geometry.surroundings import meets_the_border
from generator.shaping.sea_level import REFERENCE_SIZE
from generator.terrain import Terrain

SUMMITS = 6
SUMMIT_CELLS = 24  # the least distance between two summits
NEARBY_CELLS = 4
TOO_NEAR_M = 900


def survey_heights_m(terrain: Terrain) -> Grid:
    """Above the terrain's datum, as all heights in this package are."""
    if terrain.survey_m is not None:
        return terrain.survey_m - np.float32(terrain.datum_m)
    rows = int((REFERENCE_SIZE - 1) * terrain.depth_m / terrain.width_m) + 1
    return resample(terrain.heights_m, (rows, REFERENCE_SIZE))


def extent_of(terrain: Terrain) -> tuple[float, float]:
    """The width in whole metres and the depth as a share of it, which no size changes."""
    rows, columns = survey_heights_m(terrain).shape
    return float(round(terrain.width_m)), (rows - 1) / (columns - 1)


def survey_of(terrain: Terrain, has_lakes: bool, remoteness: float) -> Survey:
    width_m, _ = extent_of(terrain)
    heights = survey_heights_m(terrain) / np.float32(width_m)
    surface, is_water = np.maximum(heights, 0), heights <= 0
    if has_lakes:
        flooded = route(heights, np.uint64(0), 0.0).flooded
        is_water |= flooded - heights > LEAST_DEPTH * heights.max()
        surface = np.maximum(flooded, 0)
    too_near = min(max(TOO_NEAR_M / width_m, 0.045), 0.12) * remoteness
    return Survey(surface, is_water, too_near, meets_the_border(heights))


def summits(terrain: Terrain) -> Array:
    """Rows of (east, south, up) in metres: the highest points that stand well apart."""
    heights_m, found = survey_heights_m(terrain).copy(), []
    columns = heights_m.shape[1]
    for _ in range(SUMMITS):
        row, column = divmod(int(heights_m.argmax()), columns)
        found.append((column, row, max(float(heights_m[row, column]), 0)))
        top, left = max(row - SUMMIT_CELLS, 0), max(column - SUMMIT_CELLS, 0)
        heights_m[top : row + SUMMIT_CELLS, left : column + SUMMIT_CELLS] -= 1e5
    cell_m = round(terrain.width_m) / (columns - 1)
    return np.array(found) * (cell_m, cell_m, 1)


def ground_near(survey: Survey, x: Array, y: Array) -> Array:
    """The highest ground close to each point."""
    offsets, cells = np.arange(-NEARBY_CELLS, NEARBY_CELLS + 1), survey.surface.shape[1] - 1

    def near(positions: Array, last: int) -> Array:
        steps = np.rint(positions * cells).astype(int)[:, None] + offsets
        folded = last - np.abs(steps % (2 * last) - last)
        return folded if survey.is_mainland else steps.clip(0, last)

    rows, columns = near(y, len(survey.surface) - 1), near(x, cells)
    return survey.surface[rows[:, :, None], columns[:, None, :]].max(axis=(1, 2)).astype(float)
