"""The patchwork of fields. It is fixed to the land, in blocks that no two settlements need share.

Each cell of a jittered lattice is a furlong, whose fields all run one way. Those near enough to a
settlement are farmed, and are cut back from water and steep ground, and then from roads and houses.
"""

import random
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.ground.banks import banks_at
from generator.hydrology.courses import Pieces
from generator.land.land import Ground, Land
from generator.numerics.fields import slopes
from generator.numerics.filters import box_mean
from generator.numerics.lines import counting, resampled
from generator.numerics.patches import Patch
from generator.places.boxes import corners_of, meets, widened
from generator.places.built import Field
from generator.places.townscape import parcels
from generator.places.townscape.customs import Customs, customs_of
from generator.places.townscape.focus import Focus
from generator.places.townscape.plot import bearing_of, unit
from generator.places.townscape.rerouting import MOST_POINTS
from generator.places.townscape.shire import Seat, land_under, roads_of, seats_in
from generator.places.townscape.streams import streams_in
from generator.recipe.recipe import Recipe

BLOCK_M, FURLONG_M, JITTER, OVERHANG_M, CELL_M = 4096, 512, 0.36, 384, 32.0
FARMED_M = {"city": 2500, "town": 1750, "village": 1150, "hamlet": 650, "farm": 300}
FIELD_M2 = (6_000, 17_000)  # beside a settlement, and at the end of its land
LEVEL, STEEPEST, FREEBOARD_M = 0.07, 0.3, 0.6
VALLEY_FLOOR = 1.45  # how much farther fields reach along one
IRRIGATED_M, WELLS, STREAM_VERGE_M, DISC_STEP_M = 260, 0.3, 5.0, 6.0


class Parcel(NamedTuple):
    ring: Array  # of complex points
    whole: Array  # the ring before it was cut back
    crop: str
    bearing_deg: float
    chance: int
    customs: Customs


class Discs(NamedTuple):
    """What fields keep clear of, in order from west to east."""

    spots: Array  # complex
    radii_m: Array
    widest_m: float

    @classmethod
    def of(cls, groups: Iterable[tuple[Array, Array | float]]) -> "Discs":
        """The discs of some groups, each a pair of spots and their radii."""
        pairs = [(spots, np.broadcast_to(radii_m, len(spots))) for spots, radii_m in groups]
        spots, radii_m = (np.concatenate([[], *(pair[k] for pair in pairs)]) for k in (0, 1))
        order = np.argsort(spots.astype(complex))
        return cls(spots[order].astype(complex), radii_m[order], float(radii_m.max(initial=0)))


def discs_along(line_m: Array, radius_m: float) -> tuple[Array, float]:
    east_m, south_m = resampled(line_m.T, DISC_STEP_M)
    return east_m + 1j * south_m, float(np.hypot(radius_m, DISC_STEP_M / 2))


def _stream_discs(streams: Pieces) -> tuple[Array, Array]:
    start, end = streams.east_m + 1j * streams.south_m
    counts = 1 + (np.abs(end - start) / DISC_STEP_M).astype(int)
    piece = np.repeat(np.arange(len(counts)), counts)
    share = counting(counts) / counts[piece]
    radii_m = streams.half_width_m.max(axis=0) + STREAM_VERGE_M
    return start[piece] + share * (end - start)[piece], radii_m[piece]


def _waters(land: Land, patch: Patch, ground: Ground) -> list[tuple[Array, Array | float]]:
    spots = np.add.outer(1j * patch.points.south_m, patch.points.east_m)
    is_wet = ground.heights_m < ground.water_levels_m + FREEBOARD_M
    return [(spots[is_wet], 1.1 * CELL_M), _stream_discs(streams_in(land, patch.points, ground))]


def _seed(seed: str, column: int, row: int) -> complex:
    chance = random.Random(f"{seed}/furlong/{column}/{row}")
    east, south = (0.5 + chance.uniform(-JITTER, JITTER) for _ in range(2))
    return FURLONG_M * complex(column + east, row + south)


def _remoteness(seats: list[Seat], points: Array) -> Array:
    """0 at a settlement, and 1 where its fields end."""
    shares = (np.abs(points - complex(s.east_m, s.south_m)) / FARMED_M[s.kind] for s in seats)
    return np.minimum.reduce(list(shares))


class Farmland:
    """The ground of one block, as a farmer judges it."""

    def __init__(self, land: Land, patch: Patch, ground: Ground, seats: list[Seat]) -> None:
        south_m, east_m, _ = patch.points
        self.patch, self.heights_m = patch, ground.heights_m
        self.climate = land.climate_at(float(east_m.mean()), float(south_m.mean()))
        spots = np.add.outer(1j * south_m, east_m)
        self.slope = slopes(ground.heights_m, CELL_M)
        self.gradient = np.gradient(box_mean(ground.heights_m, 7), CELL_M)
        is_wet = ground.heights_m < ground.water_levels_m + FREEBOARD_M
        is_poor = (self.slope > STEEPEST) | (ground.heights_m > self.climate.zones.tree_line_m)
        is_poor |= (ground.cover.snow > 0.2) | (ground.cover.rock > 0.7)
        is_poor |= ~np.logical_and.outer(
            (south_m > 0) & (south_m < land.size_m[1]), (east_m > 0) & (east_m < land.size_m[0])
        )
        is_poor |= False if ground.unsurveyed is None else ground.unsurveyed
        self.is_unfit = is_wet | is_poor
        self.discs = Discs.of([(spots[is_poor], 0.5 * CELL_M), *_waters(land, patch, ground)])
        broad = box_mean(self.slope, 5)
        self.remoteness = _remoteness(seats, spots) * (1 / VALLEY_FLOOR + 2.4 * broad)
        self.remoteness *= 1 + 0.35 * box_mean(ground.cover.forest, 5)
        self.from_river_m = CELL_M * banks_at(ground.rivers, patch.points, IRRIGATED_M / CELL_M + 1)

    def at(self, grid: Array, z: complex) -> float:
        patch = self.patch
        row = min(max(round(z.imag / CELL_M) - patch.first_row, 0), patch.rows - 1)
        column = min(max(round(z.real / CELL_M) - patch.first_column, 0), patch.columns - 1)
        return grid.item(row, column)

    def axis(self, ring: Array, middle: complex, roads: Array) -> complex:
        """Fields run along the contour, or else along a road, or else along their longest side."""
        uphill = complex(self.at(self.gradient[1], middle), self.at(self.gradient[0], middle))
        if abs(uphill) > 0.6 * LEVEL:
            return 1j * unit(uphill)
        if len(roads) and (aways_m := np.abs(roads.mean(axis=1) - middle)).min() < 0.7 * FURLONG_M:
            start, end = roads[aways_m.argmin()]
            return unit(complex(end - start))
        edges = ring - np.roll(ring, 1)
        return unit(complex(edges[np.abs(edges).argmax()]))

    def furlong(self, ring: Array, roads: Array, chance: random.Random) -> Iterator[Parcel]:
        middle = complex(ring.mean())
        if min(self.at(self.remoteness, z) for z in [middle, *ring.tolist()]) > 1.3:
            return
        axis, out = self.axis(ring, middle, roads), min(self.at(self.remoteness, middle), 1)
        field_m2 = (FIELD_M2[0] + out * (FIELD_M2[1] - FIELD_M2[0])) * chance.uniform(0.7, 1.4)
        chances, edge = np.array([chance.random() for _ in range(200)]), chance.uniform(0.8, 1.1)
        for whole in parcels.divided(ring, axis, field_m2, chances):
            z = complex(whole.sum()) / len(whole)
            out = self.at(self.remoteness, z)
            if out > edge * chance.uniform(0.7, 1.15) or self.at(self.is_unfit, z):
                continue
            customs = customs_of(self.climate, self.at(self.heights_m, z))
            is_dry = self.at(self.from_river_m, z) > IRRIGATED_M and out > WELLS
            if customs.is_irrigated and is_dry:
                continue
            is_low = self.at(self.slope, z) < LEVEL * chance.uniform(0.8, 2) and out < 0.8
            crops = customs.low_crops if is_low else customs.high_crops
            crop = chance.choices(list(crops), list(crops.values()))[0]
            bits = chance.getrandbits(32)
            for part in parcels.trimmed(whole, *self.discs):
                yield Parcel(part, whole, crop, bearing_of(axis), bits, customs)


@remembered
def _block(recipe: Recipe, land: Recipe, column: int, row: int) -> list[Parcel]:
    whole, box_m = land_under(land), BLOCK_M * np.array([[column, row], [column + 1, row + 1.0]])
    patch = Patch.round(corners_of(widened(box_m, OVERHANG_M), 1), CELL_M, 2)
    ground = whole.ground_at(patch.points)
    seats = [
        seat
        for kind, reach_m in FARMED_M.items()
        for seat in seats_in(recipe, kind, widened(box_m, -1 if kind == "farm" else 2 * reach_m))
    ]
    if not seats:
        return []
    farmland, across = Farmland(whole, patch, ground, seats), BLOCK_M // FURLONG_M
    lines = (r.way.line_m @ (1, 1j) for r in roads_of(recipe) if meets(r.way.line_m, box_m))
    roads = np.concatenate([np.empty((0, 2)), *(np.c_[line[:-1], line[1:]] for line in lines)])
    columns, rows = (range(n * across - 2, (n + 1) * across + 2) for n in (column, row))
    seeds = np.array([[_seed(whole.seed, c, r) for c in columns] for r in rows])
    found = list[Parcel]()
    for r, c in product(range(across), repeat=2):
        near = seeds[r : r + 5, c : c + 5].ravel()
        ring = parcels.cell_of(near, near[12], FURLONG_M / 2 + OVERHANG_M - JITTER * FURLONG_M / 2)
        chance = random.Random(f"{whole.seed}/fields/{columns[c + 2]}/{rows[r + 2]}")
        found += farmland.furlong(ring, roads, chance)
    return found


def waters_in(land: Land, box_m: Array) -> list[tuple[Array, Array | float]]:
    patch = Patch.round(corners_of(box_m.clip(0, land.size_m), 1), CELL_M, 1)
    return _waters(land, patch, land.ground_at(patch.points))


def points_of(ring: Array) -> Array:
    return ring.view(float).reshape(-1, 2)


@remembered
def _looked_over(land: Recipe, patch: Patch) -> None:
    land_under(land).ground_at(patch.points)


def look_over(land: Recipe, focus: Focus) -> None:
    """Grow the coarse ground of all the blocks at once. The land keeps it for each closer look."""
    if (box_m := focus.reach_of("fields", OVERHANG_M)) is None or not land.is_to_scale:
        return
    blocks_m = BLOCK_M * (box_m.clip(0, land_under(land).size_m) // BLOCK_M + [[0], [1]])
    for spacing_m in CELL_M, 2 * CELL_M:
        patch = Patch.round(corners_of(widened(blocks_m, OVERHANG_M), 1), spacing_m, 4)
        if patch.rows * patch.columns <= MOST_POINTS:
            return _looked_over(land, patch)


def parcels_in(recipe: Recipe, land: Recipe, focus: Focus) -> list[Parcel]:
    """The parcels of every block that the focus wants any part of."""
    if (box_m := focus.reach_of("fields", OVERHANG_M)) is None:
        return []
    last_m = np.subtract(land_under(land).size_m, 1)
    (west, north), (east, south) = (box_m.clip(0, last_m) // BLOCK_M).astype(int).tolist()
    found, reach_m = list[Parcel](), BLOCK_M / 2 + OVERHANG_M
    for column, row in product(range(west, east + 1), range(north, south + 1)):
        if focus.wants("fields", BLOCK_M * (np.array([[column, row]]) + 0.5), reach_m):
            found += _block(recipe, land, column, row)
    return found


def cut_back(parcel: Parcel, discs: Discs) -> list[Parcel]:
    return [parcel._replace(ring=ring) for ring in parcels.trimmed(parcel.ring, *discs)]


def field_of(parcel: Parcel) -> Field:
    return Field(points_of(parcel.ring), parcel.crop, parcel.bearing_deg, parcel.chance)
