"""A heightmap's values as metres above the sea, at any grid of points."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.heightmaps.heightmap import Heightmap
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points
from generator.recipe.heightmaps import AS_IN_FILE
from generator.recipe.recipe import Recipe

COARSEST_OVERVIEW = 1.01  # in spacings of the points
LEAST_TERRACE = 0.002  # a step between levels, as a share of a cell's width. Less does not show.
TERRACE_OCTAVES = 5  # terraces up to 2⁵ points wide are smoothed away
ROUNDING_ERROR = (0.15, 0.6)  # in steps: detail this small is all due to rounding, or none of it is
PAINTED_LEVELS = 300


@dataclass(frozen=True, eq=False)
class ScaledHeights:
    heightmap: Heightmap
    recipe: Recipe

    @cached_property
    def scale(self) -> tuple[float, float]:
        """Metres for each unit of the file, and the height of its 0."""
        own, recipe = self.heightmap, self.recipe
        lowest_m = own.lowest if recipe.lowest == AS_IN_FILE else recipe.lowest
        highest_m = own.highest if recipe.highest == AS_IN_FILE else recipe.highest
        per_unit = (highest_m - lowest_m) / (own.highest - own.lowest)
        return per_unit, lowest_m - per_unit * own.lowest - recipe.sea_level

    def _in_metres(self, values: Grid) -> Grid:
        if self.scale == (1, 0):
            return np.array(values, float32)
        return (values.astype(float) * self.scale[0] + self.scale[1]).astype(float32)

    @cached_property
    def range_m(self) -> tuple[float, float]:
        ends = self._in_metres(np.array([self.heightmap.lowest, self.heightmap.highest], float32))
        return float(ends.min()), float(ends.max())

    @property
    def step_m(self) -> float:
        return self.heightmap.step * abs(self.scale[0])

    @property
    def is_painted(self) -> bool:
        """Whether the file has no more levels than a picture of 8 bits."""
        return self.heightmap.step * PAINTED_LEVELS > self.heightmap.highest - self.heightmap.lowest

    def overview_for(self, spacing_m: float) -> int:
        cells = max(int(COARSEST_OVERVIEW * spacing_m / self.recipe.spacing), 1)
        return min(cells.bit_length(), len(self.heightmap.levels)) - 1

    def _block(self, points: Points, overview: int) -> tuple[Patch, Grid]:
        """The part of an overview round some points, in metres. Beyond it, the border repeats."""
        values = self.heightmap.levels[overview]
        patch = Patch.round(points, self.recipe.spacing * (1 << overview))
        rows = np.clip(patch.first_row + np.arange(patch.rows), 0, len(values) - 1)
        columns = np.clip(patch.first_column + np.arange(patch.columns), 0, values.shape[1] - 1)
        part = values[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        return patch, self._in_metres(part).take(rows - rows[0], 0).take(columns - columns[0], 1)

    def _cubic(self, points: Points, overview: int) -> Grid:
        patch, heights_m = self._block(points, overview)
        return np.clip(patch.cubic(heights_m, points), *self.range_m)

    def at(self, points: Points) -> Grid:
        """The heights at a grid of points. At the file's own points, they are its own values."""
        patch, heights_m = self._block(points, self.overview_for(points.spacing_m))
        cubic_m = np.clip(patch.cubic(heights_m, points), *self.range_m)
        if self.range_m[0] > 0:
            return cubic_m
        # The cubic's ringing would raise reefs in a level sea.
        is_sea = patch.linear((heights_m > 0).astype(float32), points) == 0
        return np.where(is_sea, np.minimum(cubic_m, 0), cubic_m)

    def nearest(self, south_m: Array, east_m: Array, spacing_m: float) -> Array:
        """The nearest heights to a list of places, in the overview that suits a spacing."""
        overview = self.overview_for(spacing_m)
        values = self.heightmap.levels[overview]
        whole = Patch(self.recipe.spacing * (1 << overview), 0, 0, *values.shape)
        return self._in_metres(whole.at(values, south_m, east_m))

    def without_terraces(
        self, points: Points, heights_m: Grid, is_basin: Array | bool = False
    ) -> Grid:
        """The heights with their terraces smoothed, by wavelet shrinkage.

        From a coarse overview down, each finer one is followed only where it differs by more than
        rounding could explain (Donoho and Johnstone, 1994).
        """
        if self.step_m < LEAST_TERRACE * points.spacing_m:
            return heights_m
        finest = self.overview_for(points.spacing_m)
        coarsest = min(finest + TERRACE_OCTAVES, len(self.heightmap.levels) - 1)
        smooth_m = self._cubic(points, coarsest)
        for overview in range(coarsest - 1, finest - 1, -1):
            detail_m = self._cubic(points, overview) - smooth_m
            errors = np.abs(detail_m) / float32(self.step_m)
            if overview > finest:
                smooth_m += detail_m * smoothstep(
                    *ROUNDING_ERROR, errors * (1 << overview - finest)
                )
            else:
                smooth_m += detail_m * smoothstep(*ROUNDING_ERROR, errors / 2)
        # The shore stays where it is.
        shore_m = np.where(heights_m > 0, np.maximum(smooth_m, 0.3 * heights_m), heights_m)
        return np.where(is_basin, smooth_m, shore_m)
