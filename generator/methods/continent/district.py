"""A part of the finest level, made ready for the levels and the finish that all land shares."""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property, partial
from weakref import WeakKeyDictionary

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.caches import attached
from generator.erosion.threshold import downhill_falls
from generator.hydrology.courses import Courses, Pieces
from generator.land.refined.base import Base
from generator.land.refined.coast import TALLEST_CLIFF_M, Coast
from generator.land.refined.dunes import sand_m
from generator.land.refined.levels import Raised
from generator.land.refined.region import Region
from generator.land.refined.strata import stepped
from generator.land.refined.towers import towers_m
from generator.land.refined.waters import SHORE_SHARE, Waters
from generator.methods.continent.levels import FINEST_M, level_on, rounded_out
from generator.methods.continent.reaches import STREAM_KM2, Reaches, pieces_of
from generator.methods.continent.surface import LAKE_SHORE_CELLS, dampness_of, ground_m
from generator.methods.continent.whole import Whole
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial

MARGIN = 96  # cells, which the finer levels read between them
KEPT, LARGEST_KEPT = 3, 400_000  # the latter in points
HELD_KM2 = 0.8  # finer levels keep the floors of such valleys clear, even if they are dry
CLIFF_RETREAT_M, HEADLAND_M = 150, 1800
RUGGED_M, LIMESTONE_M = 7000, 3200  # the breadths of patches of each
RUGGED_SLOPES = (0.9, 0.1)  # gentle ground needs more of it to show any form
SOIL_M = 0.5  # on level ground, hollows deeper than this have silted up
NO_COURSES = Courses._make(np.empty((len(Courses._fields), 0)))  # its rivers are reaches


@dataclass(frozen=True, eq=False, kw_only=True)
class District(Base):
    rivers: Reaches
    range_m: tuple[float, float]
    bedded: Grid
    sand: Grid
    strata: Grid

    def pieces_near(
        self, points: Points, margin_m: float, least_km2: float, is_channel: bool
    ) -> Pieces:
        is_shown = self.rivers.flow_km2 >= max(least_km2, STREAM_KM2)
        if not least_km2 and not is_channel:
            is_shown |= self.rivers.area_km2 >= HELD_KM2
        is_shown &= self.rivers.are_near(points, margin_m + FINEST_M, 1)
        rivers, key = self.rivers.chosen(np.flatnonzero(is_shown)), self.region.seeded.key("bends")
        return pieces_of(rivers, FINEST_M, key, points, margin_m, is_channel)

    def weathered(self, points: Points, heights_m: Grid) -> Grid:
        if self.bedded.any():
            share = self.patch.linear(self.bedded, points)
            heights_m = heights_m + share * (stepped(heights_m, self.strata) - heights_m)
        if self.sand.any():
            share = self.patch.linear(smoothstep(0, 0.2, self.sand), points)
            heights_m = heights_m + share * sand_m(self.region, self.sand, points)
        return heights_m

    @cached_property
    def open_water(self) -> Grid:
        return np.ones_like(self.rock_m)  # its shores are ragged without shoals

    @cached_property
    def has_sea(self) -> bool:
        return True

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        return self.range_m


def ruggedness(region: Region, points: Points) -> Grid:
    return smoothstep(-0.5, 0.6, region.noise("rugged", points, RUGGED_M, 2))


def _coast(region: Region, is_sea: Grid, slope: Grid, dampness: Grid) -> Coast:
    nearness = smoothstep(0.01, 0.2, binomial(is_sea, 4))
    exposure = smoothstep(
        -0.5, 0.4, region.noise("cliffs", region.patches[0].points, HEADLAND_M, 2)
    )
    cliffs_m = np.minimum(CLIFF_RETREAT_M * slope * exposure * nearness, TALLEST_CLIFF_M)
    return Coast(cliffs_m * smoothstep(0.25, 0.02, dampness), nearness)


def _made(whole: Whole, wanted: Patch) -> District:
    level, base = level_on(whole, wanted), whole.network.patch
    points, region = (
        (patch := level.network.patch).points,
        replace(whole.region, own_patches=(patch,)),
    )
    (heights_m, inland_m, lakes_m), dampness = ground_m(whole, level, points), dampness_of(level)
    slope = binomial(downhill_falls(np.maximum(heights_m, 0)), 2) / float32(FINEST_M)
    out = float32(LAKE_SHORE_CELLS) - inland_m / float32(FINEST_M)
    share = np.clip(SHORE_SHARE + out * np.where(out > 0, float32(1), float32(SHORE_SHARE)), 0, 1)
    lakes_m *= inland_m < 4 * FINEST_M
    waters = Waters(NO_COURSES, lakes_m, share * (lakes_m > 0), heights_m, dampness)

    canyons, dunes, karst, scoured = (base.linear(grid, points) for grid in whole.forms[:4])
    dry = smoothstep(0.2, 0.03, binomial(dampness, 2)) * smoothstep(0, 4, heights_m)
    dry *= smoothstep(0, 5 * FINEST_M, inland_m)
    karst *= dry * smoothstep(-0.6, 0.3, region.noise("limestone beds", points, LIMESTONE_M, 2))
    return District(
        region, patch, heights_m, binomial(heights_m) - SOIL_M - 3 * FINEST_M * slope, waters,
        _coast(region, (heights_m <= 0) & (lakes_m == 0), slope, dampness), whole.top_m,
        rugged=ruggedness(region, points) * smoothstep(*RUGGED_SLOPES, slope),
        scoured=np.maximum(scoured, level.finer(level.country.ice)),
        features=Raised(True, partial(towers_m, region, karst)) if karst.any() else None,
        rivers=level.network.rivers, range_m=whole.height_range_m, bedded=canyons * dry,
        sand=dunes * dry * smoothstep(0.2, 0.05, slope), strata=whole.beds,
    )  # fmt: skip


_recent: WeakKeyDictionary[Whole, deque[tuple[Patch, District]]] = attached()


def district_round(whole: Whole, points: Points) -> District:
    needed, recent = (
        Patch.round(points, FINEST_M, MARGIN),
        _recent.setdefault(whole, deque(maxlen=KEPT)),
    )
    for patch, district in tuple(recent):
        if patch.holds(needed):
            return district
    district = _made(whole, patch := rounded_out(needed))
    if patch.rows * patch.columns <= LARGEST_KEPT:
        recent.append((patch, district))
    return district
