"""What every land can be asked."""

import math
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.climates import Climate
from generator.ground.cover import Cover
from generator.ground.weather import Weather
from generator.hydrology.courses import NO_PIECES, Pieces
from generator.land.frame import Frame
from generator.numerics.patches import Points

if TYPE_CHECKING:
    from generator.land.terrain import Terrain

OPEN_SEA = 0.15  # in widths of a land that the sea surrounds: beyond this, no floor shows
NO_WATER_M = -20_000.0  # the water's level in a dry basin: under any ground


class Ground(NamedTuple):
    """Grids of one shape, and the rivers that cross them."""

    heights_m: Grid
    water_levels_m: Grid  # ground below this is wet: 0 for the sea, and NO_WATER_M in a dry basin
    cover: Cover
    rivers: Pieces = NO_PIECES
    unsurveyed: Array | None = None  # true where the heights are only made up, if any are
    still_levels_m: Grid | None = None  # those of the sea and lakes alone, if rivers have any

    @property
    def is_wet(self) -> Array:
        return self.heights_m < self.water_levels_m

    @property
    def surface_m(self) -> Grid:
        """The height of the ground, or of the water over it."""
        return np.maximum(self.heights_m, self.water_levels_m)

    @property
    def still_m(self) -> Grid:
        """The levels of the sea and the lakes, without those of rivers."""
        return self.water_levels_m if self.still_levels_m is None else self.still_levels_m


class Works(NamedTuple):
    """A pad, a path, a ford or a bridge."""

    kind: str
    line_m: Array  # rows of (east, south, height)
    width_m: float  # 0 for an outline
    water_m: float | None = None  # the level of the river that it crosses
    is_fordable: bool = False  # whether that river is shallow enough
    moved_m: float = 0.0  # a path's deepest cut or fill


class Land(ABC):
    """Positions are in metres from its north-west corner, and heights in metres above the sea."""

    seed: str
    climate: Climate
    size_m: tuple[float, float]  # from west to east, and from north to south
    height_range_m: tuple[float, float]  # no window goes outside this, so all share a height scale
    summit_m: float  # about its highest point, which a coarse grid can miss
    finest_m: float  # at a closer spacing it shows nothing new
    is_surrounded: bool  # by sea
    has_true_slopes: bool  # or else it was scaled to its summit, whatever its width
    margin_m: float = 0.0  # how far beyond its borders `ground_at` still holds
    widest_scene_m: float = math.inf  # a scene of a wider window shows only a part of it
    basin_floor_m: float = 0.0  # if it has dry ground below the sea, a height under all of that
    notes: tuple[str, ...] = ()  # where it could not be made as it was drawn

    @abstractmethod
    def ground_at(self, points: Points) -> Ground:
        """The ground at any points on it, in as much detail as they can hold."""

    @abstractmethod
    def country_at(self, points: Points) -> Ground:
        """The ground at any points at all: on the land, or in the country beyond its borders."""

    @abstractmethod
    def terrain(self, frame: Frame) -> "Terrain":
        """The ground in a frame, with its rivers and lakes traced."""

    def unsurveyed_at(self, points: Points) -> Array | None:
        """The points outside a study area, or None if the whole land is known."""
        return None

    @property
    def unedited(self) -> "Land":
        """The land as it grew. Cameras and places are chosen on that, so no edit moves them."""
        return self

    def weather_at(self, points: Points, heights_m: Grid) -> Weather | None:
        """The heat and rain on ground of these heights, unless it has one climate throughout."""
        return None

    def climate_at(self, east_m: float, south_m: float) -> Climate:
        """The climate of the country that is in sight of a place."""
        return self.climate

    def rivers_in(self, corners: Points) -> Pieces:
        """The rivers that a close-up of a box would show, at the spacing of its corners."""
        return NO_PIECES

    def works_near(self, points: Points) -> list["Works"]:
        """What has been built on it near these points."""
        return []

    @property
    def country_m(self) -> float:
        """How far beyond its borders there is anything but open sea."""
        return OPEN_SEA * max(self.size_m) if self.is_surrounded else math.inf


def is_sea(heights_m: Grid, water_levels_m: Grid) -> Array:
    """Low ground is not enough: it may be a polder or a desert basin."""
    return (heights_m <= 0) & (water_levels_m >= 0)


def above_sea_floor(heights_m: Grid, water_levels_m: Grid) -> Grid:
    """The heights, with the sea's surface in place of its floor."""
    return np.maximum(heights_m, np.minimum(water_levels_m, 0))


def meets_the_border(heights_m: Grid) -> bool:
    """Whether dry land reaches the border. Frozen: the automatic camera depends on it."""
    edges = np.concatenate([heights_m[0], heights_m[-1], heights_m[:, 0], heights_m[:, -1]])
    return int(np.count_nonzero(edges > 0)) > 0.01 * len(edges)
