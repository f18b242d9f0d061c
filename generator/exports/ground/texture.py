"""The ground's own colours, with no light or shade, and the masks that they are mixed from."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.ground.banks import distance_to_banks, river_segments
from generator.ground.cover import KINDS
from generator.hydrology.rivers import pieces_of
from generator.jit import picture_inline, picture_kernel
from generator.land.terrain import Terrain
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Points
from generator.numerics.resampling import sample
from generator.numerics.seeded import SeededNoise
from generator.pictures.palettes import along, ramp, rgb
from generator.vectors import add, clamp, lerp, look_up, mix, scaled
from generator.work import in_bands, report

MASKS = (*KINDS, "water", "rivers")
SAND, GRASS, FOREST, ROCK, SNOW, WET, FLOWING = map(
    MASKS.index, ("sand", "grass", "forest", "rock", "snow", "water", "rivers")
)
WATER = ramp((0.0, "#5fa3a0"), (0.2, "#33798f"), (0.55, "#1f567c"), (1.0, "#173f66"))
RIVER = tuple(map(float, rgb("#3f7f95")))
DEEP_SHARE = 0.15  # water this deep, as a share of the highest point, has its darkest colour
LEAST_RIVER_HALF_WIDTH = 0.35  # in pixels
MOTTLING, MOTTLE_COLUMNS = 0.09, 1025
STRIP_ROWS = 512


class Painting(NamedTuple):
    colour: Array  # [row, column, RGB]
    masks: Array  # [each of MASKS, row, column], in 255ths. Those of KINDS add up to 255.


class _Ground(NamedTuple):
    """What the masks are painted from, on the terrain's grid."""

    shares: Array
    water_levels_m: Grid
    is_river: Array  # where that level is a river's
    pitch: float  # the grid cells from one pixel to the next
    offset: float  # where the first pixel's centre lies, in pixels


class _Paints(NamedTuple):
    ground: Array
    waters: Array
    deep_m: float


@picture_inline
def _between(position: float, count: int) -> tuple[int, float]:
    """The grid line before a position, and the share of the way to the next."""
    before = min(int(position), count - 2)
    return before, min(position - before, 1.0)


@picture_kernel
def _fill_masks(
    ground: _Ground, depths_m: Grid, banks: Grid, masks: Array, top: int, first: int, stop: int
) -> None:
    """`depths_m` comes holding the heights, and leaves holding the depth of the water.

    It and `banks` are a strip of the picture, from the row `top` down.
    """
    shares = ground.shares
    for line in range(first, stop):
        y = top + line
        row, down = _between((y + ground.offset) * ground.pitch, shares.shape[0])
        for x in range(masks.shape[2]):
            column, across = _between((x + ground.offset) * ground.pitch, shares.shape[1])
            nearest = row + (down > 0.5), column + (across > 0.5)
            depths_m[line, x] = ground.water_levels_m[nearest] - depths_m[line, x]
            is_wet, rest = depths_m[line, x] > 0, 255
            for kind in (SAND, FOREST, ROCK, SNOW):
                upper = lerp(
                    float(shares[row, column, kind]), float(shares[row, column + 1, kind]), across
                )
                lower = lerp(
                    float(shares[row + 1, column, kind]),
                    float(shares[row + 1, column + 1, kind]),
                    across,
                )
                share = 0 if is_wet and kind != ROCK else int(lerp(upper, lower, down))
                masks[kind, y, x], rest = share, rest - share
            masks[GRASS, y, x] = 0
            masks[SAND if is_wet else GRASS, y, x] = rest  # nothing grows under water
            is_still = is_wet and not ground.is_river[nearest]
            masks[WET, y, x] = 255 if is_still else 0
            masks[FLOWING, y, x] = (
                0 if is_still else int(255 * clamp(0.5 + is_wet - banks[line, x]))
            )


@picture_kernel
def _fill_colour(
    paints: _Paints, masks: Array, depths_m: Grid, mottles: Grid, out: Array, top: int,
    first: int, stop: int,
) -> None:  # fmt: skip
    for line in range(first, stop):
        y = top + line
        for x in range(out.shape[1]):
            if masks[WET, y, x]:
                colour = look_up(paints.waters, np.sqrt(depths_m[line, x] / paints.deep_m))
            else:
                colour = (0.0, 0.0, 0.0)
                for kind in range(len(paints.ground)):
                    paint = paints.ground[kind, 0], paints.ground[kind, 1], paints.ground[kind, 2]
                    colour = add(colour, scaled(paint, masks[kind, y, x] / 255))
                mottling = MOTTLING * mottles[line, x] * (1 - masks[SNOW, y, x] / 255)
                colour = mix(scaled(colour, 1 + mottling), RIVER, masks[FLOWING, y, x] / 255)
            for channel in range(3):
                out[y, x, channel] = int(255 * clamp(colour[channel]) + 0.5)


def _stretched(grid: Grid, columns: int, rows: Array) -> Grid:
    """Some rows of a grid that is resampled to so many columns."""
    return sample(
        grid, *(n * (grid.shape[1] - 1) / (columns - 1) for n in (rows, np.arange(columns)))
    )


def _mottles(terrain: Terrain, rows: int, columns: int) -> Callable[[Array], Grid]:
    """A function that gives any rows of the noise that mottles the colours."""
    seeded = SeededNoise(terrain.land.seed)
    pixel_m, (east_m, south_m) = terrain.width_m / (columns - 1), terrain.origin_m

    def fixed_to_the_land(lines: Array) -> Grid:
        points = Points(south_m + pixel_m * lines, east_m + pixel_m * np.arange(columns), pixel_m)
        return metric_noise(seeded, "mottles", points, terrain.width_m / 40, 5, 0.8)

    if terrain.is_closeup:  # they must carry on into the next window
        return fixed_to_the_land
    coarse = min(columns, MOTTLE_COLUMNS)
    shape = (rows * coarse // columns + 2, coarse)
    return partial(_stretched, seeded.noise("mottles", shape, 40, 5, 0.8), columns)


def paint(terrain: Terrain, heights_m: Grid, centred: bool = False) -> Painting:
    """Paint a pixel for each of `heights_m`, which run from the west border to the east.

    With `centred`, the picture's outer edges lie on the border, as a texture's do. Otherwise its
    outer pixels' centres do, as a heightmap's.
    """
    rows, columns = heights_m.shape
    pitch = (terrain.heights_m.shape[1] - 1) / (columns if centred else columns - 1)
    is_river = np.zeros(terrain.heights_m.shape, bool)
    is_river[terrain.river_pools()] = True
    offset = 0.5 if centred else 0.0
    ground = _Ground(terrain.cover.shares, terrain.water_levels_m, is_river, pitch, offset)
    pieces = pieces_of(terrain.rivers, terrain.spacing_m)
    segments = river_segments(pieces, pitch * terrain.spacing_m, LEAST_RIVER_HALF_WIDTH)
    segments[:, :4] -= ground.offset
    paints = _Paints(
        np.array([rgb(code) for code in terrain.climate.texture_colours.split()], np.float64),
        np.asarray(along(WATER, np.linspace(0, 1, 256)), np.float64),
        DEEP_SHARE * max(terrain.height_range_m[1], 1.0),
    )
    masks = np.empty((len(MASKS), rows, columns), np.uint8)
    mottles = _mottles(terrain, rows, columns)
    colour = np.empty((rows, columns, 3), np.uint8)
    for top in range(0, rows, STRIP_ROWS):  # so that no layer of floats is ever held whole
        lines = np.arange(top, min(top + STRIP_ROWS, rows))
        if terrain.floors_m is not None:
            depths_m = _stretched(terrain.floors_m, columns, lines)
        else:
            depths_m = heights_m[lines]
        banks = distance_to_banks(segments, (len(lines), columns), 1, top)
        in_bands(_fill_masks, len(lines), ground, depths_m, banks, masks, top)
        in_bands(_fill_colour, len(lines), paints, masks, depths_m, mottles(lines), colour, top)
        report((top + len(lines)) / rows)
    return Painting(colour, masks)


def colour_texture(terrain: Terrain, side: int) -> Image.Image:
    """The whole terrain, to stretch from border to border. `side` is the longer one's pixels."""
    terrain = terrain.pictured
    rows, columns = terrain.heights_m.shape
    pitch = (columns - 1) / max(round(side * min((columns - 1) / (rows - 1), 1)), 1)
    down, across = (
        (np.arange(max(round((n - 1) / pitch), 1)) + 0.5) * pitch for n in (rows, columns)
    )
    heights_m = sample(terrain.heights_m, down, across)
    return Image.fromarray(paint(terrain, heights_m, centred=True).colour)
