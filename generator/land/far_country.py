"""The ground of a land at true scale, at any spacing and as far as the horizon.

Beyond what is modelled, discs of the land itself are turned, scaled and scattered, and the highest
of them is taken: texture bombing (Glanville 2004). They meet in valleys, and none is a mirror
image.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.cover import SURF_FROM, Cover, classify
from generator.hydrology.courses import NO_PIECES
from generator.jit import picture_kernel
from generator.land.land import NO_WATER_M, Ground, Land, is_sea
from generator.numerics.fields import slopes, smoothstep
from generator.numerics.filters import blur
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch, Points, binomial
from generator.numerics.resampling import sample
from generator.numerics.seeded import SeededNoise
from generator.texels import clamped
from generator.vectors import smoothstep as ramp
from generator.work import in_rows

SOURCE_CELLS = 560  # at most, across the grid that the discs are cut from
LARGEST_DISC_M, DISC_SHARE = 13_000, 0.42  # a radius; and as a share of the shorter side
DISC_PITCH = 1.05  # in radii
DISCS = 32  # each way, before they repeat
RANGE_DISCS, RANGE_CONTRAST = 4.0, 0.75  # from a high range to a low one, and how they differ
SEA_FLOOR_M = -160.0
DIKE_M = 3.0  # between the sea and a dry basin
SEAM_CELLS = 5  # of that grid: over these, finer detail gives way to it


def folded(metres: Array, length_m: float) -> Array:
    """Positions mirrored at 0 and at the length, again and again."""
    return length_m - np.abs(np.abs(metres) % (2 * length_m) - length_m)


def beyond_m(points: Points, width_m: float, depth_m: float) -> Grid:
    """How far each point lies outside a rectangle whose corner is at 0."""
    east = points.east_m - np.clip(points.east_m, 0, width_m)
    south = points.south_m - np.clip(points.south_m, 0, depth_m)
    return np.sqrt(np.add.outer(south * south, east * east, dtype=np.float32))


@picture_kernel
def _scatter(
    source: Array, discs: Array, radius: float, rows: Array, columns: Array, out: Grid,
    first: int, stop: int,
) -> None:  # fmt: skip
    """Lengths are in cells of the source. A disc has a middle there, a turn and a gain."""
    pitch = DISC_PITCH * radius
    for row in range(first, stop):
        for column in range(len(columns)):
            x, y, highest = columns[column], rows[row], 0.0
            for j in range(math.floor(y / pitch), math.floor(y / pitch) + 2):
                for i in range(math.floor(x / pitch), math.floor(x / pitch) + 2):
                    disc = discs[j % DISCS, i % DISCS]
                    east, south = x - i * pitch, y - j * pitch
                    weight = ramp(radius, 0.5 * radius, math.sqrt(east * east + south * south))
                    if weight > 0:
                        u = disc[0] + east * disc[2] - south * disc[3]
                        v = disc[1] + east * disc[3] + south * disc[2]
                        highest = max(highest, weight * disc[4] * clamped(source, u, v)[0])
            out[row, column] = highest


@dataclass(frozen=True)
class FarCountry:
    land: Land

    @property
    def seeded(self) -> SeededNoise:
        return SeededNoise(self.land.seed)

    @property
    def _size_m(self) -> tuple[float, float]:
        """The width and depth of the modelled ground, with its margins."""
        (width_m, depth_m), margin_m = self.land.size_m, self.land.margin_m
        return width_m + 2 * margin_m, depth_m + 2 * margin_m

    @cached_property
    def cell_m(self) -> float:
        return 2.0 ** math.ceil(math.log2(max(self._size_m) / SOURCE_CELLS))

    @cached_property
    def _source(self) -> Ground:
        east_m, south_m = (
            np.arange(0, side_m + self.cell_m, self.cell_m) - self.land.margin_m
            for side_m in self._size_m
        )
        return self.land.ground_at(Points(south_m, east_m, self.cell_m))

    @cached_property
    def _is_land(self) -> Array:
        """On a grid a quarter as dense."""
        return ~is_sea(self._source.heights_m[::4, ::4], self._source.water_levels_m[::4, ::4])

    @cached_property
    def _floor_m(self) -> float:
        heights_m = self._source.heights_m[::4, ::4][self._is_land]
        return float(np.quantile(heights_m, 0.04)) if len(heights_m) else 1.0

    @cached_property
    def _inland(self) -> Grid:
        """The share of land round each point of `_is_land`."""
        return blur(self._is_land.astype(np.float32), min(self._is_land.shape) / 16)

    @cached_property
    def _discs(self) -> tuple[Array, Array, float]:
        heights_m = np.maximum(self._source.heights_m - self._floor_m, 0)
        radius = min(LARGEST_DISC_M / self.cell_m, DISC_SHARE * min(heights_m.shape))
        chance = (np.reshape(self.seeded.numbers("far discs", 17 * DISCS**2), (17, -1)) + 1) / 2
        rows, columns = (
            0.8 * radius + draws * (side - 1 - 1.6 * radius)
            for draws, side in zip((chance[:8], chance[8:16]), heights_m.shape, strict=True)
        )
        # Of eight places, each disc takes the one with the most land, and with some height.
        places = (rows / 4).astype(int), (columns / 4).astype(int)
        height = blur(heights_m[::4, ::4], radius / 12)[places] / max(float(heights_m.max()), 1)
        best = (self._inland[places] + height * chance[:8] ** 3).argmax(axis=0), np.arange(DISCS**2)
        ranges = self.seeded.noise("far ranges", (DISCS, DISCS), DISCS / RANGE_DISCS, 2).ravel()
        turns = math.tau * chance[16]
        gains = np.clip(0.88 + RANGE_CONTRAST * ranges, 0.45, 1.15)
        discs = np.column_stack([columns[best], rows[best], np.cos(turns), np.sin(turns), gains])
        return np.repeat(heights_m[..., None], 4, 2), discs.reshape(DISCS, DISCS, -1), radius

    def _shifted(self, points: Points) -> Points:
        return points.moved(self.land.margin_m, self.land.margin_m)

    def _heights_m(self, points: Points) -> tuple[Grid, Grid]:
        """Also how far each point is shut off from the sea, from 0 to 1."""
        (width_m, depth_m), local = self._size_m, self._shifted(points)
        outside_m, (source, discs, radius) = beyond_m(local, width_m, depth_m), self._discs
        radius_m, axes = radius * self.cell_m, ((local.south_m, depth_m), (local.east_m, width_m))
        wander = metric_noise(self.seeded, "far coast", points, 0.8 * radius_m, 3)
        inland = sample(self._inland, *(m.clip(0, side) / (4 * self.cell_m) for m, side in axes))
        inland += 0.5 * wander * smoothstep(0, radius_m, outside_m) * (4 * inland * (1 - inland))
        inland = smoothstep(0.3, 0.7, inland)
        low_m = SEA_FLOOR_M + (self._floor_m - SEA_FLOOR_M) * smoothstep(0, 0.7, inland)
        scattered_m = np.empty(points.shape, np.float32)
        cells = (metres / self.cell_m for metres in local[:2])
        in_rows(_scatter, points.shape, source, discs, radius, *cells, scattered_m)
        # The land's own slopes run on a little way, and sink among the discs.
        mirrored = [folded(*axis) / self.cell_m for axis in axes]
        own_m = sample(self._source.heights_m, *mirrored)
        away = outside_m * np.maximum(1 + 1.5 * wander, 0.4) / (0.4 * radius_m)
        own_m += (low_m - own_m) * smoothstep(0.05, 1, away)
        rising = smoothstep(0, 0.6, away)
        under_m = np.minimum(own_m, low_m)
        heights_m = np.maximum(own_m, under_m + rising * (low_m + inland * scattered_m - under_m))
        if not self.land.basin_floor_m:
            return heights_m, np.zeros_like(heights_m)
        shut = sample((self._source.water_levels_m < 0).astype(np.float32), *mirrored).clip(0, 1)
        shut += (smoothstep(0.6, 1, inland) - shut) * smoothstep(0.05, 1, away)
        dikes = smoothstep(0.5, 0.2, np.abs(shut - 0.5))
        return heights_m + dikes * np.maximum(DIKE_M - heights_m, 0), shut

    def _far_ground(self, points: Points) -> tuple[Grid, Grid, Array]:
        patch = Patch.round(points, max(points.spacing_m, self.cell_m))
        coarse_m, shut = self._heights_m(patch.points)
        heights_m = patch.cubic(coarse_m, points)
        levels_m = np.where(patch.linear(shut, points) > 0.5, np.float32(NO_WATER_M), np.float32(0))
        dry_m = np.where(shut > 0.5, coarse_m, np.maximum(coarse_m, 0))
        hollows = patch.linear(5 * (binomial(dry_m, 3) - dry_m) / patch.spacing_m, points)
        patches = metric_noise(self.seeded, "far patches", points, 1700, 4, 0.68)
        slope, zero = slopes(heights_m, points.spacing_m), 0 * heights_m
        zones = self.land.climate.zones
        land_m = np.maximum(heights_m, (levels_m < 0) * np.float32(SURF_FROM * zones.beach_m))
        fields = land_m, 1.15 * slope, hollows, zero, patches, zero
        return heights_m, levels_m, classify(*fields, points.spacing_m, zones, zones.beach_m)

    def ground_at(self, points: Points) -> Ground:
        (width_m, depth_m), local = self._size_m, self._shifted(points)
        seam_m = SEAM_CELLS * self.cell_m
        # The seam must lie outside the land itself, even where nothing is modelled round it.
        overhang_m = max(seam_m - self.land.margin_m, 0)
        down, across = (
            np.minimum(metres, side_m - metres) + overhang_m
            for metres, side_m in ((local.south_m, depth_m), (local.east_m, width_m))
        )
        if min(down.min(), across.min()) >= seam_m:
            return self.land.ground_at(points)
        if self.land.is_surrounded:
            heights_m = np.full(points.shape, SEA_FLOOR_M, np.float32)
            levels_m, shares = np.zeros_like(heights_m), np.zeros((*points.shape, 5), np.uint8)
        else:
            heights_m, levels_m, shares = self._far_ground(points)
        rivers = NO_PIECES
        rows, columns = np.flatnonzero(down > 0), np.flatnonzero(across > 0)
        if min(len(rows), len(columns)) > 2:
            inner = Points(points.south_m[rows], points.east_m[columns], points.spacing_m)
            block = np.s_[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            ground = self.land.ground_at(inner)
            own = smoothstep(0, seam_m, np.minimum.outer(down[rows], across[columns], dtype="f4"))
            # A lake that reaches the seam is filled in there, so that its water has a shore.
            rim_m = np.maximum(
                heights_m[block], ground.water_levels_m + 1 - 1e4 * (ground.water_levels_m == 0)
            )
            heights_m[block] = rim_m + own * (ground.heights_m - rim_m)
            np.copyto(shares[block], ground.cover.shares, where=own[..., None] > 0.3)
            levels_m[block], rivers = ground.water_levels_m, ground.rivers
        return Ground(heights_m, levels_m, Cover(shares), rivers)
