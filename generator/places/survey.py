"""The land as settlers know it: on one grid, whatever the recipe's size."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.hydrology.lakes import group_hollows
from generator.land.land import Ground, is_sea
from generator.land.terrain import Terrain
from generator.numerics.fields import slopes
from generator.numerics.patches import Points
from generator.pipeline import generate
from generator.places.farmland import farmland_in
from generator.recipe.closeups import LEAST_SPACING_M
from generator.recipe.recipe import Recipe

SIZE, FARTHEST_CELLS, HILLY_M = 257, 40, 200


def spread(mask: Array, has_corners: bool = True) -> Array:
    """A mask, grown to take in the neighbours of each of its points."""
    down = mask.copy()
    down[1:] |= mask[:-1]
    down[:-1] |= mask[1:]
    wider, source = down.copy(), down if has_corners else mask
    wider[:, 1:] |= source[:, :-1]
    wider[:, :-1] |= source[:, 1:]
    return wider


def cells_from(mask: Array, most: int = FARTHEST_CELLS) -> Array:
    """The octagonal distance from each point to a mask."""
    cells = np.zeros(mask.shape, np.int64)
    for step in range(most):
        cells += ~mask
        mask = spread(mask, step % 2 == 0)
    return cells


def pieces_of(mask: Array) -> list[Array]:
    """The (row, column) of each point of each connected piece, from the largest piece down."""
    depths = np.pad(mask, 1).astype(np.float32)
    members = np.empty(int(mask.sum()), np.int64)
    starts = group_hollows(depths.ravel(), depths.shape[1], members)
    points = np.column_stack(np.divmod(members, depths.shape[1])) - 1
    return sorted(np.split(points, starts[1:-1]), key=len, reverse=True) if len(points) else []


def best_point(scores: Array) -> tuple[int, int]:
    return divmod(int(scores.argmax()), scores.shape[1])


@dataclass(frozen=True, eq=False)
class Survey:
    terrain: Terrain

    @property
    def cells(self) -> int:
        """The number of cells from west to east."""
        return self.terrain.heights_m.shape[1] - 1

    def marked(self, points: list[Array]) -> Array:
        mask = np.zeros(self.terrain.heights_m.shape, bool)
        mask[tuple(np.concatenate([np.empty((0, 2), int), *points]).T)] = True
        return mask

    def in_widths(self, points: object) -> Array:
        """Rows of (row, column) as rows of (east, south), in widths of the land."""
        return np.reshape(np.asarray(points, float), (-1, 2))[:, ::-1] / self.cells

    def point_at(self, position: Array) -> tuple[int, int]:
        """The row and the column nearest to an (east, south) in widths of the land."""
        last = np.subtract(self.is_sea.shape, 1)
        row, column = np.rint(position[::-1] * self.cells).astype(int).clip(0, last).tolist()
        return row, column

    def squares_from(self, point: tuple[int, int]) -> Array:
        """The square of each point's distance from one, in cells."""
        rows, columns = (np.arange(n) - at for n, at in zip(self.is_sea.shape, point, strict=True))
        return np.add.outer(rows * rows, columns * columns)

    def _ground_at(self, rows: Array, columns: Array) -> Ground | None:
        terrain, step = self.terrain, float(columns[1] - columns[0])
        if step * terrain.spacing_m < max(LEAST_SPACING_M, terrain.land.finest_m):
            return None
        (east_m, south_m), cell_m = terrain.origin_m, terrain.spacing_m
        points = Points(south_m + cell_m * rows, east_m + cell_m * columns, cell_m * step)
        return terrain.land.ground_at(points)

    def near(self, point: tuple[int, int]) -> Ground | None:
        """The ground round a point, if the land holds more detail than the survey."""
        steps = np.arange(-4, 5) / 4
        return self._ground_at(point[0] + steps, point[1] + steps)

    @cached_property
    def finer(self) -> Ground | None:
        """The survey with a point between each two."""
        return self._ground_at(*(np.arange(2 * count - 1) / 2 for count in self.is_sea.shape))

    @cached_property
    def farmland(self) -> Grid | None:
        """What each point is worth to a farmer, if the land's climate varies."""
        weather = self.terrain.weather
        return farmland_in(weather, self.is_river) if weather else None

    @property
    def is_continent(self) -> bool:
        """Whether the land is so wide that its climate varies."""
        return self.farmland is not None

    @cached_property
    def surface_m(self) -> Grid:
        return np.maximum(self.terrain.heights_m, self.terrain.water_levels_m)

    @cached_property
    def slope(self) -> Grid:
        return slopes(self.surface_m, self.terrain.spacing_m)

    @cached_property
    def is_sea(self) -> Array:
        return is_sea(self.surface_m, self.terrain.water_levels_m)

    @cached_property
    def is_lake(self) -> Array:
        return self.marked([lake.points for lake in self.terrain.lakes])

    @cached_property
    def is_open_water(self) -> Array:
        return self.is_sea | self.is_lake

    @cached_property
    def is_river(self) -> Array:
        is_wet = self.terrain.heights_m < self.terrain.water_levels_m
        courses = [np.rint(river.curve).astype(int) for river in self.terrain.rivers]
        beds = [river.points for river in self.terrain.rivers]
        return (self.marked(courses + beds) | is_wet) & ~self.is_open_water

    @property
    def river_sizes(self) -> Array:
        """The width of the river at each point, as a share of the widest."""
        widths_m = np.zeros(self.is_sea.shape)
        for river in self.terrain.rivers:
            np.maximum.at(widths_m, tuple(river.points.T), river.widths_m)
        return widths_m / max(widths_m.max(), 1e-9)

    @cached_property
    def from_land(self) -> Array:
        return cells_from(~self.is_open_water)

    @cached_property
    def from_border(self) -> Array:
        rows, columns = (np.minimum(np.arange(n), np.arange(n)[::-1]) for n in self.is_sea.shape)
        return np.minimum.outer(rows, columns)

    @cached_property
    def floor_m(self) -> float:
        return float(self.surface_m.min())

    @cached_property
    def relief_m(self) -> float:
        return max(float(self.surface_m.max()) - self.floor_m, 1e-3)

    @cached_property
    def altitude(self) -> Grid:
        """Each point's height as a share of the relief."""
        return (self.surface_m - np.float32(self.floor_m)) / np.float32(self.relief_m)

    @property
    def is_hilly(self) -> bool:
        """Whether the land is hilly enough to have ranges and passes."""
        return self.relief_m > HILLY_M


def survey_of(land: Recipe) -> Survey:
    most = int(1000 * land.width_km / LEAST_SPACING_M) + 1 if land.is_closeup else SIZE
    return Survey(generate(land.replace(size=min(SIZE, most))).pictured)
