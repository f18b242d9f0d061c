"""The ground that one settlement may take, and what has been put on it so far.

Positions and directions are complex: metres east of the plot's corner, plus i times metres south.
So a quarter turn to the right is a product with i.
"""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.ground.banks import banks_at, distance_to_banks
from generator.land.land import Land
from generator.numerics.fields import slopes
from generator.numerics.filters import box_mean
from generator.numerics.lines import resampled, spans_of
from generator.numerics.patches import Patch
from generator.places.built import BUILDINGS, STYLES, Field, Hedge, Way
from generator.places.survey import pieces_of, spread
from generator.places.townscape.customs import PITCHES, customs_of
from generator.places.townscape.lots import ANY, HOUSE, STREET, Lots, extremes
from generator.places.townscape.shire import REACHES_M, Seat
from generator.places.townscape.streams import streams_in

CELL_M, APRON_M = 4.0, 32
BANK_M, FREEBOARD_M, STEEPEST = 4.5, 0.35, 0.5
HILLSIDE, MOST_DARING = 0.17, 1.7  # where little ground is gentler, people build on steeper
FOOTING_M, SILL_M = 1.0, 0.15  # below the lowest ground and above the highest: finer ground varies
ROUGHNESS = 0.06  # of the fall under a building: what is added to both
AREAS_M2 = {"city": 360e3, "town": 105e3, "village": 36e3, "hamlet": 12e3, "farm": 3e3}
ROAD_PULL, ROAD_PULL_M, SHORE_PULL, SLOPE_COST = 0.33, 45.0, 0.25, 2.2
LEAST_LANE_STEPS, SKIRT_M = 6, 0.5
BEYOND = 9.0  # the `outness` of ground that is not the settlement's


class Frontage(NamedTuple):
    """A line that houses may face."""

    line: list[complex]
    width_m: float


def bearing_of(direction: complex) -> float:
    return math.degrees(math.atan2(direction.real, -direction.imag)) % 360


def unit(z: complex) -> complex:
    return z / abs(z) if z else 1 + 0j


def patch_of(seat: Seat) -> Patch:
    cells = math.ceil((REACHES_M[seat.kind] + APRON_M) / CELL_M)
    top, left = (round(metres / CELL_M) - cells for metres in (seat.south_m, seat.east_m))
    return Patch(CELL_M, top, left, 2 * cells + 1, 2 * cells + 1)


class Plot:
    def __init__(self, land: Land, seat: Seat, neighbours: Iterable[Seat]) -> None:
        self.kind, self.reach_m = seat.kind, REACHES_M[seat.kind]
        self.chance = random.Random(f"{land.seed}/{seat.id}")
        self.patch = patch_of(seat)
        points, cells = self.patch.points, self.patch.rows // 2
        self.side_m = 2 * cells * CELL_M
        self.corner = complex(points.east_m[0], points.south_m[0])
        self.middle = complex(seat.east_m, seat.south_m) - self.corner
        self.ground = ground = land.ground_at(points)
        self.streams = streams_in(land, points, ground)
        self.heights_m = np.array(ground.heights_m, np.float32)
        self.is_wet = ground.is_wet
        self.banks_m = CELL_M * banks_at(self.streams, points, 3)
        self.smooth_m = box_mean(self.heights_m, 7)
        self.slope = slopes(self.smooth_m, CELL_M)
        self.points = np.add.outer(1j * points.south_m, points.east_m) - self.corner
        self.is_own = self._own(land, neighbours)
        self.is_dry = ~spread(ground.heights_m < ground.water_levels_m + FREEBOARD_M)
        self.is_dry &= self.banks_m > BANK_M
        near = self.slope[self.is_own & self.is_dry]
        usual = float(np.quantile(near, 0.3)) if len(near) else 0
        self.daring = min(max(usual / HILLSIDE, 1), MOST_DARING)  # scales every limit on slopes
        self.is_fit = self.is_own & self.is_dry
        self.is_fit &= slopes(self.heights_m, CELL_M) < STEEPEST * self.daring
        self.customs = customs_of(
            land.climate_at(seat.east_m, seat.south_m), float(self.heights_m[cells, cells])
        )
        self.outness = np.full(self.patch.shape, BEYOND)
        self.lots, self.frontages = Lots(self.side_m), list[Frontage]()
        self.buildings, self.boats = list[tuple[float, ...]](), list[tuple[float, ...]]()
        self.ways, self.fields, self.hedges = list[Way](), list[Field](), list[Hedge]()

    def _own(self, land: Land, neighbours: Iterable[Seat]) -> Array:
        """The ground within its reach. Where two reaches meet, each gives up a like share."""
        own = np.abs(self.points - self.middle)
        is_own = own < self.reach_m
        for other in neighbours:
            away_m = np.abs(self.points + self.corner - complex(other.east_m, other.south_m))
            is_own &= (own + CELL_M) / self.reach_m < (away_m - CELL_M) / REACHES_M[other.kind]
        south_m, east_m, _ = self.patch.points
        is_own &= np.logical_and.outer(
            (south_m > CELL_M) & (south_m < land.size_m[1] - CELL_M),
            (east_m > CELL_M) & (east_m < land.size_m[0] - CELL_M),
        )
        return is_own if self.ground.unsurveyed is None else is_own & ~self.ground.unsurveyed

    def distances_m(self, lines: Iterable[Iterable[complex]], most_m: float) -> Array:
        """The distance from each point to the nearest of some lines."""
        ends = np.array([pair for line in lines for pair in pairwise(line)], complex) / CELL_M
        start, end = ends.reshape(-1, 2).T
        segments = np.column_stack([start.imag, start.real, end.imag, end.real, 0 * end.real])
        return CELL_M * distance_to_banks(segments, self.patch.shape, most_m / CELL_M)

    def spread_out(self, shore_m: Array) -> None:
        """Rank the ground from 0 at the heart to 1 at the edge, by how soon it would be built on.

        A town spreads sooner along its roads and shores and on the level, until it has its area.
        """
        rough = np.s_[::2, ::2]
        offsets = (self.points - self.middle)[rough]
        roads_m = self.distances_m((f.line[::3] for f in self.frontages), 2 * ROAD_PULL_M)
        costs = np.abs(offsets) * (1 + SLOPE_COST * box_mean(self.slope, 9)[rough])
        for pull, away_m in (ROAD_PULL, roads_m), (SHORE_PULL, shore_m):
            costs *= 1 - pull * (1 - away_m[rough] / (2 * ROAD_PULL_M)).clip(0) ** 2
        for lobes in 2, 3, 5:
            costs *= 1 + 0.25 / lobes * np.sin(lobes * np.angle(offsets) + self.between(0, 7))
        is_reached = np.zeros(costs.shape, bool)
        is_water = self.is_wet | (self.banks_m < 0)
        is_broad = box_mean(is_water.astype(np.float32), 5)[rough] > 0.7
        for piece in pieces_of(self.is_own[rough] & ~is_broad):
            cells = tuple(piece.T)
            is_reached[cells] = min(roads_m[rough][cells].min(), np.abs(offsets[cells]).min()) < 12
        ranked = np.sort(costs[self.is_fit[rough] & is_reached])
        needed = AREAS_M2[self.kind] * self.between(0.8, 1.2) / (2 * CELL_M) ** 2
        shares = np.searchsorted(ranked, costs) / max(min(needed, 0.8 * len(ranked)), 1)
        shares = np.where(is_reached, shares, BEYOND).repeat(2, 0).repeat(2, 1)[:-1, :-1]
        self.outness = np.where(self.is_own, shares, BEYOND)

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self.chance.random()

    def happens(self, chance: float) -> bool:
        return self.chance.random() < chance

    def at(self, grid: Array, z: complex) -> float:
        last = len(grid) - 1
        row, column = int(z.imag / CELL_M + 0.5), int(z.real / CELL_M + 0.5)
        return grid.item(min(max(row, 0), last), min(max(column, 0), last))

    def uphill(self, z: complex) -> complex:
        """The gradient of the smoothed ground."""
        east, south = (
            self.at(self.smooth_m, z + step) - self.at(self.smooth_m, z - step)
            for step in (2 * CELL_M, 2j * CELL_M)
        )
        return complex(east, south) / (4 * CELL_M)

    def on_land(self, line: Sequence[complex]) -> Array:
        """Rows of (east, south) on the whole land."""
        return (np.array(line, complex) + self.corner).view(float).reshape(-1, 2)

    def stretches(self, line_m: Array, step_m: float = 6) -> Iterator[list[complex]]:
        """The parts of a line of the whole land that lie on the plot."""
        east_m, south_m = resampled(line_m.T, step_m)
        line = east_m + 1j * south_m - self.corner
        yield from runs(line, np.abs(line - self.middle) < self.reach_m + 4 * step_m)

    def pave(self, line: list[complex], width_m: float) -> None:
        for start, end in pairwise(line):
            length_m = abs(end - start) + width_m  # which closes bends and ends
            self.lots.claim((start + end) / 2, unit(end - start), length_m, width_m, STREET)
        self.frontages.append(Frontage(line, width_m))

    def add_street(self, line: list[complex], width_m: float) -> None:
        self.pave(line, width_m)
        self.ways.append(Way("street", self.on_land(line), width_m))

    def add_lane(self, line: Array, width_m: float) -> None:
        """A street along those parts of a line that are in town and have room for one."""
        is_free = [
            self.at(self.outness, z) < 1
            and self.at(self.is_fit, z)
            and self.lots.met(z, 1 + 0j, width_m + 5, width_m + 5, ANY - STREET) < 0
            and not self._is_beside_street(z, unit(ahead))
            for z, ahead in zip(
                line.tolist(), np.gradient(np.append(line, line[-1:])), strict=False
            )
        ]
        for run in runs(line, np.array(is_free)):
            if len(run) > LEAST_LANE_STEPS:
                self.add_street(run, width_m)

    def _is_beside_street(self, z: complex, u: complex) -> bool:
        met = self.lots.met(z, complex(u), 2, 26, STREET)
        return met >= 0 and abs((self.lots.axis(met)[1] / u).real) > 0.85

    def is_dry_along(self, line_m: Array) -> bool:
        return bool(self.patch.along(self.is_dry, resampled(line_m.T, CELL_M).T).all())

    def room(
        self, z: complex, u: complex, length_m: float, width_m: float, fall_m: float,
        uses: int = ANY,
    ) -> tuple[float, float] | None:  # fmt: skip
        """The lowest and highest ground of a free rectangle, if they differ by at most `fall_m`."""
        if self.lots.met(z, u, length_m, width_m, uses) >= 0:
            return None
        halves_m = length_m / 2 + SKIRT_M, width_m / 2 + SKIRT_M
        low_m, high_m = extremes(self.heights_m, self.is_fit, CELL_M, z, u, *halves_m)
        return (low_m, high_m) if high_m - low_m <= fall_m * self.daring else None

    def build(
        self, kind: str, style: str, z: complex, u: complex, length_m: float, width_m: float,
        eaves_m: float, roof_m: float | None = None, use: int = HOUSE,
    ) -> bool:  # fmt: skip
        """Put up a building whose ridge runs along `u`, if there is room for it."""
        fall_m = 1.4 + 0.22 * width_m + 0.2 * eaves_m
        if not (ground_m := self.room(z, u, length_m, width_m, fall_m)):
            return False
        if roof_m is None:
            roof_m = PITCHES[style] * width_m / 2 * self.between(0.88, 1.12)
        self.lots.claim(z, u, length_m, width_m, use)
        low_m, high_m = ground_m
        rough_m = ROUGHNESS * (high_m - low_m)
        levels_m = low_m - FOOTING_M - rough_m, high_m + SILL_M + rough_m, eaves_m, roof_m
        self.record(kind, style, z, u, length_m, width_m, *levels_m)
        return True

    def record(self, kind: str, style: str, z: complex, u: complex, *sizes_m: float) -> None:
        z, bits = z + self.corner, self.chance.getrandbits(32)
        kinds = BUILDINGS.index(kind), STYLES.index(style)
        self.buildings.append((z.real, z.imag, bearing_of(u), *sizes_m, *kinds, bits))

    def add_field(self, crop: str, ring: Sequence[complex], u: complex) -> None:
        bits = self.chance.getrandbits(32)
        self.fields.append(Field(self.on_land(ring), crop, bearing_of(u), bits))


def runs(line: Array, is_kept: Array) -> Iterator[list[complex]]:
    """The unbroken parts of a line that are kept, if they have two points or more."""
    for first, stop in spans_of(is_kept):
        if stop - first > 1:
            yield line[first:stop].tolist()


def corners(z: complex, u: complex, length_m: float, width_m: float) -> list[complex]:
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return [z + u * complex(a * length_m, b * width_m) / 2 for a, b in signs]
