"""unreal.zip. Unreal counts centimetres; X is east, Y south and Z up."""

import codecs
import math
from typing import BinaryIO

from generator.exports.archive import figure, png
from generator.exports.engines.limits import UNREAL_SIDES
from generator.exports.engines.package import (
    GREEN_SOUTH,
    Layer,
    Package,
    raw,
    write_package,
)
from generator.exports.engines.square import Square, Tile, square_for
from generator.exports.grids.heightmap import TOP_LEVEL, HeightScale
from generator.exports.source import Source

SEA_LEVEL = 32768
LEVELS_PER_UNIT = 128  # so the 16 bits span 512 units, each as many centimetres as the Z scale

STEPS = """
1. In Landscape mode, choose Manage, New, Import from File.
2. As Heightmap File, choose {file}.png. ({file}.r16 holds the same levels.)
   Leave Flip Y Axis off.{tiled}
3. Type these in, and press Import:

     Scale X: {spacing}
     Scale Y: {spacing}
     Scale Z: {z_scale}
     Section Size: {quads} x {quads} quads
     Sections Per Component: {sections} x {sections}
     Number of Components: {components} x {components}
     Overall Resolution: {side} x {side}

4. Select the landscape, and set its Location in the Details panel to X, Y, Z:

{locations}

Sea level is then Z = 0 (level {sea} of the heightmap). East is +X and north is -Y.
The whole land's north-west corner is at X = 0, Y = 0.
The masks can be imported as the weights of paint layers.
Each CSV can be imported as a DataTable: its first column numbers the rows.
"""
TILED = """
   If Unreal offers to use a tiled image, answer No: import each tile as a landscape."""


def _suffix(tile: Tile) -> str:
    return f"_x{tile.column}_y{tile.row}"


def _steps(square: Square, z_scale: float) -> str:
    (quads, sections), is_tiled = UNREAL_SIDES[square.tile_side], square.tiles_across > 1
    return STEPS.format(
        file="heightmap_x0_y0" if is_tiled else "heightmap",
        tiled=TILED if is_tiled else "",
        spacing=figure(100 * square.spacing_m),
        z_scale=figure(z_scale),
        quads=quads,
        sections=sections,
        components=(square.tile_side - 1) // (quads * sections),
        side=square.tile_side,
        sea=SEA_LEVEL,
        locations="\n".join(
            f"     Location{f' of {_suffix(tile)}' if is_tiled else ''}: "
            f"{', '.join(figure(100 * metres) for metres in square.corner_m(tile))}, 0"
            for tile in square.tiles
        ),
    )


def _data_table(name: str, table: bytes) -> dict[str, bytes]:
    """A DataTable names each row by its first column, and keeps one row of each name."""
    header, *rows = table.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
    mark = codecs.BOM_UTF8 * table.startswith(codecs.BOM_UTF8)
    return {name: b"".join([mark, b"row,", header, *map(b"%d,%s".__mod__, enumerate(rows, 1))])}


def write_unreal(source: Source, out: BinaryIO) -> None:
    square = square_for(source, "unreal")
    reach_cm = 100 * max(map(abs, square.whole_metre_range))
    # The scale is rounded first and the levels follow it, so that the typed number is exact.
    z_scale = math.ceil(100 * reach_cm * LEVELS_PER_UNIT / (TOP_LEVEL - SEA_LEVEL)) / 100
    level_m = z_scale / 100 / LEVELS_PER_UNIT
    scale = HeightScale(-SEA_LEVEL * level_m, (TOP_LEVEL - SEA_LEVEL) * level_m)
    levels = scale.levels(square.heights_m)
    heightmaps = {"heightmap.png": Layer(levels, png), "heightmap.r16": Layer(levels, raw)}
    steps = _steps(square, z_scale)
    package = Package(
        "Unreal", square, heightmaps, _suffix, GREEN_SOUTH, steps, table_files=_data_table
    )
    write_package(source, package, out)
