"""Trees and rocks as a table. Each is fixed to the land, so windows of one width join."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.exports.engines.square import Square
from generator.exports.engines.townscape import is_built_on
from generator.numerics.seeded import SeededNoise
from generator.places.built import Built

MOST_CELLS = 450  # from west to east. A wider land has its trees farther apart.
TREE_SPACING, ROCK_SPACING_M = 0.5, 12.0  # the first in the heights of trees
STRAYS, ROCKS, STRAY_ROCKS, STEEPEST = 0.01, 0.3, 0.006, 1.2
COLUMNS = "kind,east_m,south_m,height_m,size_m,turn_deg"


class Spots(NamedTuple):
    east_m: Array
    south_m: Array
    height_m: Array
    chances: Array  # four for each, from 0 to 1
    cover: dict[str, Array]


def _chances(key: np.uint64, rows: Array, columns: Array, count: int) -> Array:
    """SplitMix64 of each cell's place."""
    bits = key + (rows.astype(np.uint64) << np.uint64(32)) + columns.astype(np.uint64)
    bits = bits * np.uint64(count) + np.arange(count, dtype=np.uint64)[:, None]
    for shift, factor in (
        (0, 0x9E3779B97F4A7C15),
        (30, 0xBF58476D1CE4E5B9),
        (27, 0x94D049BB133111EB),
    ):
        bits = (bits ^ (bits >> np.uint64(shift or 63))) * np.uint64(factor)
    return (bits >> np.uint64(40)) / 2.0**24


def _spots(
    square: Square, masks: Mapping[str, Array], built: Built, stream: str, least_m: float
) -> Spots:
    """A spot in each cell of a jittered grid, except in water, on cliffs and on what is built."""
    cell_m, terrain = max(least_m, square.width_m / MOST_CELLS), square.terrain
    corner_m, steps = np.c_[list(terrain.origin_m)], math.ceil(square.width_m / cell_m) + 1
    cells = np.indices((steps, steps)).reshape(2, -1) + (corner_m // cell_m).astype(int)
    chances = _chances(SeededNoise(terrain.land.seed).key(stream), cells[1], cells[0], 6)
    places_m = (cells + chances[:2]) * cell_m - corner_m
    is_inside = ((places_m >= 0) & (places_m < square.width_m)).all(axis=0)
    places_m, chances = places_m[:, is_inside], chances[2:, is_inside]
    (left, top), (across, down) = np.divmod(places_m / square.spacing_m, 1)
    left, top = (np.minimum(n, square.side - 2).astype(int) for n in (left, top))
    a, b, c, d = (square.heights_m[top + k // 2, left + k % 2] for k in range(4))
    heights_m = (a + across * (b - a)) * (1 - down) + (c + across * (d - c)) * down
    is_wet = sum(
        masks[name][top + k // 2, left + k % 2] > 0
        for name in ("water", "rivers")
        for k in range(4)
    )
    is_fit = (is_wet == 0) & (np.hypot(b - a, c - a) < STEEPEST * square.spacing_m)
    is_fit[is_fit] = ~is_built_on(built, (places_m + corner_m).T[is_fit])
    cover = {name: mask[top, left][is_fit] / 255 for name, mask in masks.items()}
    return Spots(
        places_m[0, is_fit], places_m[1, is_fit], heights_m[is_fit], chances[:, is_fit], cover
    )


def _table(spots: Spots, is_there: Array, kinds: Array, sizes_m: Array) -> bytes:
    columns = kinds, spots.east_m, spots.south_m, spots.height_m, sizes_m, 360 * spots.chances[3]
    rows = zip(*(column[is_there].tolist() for column in columns), strict=True)
    return "".join([f"{COLUMNS}\n", *map("%s,%.2f,%.2f,%.2f,%.1f,%d\n".__mod__, rows)]).encode()


def trees_csv(square: Square, masks: Mapping[str, Array], built: Built) -> bytes:
    climate = square.terrain.climate
    materials, tree_line_m = climate.materials, climate.zones.tree_line_m
    spots = _spots(square, masks, built, "trees", TREE_SPACING * materials.tree_m)
    there, which, size, _ = spots.chances
    high = spots.height_m / tree_line_m
    is_there = there < spots.cover["forest"] + STRAYS * spots.cover["grass"] * (high < 1)
    conifers = materials.conifers + 0.7 * high * high * (materials.conifers > 0)
    is_palm = (climate.name == "tropical") & (spots.height_m < 40) & (which < 0.6)
    is_scrub = which > (0.4 if climate.name == "arid" else 1 - 0.3 * high * high)
    cases = [is_palm, is_scrub, which < conifers]
    kinds = np.select(cases, ["palm", "scrub", "conifer"], "broadleaf")
    sizes_m = materials.tree_m * (0.6 + 0.55 * size) * (1 - 0.35 * high.clip(0, 1) ** 2)
    return _table(spots, is_there, kinds, sizes_m * np.where(kinds == "scrub", 0.3, 1))


def rocks_csv(square: Square, masks: Mapping[str, Array], built: Built) -> bytes:
    spots = _spots(square, masks, built, "rocks", ROCK_SPACING_M)
    there, _, size, _ = spots.chances
    is_there = there < ROCKS * spots.cover["rock"] + STRAY_ROCKS * spots.cover["grass"]
    sizes_m = 0.4 + 4 * size**3
    return _table(spots, is_there, np.where(sizes_m < 1, "stone", "boulder"), sizes_m)
