"""godot.zip, for the Terrain3D and HTerrain plug-ins. X is east, Y up and Z south."""

import math
import tempfile
from pathlib import Path
from typing import BinaryIO

import numpy as np
import OpenEXR

from generator.arrays import Array
from generator.exports.archive import figure, png
from generator.exports.engines.ground import ground_for
from generator.exports.engines.limits import (
    GODOT_LEAST_SIDE,
    HTERRAIN_REACH,
    binary_side,
    terrain3d_scale,
)
from generator.exports.engines.package import (
    GREEN_NORTH,
    Layer,
    Package,
    raw,
    write_package,
)
from generator.exports.engines.square import Square, Tile, square_of
from generator.exports.heightmap import HeightScale
from generator.exports.source import Source

REGION_CELLS = 256  # Terrain3D's default; its world reaches 16 regions from the origin
NEUTRAL_ROUGHNESS = 128  # Terrain3D adds the colour map's alpha, from −1 to 1, to the roughness

STEPS = """
With Terrain3D

1. Open addons/terrain_3d/tools/importer.tscn, and select the Importer node.
2. Type these in, and press Run Import{order}:

     Region Size: {region}
     Height File Name: heightmap{first}.exr
     Color File Name: colour{first}.png
     Import Scale: {import_scale}
     Height Offset: 0
{import_positions}

3. Choose a Destination Directory, and press Save to Disk.
4. In your scene, give a Terrain3D node that folder as its Data Directory, and set:

     Vertex Spacing: {vertex_spacing}

The north-west corner is at X = {corner}. The colour map's alpha is one half, which
Terrain3D reads as no change of roughness.{joining}

With HTerrain

1. Rename heightmap{first}.r16 to end in .raw, the only ending that its dialog takes.
2. Add an HTerrain node{each}, give it a data folder, and choose Terrain, Import maps:

     Raw Endianess: Little Endian
     Bit Depth: 16-bit
     Min Height: {lowest}
     Max Height: {highest}
     Colormap: colour-linear{first}.png

3. Leave Centered off, and set these on the node, as X, Y, Z:

     Map Scale: {spacing}, {unit}, {spacing}
{positions}

The whole land's north-west corner is at X = Z = 0. HTerrain does not decode sRGB, so it has a
colour map of its own.

With either, sea level is then Y = 0. East is +X and north is -Z.
A heightmap is {side} points a side.
"""
JOINING = """
Terrain3D's world ends 16 regions from its origin, so a window farther out is put at the
origin. Import its neighbours {cells} from it in Import Position, along X or Z."""


def _exr(heights_m: Array) -> bytes:
    channels = dict.fromkeys("RGB", np.ascontiguousarray(heights_m))
    header = {"compression": OpenEXR.ZIPS_COMPRESSION, "type": OpenEXR.scanlineimage}
    with tempfile.TemporaryDirectory() as folder:  # older versions write only to a named file
        path = Path(folder, "heights.exr")
        OpenEXR.File(header, channels).write(str(path))
        return path.read_bytes()


def _colour_maps(colour: Array) -> dict[str, Layer]:
    shares = np.arange(256) / 255
    decoded = np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)
    linear = np.rint(255 * decoded).astype(np.uint8)

    def with_roughness(tile: Array) -> bytes:
        return png(np.dstack([tile, np.full(tile.shape[:2], NEUTRAL_ROUGHNESS, np.uint8)]))

    return {
        "colour.png": Layer(colour, with_roughness),
        "colour-linear.png": Layer(colour, lambda tile: png(linear[tile])),
    }


def _suffix(tile: Tile) -> str:
    return f"_x{tile.column}_z{tile.row}"


def _steps(square: Square, scale: HeightScale, unit_m: float) -> str:
    is_tiled, cells = square.tiles_across > 1, square.tile_side - 1
    start = -8 * REGION_CELLS if square.side > 16 * REGION_CELLS else 0
    labels = {tile: f" of {_suffix(tile)}" if is_tiled else "" for tile in square.tiles}
    import_scale = terrain3d_scale(square.spacing_m)
    east, south = (start + round(metres / square.spacing_m) for metres in square.terrain.origin_m)
    if max(east, south) + square.side > 16 * REGION_CELLS + 1:
        east = south = start  # its true place is beyond Terrain3D's world
    return STEPS.format(
        import_scale=figure(import_scale),
        vertex_spacing=figure(square.spacing_m * import_scale),
        corner=", Z = ".join(figure(n * square.spacing_m * import_scale) for n in (east, south)),
        joining=JOINING.format(cells=square.side - 1) if square.terrain.is_closeup else "",
        order=", for each tile in this order" if is_tiled else "",
        each=" for each tile" if is_tiled else "",
        first="_x0_z0" if is_tiled else "",
        region=min(REGION_CELLS, cells),
        import_positions="\n".join(
            f"     Import Position{label}: {east + tile.column * cells}, {south + tile.row * cells}"
            for tile, label in labels.items()
        ),
        spacing=figure(square.spacing_m),
        lowest=figure(scale.lowest_m / unit_m),
        highest=figure(scale.highest_m / unit_m),
        unit=figure(unit_m),
        positions="\n".join(
            f"     Position{label}: {', 0, '.join(map(figure, square.corner_m(tile)))}"
            for tile, label in labels.items()
        ),
        side=square.tile_side,
    )


def write_godot(source: Source, out: BinaryIO) -> None:
    ground, across = ground_for(source, "godot"), int(source.recipe.tiles)
    terrain = ground.terrain
    side = binary_side(max(terrain.heights_m.shape), across, GODOT_LEAST_SIDE)
    square = square_of(terrain, side, across)
    lowest_m, highest_m = square.whole_metre_range
    # HTerrain stores normals in 8 bits before it applies Map Scale, and an uneven scale magnifies
    # their rounding. So heights are counted in cells, unless the dialog cannot take that many.
    reach = max(-lowest_m, highest_m, 1) / square.spacing_m
    unit_m = square.spacing_m * math.ceil(reach / HTERRAIN_REACH)
    scale = HeightScale(lowest_m // unit_m * unit_m, math.ceil(highest_m / unit_m) * unit_m)
    heightmaps = {
        "heightmap.exr": Layer(square.heights_m, _exr),
        "heightmap.r16": Layer(scale.levels(square.heights_m), raw),
    }
    steps = _steps(square, scale, unit_m)
    package = Package("Godot", square, heightmaps, _suffix, GREEN_NORTH, steps, _colour_maps)
    write_package(source, ground, package, out)
