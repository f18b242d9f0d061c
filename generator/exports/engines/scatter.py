"""Trees and boulders as tables. They are those that a scene shows, in the same spots."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.exports.engines.square import Square
from generator.exports.engines.townscape import is_built_on, is_on_a_pad
from generator.jit import picture_kernel
from generator.numerics.filters import box_mean
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.stands import (
    BOULDER,
    BOULDER_CELL_M,
    BOULDER_M,
    Woods,
    spot_in,
    stone_likelihood,
    stone_size,
    tree_at,
    woods_of,
)
from generator.places.built import Built
from generator.texels import clamped

MOST_CELLS = 480  # from west to east. A wider land lists only every second, third … of its trees.
STEEPEST = 1.2
SCOURED_M = 7.0  # a scene keeps a river's banks clear of trees, about this far
NAMES = ("conifer", "broadleaf", "palm", "scrub", "broadleaf", "", "boulder")  # by kind
COLUMNS = "kind,east_m,south_m,height_m,size_m,turn_deg"


class Site(NamedTuple):
    heights_m: Grid
    cover: Array  # sand, forest, rock and snow
    waters: Array  # 0 on dry ground
    is_by_river: Array
    east_m: float  # of its corner, on the whole land
    south_m: float
    spacing_m: float


@picture_kernel
def _scatter(
    woods: Woods,
    site: Site,
    cell_m: float,
    are_trees: bool,
    columns: Array,
    rows: Array,
    out: Array,
) -> int:
    """Rows of the table, with a number for the kind."""
    count, last, heights = 0, len(site.heights_m) - 1, site.heights_m
    for j in rows:
        for i in columns:
            bits, x, y = spot_in(i, j, cell_m)
            across, down = (x - site.east_m) / site.spacing_m, (y - site.south_m) / site.spacing_m
            if not (0 <= across < last and 0 <= down < last):
                continue
            left, top = int(across), int(down)
            a, b, c, d = (
                heights[top, left],
                heights[top, left + 1],
                heights[top + 1, left],
                heights[top + 1, left + 1],
            )
            u, v, slope = across - left, down - top, math.hypot(b - a, c - a) / site.spacing_m
            ground_m = (a + u * (b - a)) * (1 - v) + (c + u * (d - c)) * v
            wet = site.waters[top, left] | site.waters[top, left + 1]
            if (
                wet | site.waters[top + 1, left] | site.waters[top + 1, left + 1]
                or slope > STEEPEST
            ):
                continue
            cover, level_m = clamped(site.cover, across, down), 0.0 if ground_m > 0 else -1e4
            if are_trees and site.is_by_river[top, left]:
                continue
            if are_trees:
                kind, size_m, _, _ = tree_at(woods, bits, x, y, cover, ground_m, level_m)
            else:
                likely = stone_likelihood(
                    woods, cell_m, BOULDER_M, x, y, cover, slope, ground_m, level_m
                )
                kind, size_m = BOULDER, BOULDER_M * stone_size(bits) * (unit(mix32(bits)) < likely)
            if size_m > 0:
                out[count, 0], out[count, 1], out[count, 2] = (
                    kind,
                    x - site.east_m,
                    y - site.south_m,
                )
                out[count, 3], out[count, 4], out[count, 5] = ground_m, size_m, (bits >> 5) % 360
                count += 1
    return count


def _table(square: Square, masks: Mapping[str, Array], built: Built, are_trees: bool) -> bytes:
    terrain, corner_m = square.terrain, np.array(square.terrain.origin_m, float)
    woods = woods_of(terrain.land, terrain.climate)
    cell_m = woods.spacing_m if are_trees else BOULDER_CELL_M
    step = math.ceil(square.width_m / cell_m / MOST_CELLS)
    columns, rows = (
        step
        * np.arange(
            start_m // (step * cell_m) - 1,
            (start_m + square.width_m) // (step * cell_m) + 2,
            dtype=int,
        )
        for start_m in corner_m
    )
    cover = np.dstack([masks[name] for name in ("sand", "forest", "rock", "snow")])
    heights_m = np.array(square.heights_m, np.float32, order="C")
    waters, (east_m, south_m) = masks["water"] | masks["rivers"], corner_m.tolist()
    window = 2 * round(SCOURED_M / square.spacing_m) + 1
    is_by_river = box_mean(masks["rivers"].astype(np.float32), window) > 0.01
    site = Site(heights_m, cover, waters, is_by_river, east_m, south_m, float(square.spacing_m))
    found = np.empty((len(rows) * len(columns), 6))
    found = found[: _scatter(woods, site, cell_m, are_trees, columns, rows, found)]
    spots_m = found[:, 1:3] + corner_m
    found = found[~is_built_on(built, spots_m) & ~is_on_a_pad(square, spots_m)].tolist()
    lines = (
        "%s,%.2f,%.2f,%.2f,%.1f,%d\n".__mod__(
            ("stone" if not are_trees and row[3] < 1.2 else NAMES[int(kind)], *row)
        )
        for kind, *row in found
    )
    return "".join([f"{COLUMNS}\n", *lines]).encode()


def trees_csv(square: Square, masks: Mapping[str, Array], built: Built) -> bytes:
    return _table(square, masks, built, True)


def rocks_csv(square: Square, masks: Mapping[str, Array], built: Built) -> bytes:
    return _table(square, masks, built, False)
