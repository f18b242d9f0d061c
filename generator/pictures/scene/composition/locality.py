"""The part of a land at true scale that a photographer walks about in. Frozen."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from generator.arrays import Array, Grid
from generator.caches import attached
from generator.erosion.routing import Flow, accumulate, route
from generator.land.land import Ground, Land, above_sea_floor
from generator.land.terrain import Terrain
from generator.numerics.fields import slopes
from generator.numerics.patches import Points, binomial
from generator.pictures.scene.composition.survey import peaks_in, summits
from generator.pictures.scene.composition.viewpoints import Survey

CELLS = 256
WIDEST_M, NARROWEST_M, WINDOWS = 40_000, 8000, 6  # round a close-up it is so many windows wide
PEAKS, PEAK_CELLS = 14, 12
TOO_NEAR = 0.02  # of its width


@dataclass(frozen=True)
class Locality:
    """Its survey's lengths are in its own widths, and its heights count from its datum."""

    land: Land
    east_m: int  # of its corner, on the whole land
    south_m: int
    width_m: int
    ground: Ground
    is_allowed: Array  # where the camera may stand

    @cached_property
    def datum_m(self) -> float:
        return float(np.floor(above_sea_floor(*self.ground[:2]).min()))

    @cached_property
    def survey(self) -> Survey:
        heights_m, levels_m = self.ground.heights_m, self.ground.water_levels_m
        surface = (np.maximum(heights_m, levels_m) - np.float32(self.datum_m)) / np.float32(
            self.width_m
        )
        is_all_round = self.land.is_surrounded and self.width_m == self.land.size_m[0]
        return Survey(surface, heights_m <= levels_m, TOO_NEAR, not is_all_round)

    @property
    def cell_m(self) -> float:
        return self.width_m / CELLS

    @cached_property
    def peaks(self) -> Array:
        """Rows of (x, y, z), from the highest down."""
        return peaks_in(self.survey.surface, PEAKS, PEAK_CELLS) / (CELLS, CELLS, 1)

    @property
    def top(self) -> float:
        return max(float(self.peaks[0, 2]), 1e-4)

    @cached_property
    def slope(self) -> Grid:
        return slopes(self.survey.surface, 1 / CELLS)

    @cached_property
    def flow(self) -> Flow:
        heights_m = self.ground.heights_m - np.float32(min(self.datum_m, 0))
        return route(heights_m / np.float32(self.width_m), np.uint64(0), 0.0)

    @cached_property
    def drained(self) -> Grid:
        """The cells that each point drains."""
        return accumulate(self.flow)

    @cached_property
    def near_land(self) -> Grid:
        """The share of dry ground within a cell or two."""
        return binomial(~self.survey.is_water, 2)

    def at(self, grid: Array, x: Array, y: Array) -> Array:
        rows, columns = (np.floor(CELLS * n + 0.5).astype(int) for n in (y, x))
        return grid[rows.clip(0, len(grid) - 1), columns.clip(0, CELLS)]

    def surface_m(self, east_m: Array, south_m: Array) -> Array:
        """The height of the ground or the water at places on the whole land."""
        x, y = (east_m - self.east_m) / self.width_m, (south_m - self.south_m) / self.width_m
        return self.at(self.survey.surface, x, y).astype(float) * self.width_m + self.datum_m

    def closer(
        self, east_m: float, south_m: float, spacing_m: float, cells: int
    ) -> tuple[Points, Ground]:
        """The true ground for so many cells to each side of a place on the whole land."""
        points = Points.about(round(east_m), round(south_m), float(spacing_m), cells)
        return points, self.land.ground_at(points)


_localities: WeakKeyDictionary[Terrain, Locality] = attached()


def locality_of(terrain: Terrain) -> Locality:
    """The locality round a close-up, or else round the highest summit."""
    if terrain in _localities:
        return _localities[terrain]
    (land_m, depth_m), own_m = terrain.land.size_m, round(terrain.width_m)
    if terrain.is_closeup:
        width_m = min(max(WINDOWS * own_m, NARROWEST_M), max(WIDEST_M, own_m))
        middle_m = (own_m / 2,) * 2
    else:
        width_m, middle_m = WIDEST_M, tuple(summits(terrain)[0, :2])
    width_m = int(min(width_m, land_m))
    rows = min(max(int(CELLS * depth_m / width_m), 2), CELLS)
    east_m, south_m = (
        int(max(min(start_m + own - side_m / 2, whole_m - side_m), 0))
        for start_m, own, side_m, whole_m in zip(
            terrain.origin_m,
            middle_m,
            (width_m, width_m * rows / CELLS),
            (land_m, depth_m),
            strict=True,
        )
    )
    cell_m = width_m / CELLS
    points = Points(
        south_m + cell_m * np.arange(rows + 1), east_m + cell_m * np.arange(CELLS + 1), cell_m
    )
    down, across = (
        (metres > start_m + cell_m) & (metres < start_m + side_m - cell_m)
        for metres, start_m, side_m in zip(
            points[:2],
            terrain.origin_m[::-1],
            (own_m, own_m) if terrain.is_closeup else (depth_m, land_m),
            strict=True,
        )
    )
    land = terrain.land.unedited
    ground, is_allowed = land.ground_at(points), np.logical_and.outer(down, across)
    if ground.unsurveyed is not None:
        is_allowed &= ~ground.unsurveyed
    _localities[terrain] = Locality(land, east_m, south_m, width_m, ground, is_allowed)
    return _localities[terrain]
