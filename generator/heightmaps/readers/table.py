"""CSV and its kin, as spreadsheets, pandas, R and MATLAB save them: one row of the grid a line."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import count, islice

import numpy as np

from generator.arrays import Array
from generator.heightmaps.choices import Choices
from generator.heightmaps.raster import Raster, check_shape
from generator.heightmaps.readers.arrays import north_first
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.readers.text import (
    SPREADSHEET_ERROR,
    decimal_mark,
    number_in,
    numbers_in,
    open_text,
    with_points,
)
from generator.heightmaps.reading import HeightmapError
from generator.recipe.heightmaps import LEAST_SIDE, LONGEST_SIDE

SEPARATORS = ("\t", ";", "|", ",")  # a comma may be a decimal mark, so it comes last
SPACES = " "
LONGEST_LINE, MOST_LINES = 40 * LONGEST_SIDE, 3 * LONGEST_SIDE
SAMPLED_LINES, SAMPLED_CELLS, SAMPLED_BYTES = 40, 200, 200_000
SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’\xa0\u202f](?=\d{3}\b)")
NO_GRID = "This text holds no heights: it has no rows of numbers."
POINT_LIST = (
    f"This table has too few columns for a grid of heights, which needs {LEAST_SIDE}. If it is a "
    "list of points, it must have just x, y and z, as plain numbers on a regular grid."
)


def read(given: HeightFile) -> Raster:
    choices = given.choices
    sample = [line for _, line in islice(_lines(given), SAMPLED_LINES)]
    separator = _separator(sample)
    cells = [_cells(line, separator)[:SAMPLED_CELLS] for line in sample]
    lines = islice(_lines(given), 0, None, given.size // SAMPLED_BYTES + 1)
    spread = [cell.strip() for _, line in lines for cell in _cells(line, separator)]
    mark = decimal_mark(spread, separator, choices)

    def words_in(line: str) -> list[str]:
        return _words(line, separator, mark)

    first = next((n for n, line in enumerate(sample) if _is_heights(words_in(line))), None)
    if first is None:
        is_narrow = any(sum(not _is_name(cell) for cell in row) > 1 for row in cells)
        raise HeightmapError(POINT_LIST if is_narrow else NO_GRID)
    rows, columns = _shape(given, first, separator)
    has_names = all(_is_name(words_in(line)[0]) for line in sample[first : first + LEAST_SIDE])
    values = np.empty((rows, columns - has_names), np.float32)
    for row, (number, line) in zip(values, islice(_lines(given), first, None), strict=False):
        row[:] = numbers_in(words_in(line)[has_names:columns], f"Line {number:,}")
    if first or has_names:
        choices.notes.append("Its titles and labels were left out.")
    values = _without_numbering(_without_margins(values), choices)
    check_shape((len(values), values.shape[1]))
    return Raster(north_first(values, choices), "Table of heights")


def _lines(given: HeightFile) -> Iterator[tuple[int, str]]:
    """Each line that is neither empty nor a comment, with its number."""
    with open_text(given) as file:
        for number in count(1):
            if not (line := file.readline(LONGEST_LINE)):
                return
            if len(line) == LONGEST_LINE or number > MOST_LINES:
                raise HeightmapError(
                    f"This text is not a grid of at most {LONGEST_SIDE:,} points a side."
                )
            is_comment = line.startswith(("#", "```")) and not SPREADSHEET_ERROR.match(line)
            if line.strip(',;|"\x1a \t\n') and not is_comment:
                yield number, line.rstrip("\x1a\n")


def _separator(sample: Sequence[str]) -> str:
    for separator in SEPARATORS:
        if 2 * sum(line.count(separator) >= LEAST_SIDE - 1 for line in sample) > len(sample):
            # “1,5 2,5” is two numbers, but “1, 5, 2” and “1 500,2 500” are split at their commas.
            words = sample[len(sample) // 2].split()
            is_decimal = all(re.fullmatch(r"-?\d+(,\d+)?(e[-+]?\d+)?", word) for word in words)
            return SPACES if separator == "," and is_decimal else separator
    is_spaced = any(len(line.split()) >= LEAST_SIDE for line in sample)
    return next((s for s in SEPARATORS if sample and s in sample[-1] and not is_spaced), SPACES)


def _cells(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split() if separator == SPACES else line.split(separator)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise HeightmapError(NO_GRID) from None


def _words(line: str, separator: str, mark: str) -> list[str]:
    """A line's cells, spelt as Python spells numbers."""
    if separator != SPACES and any(space in line for space in " '’\xa0\u202f"):
        line = SPACED_THOUSANDS.sub("", line)
    cells = _cells(line, separator)
    if not mark and separator == "," and '"' not in line:
        return cells
    return with_points("\n".join(cells), mark).split("\n")


def _is_name(word: str) -> bool:
    return number_in(word) is None


def _is_heights(words: Sequence[str]) -> bool:
    """Whether a line is a row of the grid, and not a title, which may have empty cells too."""
    sample = words[1:SAMPLED_CELLS]
    is_padded_title = _is_name(words[0]) and sum(map(bool, sample)) < len(sample) / 2
    is_numeric = sum(map(_is_name, sample)) < len(sample) / 2
    return len(words) >= LEAST_SIDE and is_numeric and not is_padded_title


def _shape(given: HeightFile, first: int, separator: str) -> tuple[int, int]:
    """The rows and columns, counted without parsing, so that a cut file is refused at once."""
    rows = columns = 0
    for number, line in islice(_lines(given), first, None):
        is_plain = separator != SPACES and '"' not in line
        cells = line.count(separator) + 1 if is_plain else len(_cells(line, separator))
        rows, columns = rows + 1, columns or cells
        if cells != columns:
            raise HeightmapError(
                f"Line {number:,} has {cells:,} cells, and the lines above it have {columns:,}, so "
                "the table is cut short or is not a grid of heights."
            )
    check_shape((rows, columns))
    return rows, columns


def _without_margins(values: Array) -> Array:
    """The grid less its empty outer columns, such as a separator that ends each line makes."""
    filled = np.flatnonzero(~np.isnan(np.fmax.reduce(values, axis=0)))
    return values[:, filled[0] : filled[-1] + 1] if len(filled) else values


def _without_numbering(values: Array, choices: Choices) -> Array:
    """The grid less a first row and column that hold pandas's numbering, or coordinates."""
    if min(values.shape) < LEAST_SIDE:
        return values
    skipped = []
    for name, grid in ("first_row", values), ("first_column", values.T):
        is_labels = _is_evenly_spaced(grid[0, 1:])
        if is_labels:
            likely = "heights" if _is_evenly_spaced(grid[1, 1:]) else "labels"
            is_labels = choices.ask(name, likely) == "labels"
        skipped.append(int(is_labels))
    return values[skipped[0] :, skipped[1] :]


def _is_evenly_spaced(line: Array) -> bool:
    with np.errstate(invalid="ignore"):
        steps = np.diff(line.astype(np.float64))
        return bool(np.all(np.abs(steps - steps[0]) < np.abs(steps[0]) / 100))
