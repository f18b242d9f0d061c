"""The whole land on its base grid: all that needs to know of more than its neighbourhood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.arrays import Grid
from generator.hydrology.channels import FloodPlains, flood_plains
from generator.hydrology.courses import Pieces, pieces_near
from generator.land.refined.coast import Coast
from generator.land.refined.levels import Bedrock
from generator.land.refined.region import smoothed
from generator.land.refined.waters import Waters
from generator.numerics.fields import smoothstep
from generator.numerics.filters import highest_around
from generator.numerics.patches import Points

OPEN_WATER_M = 450  # from a shore
HEADROOM = 0.03  # of the summit: finer levels may raise it this much


@dataclass(frozen=True, eq=False)
class Base(Bedrock):
    alluvium_m: Grid
    waters: Waters
    coast: Coast
    top_m: float  # the land's highest point
    wooded: Grid | None = None  # 1 in a drawn forest, and −1 in a drawn desert
    notes: tuple[str, ...] = ()

    def plains_at(self, points: Points, margin_m: float) -> FloodPlains:
        return flood_plains(self.pieces_near(points, margin_m, 0, False), points, margin_m)

    def pieces_near(
        self, points: Points, margin_m: float, least_km2: float, is_channel: bool
    ) -> Pieces:
        """The channels, or else the flood plains, whose edges may come within the margin."""
        return pieces_near(self.waters.courses, points, margin_m, least_km2, is_channel)

    def weathered(self, points: Points, heights_m: Grid) -> Grid:
        """The heights with any forms that only some parts of the land have."""
        return heights_m

    def alluvium_at(self, points: Points) -> Grid:
        """Beside a steep fall a cubic overshoots, and would heap sediment on the brink."""
        most_m = self.patch.linear(self._most_alluvium_m, points)
        return np.minimum(self.patch.cubic(self.alluvium_m, points), most_m)

    @cached_property
    def _most_alluvium_m(self) -> Grid:
        return highest_around(self.alluvium_m)

    @cached_property
    def open_water(self) -> Grid:
        """A grid that is 1 in the middle of a broad lake, and 0 near its shores."""
        share = smoothed(self.region, self.waters.lake_share, OPEN_WATER_M)
        return smoothstep(0.6, 0.85, share)

    @cached_property
    def _surface_m(self) -> Grid:
        return np.maximum(self.rock_m, self.alluvium_m)[self.region.land_on(self.patch)]

    @cached_property
    def has_sea(self) -> bool:
        return bool(self.rock_m.min() <= 0)

    @cached_property
    def is_surrounded(self) -> bool:
        """Whether the sea lies all round the land."""
        return bool(max(self._surface_m[[0, -1]].max(), self._surface_m[:, [0, -1]].max()) <= 0)

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        """No point of any window lies outside this."""
        lowest_m = float(self._surface_m.min()) - 10 - 0.02 * self.top_m
        return lowest_m if self.has_sea else max(lowest_m, 0.5), self.top_m * (1 + HEADROOM)
