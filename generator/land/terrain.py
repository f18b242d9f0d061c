import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.georeference import Georeference
from generator.ground.climates import Climate
from generator.ground.cover import Cover
from generator.ground.weather import Weather
from generator.hydrology.lakes import Lake
from generator.hydrology.rivers import River
from generator.land.frame import Frame
from generator.land.land import NO_WATER_M, Ground, Land, is_sea
from generator.numerics.patches import Points

VARIOGRAM_LAGS = (2, 4, 8, 16, 32)  # in cells of a 513-point grid

SAME_LEVEL_M = 0.003


@dataclass(frozen=True, eq=False)
class Terrain:
    """Heights in metres above the sea: row 0 is north, column 0 is west.

    They follow the floor of the sea and of lakes.
    """

    land: Land
    frame: Frame
    heights_m: Grid
    water_levels_m: Grid  # as a `Ground` has them, with a lake's level in and round it
    find_cover: Callable[[], Cover]
    rivers: tuple[River, ...]
    lakes: tuple[Lake, ...]
    survey_m: Grid  # the heights on the frame's reference grid
    height_range_m: tuple[float, float]  # what files scale to: the same in every window of a land
    datum_m: float = 0.0  # what its relief is measured from: the sea, or else its own lowest ground
    georeference: Georeference | None = None
    floors_m: Grid | None = None  # if `heights_m` give only the surface of the water
    has_channels: bool = True  # if not, its rivers are only traced, and may cross rises

    def __post_init__(self) -> None:
        self.heights_m.setflags(write=False)

    @property
    def pictured(self) -> "Terrain":
        """This terrain, with a floor under any water that a heightmap gave only the surface of."""
        return self._with_floors or self  # a terrain that held itself would outlive its last use

    @cached_property
    def _with_floors(self) -> "Terrain | None":
        if self.floors_m is None:
            return None
        return replace(self, heights_m=self.floors_m, floors_m=None)

    @property
    def spacing_m(self) -> float:
        return float(self.frame.spacing_m)

    @property
    def width_m(self) -> float:
        return (self.heights_m.shape[1] - 1) * self.spacing_m

    @property
    def depth_m(self) -> float:
        return (self.heights_m.shape[0] - 1) * self.spacing_m

    @cached_property
    def highest_m(self) -> float:
        return float(self.heights_m.max())

    @cached_property
    def lowest_m(self) -> float:
        return float(self.heights_m.min())

    @property
    def whole_lakes(self) -> list[Lake]:
        """`lakes`, with a survey's flats joined: places are frozen on their uneven pieces."""
        lakes = sorted(self.lakes, key=lambda lake: lake.level_m)
        groups: list[list[Lake]] = []
        for lake, below in zip(lakes, [None, *lakes], strict=False):
            if below and 0 < lake.level_m - below.level_m < SAME_LEVEL_M:
                groups[-1].append(lake)
            else:
                groups.append([lake])
        return list(self.lakes if len(groups) == len(lakes) else map(_joined, groups))

    @property
    def is_closeup(self) -> bool:
        return self.frame.is_closeup

    @property
    def origin_m(self) -> tuple[float, float]:
        """How far east and south of the whole land's north-west corner its own lies."""
        return self.frame.east_m, self.frame.south_m

    @property
    def is_sea(self) -> Array:
        return is_sea(self.heights_m, self.water_levels_m)

    @property
    def coast_m(self) -> Grid:
        """A grid whose contour at 0 is the coast: the heights, with dry basins turned over."""
        if not self.land.basin_floor_m:
            return self.heights_m
        return np.where(self.water_levels_m < 0, np.abs(self.heights_m) + 0.01, self.heights_m)

    @cached_property
    def land_share(self) -> float:
        return int(np.count_nonzero(self.coast_m > 0)) / self.heights_m.size

    def country_at(self, points: Points) -> Ground:
        """The ground in or round the frame, with every position measured from its corner."""
        east_m, south_m = self.origin_m
        ground = self.land.country_at(points.moved(east_m, south_m))
        return ground._replace(rivers=ground.rivers.moved(-east_m, -south_m))

    def river_pools(self) -> tuple[Array, ...]:
        """The rows and columns where `water_levels_m` is a wide river's, and not a lake's."""
        raised = np.nonzero((self.water_levels_m != 0) & (self.water_levels_m != NO_WATER_M))
        lakes_m = np.array([lake.level_m for lake in self.lakes], np.float32)
        is_river = ~np.isin(self.water_levels_m[raised], lakes_m)
        return tuple(axis[is_river] for axis in raised)

    @cached_property
    def cover(self) -> Cover:
        return self.find_cover()

    @cached_property
    def climate(self) -> Climate:
        """The climate at the frame's middle."""
        east_m, south_m = self.origin_m
        return self.land.climate_at(east_m + self.width_m / 2, south_m + self.depth_m / 2)

    @property
    def weather(self) -> Weather | None:
        return self.land.weather_at(self.frame.points(), self.heights_m)

    @cached_property
    def temperature_c(self) -> Grid | None:
        """The year's mean at each point, if the land's climate varies."""
        return weather.temperature_c if (weather := self.weather) else None

    @cached_property
    def rainfall_mm(self) -> Grid | None:
        """The year's total at each point, if the land's climate varies."""
        return weather.rainfall_mm if (weather := self.weather) else None

    @cached_property
    def sha256(self) -> str:
        """The hash of the heights as little-endian float32, row by row."""
        return hashlib.sha256(np.ascontiguousarray(self.heights_m, "<f4").data).hexdigest()

    @cached_property
    def fractal_dimension(self) -> float:
        """3 − H, where the mean squared difference in height grows as distance^2H."""
        step = max(1, (self.heights_m.shape[1] - 1) // 512)
        heights = self.heights_m[::step, ::step].astype(np.float64)
        rows, columns = heights.shape
        lags = [lag for lag in VARIOGRAM_LAGS if 4 * lag < columns and lag < rows]
        variances = [
            np.mean((heights[:, lag:] - heights[:, :-lag]) ** 2)
            + np.mean((heights[lag:] - heights[:-lag]) ** 2)
            for lag in lags
        ]
        if len(lags) < 2 or min(variances) == 0:
            return 2.0
        return float(np.clip(3 - np.polyfit(np.log(lags), np.log(variances), 1)[0] / 2, 2, 3))


def _joined(pieces: Sequence[Lake]) -> Lake:
    largest = max(pieces, key=lambda piece: len(piece.points))
    return replace(largest, points=np.vstack([piece.points for piece in pieces]))


def lakes_on(heights_m: Grid, levels_m: Grid) -> tuple[Lake, ...]:
    """A lake is known by its level. Its outlet is the lowest dry point beside it."""
    under = np.argwhere((levels_m > 0) & (heights_m < levels_m))
    levels = levels_m[tuple(under.T)]
    order, last = np.argsort(levels, kind="stable"), np.subtract(heights_m.shape, 1)
    lakes = []
    for part in np.split(order, np.flatnonzero(np.diff(levels[order])) + 1) if len(order) else ():
        points, level_m = under[part], float(levels[part[0]])
        around = np.concatenate(
            [(points + step).clip(0, last) for step in ((0, 1), (1, 0), (0, -1), (-1, 0))]
        )
        shore_m = heights_m[tuple(around.T)]
        row, column = around[np.where(shore_m < level_m, np.inf, shore_m).argmin()].tolist()
        lakes.append(Lake(level_m, points, (row, column)))
    return tuple(lakes)
