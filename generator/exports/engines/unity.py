"""unity.zip. In Unity X is east, Y up and Z north, so a heightmap starts with its south row."""

from functools import partial
from typing import BinaryIO

from generator.exports.archive import figure
from generator.exports.engines.limits import TERRAIN_TOOLS_MOST_HEIGHT_M
from generator.exports.engines.package import (
    GREEN_NORTH,
    Layer,
    Package,
    raw,
    write_package,
)
from generator.exports.engines.square import Square, Tile, square_for
from generator.exports.grids.heightmap import TOP_LEVEL, HeightScale
from generator.exports.source import Source

IMPORT_RAW_DIVISOR = 65536  # so its top level falls just short of the terrain's height

STEPS = """
1. Choose GameObject, 3D Object, Terrain{each}.
2. In its Terrain Settings, under Texture Resolutions, press Import Raw.
   Choose {file}.raw, type these in, and press Import:

     Depth: Bit 16
     Resolution: {side}
     Byte Order: Windows
     Flip Vertically: off
     Terrain Size X: {width}
     Terrain Size Y: {height}
     Terrain Size Z: {width}

3. Set the Position of its Transform to X, Y, Z:

{positions}

4. To colour it, add a Terrain Layer with {colour}.png as its Diffuse:

     Tiling Size: {width}, {width}

Sea level is then Y = 0. East is +X and north is +Z.
The whole land's north-west corner is at X = 0, Z = {whole_width}.
"""
TERRAIN_TOOLS = """
The Terrain Tools package can make all the tiles at once, in place of steps 1 to 3.
In its Terrain Toolbox, under Create New Terrain, turn Import Heightmap on, choose
Global and Use Raw File, select terrain-tools.raw, type these in, and press Create:

     Total Terrain Width: {width}
     Total Terrain Length: {width}
     Terrain Height: {height}
     Start Position: {start}
     Tiles X Axis: {across}
     Tiles Z Axis: {across}
     Heightmap Resolution: {side}
     Height Remap: 0, {height}
     Flip Axis: None

Do not use its Batch mode, which cannot read tiles that share their edges.
"""
TOO_TALL = """
There is no file for the Terrain Tools package, which takes at most {:,} m of heights.
"""


def _suffix(square: Square, tile: Tile) -> str:
    """A tile's place along X and Z, as Unity's Terrain Tools name the terrains that they make."""
    return f"_{tile.column}_{_from_south(square, tile)}"


def _from_south(square: Square, tile: Tile) -> int:
    return square.tiles_across - 1 - tile.row


def _position(square: Square, tile: Tile, scale: HeightScale) -> str:
    """The X, Y and Z of a tile's south-west corner."""
    east_m, south_m = square.corner_m(tile)
    north_m = square.terrain.land.size_m[0] - south_m - square.tile_width_m
    return ", ".join(figure(metres) for metres in (east_m, scale.lowest_m, round(north_m, 6)))


def _steps(square: Square, scale: HeightScale) -> str:
    is_tiled, tile_m = square.tiles_across > 1, square.tile_width_m
    positions = (
        f"     Position{f' of {_suffix(square, tile)}' if is_tiled else ''}: "
        f"{_position(square, tile, scale)}"
        for tile in square.tiles
    )
    return STEPS.format(
        each=", once for each tile" if is_tiled else "",
        file="heightmap_0_0" if is_tiled else "heightmap",
        colour="colour_0_0" if is_tiled else "colour",
        side=square.tile_side,
        width=figure(tile_m),
        height=figure(scale.span_m),
        positions="\n".join(sorted(positions)),
        whole_width=figure(square.terrain.land.size_m[0]),
    )


def _terrain_tools_steps(square: Square, scale: HeightScale) -> str:
    return TERRAIN_TOOLS.format(
        width=figure(square.width_m),
        height=figure(scale.span_m),
        start=_position(square, square.tiles[-square.tiles_across], scale),
        across=square.tiles_across,
        side=square.tile_side,
    )


def write_unity(source: Source, out: BinaryIO) -> None:
    square = square_for(source, "unity")
    scale = HeightScale(*square.whole_metre_range)
    top_m = scale.lowest_m + scale.span_m * TOP_LEVEL / IMPORT_RAW_DIVISOR
    levels = HeightScale(scale.lowest_m, top_m).levels(square.heights_m)
    heightmaps = {"heightmap.raw": Layer(levels, lambda tile: raw(tile[::-1]))}
    suffix, steps, whole_files = partial(_suffix, square), _steps(square, scale), {}
    if square.tiles_across > 1 and scale.span_m <= TERRAIN_TOOLS_MOST_HEIGHT_M:
        # Terrain Tools take 2ⁿ points a side, and repeat the last row and column themselves.
        whole_files["terrain-tools.raw"] = raw(scale.levels(square.heights_m[:0:-1, :-1]))
        steps += _terrain_tools_steps(square, scale)
    elif square.tiles_across > 1:
        steps += TOO_TALL.format(TERRAIN_TOOLS_MOST_HEIGHT_M)
    package = Package(
        "Unity", square, heightmaps, suffix, GREEN_NORTH, steps, whole_files=whole_files
    )
    write_package(source, package, out)
