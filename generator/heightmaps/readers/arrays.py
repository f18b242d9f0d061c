"""NumPy's .npy files, and arrays in memory. A pickle is never loaded."""

import math
import warnings

import numpy as np

from generator.arrays import Array, Shape
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import CUT_SHORT, Raster, check_shape, type_in_words
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.reading import HeightmapError


def read(given: HeightFile) -> Raster:
    with given.path.open("rb") as file:
        with decoding("NumPy file"), warnings.catch_warnings(action="ignore"):
            if np.lib.format.read_magic(file) == (1, 0):
                shape, is_fortran, dtype = np.lib.format.read_array_header_1_0(file)
            else:
                shape, is_fortran, dtype = np.lib.format.read_array_header_2_0(file)
        shape = _grid_shape(shape, dtype)
        if given.size - file.tell() < math.prod(shape) * dtype.itemsize:
            raise HeightmapError(CUT_SHORT)
        values = np.fromfile(file, dtype, math.prod(shape))
    return _raster(values.reshape(shape, order="F" if is_fortran else "C"), given.choices)


def from_array(array: Array, choices: Choices) -> Raster:
    shape = _grid_shape(array.shape, array.dtype)
    raster = _raster(np.array(array, order="C").reshape(shape), choices)
    if np.ma.is_masked(array):
        raster.transparent = north_first(np.ma.getmaskarray(array).reshape(shape), choices)
    return raster


def north_first(values: Array, choices: Choices, is_likely_south_first: bool = False) -> Array:
    """The values with the north row first, for a format that does not say which row that is."""
    order = choices.ask("row_order", "south-first" if is_likely_south_first else "north-first")
    return values[::-1] if order == "south-first" else values


def _grid_shape(shape: tuple[int, ...], dtype: np.dtype) -> Shape:
    if dtype.kind not in "iuf" or dtype.itemsize > 8:
        held = "Python objects, which are never loaded" if dtype.hasobject else dtype.name
        raise HeightmapError(f"The array must hold plain numbers, but it holds {held}.")
    sides = [side for side in shape if side != 1 or len(shape) == 2]  # GIS tools add an axis
    if len(sides) != 2:
        raise HeightmapError(f"A heightmap has 2 dimensions, and this array has {len(sides)}.")
    check_shape((sides[0], sides[1]))
    return sides[0], sides[1]


def _raster(values: Array, choices: Choices) -> Raster:
    kind = f"NumPy array, {type_in_words(values.dtype)}"
    likely_unit = "relative" if values.dtype == np.uint8 else ""
    return Raster(north_first(values, choices), kind, likely_unit=likely_unit)
