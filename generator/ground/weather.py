"""The heat and rain of a place, and what they allow to grow."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid

LAPSE_C_PER_M = 0.0055
TREELESS_C, FROZEN_C = 9.5, 2.5  # the summers at the tree line and at the snow line


class Weather(NamedTuple):
    """Temperatures are those of the warmest and the coldest month, and rain that of a half-year."""

    summer_c: Grid
    winter_c: Grid
    summer_mm: Grid
    winter_mm: Grid
    waterlogged: Grid  # 1 where the water cannot drain away

    @property
    def temperature_c(self) -> Grid:
        return (self.summer_c + self.winter_c) / 2

    @property
    def rainfall_mm(self) -> Grid:
        return self.summer_mm + self.winter_mm

    @property
    def wetness(self) -> Grid:
        """The rain over what a year's heat could evaporate. Under 0.2 is desert, and over 1 wet."""
        return self.rainfall_mm / (
            220 + 30 * np.maximum(self.summer_c, 0) + 20 * np.maximum(self.winter_c, 0)
        )

    def lifted(self, heights_m: Array) -> "Weather":
        """The weather so much higher up."""
        cooling_c = float32(LAPSE_C_PER_M) * np.maximum(heights_m, 0)
        return self._replace(summer_c=self.summer_c - cooling_c, winter_c=self.winter_c - cooling_c)
