"""A map of climates: the colours of its biomes, and their key."""

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.biomes import BIOMES, biome_shares
from generator.ground.climates import Climate
from generator.ground.weather import Weather
from generator.land.terrain import Terrain
from generator.numerics.fields import smoothstep
from generator.pictures.map.furniture import LAYER, PADDING, Piece, on_plate
from generator.pictures.map.marks import Mark, Shape, Type, rectangle
from generator.pictures.map.setting_type import length_of, straight
from generator.pictures.map.symbols import Manner
from generator.pictures.palettes import rgb

SHARPNESS = 5  # biomes blend, but a reader must be able to match a colour to the key
LEAST_SHARE = 0.002  # of the dry ground, for a biome to be in the key
BAND_ROWS, KEY_ROW = 256, 16.5
# Where a land has one climate: its biome below the tree line, and how far the belts blend.
LOWLANDS = {
    "temperate": "forest", "alpine": "taiga", "arctic": "tundra", "arid": "desert",
    "tropical": "rainforest",
}  # fmt: skip
BELT_M = 25


def _shares(heights_m: Grid, climate: Climate, weather: Weather | None) -> Array:
    if weather:
        shares = biome_shares(weather) ** SHARPNESS
        return shares / shares.sum(axis=0)
    shares, names, zones = (
        np.zeros((len(BIOMES), *heights_m.shape), np.float32),
        [*BIOMES],
        climate.zones,
    )
    ice, bare = (
        smoothstep(line_m - BELT_M, line_m + BELT_M, heights_m)
        for line_m in (zones.snow_line_m, min(zones.tree_line_m, zones.snow_line_m))
    )
    for name, share in ("ice", ice), ("tundra", bare - ice), (LOWLANDS[climate.name], 1 - bare):
        shares[names.index(name)] += share
    return shares


def climate_tints(heights_m: Grid, climate: Climate, weather: Weather | None) -> list[Grid]:
    """The red, green and blue of each point. One climate has only its belts of height."""
    colours = np.array([rgb(biome.key_colour) for biome in BIOMES.values()], np.float32)
    tints = np.empty((3, *heights_m.shape), np.float32)
    for top in range(0, len(heights_m), BAND_ROWS):
        rows = slice(top, top + BAND_ROWS)
        part = Weather(*(grid[rows] for grid in weather)) if weather else None
        tints[:, rows] = np.tensordot(colours, _shares(heights_m[rows], climate, part), (0, 0))
    return list(tints)


def climate_key(terrain: Terrain, manner: Manner) -> Piece:
    """The biomes that the terrain has."""
    chief = _shares(terrain.heights_m, terrain.climate, terrain.weather).argmax(axis=0)
    counts = np.bincount(chief[terrain.heights_m > terrain.water_levels_m], minlength=len(BIOMES))
    shown = [
        b for b, n in zip(BIOMES.values(), counts, strict=True) if n > LEAST_SHARE * counts.sum()
    ]
    type, heading = Type("roman", 13, manner.ink), Type("bold", 12, manner.ink, tracking=0.2)
    marks: list[Mark] = [straight(LAYER, "CLIMATES", heading, 9, 19)]
    for row, biome in enumerate(shown):
        north = 27 + KEY_ROW * row
        swatch = rectangle(9, north, 31, north + 12)
        marks.append(Shape(LAYER, [swatch], manner.ink, 0.5, biome.key_colour))
        marks.append(straight(LAYER, biome.label, type, 39, north + 10))
    width = 39 + max([45, *(length_of(biome.label, type) for biome in shown)]) + PADDING
    return on_plate(marks, width, 32 + KEY_ROW * len(shown), manner)
