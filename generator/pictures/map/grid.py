"""Squares, or hexes with a point at the top. The first cell fits into the north-west corner."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.map.furniture import length_in_words, round_number
from generator.pictures.map.marks import WIDTH, Label, Shape, Type
from generator.pictures.map.setting_type import straight
from generator.pictures.map.symbols import Manner
from generator.recipe.map_settings import METRES_IN
from generator.recipe.recipe import Recipe

USUAL_CELLS, MOST_CELLS, MOST_NUMBERED = 14, 150, 50  # from west to east; the first is a least
ROW_PITCH = math.sqrt(3) / 2  # of hexes, in cells


class Cells(NamedTuple):
    is_hex: bool
    length: float  # in the map's units
    units: str
    pitch: float  # on the sheet

    @property
    def words(self) -> str:
        return (
            f"1 {'hex' if self.is_hex else 'square'} = {length_in_words(self.length, self.units)}"
        )

    def middles(self, depth: float) -> Array:
        """The middle of each cell that touches the sheet, by [row, column]."""
        rise = self.pitch * (ROW_PITCH if self.is_hex else 1)
        rows, columns = np.indices((math.ceil(depth / rise), math.ceil(WIDTH / self.pitch)))
        east = self.pitch * (columns + 0.5 + 0.5 * self.is_hex * (rows % 2))
        return np.dstack([east, rise * (rows + (2 / 3 if self.is_hex else 0.5))])


def cells_of(recipe: Recipe) -> Cells:
    """Cells that would be too fine to draw are made ten times as large."""
    width = 1000 * recipe.width_km / METRES_IN[recipe.units]
    length = round_number(width / USUAL_CELLS) if recipe.grid_cell == "auto" else recipe.grid_cell
    if length > width:  # a close-up has kept the cells of a wider map
        length = round_number(width / USUAL_CELLS)
    while width / length > MOST_CELLS:
        length *= 10
    return Cells(recipe.grid == "hex", length, recipe.units, WIDTH * length / width)


def grid_notes(recipe: Recipe) -> Iterator[str]:
    cells = cells_of(recipe)
    if recipe.grid_cell not in ("auto", cells.length):
        limit = (
            "at least one cell"
            if recipe.grid_cell > cells.length
            else f"at most {MOST_CELLS} cells"
        )
        yield f"A grid can be {limit} across, so {cells.words}."
    if recipe.grid_numbers == "on" and WIDTH / cells.pitch > MOST_NUMBERED:
        yield f"Cells have numbers only in a grid of up to {MOST_NUMBERED} across."


def grid_lines(cells: Cells, depth: float, manner: Manner) -> Shape:
    pitch = cells.pitch
    if cells.is_hex:
        steps, rise = np.arange(math.ceil(2 * WIDTH / pitch) + 1), pitch * ROW_PITCH
        lines = []
        for row in range(math.ceil(depth / rise) + 1):
            is_low = (steps + row) % 2 == 0
            zigzag = np.column_stack([pitch / 2 * steps, rise * (row + is_low / 3)])
            lines += [zigzag, *(zigzag[is_low, None] + np.array([(0, 0), (0, 2 / 3 * rise)]))]
    else:
        lines = [np.array([(x, 0), (x, depth)]) for x in np.arange(0, WIDTH, pitch)]
        lines += [np.array([(0, y), (WIDTH, y)]) for y in np.arange(0, depth, pitch)]
    return Shape("grid", lines, manner.ink + "99", min(0.95, pitch / 25))


def cell_numbers(cells: Cells, depth: float, manner: Manner) -> Iterator[Label]:
    """A label for each cell: its column and then its row, each counted from 1."""
    if WIDTH / cells.pitch > MOST_NUMBERED:
        return
    type = Type("roman", min(0.25 * cells.pitch, 10), manner.ink + "b0")
    middles = cells.middles(depth)
    for row, column in np.ndindex(middles.shape[:2]):
        east, south = middles[row, column] - (0, 0.33 * cells.pitch - 0.75 * type.size)
        yield straight("grid", f"{column + 1:02}{row + 1:02}", type, east, south, 0.5)
