"""Reads a heightmap from any file that people bring. A file is known by its content."""

import stat
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType

from generator.arrays import Array
from generator.heightmaps.choices import Choices
from generator.heightmaps.conversion import reading_of
from generator.heightmaps.readers import archives, arrays
from generator.heightmaps.readers.formats import read_raster
from generator.heightmaps.readers.source import Source
from generator.heightmaps.reading import HeightmapError, Reading
from generator.work import report

NOTHING_CHOSEN: Mapping[str, str] = MappingProxyType({})
MOST_READINGS = 24  # of one file, in search of a link's heightmap


def read_heightmap(
    path: Path, name: str = "", chosen: Mapping[str, str] = NOTHING_CHOSEN
) -> Reading:
    """`name` is what the file was called at first. `chosen` changes the reading's interpretations.

    Every failure is a `HeightmapError`.
    """
    choices = Choices(chosen)
    source = Source(path, name or path.name, choices)
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise HeightmapError("This is a folder, a pipe or a device, and not a file.")
        if archives.is_archive(source.head):
            with tempfile.TemporaryDirectory(prefix="skerry-") as folder:
                raster = archives.read(source, Path(folder))
        else:
            raster = read_raster(source)
        return reading_of(raster, choices)
    except OSError as error:
        raise HeightmapError(f"The file cannot be read: {error.strerror or error}.") from error
    except MemoryError as error:
        raise HeightmapError("There is not enough memory to read the file.") from error


def _choices_in(reading: Reading) -> dict[str, str]:
    return {name: each.chosen for name, each in reading.interpretations.items()}


def _neighbours(reading: Reading) -> list[dict[str, str]]:
    return [
        {**_choices_in(reading), name: option}
        for name, each in reading.interpretations.items()
        for option in each.options
    ]


def reading_named(wanted: str, path: Path, name: str, first: Reading) -> Reading | None:
    """The way of reading a file that gives a link's heightmap, if there is one.

    The search is breadth first, because one choice can open others, and few were probably changed.
    """
    if first.heightmap.name == wanted:
        return first
    tried, waiting = [_choices_in(first)], _neighbours(first)
    while waiting and len(tried) < MOST_READINGS:
        if (chosen := waiting.pop(0)) in tried:
            continue
        tried.append(chosen)
        report(len(tried) / MOST_READINGS)
        with suppress(HeightmapError):
            reading = read_heightmap(path, name, chosen)
            if reading.heightmap.name == wanted:
                return reading
            waiting += _neighbours(reading)
            del reading  # or the next would be decoded beside it
    return None


def read_array(array: Array, chosen: Mapping[str, str] = NOTHING_CHOSEN) -> Reading:
    """As if it were a .npy file. The array is left as it is."""
    choices = Choices(chosen)
    return reading_of(arrays.from_array(array, choices), choices)
