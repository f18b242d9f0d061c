"""Heightmaps for games that have a fixed size and range of heights."""

from itertools import product
from typing import BinaryIO

import numpy as np

from generator.arrays import Grid
from generator.exports.advice.cautions import cautions
from generator.exports.advice.choices import choices
from generator.exports.archive import figure, note, png, write_zip
from generator.exports.engines.limits import SKYLINES_1, SKYLINES_2, WORLD_PAINTER, Game
from generator.exports.formats import FORMATS
from generator.exports.grids.heightmap import HeightScale
from generator.exports.ground.texture import MASKS, paint
from generator.exports.source import Source
from generator.land.terrain import Terrain
from generator.numerics.patches import Points
from generator.work import report, stage

BLOCK = 1024  # points a side that are grown at once
SKYLINES_2_SIDE, WORLD_MAP_SCALE = 4096, 4

SKYLINES_2_STEPS = """
1. Copy both pictures into the game's Heightmaps folder, which on Windows is in
   AppData\\LocalLow\\Colossal Order\\Cities Skylines II.
2. In the map editor, choose Import Heightmap and heightmap.png, then Import World Map and
   worldmap.png. Leave these as they are:

     Height Scale: 4096
     Sea Level: 511.7
"""
SKYLINES_1_STEPS = """
1. Copy heightmap.png into the game's Addons\\MapEditor\\Heightmaps folder.
2. In the map editor, import it as the heightmap. Leave this as it is:

     Sea Level: 40
"""
WORLD_PAINTER_STEPS = """
1. Choose File, Import new world, From height map, and select heightmap.png.
2. Type these in:

     Scale: 100%
     From image: 0 to 65535
     To Minecraft: -64 to 319
     Water level: 62

3. To paint forest, rock, sand or snow, choose Edit, Import, Mask as terrain or layer.
"""


def _around_the_middle(terrain: Terrain, side: int, spacing_m: float) -> Grid:
    """The ground as a scene would show it, within the terrain and beyond."""
    steps_m = spacing_m * (np.arange(side) - (side - 1) / 2)
    south_m, east_m = terrain.depth_m / 2 + steps_m, terrain.width_m / 2 + steps_m
    heights_m = np.empty((side, side), np.float32)
    starts = range(0, side, BLOCK if side > 2 * BLOCK else side)
    for top, left in product(starts, starts):
        report(top / side)
        down, across = (slice(n, n + starts.step) for n in (top, left))
        points = Points(south_m[down], east_m[across], spacing_m)
        heights_m[down, across] = terrain.country_at(points).heights_m
    return heights_m


def _fitted(game: Game, *grids: Grid) -> tuple[list[bytes], list[str]]:
    """Grids as PNGs, with land and sea each scaled to fit a game, and notes that say so."""
    highest, deepest = max(float(g.max()) for g in grids), -min(float(g.min()) for g in grids)
    up = min(game.above / max(highest, 1e-6), 1)
    down = min(0.95 * game.below / max(deepest, 1e-6), 1)
    scale = HeightScale(-game.below, game.above)
    pictures = [
        png(scale.levels(grid * np.where(grid > 0, np.float32(up), np.float32(down))))
        for grid in grids
    ]
    notes = [f"Heights are scaled to {up:.1%} of true, to fit the game. Nothing is cut off."] * (
        up < 1
    )
    notes += [f"The depths of the sea are scaled to {down:.1%} of true."] * (down < 1)
    return pictures, notes


def _write(
    source: Source, name: str, files: dict[str, bytes], parts: list[str], out: BinaryIO
) -> None:
    about = FORMATS[name], source.recipe, source.facts
    said = [*choices(*about), *(f"Note: {words}" for words in cautions(*about))]
    write_zip(
        {"README.txt": note(FORMATS[name].label, source.permalink, *parts, *said), **files}, out
    )


def write_skylines_2(source: Source, out: BinaryIO) -> None:
    terrain, side = source.terrain.pictured, SKYLINES_2_SIDE
    spacing_m = SKYLINES_2.width_m / WORLD_MAP_SCALE / side
    with stage("Growing the playable square", 0.0, 0.5):
        playable_m = _around_the_middle(terrain, side, spacing_m)
    with stage("Growing the world map", 0.5, 0.95):
        world_m = _around_the_middle(terrain, side, WORLD_MAP_SCALE * spacing_m)
    inner = side // WORLD_MAP_SCALE
    middle = slice((side - inner) // 2, (side + inner) // 2)
    blocks_m = playable_m.reshape(inner, WORLD_MAP_SCALE, inner, -1)
    world_m[middle, middle] = blocks_m.mean(axis=(1, 3))
    pictures, notes = _fitted(SKYLINES_2, playable_m, world_m)
    words = (
        "The playable 14.336 km and the world map of 57.344 km are both centred on this landscape."
    )
    files = dict(zip(("heightmap.png", "worldmap.png"), pictures, strict=True))
    _write(source, "cities-skylines-2.zip", files, [words, *notes, SKYLINES_2_STEPS], out)


def write_skylines_1(source: Source, out: BinaryIO) -> None:
    heights_m = _around_the_middle(source.terrain.pictured, 1081, SKYLINES_1.width_m / 1080)
    [picture], notes = _fitted(SKYLINES_1, heights_m)
    parts = ["The map's 17.28 km are centred on this landscape.", *notes, SKYLINES_1_STEPS]
    _write(source, "cities-skylines.zip", {"heightmap.png": picture}, parts, out)


def write_world_painter(source: Source, out: BinaryIO) -> None:
    terrain = source.terrain.pictured
    # Land that has no sea starts a little above the water.
    datum_m = 0 if terrain.is_sea.any() else terrain.datum_m
    blocks = (terrain.heights_m - np.float32(datum_m)) / np.float32(terrain.spacing_m)
    [picture], notes = _fitted(WORLD_PAINTER, blocks + np.float32(2 * (datum_m != 0)))
    masks = zip(MASKS, paint(terrain, terrain.heights_m).masks, strict=True)
    files = {"heightmap.png": picture, **{f"masks/{name}.png": png(mask) for name, mask in masks}}
    words = (
        f"A pixel is a block, and stands for {figure(round(terrain.spacing_m, 2))} m of the land."
    )
    _write(source, "worldpainter.zip", files, [words, *notes, WORLD_PAINTER_STEPS], out)
