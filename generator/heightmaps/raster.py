"""A grid as its file holds it, and the limits that are checked before one is decoded."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from generator.arrays import Array, Shape
from generator.georeference import Georeference
from generator.heightmaps.reading import HeightmapError
from generator.recipe.heightmaps import LONGEST_SIDE, MOST_POINTS, shape_fault

FOOT_M, SURVEY_FOOT_M = 0.3048, 1200 / 3937
MOST_DECODED_BYTES = 8 * MOST_POINTS
# A file that unpacks to more than the first must not have been packed by more than the second.
MODEST_BYTES, MOST_EXPANSION = 280 * 10**6, 100
SQUARE_ENOUGH = 0.01  # resampling would blur the heights for a stretch that nobody could see
STRIP_POINTS = 2**20

CUT_SHORT = "The file is cut short. Download or export it again."


@dataclass(frozen=True)
class Cells:
    """The size of a grid's cells on the ground, and its place."""

    across_m: float
    down_m: float
    georeference: Georeference | None = None
    middle_deg: tuple[float, float] | None = None  # longitude and latitude, if it is on Earth
    is_in_feet: bool = False

    def square_columns(self, columns: int) -> int:
        """How many columns span the same ground if they are as far apart as the rows."""
        stretch = self.across_m / self.down_m
        return columns if abs(stretch - 1) < SQUARE_ENOUGH else round((columns - 1) * stretch) + 1


@dataclass
class Raster:
    """A decoded grid, north row first. A height is `values * scale + offset`, in its unit."""

    values: Array  # of any type of number. It belongs to the raster, and may be overwritten.
    kind: str
    unit_m: float | None = None  # if the file states it
    likely_unit: str = ""  # otherwise; if this is empty too, the values decide
    scale: float = 1.0
    offset: float = 0.0
    no_data: float | None = None
    transparent: Array | None = None
    cells: Cells | None = None
    likely_spacing_m: float = 30.0  # where there are no cells
    undeclared: tuple[float, ...] = ()  # other values that were found to mean no data
    has_own_sea: bool = False  # its format gives the sea a height, so its holes are only gaps
    lacks_tiles: bool = False  # it was joined from tiles that do not fill a rectangle
    is_own: bool = False  # Skerry wrote it

    @property
    def marks(self) -> tuple[float, ...]:
        """The values that mean no data."""
        return self.undeclared if self.no_data is None else (self.no_data, *self.undeclared)


def check_shape(shape: Shape, cells: Cells | None = None) -> None:
    rows, columns = shape
    if fault := shape_fault(rows, columns):
        raise HeightmapError(fault)
    if cells and (fault := shape_fault(rows, cells.square_columns(columns))):
        raise HeightmapError(f"Its cells are not square, and it cannot be made so. {fault}")


def check_tile_shape(shape: Shape) -> None:
    """Refuses only a tile that is too large. The last of a row may be a sliver."""
    if max(shape) > LONGEST_SIDE or shape[0] * shape[1] > MOST_POINTS:
        check_shape(shape)


def check_expansion(decoded_bytes: int, packed_bytes: int) -> None:
    most = min(max(MODEST_BYTES, MOST_EXPANSION * packed_bytes), MOST_DECODED_BYTES)
    if decoded_bytes > most:
        raise HeightmapError(
            f"It unpacks to more than {most // 10**6} MB, the limit for a file of its size."
        )


def strips(grid: Array) -> Iterator[slice]:
    """Bands of rows, small enough that working on one takes no memory to speak of."""
    rows = max(STRIP_POINTS // grid.shape[1], 1)
    return (slice(top, top + rows) for top in range(0, len(grid), rows))


def type_in_words(dtype: np.dtype) -> str:
    return f"{8 * dtype.itemsize}-bit {'floats' if dtype.kind == 'f' else 'integers'}"
