"""The heights, waters and colours that the 3D viewer draws, in one file.

The file is gzipped. It holds the terrain, and then ever wider and coarser sheets of the country
round it. Each sheet is the length of a JSON header as four little-endian bytes, the header, two
grids of int16 (the ground, then the level of the water over it), and a WebP of the ground's
colours. Each grid value is the step from the value before it, which packs far better.
"""

import gzip
import io
import json
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from generator.exports.ground.texture import colour_texture
from generator.exports.source import Source
from generator.land.frame import Frame
from generator.land.terrain import Terrain
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope

LARGEST_SIZE = 1025
LARGEST_TEXTURE, TEXELS_PER_CELL = 2048, 8
STEPS = 16_000  # from the sea to the highest or deepest point; any difference then fits in int16
COUNTRY_CELLS, COUNTRY_TEXTURE = 384, 768  # along a sheet's longer side
WIDENING = 4  # of the margin, from one sheet to the next
HORIZON_M, HORIZON_WIDTHS = 60e3, 4  # endless country is shown to the farther of these


def explored(recipe: Recipe) -> Recipe:
    """The land and its cover, in no more detail than a browser can turn smoothly."""
    return recipe.only(Scope.LAND, Scope.COVER).replace(size=min(recipe.size, LARGEST_SIZE))


def _margins_m(terrain: Terrain) -> Iterator[int]:
    """How far each sheet of the country reaches beyond the terrain."""
    sides_m, land = (terrain.width_m, terrain.depth_m), terrain.land
    to_border_m = max(*terrain.origin_m, *np.subtract(land.size_m, terrain.origin_m) - sides_m)
    margin_m, reach_m = max(sides_m), to_border_m + land.country_m
    reach_m = min(reach_m, max(HORIZON_M, HORIZON_WIDTHS * margin_m))
    while 1.5 * margin_m < reach_m:
        yield math.ceil(margin_m)
        margin_m *= WIDENING
    yield math.ceil(reach_m)


def _country(terrain: Terrain, margin_m: int) -> Terrain:
    sides_m = np.add((terrain.depth_m, terrain.width_m), 2 * margin_m)
    spacing_m, own = sides_m.max() / COUNTRY_CELLS, terrain.frame
    rows, columns = (round(side_m / spacing_m) + 1 for side_m in sides_m)
    corner_m = own.east_m - margin_m, own.south_m - margin_m
    frame = Frame(*corner_m, (columns - 1) * spacing_m, (rows, columns), spacing_m)
    heights_m, levels_m, cover, *_ = terrain.land.country_at(frame.points())
    return replace(
        terrain, frame=frame, heights_m=heights_m, water_levels_m=levels_m,
        find_cover=lambda: cover, rivers=(), lakes=(),
    )  # fmt: skip


def _sheet(terrain: Terrain, margin_m: int, texels: int) -> bytes:
    rows, columns = terrain.heights_m.shape
    step_m = max(terrain.highest_m, -terrain.lowest_m, 1.0) / STEPS
    colour_texture(terrain, texels).save(webp := io.BytesIO(), "WEBP", quality=88, method=1)
    facts = {"rows": rows, "columns": columns, "spacing_m": terrain.spacing_m, "step_m": step_m}
    header = json.dumps(facts | {"margin_m": margin_m, "colour_bytes": webp.tell()}).encode()
    grids = (
        np.diff(np.rint(grid / step_m).ravel(), prepend=0).astype("<i2").tobytes()
        for grid in (terrain.heights_m, terrain.water_levels_m)
    )
    return b"".join([len(header).to_bytes(4, "little"), header, *grids, webp.getvalue()])


def write_explorer(source: Source, out: BinaryIO) -> None:
    terrain = source.terrain.pictured
    texels = min(TEXELS_PER_CELL * (max(terrain.heights_m.shape) - 1), LARGEST_TEXTURE)
    with gzip.GzipFile("", "wb", 6, out, mtime=0) as packed:
        packed.write(_sheet(terrain, 0, texels))
        for margin_m in _margins_m(terrain):
            packed.write(_sheet(_country(terrain, margin_m), margin_m, COUNTRY_TEXTURE))
