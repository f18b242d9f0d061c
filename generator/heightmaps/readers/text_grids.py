"""ESRI's ASCII grids and lists of points, as people save them.

GDAL takes any word for a number, so it is given a copy that has been checked and spelt plainly.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from generator.heightmaps.places import spelt_as_esri
from generator.heightmaps.raster import CUT_SHORT, check_tile_shape
from generator.heightmaps.readers import surveys, text
from generator.heightmaps.readers.confinement import Driver
from generator.heightmaps.readers.height_file import HEAD_BYTES, HeightFile
from generator.heightmaps.reading import HeightmapError
from generator.heightmaps.tiles import Tile
from generator.recipe.errors import quoted

ESRI, XYZ = Driver("AAIGrid", "ESRI ASCII grid", ".asc"), Driver("XYZ", "list of points", ".xyz")
KEYS = r"ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
ENTRY = re.compile(rf'^[ \t"]*({KEYS})[ \t=:;,"]++([^\s;"]*[^\s;",])[^\n]*', re.I | re.M)
NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?+"
PLAIN = re.compile(rf"(?:[ \t\n]*+{NUMBER}(?![^ \t\n]))*+[ \t\n]*+")
PLAIN_POINTS = re.compile(rf"(?:{NUMBER} {NUMBER} {NUMBER}\n)*+")
POINT = re.compile(r'[\s"]*+(?:[-+−]?[\d.]++(?:,\d++(?=[\s;]))?(?:[eE][-+]?\d++)?[\s,;"]*+){3}')
AXES = {"x": "x|lon|east|e$", "y": "y|lat|north|n$"}
SURE_MARK = re.compile(r"\d{4}[.,]|[.,](?!\d{3}\b)")
CHUNK_LETTERS, SAMPLED_LETTERS, LONGEST_NUMBER, MOST_TITLES, HOLE = 2**20, 2000, 400, 10, 1e38
NO_GRID = "This list of points is cut short or is no regular grid. Make a GeoTIFF of it with QGIS."


def is_points(start: str) -> bool:
    lines = [line for line in start.splitlines()[MOST_TITLES:-1] if line.strip()]
    return bool(lines) and all(len(_words(n)) == 3 and POINT.fullmatch(n + " ") for n in lines)


def esri_tile(given: HeightFile) -> Tile:
    with text.open_text(given) as file:
        entries, header = list(ENTRY.finditer(file.read(HEAD_BYTES))), dict[str, float]()
    for entry in entries:
        if (value := text.number_in(entry[2].replace(",", "."))) is None:
            raise HeightmapError(f"The grid's {entry[1]} is {quoted(entry[2])}, not a number.")
        header[entry[1].lower().replace("centre", "center").removesuffix("_value")] = value
    for key in "nrows", "ncols":
        if not (0 <= header.get(key, -1) < 1e15 and header[key].is_integer()):
            raise HeightmapError(f"The grid's header has no whole number for {key}.")
    rows, columns, start = int(header["nrows"]), int(header["ncols"]), entries[-1].end()
    check_tile_shape((rows, columns))
    # Counting is far quicker than parsing, so a file that is cut short is refused at once.
    count, sample = 0, list[str]()
    for chunk in _chunks(given, start):
        is_ink = np.frombuffer(f" {chunk}".encode(), np.uint8) > ord(" ")
        count += int(np.count_nonzero(is_ink[1:] > is_ink[:-1]))
        sample += chunk[: CHUNK_LETTERS if count < 10**5 else SAMPLED_LETTERS].split()[:-1]
    if count != rows * columns:
        counts = f"Its header promises {rows * columns:,} heights, and it has {count:,}."
        raise HeightmapError(f"{counts} {CUT_SHORT}" if count < rows * columns else counts)
    plain = f"ncols {columns}\nnrows {rows}\nnodata_value {_plain(str(header.get('nodata', HOLE)))}"
    cells = {axis: header.get(f"d{axis}", header.get("cellsize")) for axis in "xy"}
    for axis, cell in cells.items():
        middle = header.get(f"{axis}llcenter")
        edge = header.get(f"{axis}llcorner", 0.0) if middle is None else middle - (cell or 1) / 2
        plain += f"{axis}llcorner {edge}\nd{axis} {cell or 1}\n"
    mark = text.decimal_mark(sample, " ", given.choices)
    body = (_plain(text.with_points(chunk, mark)) for chunk in _chunks(given, start))
    tile = surveys.tile_of(ESRI, _copy(given, plain, body))
    keys = spelt_as_esri(given.sidecar(".prj"), tile.crs) or tile.keys
    is_nowhere = not (tile.crs or any(value for key, value in header.items() if "ll" in key[1:3]))
    transform = None if None in cells.values() else tile.transform
    return replace(tile, transform=transform, keys=keys, is_nowhere=is_nowhere)


def points_tile(given: HeightFile) -> Tile:
    with text.open_text(given) as file:
        lines = [file.readline(HEAD_BYTES) for _ in range(MOST_TITLES + 1)]
    first = next((n for n, line in enumerate(lines) if _is_numeric(line)), 0)
    axes = [_axis_of(name) for name in _words(lines[first - 1].lower())] if first else []
    axes = axes if sorted(axes) == ["x", "y", "z"] else ["x", "y", "z"]
    start, sample, count, chunk = len("".join(lines[:first])), list[str](), 0, ""
    for chunk in _chunks(given, start):
        spread = chunk.splitlines()[:: len(chunk) // (10 * SAMPLED_LETTERS) + 1]
        sample += [line for line in spread if len(line) < LONGEST_NUMBER]
        count += chunk.count("\n")
    cells = [cell for line in sample for cell in zip(axes, _words(line), strict=False)]
    # A coordinate such as 7.125 tells nothing of how the heights are spelt, but 7.25 does.
    telling = [word for axis, word in cells if axis == "z" or SURE_MARK.search(word)]
    mark = text.decimal_mark(telling, ";" if ";" in lines[first] else " ", given.choices)
    mark = mark or "comma" * any("," in word for _, word in cells)
    body = (_plain_points(each, mark) for each in _chunks(given, start))
    copy = _copy(given, " ".join(axes) + "\n", body)
    try:
        tile = surveys.tile_of(XYZ, copy)
    except HeightmapError as error:
        cause = NO_GRID if error.__cause__ else f"As a list of points: {error}"
        raise HeightmapError(cause) from error
    if not chunk.endswith("\n") and count + 1 < tile.shape[0] * tile.shape[1]:
        raise HeightmapError(CUT_SHORT)
    return tile


def _is_numeric(line: str) -> bool:
    """Whether a line is a point and not a title. One of its three numbers may be spoilt."""
    words = line.split(",") if line.count(",") == 2 and ";" not in line else _words(line)
    numbers = [
        text.number_in(word.strip('"\n').replace(",", ".")) for word in words if word.strip()
    ]
    return len(numbers) - numbers.count(None) >= max(len(words) - 1, 2)


def _axis_of(name: str) -> str:
    return next((axis for axis, names in AXES.items() if re.match(names, name)), "z")


def _plain_points(lines: str, mark: str) -> str:
    if not mark and PLAIN_POINTS.fullmatch(spaced := lines.replace(",", " ")):
        return spaced
    points = [words for words in map(_words, lines.split("\n")) if words]
    if odd := next((words for words in points if len(words) != 3), None):
        raise HeightmapError(f"The line {quoted(' '.join(odd))} is not one point's x, y and z.")
    words = _plain(text.with_points(" ".join(map(" ".join, points)), mark)).split()
    return "".join(f"{' '.join(words[at : at + 3])}\n" for at in range(0, len(words), 3))


def _words(line: str) -> list[str]:
    """A line's values. A comma parts them only if nothing else does."""
    words = f"{line} ".replace('"', " ").replace(";", " ").replace(", ", " ").split()
    words = words[0].split(",") if len(words) == 1 else words
    return [word for word in words if word.strip(",")]


def _copy(given: HeightFile, header: str, body: Iterable[str]) -> HeightFile:
    with (path := given.brought.new_path()).open("w", encoding="ascii") as out:
        out.write(header)
        out.writelines(body)
    return given.at(path)


def _plain(numbers: str) -> str:
    if PLAIN.fullmatch(numbers):
        return numbers + "\n"
    values = text.numbers_in(numbers.split(), "The grid", np.float64)
    return " ".join(map(repr, np.where(np.isfinite(values), values, HOLE).tolist())) + "\n"


def _chunks(given: HeightFile, skipped_letters: int) -> Iterator[str]:
    """The text in pieces, which split no word and no short line."""
    with text.open_text(given) as file:
        file.read(skipped_letters)
        while chunk := file.read(CHUNK_LETTERS) + file.readline(LONGEST_NUMBER):
            for _ in range(LONGEST_NUMBER):
                if chunk[-1].isspace() or not (letter := file.read(1)):
                    break
                chunk += letter
            yield chunk.replace("\xa0", " ").replace(";", " ").replace("\x1a", " ")  # DOS ends so
