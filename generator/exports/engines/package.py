"""What every engine's zip holds: heightmaps, colour, normals, masks, lakes, recipe and note."""

import io
import math
import textwrap
import zipfile
from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import BinaryIO, NamedTuple

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.exports.cautions import cautions
from generator.exports.engines.square import Square, Tile
from generator.exports.formats import FORMATS
from generator.exports.heightmap import QUICK_PNG
from generator.exports.recipe_file import recipe_json
from generator.exports.source import Source
from generator.exports.texture import MASKS, paint
from generator.jit import picture_kernel
from generator.terrain import Terrain
from generator.vectors import normalised
from generator.work import in_bands, stage

NOTE_WIDTH = 88
GREEN_NORTH, GREEN_SOUTH = -1.0, 1.0  # the normal maps of OpenGL and of DirectX
LAKE_COLUMNS = "level_m,deepest_east_m,deepest_south_m,west_m,east_m,north_m,south_m"
PLAIN_FILE = 0o100644 << 16


class Layer(NamedTuple):
    """A grid with north at the top, and how a tile of it becomes a file."""

    grid: Array
    encode: Callable[[Array], bytes]


class Package(NamedTuple):
    engine: str
    square: Square
    heightmaps: Mapping[str, Layer]  # by file name
    suffix: Callable[[Tile], str]  # that tells a tile's files apart
    green: float
    steps: str
    colour_maps: Callable[[Array], Mapping[str, Layer]] | None = None  # made from the sRGB colours
    whole_files: Mapping[str, bytes] = MappingProxyType({})  # that are not cut into tiles


def png(pixels: Array) -> bytes:
    content = io.BytesIO()
    Image.fromarray(pixels).save(content, "PNG", compress_level=QUICK_PNG)
    return content.getvalue()


def raw(levels: Array) -> bytes:
    return levels.tobytes()


def figure(number: float) -> str:
    """A number as one types it: no exponent, no separators and no idle zeros."""
    return f"{number + 0.0:.6f}".rstrip("0").rstrip(".")


@picture_kernel
def _fill_normals(
    heights: Grid, spacing: float, green: float, out: Array, first: int, stop: int
) -> None:
    rows, columns = heights.shape
    for y in range(first, stop):
        north, south = max(y - 1, 0), min(y + 1, rows - 1)
        for x in range(columns):
            west, east = max(x - 1, 0), min(x + 1, columns - 1)
            eastward = (heights[y, west] - heights[y, east]) / ((east - west) * spacing)
            southward = (heights[north, x] - heights[south, x]) / ((south - north) * spacing)
            normal = normalised((eastward, green * southward, 1.0))
            for channel in range(3):
                out[y, x, channel] = math.floor(127.5 * normal[channel] + 128)


def _maps(package: Package) -> dict[str, Layer]:
    square = package.square
    colour, masks = paint(square.terrain, square.heights_m)
    normals = np.empty_like(colour)
    in_bands(_fill_normals, square.side, square.heights_m, square.spacing_m, package.green, normals)
    grids = {"colour.png": colour, "normal.png": normals}
    grids |= {f"masks/{name}.png": mask for name, mask in zip(MASKS, masks, strict=True)}
    layers = {name: Layer(grid, png) for name, grid in grids.items()}
    return {**layers, **package.colour_maps(colour)} if package.colour_maps else layers


def _lakes_csv(terrain: Terrain) -> bytes:
    """Each lake's level, its deepest point, and a box whose edges lie beyond its shore."""
    lines = [LAKE_COLUMNS]
    for lake in terrain.lakes:
        row, column = lake.points[terrain.heights_m[tuple(lake.points.T)].argmin()]
        (north, west), (south, east) = lake.points.min(axis=0) - 1, lake.points.max(axis=0) + 1
        places_m = np.array([column, row, west, east, north, south]) * terrain.spacing_m
        lines.append(",".join(f"{metres:.3f}" for metres in (lake.level_m, *places_m)))
    return "".join(f"{line}\n" for line in lines).encode()


def _land_in_words(source: Source, square: Square) -> str:
    terrain, lowest_m = source.terrain, square.terrain.lowest_m
    words = (
        f"The land is {figure(terrain.width_m)} m from west to east and {terrain.depth_m:.0f} m "
        f"from north to south. Its heights run from {lowest_m:.2f} m to "
        f"{terrain.highest_m:.2f} m, with the sea at 0."
    )
    if terrain.is_closeup:
        east_m, south_m = terrain.origin_m
        words += (
            f" It is a window whose north-west corner lies {east_m} m east and {south_m} m south "
            "of the whole land's. Other windows of the same width and size have the same height "
            "scale, and neighbours share their edge rows."
        )
    if lowest_m > terrain.lowest_m:
        words += f" The sea floor was raised from {terrain.lowest_m:.2f} m."
    if terrain.depth_m != terrain.width_m:
        side = "southern" if terrain.depth_m < terrain.width_m else "eastern"
        words += f" Its {side} border is carried on smoothly to make the map square."
    if square.tiles_across > 1:
        words += " Tiles share their edge rows, and all have the same height scale."
    return words


def _note(source: Source, package: Package) -> str:
    convention = "north (OpenGL)" if package.green == GREEN_NORTH else "south (DirectX)"
    format = FORMATS[f"{package.engine.lower()}.zip"]
    opening = [
        _land_in_words(source, package.square),
        *(f"Note: {caution}" for caution in cautions(format, source.recipe, source.facts)),
    ]
    closing = [
        "The pictures have north at the top, and a pixel for each point of the heightmap. "
        f"colour.png is sRGB, with no light or shade. In normal.png green is {convention}; it "
        "holds the whole slope, so it is for a flat or distant stand-in. Import it and the masks "
        "as linear data. The masks for sand, grass, forest, rock and snow add up to white.",
        "The heightmap follows the beds of the sea and of lakes. lakes.csv has a line for each "
        "lake: the height of its surface, its deepest point, and a box round it, in metres east "
        "and south of the map's north-west corner. Lay a plane of water over the box at that "
        "height, and cut it to the water mask where the box takes in lower ground.",
    ]
    wrap = partial(textwrap.fill, width=NOTE_WIDTH, break_on_hyphens=False)
    title = f"A Skerry landscape for {package.engine}\n{source.permalink}"
    parts = [title, *map(wrap, opening), package.steps.strip(), *map(wrap, closing)]
    return "\n\n".join(parts) + "\n"


def write_package(source: Source, package: Package, out: BinaryIO) -> None:
    square = package.square
    with stage("Painting the ground", 0.05, 0.35):
        layers = {**package.heightmaps, **_maps(package)}
    pieces = [(name, tile) for name in layers for tile in square.tiles]
    contents = [b""] * len(pieces)

    def encode(index: int, _: int) -> None:
        name, tile = pieces[index]
        contents[index] = layers[name].encode(tile.cut(layers[name].grid))

    with stage("Packing the maps", 0.35, 0.95):
        in_bands(encode, len(pieces), band=1)
    files = {
        "README.txt": _note(source, package).encode(),
        "recipe.json": recipe_json(source.recipe, source.terrain.sha256),
        "lakes.csv": _lakes_csv(square.terrain),
        **package.whole_files,
    }
    for (name, tile), content in zip(pieces, contents, strict=True):
        suffix = package.suffix(tile) if square.tiles_across > 1 else ""
        files[name.replace(".", f"{suffix}.")] = content
    # Stored as they are, since most are compressed already, and undated, so that bytes repeat.
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = PLAIN_FILE
            archive.writestr(entry, content)
