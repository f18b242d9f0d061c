"""godot.zip, for the Terrain3D and HTerrain plug-ins. X is east, Y up and Z south."""

import io
import math
from typing import BinaryIO

import numpy as np
import OpenEXR

from generator.arrays import Array
from generator.exports.archive import figure, png
from generator.exports.engines.limits import HTERRAIN_REACH, terrain3d_scale
from generator.exports.engines.package import (
    GREEN_NORTH,
    Layer,
    Package,
    raw,
    write_package,
)
from generator.exports.engines.square import Square, Tile, square_for
from generator.exports.engines.terrain3d import site_of
from generator.exports.grids.heightmap import HeightScale
from generator.exports.source import Source

NEUTRAL_ROUGHNESS = 128  # Terrain3D adds the colour map's alpha, from −1 to 1, to the roughness

STEPS = """
With Terrain3D

1. Open addons/terrain_3d/tools/importer.tscn, and select the Importer node.
2. Before anything is imported, set these on it:

     Region Size: {region}
     Vertex Spacing: {import_spacing}
{other_spacing}
3. Type these in, and press Run Import{order}:

     Height File Name: heightmap{first}.exr
     Color File Name: colour{first}.png
     Import Scale: {import_scale}
     Height Offset: 0
{import_positions}

4. Choose a Destination Directory, and press Save to Disk.
5. In your scene, give a Terrain3D node that folder as its Data Directory, and set:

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
OTHER_SPACING = """
   That spacing is for the import alone. At the true one, the importer could not take
   every position. Step 5 stretches the land to its width.
"""
JOINING = """
Other windows of this width and size join this one, each at the position in its own note.
Import them row by row from the north-west: each overwrites the regions east and south of it."""
STARTING_AGAIN = """
Terrain3D's world holds only {count} of them each way, so the positions start again after that.
If a neighbour's is not {step} from this one's, move it by multiples of {step}."""
KEEP = b'[remap]\n\nimporter="keep"\n'


def _exr(heights_m: Array) -> bytes:
    channels = dict.fromkeys("RGB", np.ascontiguousarray(heights_m))
    header = {"compression": OpenEXR.ZIPS_COMPRESSION, "type": OpenEXR.scanlineimage}
    OpenEXR.File(header, channels).write(content := io.BytesIO())
    return content.getvalue()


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


def _kept_table(name: str, table: bytes) -> dict[str, bytes]:
    """The editor imports a CSV as a translation, unless a file beside it says to keep it."""
    return {name: table, f"{name}.import": KEEP}


def _suffix(tile: Tile) -> str:
    return f"_x{tile.column}_z{tile.row}"


def _steps(square: Square, scale: HeightScale, unit_m: float) -> str:
    is_tiled = square.tiles_across > 1
    labels = {tile: f" of {_suffix(tile)}" if is_tiled else "" for tile in square.tiles}
    import_scale = terrain3d_scale(square.spacing_m)
    spacing_m = round(square.spacing_m * import_scale, 6)
    site = site_of(square, spacing_m)
    joining = JOINING * square.terrain.is_closeup
    if count := site.starts_again_after:
        joining += STARTING_AGAIN.format(count=count, step=figure((square.side - 1) * site.unit))
    return STEPS.format(
        import_scale=figure(import_scale),
        import_spacing=figure(site.unit),
        other_spacing=OTHER_SPACING * (site.unit != spacing_m),
        vertex_spacing=figure(spacing_m),
        corner=", Z = ".join(figure(cells * spacing_m) for cells in site.corner),
        joining=joining,
        order=", for each tile in this order" if is_tiled else "",
        each=" for each tile" if is_tiled else "",
        first="_x0_z0" if is_tiled else "",
        region=site.region,
        import_positions="\n".join(
            "     Import Position{}: {}, {}".format(label, *site.position(tile))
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
    square = square_for(source, "godot")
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
    package = Package(
        "Godot", square, heightmaps, _suffix, GREEN_NORTH, steps, _colour_maps,
        table_files=_kept_table,
    )  # fmt: skip
    write_package(source, package, out)
