"""Files with no header: .r16, .raw, .r32 and SRTM's .hgt.

The layout follows from the name and the length. What they leave open is asked. Smoothness never
chooses a layout: it can only cast doubt on the usual one.
"""

import math
import re

import numpy as np
from rasterio.crs import CRS

from generator.arrays import Array, Shape
from generator.heightmaps.places import WGS_84, Transform
from generator.heightmaps.raster import CUT_SHORT, Raster, check_shape, type_in_words
from generator.heightmaps.readers.arrays import north_first
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.readers.names import RAW_ENDINGS
from generator.heightmaps.readers.roughness import NOISE, has_wrong_width, patches, roughness
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile
from generator.recipe.heightmaps import LEAST_SIDE, LONGEST_SIDE, shape_fault

NUMBERS, ORDERS = ("uint16", "int16", "float32", "uint8"), ("little", "big")
NAMED_NUMBERS = {".r16": "uint16", ".r32": "float32", ".r8": "uint8", ".hgt": "int16"}
NEED_A_HEADER = (".bil", ".bip", ".bsq", ".flt")
SURELY_LAND = 0.25  # of roughness
SRTM_SPACINGS_M = {(1201, 1201): 92.6, (3601, 3601): 30.9, (3601, 1801): 30.9}
SRTM_VOID = -32768
SRTM_CORNER = re.compile(r"([NS])([0-8][0-9])_?([EW])(0[0-9]{2}|1[0-7][0-9]|180)", re.IGNORECASE)
UNITY_NAME = re.compile(r"\b(heightmap(_\d_\d)?|terrain(-tools)?)\.raw$", re.IGNORECASE)


def tile_of(given: HeightFile) -> Tile:
    choices, scores = given.choices, _scores(given)
    is_srtm = given.ending == ".hgt" or (
        given.ending not in RAW_ENDINGS and _shape(given, "int16") in SRTM_SPACINGS_M
    )
    _check_holds_heights(given, scores)
    numbers = _numbers(given, scores, is_srtm)
    shape = _chosen_shape(given, numbers)
    order = "little" if numbers == "uint8" else _byte_order(given, numbers, shape, is_srtm)
    values = _mapped(given, numbers, order, shape)
    if "columns" not in choices.interpretations and not is_srtm and has_wrong_width(values):
        shape = _chosen_shape(given, numbers, "Its rows do not line up if it is square.")
    is_srtm, dtype = is_srtm and numbers == "int16", values.dtype

    def read() -> Raster:
        values = np.fromfile(given.path, dtype).reshape(shape)
        if is_srtm:
            raster = Raster(values, "SRTM tile", 1.0, no_data=SRTM_VOID, has_own_sea=True)
            raster.likely_spacing_m = SRTM_SPACINGS_M.get(shape, raster.likely_spacing_m)
            return raster
        values = north_first(values, choices, bool(UNITY_NAME.search(given.name)))
        likely_unit = "relative" if numbers.startswith("u") else ""
        return Raster(values, f"Raw {type_in_words(dtype)}", likely_unit=likely_unit)

    transform = _srtm_place(given, *shape) if is_srtm else None
    return Tile(shape, read, given.size, transform, CRS.from_epsg(4326), WGS_84)


def is_smooth(given: HeightFile) -> bool:
    return any(0 < score < SURELY_LAND for score in _scores(given).values())


def _mapped(given: HeightFile, numbers: str, order: str, shape: Shape) -> Array:
    dtype = np.dtype(numbers).newbyteorder("<" if order == "little" else ">")
    return np.memmap(given.path, dtype, "r", shape=shape)


def _shape(given: HeightFile, numbers: str) -> Shape | None:
    points, rest = divmod(given.size, np.dtype(numbers).itemsize)
    named = re.search(r"([0-9]{2,5})[x×]([0-9]{2,5})", given.name)
    shapes = [(int(named[2]), int(named[1]))] if named else []
    shapes += [(math.isqrt(points),) * 2, *(SRTM_SPACINGS_M if "16" in numbers else ())]
    return next((shape for shape in shapes if math.prod(shape) == points and not rest), None)


def _scores(given: HeightFile) -> dict[tuple[str, str], float]:
    """The roughness of each type and byte order that fits the length."""
    return {
        (numbers, order): roughness(patches(_mapped(given, numbers, order, shape)))
        for numbers in NUMBERS
        if (shape := _shape(given, numbers)) and not shape_fault(*shape)
        for order in ORDERS
    }


def _check_holds_heights(given: HeightFile, scores: dict[tuple[str, str], float]) -> None:
    may_be_oblong = given.ending in RAW_ENDINGS - {".hgt"} or "columns" in given.choices.chosen
    is_smooth_somehow = min(scores.values(), default=1) <= NOISE
    if may_be_oblong or is_smooth_somehow or (scores and given.choices.chosen):
        return
    if scores:
        raise HeightmapError(
            "It holds no heights: it has no known header, and read as raw numbers it is noise."
        )
    for numbers in NUMBERS:
        if (shape := _shape(given, numbers)) and shape[0] >= LEAST_SIDE:
            check_shape(shape)
    raise HeightmapError(
        f"It has no known header, and its {given.size:,} bytes make no square of raw heights, so "
        "it is cut short or holds no heights."
    )


def _numbers(given: HeightFile, scores: dict[tuple[str, str], float], is_srtm: bool) -> str:
    named = "int16" if is_srtm else NAMED_NUMBERS.get(given.ending)
    usual, doubt = named or "uint16" * (("uint16", "little") in scores), ""
    if not usual:
        doubt = "It has no header, and its name and length fit several kinds of number."
    unsigned, signed = (min(scores.get((n, order), 1) for order in ORDERS) for n in NUMBERS[:2])
    if usual == "uint16" and 2 * signed < unsigned:
        doubt = "It has no header, and as unsigned numbers its heights leap where they cross 0."
    if given.ending in NEED_A_HEADER:
        doubt = f"A {given.ending} file means nothing without its .hdr. Bring the two together."
    possible = [n for n in NUMBERS if given.size % np.dtype(n).itemsize == 0]
    if usual and usual not in possible:
        raise HeightmapError(CUT_SHORT)
    if given.ending == ".hgt" and "numbers" not in given.choices.chosen:
        return usual
    return given.choices.ask_among("numbers", usual, *possible, doubt=doubt)


def _chosen_shape(given: HeightFile, numbers: str, doubt: str = "") -> Shape:
    points, shape = given.size // np.dtype(numbers).itemsize, _shape(given, numbers)
    if shape and not doubt and "columns" not in given.choices.chosen:
        check_shape(shape)
        return shape
    widths = [
        n for n in range(1, LONGEST_SIDE + 1) if not (points % n or shape_fault(points // n, n))
    ]
    doubt = (
        doubt
        or f"Its {given.size:,} bytes make no square of heights, so it is oblong or cut short."
    )
    if not widths:
        raise HeightmapError(f"Its {given.size:,} bytes make no grid of heights. {CUT_SHORT}")
    options = {str(n): f"{n:,} × {points // n:,} points" for n in widths}
    columns = int(given.choices.ask("columns", "", options, doubt))
    return points // columns, columns


def _byte_order(given: HeightFile, numbers: str, shape: Shape, is_srtm: bool) -> str:
    usual, other = reversed(ORDERS) if is_srtm else ORDERS
    own, others = (roughness(patches(_mapped(given, numbers, o, shape))) for o in (usual, other))
    doubt = "It has no header, and in the usual byte order it is noise." if 2 * others < own else ""
    if not is_srtm and given.ending not in (*NAMED_NUMBERS, ".raw"):
        doubt = "It has no header, and its name does not tell its byte order."
    if min(own, others) > NOISE and not {"numbers", "byte_order"} & set(given.choices.chosen):
        raise HeightmapError("It holds no heights: read as raw numbers it is noise.")
    return given.choices.ask("byte_order", usual, doubt=doubt)


def _srtm_place(given: HeightFile, rows: int, columns: int) -> Transform | None:
    """The place of a tile of one degree, whose name gives the middle of its south-west point."""
    if not (corner := SRTM_CORNER.search(given.name)):
        given.choices.notes.append(
            "Its name gives no place, as N46E007.hgt does, so its cells are taken as square."
        )
        return None
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west = int(corner[4]) * (1 if corner[3] in "Ee" else -1)
    across, down = 1 / (columns - 1), 1 / (rows - 1)
    return west - across / 2, across, 0.0, south + 1 + down / 2, 0.0, -down
