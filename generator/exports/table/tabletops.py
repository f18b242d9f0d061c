"""foundry.zip and roll20.zip: the map with a whole number of pixels to each cell of its grid."""

import io
import math
from collections.abc import Iterator
from typing import BinaryIO

from PIL import Image

from generator.exports.archive import figure, note, write_zip
from generator.exports.source import Source
from generator.pictures.map.grid import ROW_PITCH, Cells, cells_of
from generator.pictures.map.inking import draw_marks
from generator.pictures.map.marks import WIDTH
from generator.pictures.map.overlay import overlay_of
from generator.pictures.map.sheet import marks_of, relief_map
from generator.recipe.recipe import Recipe
from generator.work import stage

FOUNDRY_PIXELS, ROLL20_PIXELS = 100, 70  # to a cell
LEAST_WIDTH, LONGEST_SIDE = 2400, 8192  # of a picture
FOUNDRY_LEAST_PIXELS = 50  # to a cell, up to its version 11
ROLL20_MOST_BYTES = 10_000_000  # of a file that a free account uploads
QUALITIES = range(90, 0, -10)
LEGACY_HEX_PIXELS = (75.19856, 66.96583)  # Roll20's older engine: between columns, and rows

CONTENTS = (
    "gm.jpg has the names, and players.jpg has none. Each also comes without the grid, for when "
    "the program draws its own."
)
FOUNDRY = """
Create a scene, choose one of the pictures as its background, and type these in:

     Grid Type: {type}
     Grid Size: {pixels}
     Scene Dimensions: {width} x {height}
     Padding Percentage: 0
     Grid Scale: {length} {units}
"""
FOUNDRY_HEXES = "If its hexes lie half a cell to the side of those in the picture, choose Odd."
FOUNDRY_STRETCH = "The pictures are smaller than the scene, and Foundry stretches them to fill it."
ROLL20 = """
Create a page, and type these into its settings:

     Grid Type: {type}
     Width: {across} cells
     Height: {down} cells
     Grid Cell Distance: {length} {units}

Put a picture on the map layer, set its dimensions to {width} x {height} pixels, and
move it into the top left corner.
"""
ROLL20_HEXES = (
    "That is for the Jumpgate engine, whose hexes are regular. The legacy engine's are not: there, "
    "set the picture's dimensions to {width} x {height} pixels, and enlarge the page to hold it."
)


def _gridded(recipe: Recipe) -> Recipe:
    return recipe.replace(view="map", grid="square" if recipe.grid == "none" else recipe.grid)


def _size(cells: Cells, depth_share: float, pixels: float) -> tuple[int, int]:
    width = WIDTH / cells.pitch * pixels
    return max(round(width), 1), max(round(width * depth_share), 1)


def _pixels(cells: Cells, depth_share: float, usual: int) -> int:
    """Pixels to a cell: a multiple of the usual for a small map, and fewer for a huge one."""
    across = WIDTH / cells.pitch
    most = int(LONGEST_SIDE / (across * max(depth_share, 1)))
    return max(min(usual * math.ceil(LEAST_WIDTH / (across * usual)), most), 1)


def _jpeg(picture: Image.Image, most_bytes: float) -> bytes:
    """A JPEG of the best quality that fits in so many bytes."""
    for quality in QUALITIES:
        picture.save(content := io.BytesIO(), "JPEG", quality=quality, subsampling=0)
        if content.tell() <= most_bytes:
            break
    return content.getvalue()


def _pictures(
    source: Source, recipe: Recipe, size: tuple[int, int], most_bytes: float
) -> Iterator[tuple[str, bytes]]:
    terrain = source.terrain.pictured
    with stage("Drawing the map", 0.0, 0.6):
        relief = relief_map(terrain, recipe, *size)
    for name, labels in ("gm", "on"), ("players", "off"):
        marks = marks_of(terrain, recipe.replace(labels=labels))
        for ending, left_out in ("", ""), ("-no-grid", "grid"):
            picture = relief.copy()
            draw_marks(picture, (mark for mark in marks if mark.layer != left_out))
            yield f"{name}{ending}.jpg", _jpeg(picture, most_bytes)


def _write(
    source: Source, program: str, steps: list[str], size: tuple[int, int], out: BinaryIO
) -> None:
    recipe = _gridded(source.recipe)
    notes = (
        f"Note: {words}" for words in overlay_of(recipe.replace(labels="on"), source.terrain).notes
    )
    readme = note(program, source.permalink, CONTENTS, *steps, *notes)
    most_bytes = ROLL20_MOST_BYTES if program == "Roll20" else math.inf
    write_zip({"README.txt": readme, **dict(_pictures(source, recipe, size, most_bytes))}, out)


def write_foundry(source: Source, out: BinaryIO) -> None:
    cells, share = cells_of(_gridded(source.recipe)), source.recipe.depth_share
    pixels = max(_pixels(cells, share, FOUNDRY_PIXELS), FOUNDRY_LEAST_PIXELS)
    width, height = size = _size(cells, share, pixels)
    if height > 2 * LONGEST_SIDE or width * height > LONGEST_SIDE**2:
        size = _size(cells, share, _pixels(cells, share, FOUNDRY_PIXELS))
    steps = FOUNDRY.format(
        type="Hexagonal Rows - Even" if cells.is_hex else "Square", pixels=pixels, width=width,
        height=height, length=figure(cells.length), units=cells.units,
    )  # fmt: skip
    remarks = [FOUNDRY_HEXES] * cells.is_hex + [FOUNDRY_STRETCH] * (size != (width, height))
    _write(source, "Foundry", [steps, *remarks], size, out)


def write_roll20(source: Source, out: BinaryIO) -> None:
    cells, share = cells_of(_gridded(source.recipe)), source.recipe.depth_share
    width, height = _size(cells, share, ROLL20_PIXELS)
    steps = ROLL20.format(
        type="Hex (V)" if cells.is_hex else "Square", across=math.ceil(width / ROLL20_PIXELS),
        down=math.ceil(height / ROLL20_PIXELS), length=figure(cells.length), units=cells.units,
        width=width, height=height,
    )  # fmt: skip
    legacy = ROLL20_HEXES.format(
        width=_size(cells, share, LEGACY_HEX_PIXELS[0])[0],
        height=_size(cells, share, LEGACY_HEX_PIXELS[1] / ROW_PITCH)[1],
    )
    size = _size(cells, share, _pixels(cells, share, ROLL20_PIXELS))
    _write(source, "Roll20", [steps, *[legacy] * cells.is_hex], size, out)
