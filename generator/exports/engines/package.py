"""What every engine's zip holds: heightmaps, colour, normals, masks, lakes, recipe and note."""

import math
from collections.abc import Callable, Iterator, Mapping
from types import MappingProxyType
from typing import BinaryIO, NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.exports.advice.cautions import cautions
from generator.exports.advice.choices import choices
from generator.exports.archive import figure, note, png, write_zip
from generator.exports.engines import townscape
from generator.exports.engines.masks import GroundMasks, in_16_bits, splat
from generator.exports.engines.scatter import rocks_csv, trees_csv
from generator.exports.engines.square import Square, Tile
from generator.exports.engines.waters import waters_json
from generator.exports.formats import FORMATS
from generator.exports.gis.places import places_csv
from generator.exports.ground.texture import MASKS, paint
from generator.exports.ground.walkable import walkable_in_words
from generator.exports.recipes.recipe_file import recipe_json
from generator.exports.source import Source
from generator.jit import picture_kernel
from generator.land.terrain import Terrain
from generator.places.building import is_settled
from generator.vectors import normalised
from generator.work import in_bands, stage

GREEN_NORTH, GREEN_SOUTH = -1.0, 1.0  # the normal maps of OpenGL and of DirectX
PIECES_AT_ONCE, BYTES_AT_ONCE = 4, 135_000_000  # the latter before they are encoded
LAKE_COLUMNS = "level_m,deepest_east_m,deepest_south_m,west_m,east_m,north_m,south_m"
LEVEL_DATA = (
    "The masks for slope (0 to 90 degrees), flow, wetness, sediment and occlusion have 16 bits. "
    "splat.png has sand, vegetation, rock and snow in red, green, blue and alpha. trees.csv, "
    "rocks.csv, places.csv and waters.json are in metres east and south of the map's north-west "
    "corner. Each river in waters.json is the points of a spline, from its source down."
)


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
    needs_level_data: bool = False
    # What a CSV of some name becomes in the zip.
    table_files: Callable[[str, bytes], Mapping[str, bytes]] = lambda name, table: {name: table}


def raw(levels: Array) -> bytes:
    return levels.tobytes()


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


def _colours_and_normals(package: Package, colour: Array) -> dict[str, Layer]:
    square, normals = package.square, np.empty_like(colour)
    in_bands(_fill_normals, square.side, square.heights_m, square.spacing_m, package.green, normals)
    layers = {"colour.png": Layer(colour, png), "normal.png": Layer(normals, png)}
    return {**layers, **package.colour_maps(colour)} if package.colour_maps else layers


def _level_lists(source: Source, package: Package, masks: Mapping[str, Array]) -> dict[str, bytes]:
    square, files = package.square, package.table_files
    corner_m = np.subtract(square.terrain.origin_m, source.terrain.origin_m)
    built = townscape.built_on(source.recipe, square)
    lists = {
        **files("trees.csv", trees_csv(square, masks, built)),
        **files("rocks.csv", rocks_csv(square, masks, built)),
        "waters.json": waters_json(square.terrain),
        **files("places.csv", places_csv(source.recipe, corner_m, square.width_m)),
    }
    if works := townscape.works_json(square):
        lists["works.json"] = works
    if is_settled(source.recipe):
        lists["built.json"] = townscape.built_json(built, square)
        for name, table in townscape.tables_of(built, square).items():
            lists |= files(name, table)
    return lists


def _lakes_csv(terrain: Terrain) -> bytes:
    """Each lake's level, its deepest point, and a box whose edges lie beyond its shore."""
    lines = [LAKE_COLUMNS]
    for lake in terrain.whole_lakes:
        row, column = lake.points[terrain.heights_m[tuple(lake.points.T)].argmin()]
        (north, west), (south, east) = lake.points.min(axis=0) - 1, lake.points.max(axis=0) + 1
        places_m = np.array([column, row, west, east, north, south]) * terrain.spacing_m
        lines.append(",".join(f"{metres:.3f}" for metres in (lake.level_m, *places_m)))
    return "".join(f"{line}\n" for line in lines).encode()


def _land_in_words(source: Source, square: Square) -> str:
    terrain = source.terrain if square.terrain.frame == source.terrain.frame else square.terrain
    lowest_m = square.terrain.lowest_m
    words = (
        f"The land is {figure(terrain.width_m)} m from west to east and {terrain.depth_m:.0f} m "
        f"from north to south. Its heights run from {lowest_m:.2f} m to "
        f"{terrain.highest_m:.2f} m, with the sea at 0."
    )
    words += f" {walkable_in_words(terrain)}"
    if terrain.is_closeup:
        east_m, south_m = terrain.origin_m
        words += (
            f" It is a window whose north-west corner lies {east_m} m east and {south_m} m south "
            "of the whole land's. Other windows of the same width and size have the same height "
            "scale, and neighbours share their edge rows. To keep a level near the engine's "
            "origin, subtract the first window's position from that of each. An edit that goes "
            "above or below all the rest of the land widens the scale, so take each zip's numbers "
            "from its own note."
        )
    if lowest_m > terrain.lowest_m:
        words += f" The sea floor was raised from {terrain.lowest_m:.2f} m."
    if terrain.depth_m != terrain.width_m:
        side = "southern" if terrain.depth_m < terrain.width_m else "eastern"
        words += f" Its {side} border is carried on smoothly to make the map square."
    if square.tiles_across > 1:
        words += " Tiles share their edge rows, and all have the same height scale."
    return words


def _note(source: Source, package: Package, has_level_data: bool) -> bytes:
    convention = "north (OpenGL)" if package.green == GREEN_NORTH else "south (DirectX)"
    about = FORMATS[f"{package.engine.lower()}.zip"], source.recipe, source.facts
    opening = [
        _land_in_words(source, package.square),
        *choices(*about),
        *(f"Note: {caution}" for caution in cautions(*about)),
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
    closing += [LEVEL_DATA] * has_level_data
    closing += [townscape.IN_WORDS] * (has_level_data and is_settled(source.recipe))
    closing += [townscape.WORKS_IN_WORDS] * (has_level_data and "edits" in source.recipe.changed)
    return note(package.engine, source.permalink, *opening, package.steps, *closing)


def _encoded(
    package: Package, layers: Mapping[str, Layer], begun: float, ended: float
) -> Iterator[tuple[str, bytes]]:
    """The files of layers' tiles, made a few at a time to keep threads busy and memory low.

    `begun` and `ended` are the shares of the whole work that are done before and after.
    """
    square = package.square
    pieces = [(name, tile) for name in layers for tile in square.tiles]
    contents: dict[int, bytes] = {}
    largest = max(square.tiles[0].cut(layer.grid).nbytes for layer in layers.values())
    at_once = min(max(BYTES_AT_ONCE // largest, 1), PIECES_AT_ONCE)

    def encode(start: int, offset: int, _: int) -> None:
        name, tile = pieces[start + offset]
        contents[start + offset] = layers[name].encode(tile.cut(layers[name].grid))

    for index, (name, tile) in enumerate(pieces):
        if index not in contents:
            done = begun + (ended - begun) * index / len(pieces)
            with stage("Packing the maps", done, done):
                in_bands(encode, min(at_once, len(pieces) - index), index, band=1)
        suffix = package.suffix(tile) if square.tiles_across > 1 else ""
        yield name.replace(".", f"{suffix}."), contents.pop(index)


def _splat_png(tile: Array) -> bytes:
    """A splat map from a tile that has the masks in its last axis."""
    return png(splat(dict(zip(MASKS, np.moveaxis(tile, 2, 0), strict=True))))


def _files(source: Source, package: Package) -> Iterator[tuple[str, bytes]]:
    square = package.square
    has_level_data = source.recipe.level_data == "on" or package.needs_level_data
    yield "README.txt", _note(source, package, has_level_data)
    yield "recipe.json", recipe_json(source.recipe, source.terrain.sha256)
    yield from package.table_files("lakes.csv", _lakes_csv(square.terrain)).items()
    yield from package.whole_files.items()
    with stage("Painting the ground", 0.05, 0.35):
        colour, stack = paint(square.terrain, square.heights_m)
    masks = dict(zip(MASKS, stack, strict=True))
    layers = {f"masks/{name}.png": Layer(mask, png) for name, mask in masks.items()}
    yield from _encoded(package, {**package.heightmaps, **layers}, 0.35, 0.55)
    if has_level_data:
        with stage("Listing trees and waters", 0.55, 0.55):
            lists = _level_lists(source, package, masks)
        yield from lists.items()
        layers = {"splat.png": Layer(np.moveaxis(stack, 0, 2), _splat_png)}
        yield from _encoded(package, layers, 0.55, 0.6)
    # Each is let go as soon as it is written, which keeps the largest zip under 3 GB.
    rivers = masks["rivers"].copy()
    del stack, masks, layers
    yield from _encoded(package, _colours_and_normals(package, colour), 0.6, 0.8)
    del colour
    if has_level_data:
        more = GroundMasks(square.terrain, square.heights_m, rivers)
        for number, (name, made) in enumerate(more.by_name().items()):
            done = 0.8 + 0.03 * number
            with stage("Making the masks", done, done):
                layer = Layer(in_16_bits(made()), png)
            yield from _encoded(package, {f"masks/{name}.png": layer}, done, done + 0.03)


def write_package(source: Source, package: Package, out: BinaryIO) -> None:
    write_zip(_files(source, package), out)
