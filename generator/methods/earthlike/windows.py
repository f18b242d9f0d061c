"""A window of a land at true scale, or the whole of it, grown in blocks to bound the memory."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from generator.arrays import Grid, Shape
from generator.ground.climates import Climate
from generator.ground.cover import KINDS, Cover
from generator.hydrology.channels import rivers_on
from generator.hydrology.courses import pieces_near
from generator.hydrology.lakes import Lake
from generator.methods.earthlike.base import Base
from generator.methods.earthlike.cover import APRON, climate_of, cover_shares
from generator.methods.earthlike.surface import Surface
from generator.methods.earthlike.waters import least_shown_km2
from generator.numerics.patches import Points
from generator.recipe.closeups import window_of
from generator.recipe.recipe import Recipe
from generator.shaping.sea_level import REFERENCE_SIZE
from generator.terrain import Ground, Placement, Terrain
from generator.work import stage

BLOCK_POINTS = 1100
USUAL_CELLS = 1024  # across a window
TRUE_MARGIN = 0.6  # of the modelled one


@dataclass(frozen=True)
class Frame:
    """A grid of points, in metres from the land's north-west corner."""

    east_m: int
    south_m: int
    width_m: float
    shape: Shape

    @classmethod
    def of(cls, recipe: Recipe, size: int) -> "Frame":
        window, shape = window_of(recipe.settings), recipe.grid_shape(size)
        if "heightmap" in recipe.settings and not recipe.is_closeup:  # not in whole metres
            return cls(0, 0, (shape[1] - 1) * recipe.spacing_m(size), shape)
        return cls(*window, shape)

    def points(self, rows: range | None = None, columns: range | None = None) -> Points:
        """Exact at the edges, so a neighbour's points there are the same numbers."""
        cells = self.shape[1] - 1
        south_m = self.south_m + np.array(rows or range(self.shape[0])) * self.width_m / cells
        east_m = self.east_m + np.array(columns or range(self.shape[1])) * self.width_m / cells
        return Points(south_m, east_m, self.width_m / cells)

    def blocks(self) -> list[tuple[tuple[int, int], ...]]:
        """The first and the stop of each one's rows, and of its columns."""
        cuts = (np.linspace(0, n, math.ceil(n / BLOCK_POINTS) + 1).astype(int) for n in self.shape)
        return list(product(*map(pairwise, cuts)))


@dataclass(frozen=True)
class Land:
    base: Base
    surface_at: Callable[[Points, float], Surface]  # given the catchment of the least river
    climate_name: str

    @cached_property
    def climate(self) -> Climate:
        return climate_of(self.base, self.climate_name)

    @property
    def margin_m(self) -> float:
        """The rim of the modelled ground is lowered to let its rivers out."""
        is_grown = "heightmap" not in self.base.region.recipe.settings
        return -TRUE_MARGIN * self.base.patch.first_column * self.base.patch.spacing_m * is_grown

    def ground(self, frame: Frame) -> tuple[Ground, Grid]:
        """Also the lakes' levels."""
        heights_m = np.empty(frame.shape, np.float32)
        levels_m, lakes_m = np.zeros(frame.shape, np.float32), np.zeros(frame.shape, np.float32)
        shares = np.empty((*frame.shape, len(KINDS)), np.uint8)
        blocks, inner = frame.blocks(), np.s_[APRON:-APRON, APRON:-APRON]
        for number, (rows, columns) in enumerate(blocks):
            points = frame.points(*(range(a - APRON, b + APRON) for a, b in (rows, columns)))
            block = np.s_[slice(*rows), slice(*columns)]
            with stage("Carving valleys", number / len(blocks), (number + 1) / len(blocks)):
                surface = self.surface_at(points, least_shown_km2(self.base.region, frame.width_m))
                heights_m[block] = surface.heights_m[inner]
                shares[block] = cover_shares(self.base, self.climate.zones, points, surface)[inner]
            # Pages of zeros that are never written take no memory.
            for grid, part in (
                (lakes_m, surface.lake_levels_m[inner]),
                (levels_m, np.maximum(surface.lake_levels_m, surface.river_levels_m)[inner]),
            ):
                grid[block][part > 0] = part[part > 0]
        return Ground(heights_m, levels_m, Cover(shares)), lakes_m

    def ground_at(self, points: Points) -> Ground:
        """In one block, and with no apron, so the cover of its outermost points is only rough."""
        base, spacing_m = self.base, points.spacing_m
        least_km2 = least_shown_km2(base.region, USUAL_CELLS * spacing_m)
        surface = self.surface_at(points, least_km2)
        shares = cover_shares(base, self.climate.zones, points, surface)
        pieces = pieces_near(base.waters.courses, points, spacing_m, least_km2, is_channel=True)
        (west, east), (north, south) = pieces.east_m, pieces.south_m
        rivers = np.column_stack([north, west, south, east, pieces.half_width_m[1]])
        levels_m = np.maximum(surface.lake_levels_m, surface.river_levels_m)
        return Ground(surface.heights_m, levels_m, Cover(shares), rivers)

    def terrain(self, recipe: Recipe, has_channels: bool = True) -> Terrain:
        base, frame = self.base, Frame.of(recipe, recipe.size)
        with stage("Carving valleys", 0.4, 0.95):
            ground, lakes_m = self.ground(frame)
        points, courses, survey_m = frame.points(), base.waters.courses, ground.heights_m
        least_km2 = least_shown_km2(base.region, frame.width_m)
        pieces = pieces_near(courses, points, points.spacing_m, least_km2, is_channel=True)
        beds_m = ground.heights_m if has_channels else np.zeros(frame.shape, np.float32)
        if recipe.size != REFERENCE_SIZE:
            reference = Frame.of(recipe, REFERENCE_SIZE).points()
            survey_m = self.surface_at(reference, least_km2).heights_m
        placement = Placement(
            frame.east_m, frame.south_m, *base.region.size_m, *base.height_range_m, base.top_m,
            recipe.is_closeup, base.is_surrounded, self.margin_m, self.ground_at, base.notes,
        )  # fmt: skip
        return Terrain(
            ground.heights_m, recipe.spacing_m(), rivers_on(courses, pieces, points, beds_m),
            _lakes(ground.heights_m, lakes_m), recipe.climate, recipe.seed, survey_m, placement,
            ground, self.climate, has_channels=has_channels,
        )  # fmt: skip


def _lakes(heights_m: Grid, levels_m: Grid) -> tuple[Lake, ...]:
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
