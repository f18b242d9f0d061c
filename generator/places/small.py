"""The places that only a closer look shows. Each cell of a lattice on the land may hold one.

Lines here are in metres on the whole land.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.ground.banks import banks_at
from generator.hydrology.courses import Pieces
from generator.numerics.fields import slopes
from generator.numerics.filters import highest_around
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Patch
from generator.numerics.seeded import SeededNoise
from generator.places.boxes import meets, widened
from generator.places.farmland import farmland_in
from generator.places.founding import survey_for
from generator.places.place import Place
from generator.places.survey import best_point, spread
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe

CELL_POINTS, BLOCK_CELLS = 32, 4  # across a cell, and the cells that are looked at together
SHOWN_CELLS, TRACKED_CELLS = 9, 5.5  # across the widest window that shows them, and their tracks
TRACK_CELLS = 64  # across a cell, in the grid that a track is first found on
LEAST_CELLS = 4  # across a land, for it to have places of a tier
MOST_SLOPE, EDGE_POINTS = 0.2, 4


class Tier(NamedTuple):
    name: str
    kind: str
    cell_m: int
    share: float  # of the cells that could hold one


TIERS = (
    Tier("market", "town", 65536, 0.75),
    Tier("village", "village", 16384, 0.7),
    Tier("hamlet", "hamlet", 4096, 0.75),
    Tier("farm", "hamlet", 1024, 0.3),
)
SITED_TIERS = TIERS[:2]  # on a continent, their cells' points are too far apart to build on


def _in_the_valley(line_m: Array, rivers: Pieces) -> Array:
    """A position, moved most of the way to the nearest river."""
    courses_m = np.column_stack([rivers.east_m.ravel(), rivers.south_m.ravel()])
    nearest_m = courses_m[np.square(courses_m - line_m).sum(axis=1).argmin()]
    return (nearest_m + (line_m - nearest_m) / 8).round()


@remembered
def _block(land: Recipe, tier: Tier, block_row: int, block_column: int) -> list[Place]:
    whole, side = survey_for(land).terrain.land, CELL_POINTS * BLOCK_CELLS
    patch = Patch(
        tier.cell_m / CELL_POINTS, block_row * side - 2, block_column * side - 2, side + 4, side + 4
    )
    points = patch.points
    ground, spacing_m = whole.ground_at(points), patch.spacing_m
    banks, is_wet = banks_at(ground.rivers, points, 4), ground.is_wet
    slope = highest_around(slopes(ground.heights_m, spacing_m))
    is_fit = (
        ~spread(is_wet)
        & (banks > 0.8)
        & (slope < MOST_SLOPE)
        & (ground.heights_m > ground.water_levels_m + 1)
    )
    is_fit &= np.logical_and.outer(
        points.south_m < whole.size_m[1], points.east_m < whole.size_m[0]
    )
    is_green = ground.cover.grass + ground.cover.forest > 0.4
    is_watered = (banks < 3) | spread(spread(is_wet))
    is_fit &= ground.cover.snow < 0.1
    if weather := whole.weather_at(points, ground.heights_m):
        farmland = farmland_in(weather, banks < 3)
    else:
        farmland = np.ones(patch.shape, np.float32)
        is_fit &= ground.heights_m < whole.climate.zones.tree_line_m
    worth = (
        is_fit
        * (is_green | is_watered)
        * (1 + is_watered + ground.cover.grass)
        / (1 + slope / 0.08)
    )
    worth *= farmland
    worth *= 1 + 0.5 * metric_noise(SeededNoise(land.seed), tier.name, points, 5 * spacing_m)
    places = []
    for row, column in np.ndindex(BLOCK_CELLS, BLOCK_CELLS):
        top, left = (2 + EDGE_POINTS + CELL_POINTS * n for n in (row, column))
        own = worth[
            top : top + CELL_POINTS - 2 * EDGE_POINTS, left : left + CELL_POINTS - 2 * EDGE_POINTS
        ]
        id = f"{tier.name}-{block_column * BLOCK_CELLS + column}x{block_row * BLOCK_CELLS + row}"
        down, across = np.add(best_point(own), (top, left))
        share = tier.share * float(farmland[down, across])
        if own.max() > 0 and SeededNoise(land.seed).numbers(id, 1)[0] < 2 * share - 1:
            line = np.array([[points.east_m[across], points.south_m[down]]])
            site = "riverside" if banks[down, across] < 3 else "country"
            if weather and site == "riverside" and tier in SITED_TIERS:
                line = _in_the_valley(line, ground.rivers)
            places.append(
                Place(
                    id, tier.kind, line, height_m=float(ground.heights_m[down, across]), site=site
                )
            )
    return places


def _in_box(land: Recipe, tier: Tier, box_m: Array) -> list[Place]:
    (west, north), (east, south) = (
        (box_m.clip(0) // (tier.cell_m * BLOCK_CELLS)).astype(int).tolist()
    )
    blocks = product(range(north, south + 1), range(west, east + 1))
    return [p for block in blocks for p in _block(land, tier, *block) if meets(p.line, box_m)]


def _is_near(place: Place, others: Sequence[Place], within_m: float) -> bool:
    return any(np.abs(other.line[0] - place.line[0]).max() < within_m for other in others)


def settlements(land: Recipe, tier: Tier, box_m: Array, towns: Sequence[Place]) -> list[Place]:
    """A tier's settlements in a box, but for any that would crowd a larger place."""
    room_m, larger = tier.cell_m / 3, list(towns)
    for above in tiers_of(land)[: tiers_of(land).index(tier)]:
        larger += settlements(land, above, widened(box_m, room_m), towns)
    return [place for place in _in_box(land, tier, box_m) if not _is_near(place, larger, room_m)]


def tiers_of(land: Recipe) -> list[Tier]:
    return [tier for tier in TIERS if LEAST_CELLS * tier.cell_m <= 1000 * land.width_km]


def with_id(land: Recipe, id: str) -> list[Place]:
    name, _, cell = id.partition("-")
    for tier in (tier for tier in tiers_of(land) if tier.name == name):
        column, row = map(int, cell.split("x"))
        if max(column, row) * tier.cell_m < max(land_size_m(land.settings)):
            return [
                p
                for p in _block(land, tier, row // BLOCK_CELLS, column // BLOCK_CELLS)
                if p.id == id
            ]
    return []
