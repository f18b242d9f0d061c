"""ESRI's ASCII grids and lists of points, as people save them.

GDAL takes any word for a number, so it is given a copy that has been checked and spelt plainly.
"""

import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TextIO

import numpy as np

from generator.heightmaps.places import spelt_as_esri
from generator.heightmaps.raster import CUT_SHORT, check_shape
from generator.heightmaps.readers import surveys
from generator.heightmaps.readers.height_file import HEAD_BYTES, HeightFile
from generator.heightmaps.readers.text import (
    decimal_mark,
    number_in,
    numbers_in,
    open_text,
    with_points,
)
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile
from generator.recipe.errors import quoted

ESRI = surveys.Driver("AAIGrid", "ESRI ASCII grid", ".asc")
XYZ = surveys.Driver("XYZ", "list of points", ".xyz")
KEYS = r"ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
ENTRY = re.compile(rf'^[ \t"]*({KEYS})[ \t=:;,"]+([^\s;"]*[^\s;",])[^\n]*', re.I | re.M)
NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+"
PLAIN = re.compile(rf"(?:[ \t\n]*+{NUMBER}(?![^ \t\n]))*+[ \t\n]*+")
PLAIN_POINTS = re.compile(rf"(?:{NUMBER} {NUMBER} {NUMBER}\n)*+")
POINT = re.compile(r'[\s"]*+(?:[-+−]?[\d.]++(?:,\d++(?=[\s;]))?(?:[eE][-+]?\d++)?[\s,;"]*+){3}')
CHUNK_LETTERS, LONGEST_NUMBER, MOST_TITLES, HOLE = 2**20, 400, 10, 1e38
NO_GRID = "This list of points is cut short or is no regular grid. Make a GeoTIFF of it with QGIS."


def has_header(text: str) -> bool:
    return bool(ENTRY.search(text))


def is_points(text: str) -> bool:
    lines = [line for line in text.splitlines()[MOST_TITLES:-1] if line.strip()]
    return bool(lines) and all(
        len(_words(line)) == 3 and POINT.fullmatch(line + " ") for line in lines
    )


def esri_tile(given: HeightFile) -> Tile:
    with open_text(given) as file:
        entries = list(ENTRY.finditer(file.read(HEAD_BYTES)))
    header, start = dict[str, float](), entries[-1].end()
    for entry in entries:
        if (value := number_in(entry[2].replace(",", "."))) is None:
            raise HeightmapError(f"The grid's {entry[1]} is {quoted(entry[2])}, not a number.")
        header[entry[1].lower().replace("centre", "center").removesuffix("_value")] = value
    rows, columns = _count(header, "nrows"), _count(header, "ncols")
    check_shape((rows, columns))
    # Counting is far quicker than parsing, so a file that is cut short is refused at once.
    count, sample = 0, list[str]()
    for chunk in _chunks(given, start):
        is_ink = np.frombuffer(f" {chunk}".encode(), np.uint8) > ord(" ")
        count += int(np.count_nonzero(is_ink[1:] > is_ink[:-1]))
        sample += chunk[: CHUNK_LETTERS if count < 10**5 else 2000].split()[:-1]
    if count != rows * columns:
        counts = f"Its header promises {rows * columns:,} heights, and it has {count:,}."
        raise HeightmapError(f"{counts} {CUT_SHORT}" if count < rows * columns else counts)
    across, down = (header.get(key, header.get("cellsize")) for key in ("dx", "dy"))
    west, south = (
        header[f"{axis}llcenter"] - (cell or 1) / 2 if f"{axis}llcenter" in header
        else header.get(f"{axis}llcorner", 0.0)
        for axis, cell in (("x", across), ("y", down))
    )  # fmt: skip
    no_data = header.get("nodata", HOLE)
    plain = (
        f"ncols {columns}\nnrows {rows}\nxllcorner {west!r}\nyllcorner {south!r}\n"
        f"dx {across or 1!r}\ndy {down or 1!r}\n"
        f"nodata_value {no_data if np.isfinite(no_data) else HOLE!r}\n"
    )
    mark = decimal_mark(sample, " ", given.choices)
    with _copy(given) as out:
        out.write(plain)
        for chunk in _chunks(given, start):
            out.write(_plain(with_points(chunk, mark)))
    tile = surveys.tile_of(replace(given, path=Path(out.name)), ESRI)
    keys = spelt_as_esri(given.sidecars.get(".prj", b""), tile.crs) or tile.keys
    is_nowhere = not (tile.crs or any(value for key, value in header.items() if "ll" in key[1:3]))
    transform = None if across is None or down is None else tile.transform
    return replace(tile, transform=transform, keys=keys, is_nowhere=is_nowhere)


def points_tile(given: HeightFile) -> Tile:
    count = 0
    with open_text(given) as file, _copy(given) as out:
        lines = list(islice(file, MOST_TITLES + 1))
        # A line with two numbers is no title, even if its third is spoilt.
        start = next((n for n, line in enumerate(lines) if _is_numeric(line)), 0)
        axes = [_axis_of(name) for name in _words(lines[start - 1].lower())] if start else []
        if sorted(axes) == ["x", "y", "z"]:
            out.write(" ".join(axes) + "\n")
        lines = lines[start:]
        is_parted_by_commas = len(lines[0].split()) == 1
        while lines:
            text = "".join(lines).replace(",", " ") if is_parted_by_commas else "".join(lines)
            text = text if PLAIN_POINTS.fullmatch(text) else _plain_points(lines)
            out.write(text)
            count, is_ended = count + text.count("\n"), lines[-1].endswith("\n")
            lines = file.readlines(CHUNK_LETTERS)
    try:
        tile = surveys.tile_of(replace(given, path=Path(out.name)), XYZ)
    except HeightmapError as error:
        raise HeightmapError(
            NO_GRID if error.__cause__ else f"As a list of points: {error}"
        ) from error
    if not is_ended and count < tile.shape[0] * tile.shape[1]:
        raise HeightmapError(CUT_SHORT)
    return tile


def _is_numeric(line: str) -> bool:
    words = line.split(",") if line.count(",") == 2 and ";" not in line else _words(line)
    numbers = [
        word for word in words if word.strip() and number_in(word.replace(",", ".")) is not None
    ]
    return len(numbers) >= max(len(words) - 1, 2)


def _axis_of(name: str) -> str:
    return "x" if re.match("x|lon|east", name) else "y" if re.match("y|lat|north", name) else "z"


def _plain_points(lines: list[str]) -> str:
    points = [words for words in map(_words, lines) if words]
    if odd := next((words for words in points if len(words) != 3), None):
        raise HeightmapError(f"The line {quoted(' '.join(odd))} is not one point's x, y and z.")
    words = _plain(" ".join(map(" ".join, points)).replace(",", ".")).split()
    return "".join(f"{' '.join(words[at : at + 3])}\n" for at in range(0, len(words), 3))


def _words(line: str) -> list[str]:
    """A comma parts them only if nothing else does."""
    words = line.replace('"', " ").replace(";", " ").replace(", ", " ").split()
    words = words[0].split(",") if len(words) == 1 else words
    return [word for word in words if word.strip(",")]


def _copy(given: HeightFile) -> TextIO:
    return Path(tempfile.mkdtemp(dir=given.scratch), "plain").open("w", encoding="ascii")


def _plain(text: str) -> str:
    if PLAIN.fullmatch(text):
        return text + "\n"
    numbers = np.nan_to_num(
        numbers_in(text.split(), "The grid", np.float64), nan=HOLE, posinf=HOLE, neginf=HOLE
    )
    return " ".join(map(repr, numbers.tolist())) + "\n"


def _count(header: dict[str, float], key: str) -> int:
    if not (0 <= header.get(key, -1) < 1e15 and header[key].is_integer()):
        raise HeightmapError(f"The grid's header has no whole number for {key}.")
    return int(header[key])


def _chunks(given: HeightFile, skipped_letters: int) -> Iterator[str]:
    """No word is split between two."""
    with open_text(given) as file:
        file.read(skipped_letters)
        while chunk := file.read(CHUNK_LETTERS):
            for _ in range(LONGEST_NUMBER):
                if chunk[-1].isspace() or not (letter := file.read(1)):
                    break
                chunk += letter
            yield chunk.replace("\xa0", " ").replace(";", " ").replace("\x1a", " ")  # DOS ends so
