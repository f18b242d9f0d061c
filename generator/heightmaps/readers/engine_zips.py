"""Skerry's own zips for engines. Their README.txt has the scale, and their tiles are joined."""

import math
import re

import numpy as np

from generator.arrays import Array
from generator.heightmaps.raster import Cells, Raster, check_shape
from generator.heightmaps.readers import exr
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.reading import HeightmapError

TITLE = re.compile(rb"A Skerry landscape for (Unreal|Unity|Godot)\r?\n")
FILES = {
    "Unreal": r"heightmap(?:_x([0-3])_y([0-3]))?\.r16",
    "Unity": r"heightmap(?:_([0-3])_([0-3]))?\.raw",
    "Godot": r"heightmap(?:_x([0-3])_z([0-3]))?\.exr",
}
NUMBER = r"(-?[0-9]{1,12}(?:\.[0-9]{1,12})?)"
LONGEST_NOTE = 2**16
UNREAL_SEA_LEVEL, UNREAL_LEVELS_PER_UNIT, UNITY_LEVELS = 32768, 128, 65536
ALTERED = "This is one of Skerry's zips, but some of its heightmaps or its README.txt are altered."


def is_note(given: HeightFile) -> bool:
    return given.name.endswith("README.txt") and bool(TITLE.match(given.head))


def read(note: HeightFile, files: list[HeightFile]) -> tuple[Raster, list[HeightFile]]:
    """The heights, and the files that they came from."""
    text = note.start(LONGEST_NOTE).decode(errors="replace")
    pattern = (
        re.escape(note.full_name.removesuffix("README.txt")) + FILES[engine := text.split()[4]]
    )
    tiles = {
        (int(match[2] or 0), int(match[1] or 0)): file
        for file in sorted(files, key=lambda file: file.full_name)
        if (match := re.fullmatch(pattern, file.full_name))
    }
    values, side = _joined(tiles, engine)

    def number(label: str) -> float:
        if not (match := re.search(label + NUMBER, text)):
            raise HeightmapError(ALTERED)
        return float(match[1])

    raster = Raster(values, f"Skerry's zip for {engine}", unit_m=1.0, is_own=True)
    if engine == "Unreal":
        spacing_m = number("Scale X: ") / 100
        raster.scale = number("Scale Z: ") / 100 / UNREAL_LEVELS_PER_UNIT
        raster.offset = -UNREAL_SEA_LEVEL * raster.scale
    elif engine == "Unity":
        spacing_m = number("Terrain Size X: ") / (side - 1)
        raster.scale = number("Terrain Size Y: ") / UNITY_LEVELS
        raster.offset = number(r"  Position(?: of _\d_\d)?: [-0-9.]{1,30}, ")
        raster.values = values[::-1]
    else:
        spacing_m = number("Map Scale: ")
    if spacing_m <= 0:
        raise HeightmapError(ALTERED)
    raster.cells = Cells(spacing_m, spacing_m)
    return raster, [*tiles.values(), note]


def _tile(given: HeightFile, engine: str) -> Array:
    if engine == "Godot":
        return exr.read(given).values
    side = math.isqrt(given.size // 2)
    if 2 * side * side != given.size:
        raise HeightmapError(ALTERED)
    check_shape((side, side))
    return np.fromfile(given.path, "<u2").reshape(side, side)


def _joined(tiles: dict[tuple[int, int], HeightFile], engine: str) -> tuple[Array, int]:
    """The whole grid, and the side of a tile. Tiles share their edge rows."""
    across = math.isqrt(len(tiles))
    if not tiles or set(tiles) != set(np.ndindex(across, across)):
        raise HeightmapError(ALTERED)
    first = _tile(tiles[0, 0], engine)
    side, whole = len(first), across * (len(first) - 1) + 1
    check_shape((whole, whole))
    values = np.empty((whole, whole), first.dtype)
    for (row, column), file in sorted(tiles.items()):
        tile = _tile(file, engine) if row or column else first
        if tile.shape != (side, side):
            raise HeightmapError(ALTERED)
        top, left = row * (side - 1), column * (side - 1)
        values[top : top + side, left : left + side] = tile
    return values, side
