"""A part of one level, made ready for the finer levels and the finish that all land shares."""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.caches import attached
from generator.erosion.threshold import downhill_falls
from generator.hydrology.courses import Pieces
from generator.land.refined.base import Base
from generator.land.refined.coast import TALLEST_CLIFF_M, Coast
from generator.land.refined.levels import COARSEST_LEVEL, Raised
from generator.land.refined.strata import stepped
from generator.land.refined.waters import SHORE_SHARE, Waters
from generator.methods.continent.character import Forms
from generator.methods.continent.levels import FINEST_M, Level, level_on
from generator.methods.continent.reaches import Reaches, chances_at, pieces_of
from generator.methods.continent.whole import Whole
from generator.methods.earthlike.dunes import sand_m
from generator.methods.earthlike.towers import towers_m
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial

MARGIN, FINE_MARGIN = 10, 96  # cells; the second if finer levels are to be grown on it
ROUNDED = 16  # its borders lie on so many cells, so that one serves for many small windows
KEPT, LARGEST_KEPT = 5, 600_000  # the latter in points
STREAM_KM2 = 0.35  # of wet country: a valley that gathers less is dry
HELD_KM2 = 0.8  # finer levels keep the floors of such valleys clear
BEACH_SLOPE, LAKE_SHORE_CELLS = 0.02, 0.7  # a lake may wander so far inland
FEATURED_M = 256  # the coarsest level that has towers and dunes of their true shapes
TOWER_M, DUNE_M = 290, 120  # about the tallest, which a level too coarse to hold them must show
LAKE_FALL = 0.25  # of a lake's bank on its far side


@dataclass(frozen=True, eq=False, kw_only=True)
class District(Base):
    rivers: Reaches
    range_m: tuple[float, float]

    def pieces_near(
        self, points: Points, margin_m: float, least_km2: float, is_channel: bool
    ) -> Pieces:
        rivers = self.rivers.near(points, margin_m + self.patch.spacing_m, 1)
        is_shown = rivers.flow_km2 >= max(least_km2, STREAM_KM2)
        if not least_km2 and not is_channel:
            is_shown |= rivers.area_km2 >= HELD_KM2
        rivers, key = rivers.chosen(np.flatnonzero(is_shown)), self.region.seeded.key("bends")
        return pieces_of(rivers, self.patch, key, points, margin_m, is_channel)

    @cached_property
    def open_water(self) -> Grid:
        return np.ones_like(self.rock_m)  # its shores are ragged without shoals

    @cached_property
    def has_sea(self) -> bool:
        return True

    @cached_property
    def height_range_m(self) -> tuple[float, float]:
        return self.range_m


def _ground_m(whole: Whole, level: Level, lakes_m: Grid) -> Grid:
    """The level's heights, with floors under its waters and banks round its lakes."""
    (patch, heights_m, inland_m, *_), country = level.network, level.country
    if inland_m.min() >= 0 and not lakes_m.any():
        return heights_m
    out_m, base = np.maximum(-inland_m, 0), whole.region.patches[-1]
    depths_m = base.linear(whole.depths_m, patch.points) * smoothstep(0, base.spacing_m, out_m)
    shelving_m = (BEACH_SLOPE + country.steepness) * out_m / (1 + out_m / 250)
    depths_m = np.where(lakes_m > 0, np.minimum(depths_m + shelving_m, 0.9 * lakes_m), depths_m + shelving_m)
    bank_m = lakes_m + np.minimum(0.5 + 0.002 * inland_m, LAKE_FALL * (2 * patch.spacing_m - inland_m))
    heights_m = np.where(lakes_m > 0, np.maximum(heights_m, bank_m), heights_m)
    return np.where(inland_m < 0, country.datum_m - depths_m, heights_m)


def _dampness(level: Level) -> Grid:
    flows_km2 = level.network.rivers.flow_km2
    size = np.minimum(np.sqrt(np.sqrt(flows_km2 / 400)), 1) * (flows_km2 >= STREAM_KM2)
    floors_m = level.network.rivers.floor_m[0] / level.network.patch.spacing_m
    damp = np.append(size * np.minimum(0.15 + 2 * floors_m, 1), 0).astype(float32)
    return binomial(damp[level.owners])


def _made(whole: Whole, wanted: Patch) -> District:
    level, base = level_on(whole, wanted), whole.region.patches[-1]
    patch, _, inland_m, lakes_m, _, rivers = level.network
    points, spacing_m, country = patch.points, patch.spacing_m, level.country
    region = replace(whole.region, own_patches=(patch,))
    heights_m, dampness = _ground_m(whole, level, lakes_m), _dampness(level)
    forms = Forms(*(base.linear(grid, points) for grid in whole.forms))
    slope = binomial(downhill_falls(np.maximum(heights_m, 0)), 2) / float32(spacing_m)
    is_sea = ((heights_m <= 0) & (lakes_m == 0)).astype(float32)
    nearness = smoothstep(0.01, 0.2, binomial(is_sea, 4)) * float32(min(2 * FINEST_M / spacing_m, 1))
    cliffs = smoothstep(-0.5, 0.4, region.noise("cliffs", points, max(1800, 4 * spacing_m), 2))
    cliffs_m = np.minimum(150 * slope * cliffs * nearness, TALLEST_CLIFF_M) * smoothstep(0.25, 0.02, dampness)
    out = float32(LAKE_SHORE_CELLS) - inland_m / float32(spacing_m)
    share = np.clip(SHORE_SHARE + out * np.where(out > 0, float32(1), float32(SHORE_SHARE)), 0, 1)
    waters = Waters(None, np.where(inland_m < 4 * spacing_m, lakes_m, 0), share * (lakes_m > 0), heights_m, dampness)
    dry = smoothstep(0.2, 0.03, binomial(dampness, 2)) * smoothstep(0, 4, heights_m) * smoothstep(0, 600, inland_m)
    karst, sand = forms.karst * dry, forms.dunes * dry * smoothstep(0.2, 0.05, slope)
    if karst.any():
        karst *= smoothstep(-0.6, 0.3, region.noise("limestone beds", points, max(3200, 2 * spacing_m), 2))
    bedded = forms.canyons * dry
    is_sunk = (patch.at(inland_m, rivers.south_m, rivers.east_m) < -0.4 * spacing_m).all(axis=0)

    if spacing_m > FEATURED_M and (karst.any() or sand.any()):
        tops = (1 + chances_at(region.seeded.key("tops"), *np.broadcast_arrays(points.east_m, points.south_m[:, None]))[0]) / 2
        heights_m = heights_m + (TOWER_M * karst + DUNE_M * sand) * (tops * tops * tops).astype(float32)

    def covered(at: Points, ground_m: Grid) -> Grid:
        if spacing_m > FEATURED_M:
            return ground_m
        if bedded.any():
            ground_m = ground_m + patch.linear(bedded, at) * (stepped(ground_m, whole.beds) - ground_m)
        return ground_m + patch.linear(smoothstep(0, 0.2, sand), at) * sand_m(region, sand, at) if sand.any() else ground_m

    return District(
        region, patch, heights_m, binomial(heights_m) - 0.5 - 3 * spacing_m * slope, waters,
        Coast(cliffs_m, nearness), whole.top_m,
        rugged=smoothstep(-0.5, 0.6, region.noise("rugged", points, max(7000, 2 * spacing_m), 2)),
        scoured=np.maximum(forms.scoured, country.ice),
        features=Raised(True, lambda at: towers_m(region, karst, at)) if karst.any() and spacing_m <= FEATURED_M else None,
        covered=covered, rivers=rivers.chosen(np.flatnonzero(~is_sunk)), range_m=whole.height_range_m,
    )  # fmt: skip


_recent: WeakKeyDictionary[Whole, deque[tuple[Patch, District]]] = attached()


def spacing_for(whole: Whole, points: Points) -> float:
    spacing_m = whole.region.patches[-1].spacing_m
    while spacing_m > max(points.spacing_m, FINEST_M):
        spacing_m /= 2
    return spacing_m


def district_round(whole: Whole, points: Points, spacing_m: float) -> District:
    is_refined = COARSEST_LEVEL * points.spacing_m < spacing_m == FINEST_M
    needed = Patch.round(points, spacing_m, FINE_MARGIN if is_refined else MARGIN + 36 * (spacing_m <= FEATURED_M))
    recent = _recent.setdefault(whole, deque(maxlen=KEPT))
    for patch, district in tuple(recent):
        if patch.holds(needed):
            return district
    patch = Patch.round(Patch.round(needed.points, ROUNDED * spacing_m, 0).points, spacing_m, 0)
    district = _made(whole, patch)
    if patch.rows * patch.columns <= LARGEST_KEPT:
        recent.append((patch, district))
    return district
