"""ESRI's ASCII grid, .asc: a few lines of keys and values, and then rows that may wrap."""

import re
from collections.abc import Iterator
from typing import TextIO

import numpy as np

from generator.arrays import Shape
from generator.heightmaps import places
from generator.heightmaps.raster import CUT_SHORT, Cells, Raster, check_shape
from generator.heightmaps.readers.source import HEAD_BYTES, Source
from generator.heightmaps.readers.text import number_in, numbers_in, open_text
from generator.heightmaps.reading import HeightmapError
from generator.recipe.errors import quoted

KEYS = r"ncols|nrows|[xy]llcorner|[xy]llcent(?:er|re)|cellsize|d[xy]|nodata(?:_value)?"
ENTRY = re.compile(rf"\s*({KEYS})[\s=:]+(\S+)", re.IGNORECASE)
CHUNK_LETTERS, LONGEST_NUMBER = 2**20, 400


def has_header(text: str) -> bool:
    return bool(ENTRY.match(text))


def read(source: Source) -> Raster:
    with open_text(source) as file:
        header, header_letters = _header(file.read(HEAD_BYTES))
    shape = _count(header, "nrows"), _count(header, "ncols")
    check_shape(shape)
    placement = _placement(header, shape, source)
    # Counting is far quicker than parsing, so a file that is cut short is refused at once.
    with open_text(source) as file:
        _check_count(sum(map(_count_words, _chunks(file, header_letters))), shape)
    values, done = np.empty(shape[0] * shape[1], np.float32), 0
    with open_text(source) as file:
        for chunk in _chunks(file, header_letters):
            numbers = numbers_in(chunk.replace(",", ".").split(), "The grid")
            values[done : done + len(numbers)] = numbers[: len(values) - done]
            done += len(numbers)
            if done > len(values):
                break
    _check_count(done, shape)

    raster = Raster(values.reshape(shape), "ESRI ASCII grid", likely_unit="metres")
    raster.no_data = header.get("nodata_value", header.get("nodata"))
    if placement:
        raster.values, raster.cells = placement.north_up(raster.values), placement.cells
        raster.likely_unit = "feet" if placement.is_in_feet else "metres"
        if _corner(header, "x", 0) == _corner(header, "y", 0) == 0 and not source.projection:
            raster.cells = Cells(placement.cells.across_m, placement.cells.down_m)  # it is nowhere
    return raster


def _header(text: str) -> tuple[dict[str, float], int]:
    header, at = {}, 0
    while entry := ENTRY.match(text, at):
        if (value := number_in(entry[2].replace(",", "."))) is None:
            raise HeightmapError(f"The grid's {entry[1]} is {quoted(entry[2])}, not a number.")
        header[entry[1].lower().replace("centre", "center")], at = value, entry.end()
    return header, at


def _count(header: dict[str, float], key: str) -> int:
    if not (0 <= header.get(key, -1) < 1e15 and header[key].is_integer()):
        raise HeightmapError(f"The grid's header has no whole number for {key}.")
    return int(header[key])


def _corner(header: dict[str, float], axis: str, cell: float) -> float:
    if f"{axis}llcenter" in header:
        return header[f"{axis}llcenter"] - cell / 2
    return header.get(f"{axis}llcorner", 0.0)


def _placement(header: dict[str, float], shape: Shape, source: Source) -> places.Placing | None:
    across, down = (header.get(key, header.get("cellsize")) for key in ("dx", "dy"))
    if across is None or down is None:
        return None
    north = _corner(header, "y", down) + shape[0] * down
    transform = (_corner(header, "x", across), across, 0.0, north, 0.0, -down)
    return places.place(transform, _geo_keys(source.projection), shape, source.choices)


def _geo_keys(projection: str) -> places.GeoKeys:
    """From a .prj file. GDAL and ArcGIS both read its text back from a GeoTIFF's citation."""
    text = places.plain_text(projection).strip()
    if re.match(r'GEOGCS\["(GCS_)?WGS[ _](19)?84"', text):
        return places.WGS_84
    if zone := re.match(
        r'PROJCS\["WGS[ _](?:19)?84[ _/]+UTM[ _]Zone[ _](\d\d?)([NS])"', text, re.I
    ):
        code = (32600 if zone[2] in "Nn" else 32700) + int(zone[1])
        return {places.PROJECTED_CRS: code, places.LINEAR_UNIT: places.METRE}
    citation = f"ESRI PE String = {text}"
    if text.startswith("GEOGCS"):
        return {places.MODEL: places.GEOGRAPHIC, places.GEOGRAPHIC_CITATION: citation}
    if text.startswith("PROJCS"):
        return {places.MODEL: places.USER_DEFINED, places.PROJECTED_CITATION: citation}
    return {}


def _chunks(file: TextIO, skipped_letters: int) -> Iterator[str]:
    """No word is split between two."""
    file.read(skipped_letters)
    while chunk := file.read(CHUNK_LETTERS):
        for _ in range(LONGEST_NUMBER):
            if chunk[-1].isspace() or not (letter := file.read(1)):
                break
            chunk += letter
        yield chunk.replace("\x1a", " ")  # the end-of-file mark of DOS


def _count_words(chunk: str) -> int:
    if not chunk.isascii():
        return len(chunk.split())
    is_ink = np.frombuffer(f" {chunk}".encode(), np.uint8) > ord(" ")
    return int(np.count_nonzero(is_ink[1:] > is_ink[:-1]))


def _check_count(count: int, shape: Shape) -> None:
    if count != (wanted := shape[0] * shape[1]):
        counts = f"Its header promises {wanted:,} heights, and it has {count:,}."
        raise HeightmapError(f"{counts} {CUT_SHORT}" if count < wanted else counts)
