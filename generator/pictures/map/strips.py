"""What the map's painters are given, and what they share. Distances are in pixels."""

import math
from typing import NamedTuple

from generator.arrays import Array, Grid
from generator.jit import picture_inline
from generator.vectors import Triple, clamp

STRIP_ROWS = 256
INDEX_CONTOUR_EVERY = 5
CONTOUR_ROOM_PENS = 4.0  # lines closer than this fade, or on cliffs they would run together


class Strip(NamedTuple):
    """Some rows of the picture, so that a large one never needs all its layers at once."""

    top: int
    heights: Grid  # with a margin of one pixel
    levels: Grid  # of the water
    banks: Grid  # the distance to a river
    broad_light: Grid
    red: Grid
    green: Grid
    blue: Grid


class Inks(NamedTuple):
    land: Array
    sea: Array
    coastline: Triple
    river: Triple
    tint_by_height: bool
    lowest_m: float  # 0, unless there is dry land below the sea
    highest_m: float
    deepest_m: float
    slope_scale: float  # from metres a pixel to the slope that is shaded
    contour_m: float  # 0 for none
    pen: float  # half the width of a line


@picture_inline
def gradient_at(heights: Grid, y: int, x: int) -> tuple[float, float]:
    east = 0.5 * (heights[y + 1, x + 2] - heights[y + 1, x])
    return east, 0.5 * (heights[y + 2, x + 1] - heights[y, x + 1])


@picture_inline
def shore_at(strip: Strip, y: int, x: int, east: float, south: float) -> tuple[float, float, bool]:
    """How far inland a pixel lies, how deep its water is, and whether that is a lake."""
    depth = strip.levels[y, x] - strip.heights[y + 1, x + 1]
    return -depth / (math.sqrt(east * east + south * south) + 1e-6), depth, strip.levels[y, x] > 0


@picture_inline
def contour_ink(height: float, east: float, south: float, inks: Inks) -> float:
    if inks.contour_m == 0:
        return 0.0
    number = math.floor(height / inks.contour_m + 0.5)
    rise = math.sqrt(east * east + south * south) + 1e-6
    half_width = inks.pen * (1.1 if number % INDEX_CONTOUR_EVERY == 0 else 0.45)
    room = clamp(inks.contour_m / rise / (CONTOUR_ROOM_PENS * inks.pen))
    return room * clamp(half_width - abs(height - number * inks.contour_m) / rise + 0.5)


@picture_inline
def store(out: Array, y: int, x: int, colour: Triple) -> None:
    for channel in range(3):
        out[y, x, channel] = int(clamp(colour[channel]) * 255 + 0.5)
