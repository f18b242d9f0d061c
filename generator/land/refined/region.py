"""The ground that is modelled: the land, and enough round it that no border shows."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from generator.arrays import Array, Grid
from generator.hydrology.drainage import wetness_of
from generator.land.refined.parameters import PARAMETERS, Parameters
from generator.numerics.filters import blur
from generator.numerics.metric_noise import Warp, metric_noise, metric_warp
from generator.numerics.patches import Patch, Points, binomial
from generator.numerics.seeded import SeededNoise
from generator.recipe.closeups import land_size_m
from generator.recipe.landforms import has_sea
from generator.recipe.recipe import Recipe

MARGIN = 0.08  # of the land's width
LEAST_REGION_M = 9000  # a narrower land that runs on past its border is a part of this much
FINEST_M = 16.0
BASE_SPACING_M = 128.0  # unless the region would then have too few or too many points across
FEWEST_POINTS, MOST_POINTS = 170, 1120
FEWEST_COARSE_POINTS, COARSEST_M = 32, 2048.0
ENCLOSED = ("island", "archipelago")


@dataclass(frozen=True)
class Region:
    """The modelled ground of a recipe's whole land: its grids, its parameters and its noise."""

    recipe: Recipe
    # A part that is drawn is modelled with numbers of its own, on only as much ground as it needs.
    own_parameters: Parameters | None = None
    own_patches: tuple[Patch, ...] = ()

    @cached_property
    def seeded(self) -> SeededNoise:
        return SeededNoise(self.recipe.seed)

    @cached_property
    def parameters(self) -> Parameters:
        return self.own_parameters or PARAMETERS[self.recipe.landform]

    @cached_property
    def size_m(self) -> tuple[int, int]:
        return land_size_m(self.recipe.settings)

    @cached_property
    def wetness(self) -> float:
        return wetness_of(self.recipe.settings)

    @property
    def summit_m(self) -> float:
        """The height that it is to reach, which scales its towers and dunes."""
        return float(self.recipe.settings.get("summit", math.inf))

    @property
    def has_sea(self) -> bool:
        return has_sea(self.recipe.settings)

    @cached_property
    def strike(self) -> tuple[float, float]:
        """The direction, east and south, along which the ranges and their folds run."""
        return self.seeded.direction("strike")

    @cached_property
    def patches(self) -> list[Patch]:
        """The same ground from the coarsest grid to the base grid, each twice as dense."""
        if self.own_patches:
            return list(self.own_patches)
        width_m, depth_m = self.size_m
        margin_m = MARGIN * width_m
        if self.recipe.settings.get("outline", "island") not in ENCLOSED:
            margin_m = max(margin_m, (LEAST_REGION_M - width_m) / 2)
        span_m, spacing_m = width_m + 2 * margin_m, BASE_SPACING_M
        while span_m / spacing_m > MOST_POINTS:
            spacing_m *= 2
        while span_m / spacing_m < FEWEST_POINTS and spacing_m > FINEST_M:
            spacing_m /= 2
        halvings = 0
        while spacing_m < COARSEST_M and span_m / (2 * spacing_m) >= FEWEST_COARSE_POINTS:
            spacing_m, halvings = 2 * spacing_m, halvings + 1
        south_m, east_m = (
            np.array([-margin_m, side_m + margin_m]) for side_m in (depth_m, width_m)
        )
        return Patch.round(Points(south_m, east_m, spacing_m), spacing_m, 0).pyramid(halvings)

    def land_on(self, patch: Patch) -> tuple[slice, slice]:
        """The part of a patch that lies within the land's borders."""
        rows, columns = (math.floor(side_m / patch.spacing_m) + 1 for side_m in self.size_m[::-1])
        north, west = -patch.first_row, -patch.first_column
        return slice(max(north, 0), north + rows), slice(max(west, 0), west + columns)

    def from_middle(self, points: Points) -> tuple[Array, Array]:
        """Metres east and south of the land's middle, as a row and a column."""
        east_m, south_m = points.east_m - self.size_m[0] / 2, points.south_m - self.size_m[1] / 2
        return east_m.astype(np.float32)[None], south_m.astype(np.float32)[:, None]

    def noise(
        self, stream: str, points: Points, cell_m: float, octaves: int = 1, gain: float = 0.5,
        **shaping: Any,
    ) -> Grid:  # fmt: skip
        return metric_noise(self.seeded, stream, points, cell_m, octaves, gain, **shaping)

    def warp(
        self, stream: str, points: Points, cell_m: float, amplitude_m: float, octaves: int = 2
    ) -> Warp:
        return metric_warp(self.seeded, stream, points, cell_m, amplitude_m, octaves)


def smoothed(region: Region, grid: Grid, radius_m: float) -> Grid:
    radius = radius_m / region.patches[-1].spacing_m
    return (
        binomial(grid, max(round(2 * radius * radius), 1)) if radius < 2.5 else blur(grid, radius)
    )
