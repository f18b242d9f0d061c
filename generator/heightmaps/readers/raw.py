"""Files with no header: .r16, .raw, .r32 and SRTM's .hgt.

The side follows from the length, and the type of number from which reading is smoothest.
"""

import math
import re
from typing import NamedTuple

import numpy as np

from generator.arrays import Shape
from generator.heightmaps.places import WGS_84, place
from generator.heightmaps.raster import Raster, check_shape, type_in_words
from generator.heightmaps.readers.arrays import north_first
from generator.heightmaps.readers.roughness import patches, roughness
from generator.heightmaps.readers.source import Source
from generator.heightmaps.reading import HeightmapError
from generator.recipe.heightmaps import LEAST_SIDE, shape_fault

NUMBERS = ("uint16", "int16", "float32", "uint8")  # the first wins a tie
NOISE, SURELY_LAND = 0.75, 0.25  # of roughness
SRTM_SPACINGS_M = {(1201, 1201): 92.6, (3601, 3601): 30.9, (3601, 1801): 30.9}
SRTM_VOID = -32768
SRTM_CORNER = re.compile(r"([NS])([0-9]{2})_?([EW])([0-9]{3})", re.IGNORECASE)
UNITY_NAME = re.compile(r"\b(heightmap(_\d_\d)?|terrain(-tools)?)\.raw$", re.IGNORECASE)


class Layout(NamedTuple):
    numbers: str
    byte_order: str
    shape: Shape

    @property
    def dtype(self) -> np.dtype:
        return np.dtype(self.numbers).newbyteorder("<" if self.byte_order == "little" else ">")


def read(source: Source) -> Raster:
    choices, scores = source.choices, _scores(source)
    if not scores:
        _refuse_length(source)
    best = min(scores, key=scores.__getitem__)
    if scores[best] > NOISE and not {"numbers", "byte_order"} & set(choices.chosen):
        raise HeightmapError(
            "It holds no heights: it has no known header, and read as raw numbers it is noise."
        )
    is_srtm = _is_srtm(source, best)
    possible = dict.fromkeys(layout.numbers for layout in scores)
    numbers = choices.ask_among("numbers", "int16" if is_srtm else best.numbers, *possible)
    layout = min((each for each in scores if each.numbers == numbers), key=scores.__getitem__)
    if numbers != "uint8":
        layout = layout._replace(byte_order=choices.ask("byte_order", layout.byte_order))

    values = np.fromfile(source.path, layout.dtype).reshape(layout.shape)
    if is_srtm and numbers == "int16":
        return _srtm(source, Raster(values, "SRTM tile", unit_m=1.0, no_data=SRTM_VOID))
    values = north_first(values, choices, bool(UNITY_NAME.search(source.name)))
    likely_unit = "relative" if numbers.startswith("u") else ""
    return Raster(values, f"Raw {type_in_words(values.dtype)}", likely_unit=likely_unit)


def is_smooth(source: Source) -> bool:
    return any(0 < score < SURELY_LAND for score in _scores(source).values())


def _shape(source: Source, numbers: str) -> Shape | None:
    points, rest = divmod(source.size, np.dtype(numbers).itemsize)
    named = re.search(r"([0-9]{2,5})[x×]([0-9]{2,5})", source.name)
    shapes = [(int(named[2]), int(named[1]))] if named else []
    shapes += [(math.isqrt(points),) * 2, *(SRTM_SPACINGS_M if "16" in numbers else ())]
    return next((shape for shape in shapes if math.prod(shape) == points and not rest), None)


def _scores(source: Source) -> dict[Layout, float]:
    scores = {}
    for numbers in NUMBERS:
        if (shape := _shape(source, numbers)) and not shape_fault(*shape):
            squares = patches(np.memmap(source.path, numbers, "r", shape=shape))
            for byte_order in "little", "big":
                layout = Layout(numbers, byte_order, shape)
                scores[layout] = roughness(squares.view(layout.dtype))
    return scores


def _refuse_length(source: Source) -> None:
    for numbers in NUMBERS:
        if (shape := _shape(source, numbers)) and shape[0] >= LEAST_SIDE:
            check_shape(shape)
    raise HeightmapError(
        f"It has no known header, and its {source.size:,} bytes make no square of raw heights, so "
        "it is cut short or holds no heights."
    )


def _is_srtm(source: Source, layout: Layout) -> bool:
    if layout.dtype.itemsize != 2:
        return False
    is_named = source.name.lower().endswith(".hgt") and bool(SRTM_CORNER.search(source.name))
    return is_named or (layout.shape in SRTM_SPACINGS_M and layout.byte_order == "big")


def _srtm(source: Source, raster: Raster) -> Raster:
    """The name gives the middle of the south-west point. A tile spans one degree."""
    rows, columns = raster.values.shape
    corner = SRTM_CORNER.search(source.name)
    if not corner or int(corner[2]) > 89 or int(corner[4]) > 180:
        source.choices.notes.append(
            "Its name gives no place, as N46E007.hgt does, so its cells are taken as square."
        )
        raster.likely_spacing_m = SRTM_SPACINGS_M.get((rows, columns), raster.likely_spacing_m)
        return raster
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    across, down = 1 / (columns - 1), 1 / (rows - 1)
    transform = (west - across / 2, across, 0.0, south + 1 + down / 2, 0.0, -down)
    raster.cells = place(transform, WGS_84, (rows, columns), source.choices).cells
    return raster
