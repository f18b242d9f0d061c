"""Reads a heightmap from any file that people bring. A file is known by its content."""

import stat
from collections.abc import Mapping
from pathlib import Path
from types import MappingProxyType

from generator.arrays import Array
from generator.heightmaps.choices import Choices
from generator.heightmaps.conversion import reading_of
from generator.heightmaps.readers import arrays, selection
from generator.heightmaps.readers.archives import files_in
from generator.heightmaps.readers.height_file import Brought, HeightFile
from generator.heightmaps.reading import HeightmapError, Interpretation, OpenQuestion, Reading
from generator.recipe.heightmaps import shape_in
from generator.work import report

NOTHING_CHOSEN: Mapping[str, str] = MappingProxyType({})
MOST_READINGS = 24  # of one file, in search of a link's heightmap


def read_heightmap(
    path: Path, name: str = "", chosen: Mapping[str, str] = NOTHING_CHOSEN
) -> Reading:
    """A file's heightmap, and how it was read. Every failure is a `HeightmapError`.

    `name` is what the file was called at first. `chosen` changes the reading's interpretations.
    """
    choices = Choices(chosen)
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise HeightmapError("This is a folder, a pipe or a device, and not a file.")
        with Brought(path.stat().st_size) as brought:
            given = HeightFile(name or path.name, brought.size, path, brought, choices)
            raster, used = selection.read(files_in(given))
        return reading_of(raster, choices, tuple(file.full_name for file in used))
    except OSError as error:
        raise HeightmapError(f"The file cannot be read: {error.strerror or error}.") from error
    except MemoryError as error:
        raise HeightmapError("There is not enough memory to read the file.") from error


def _choices_in(asked: Mapping[str, Interpretation]) -> dict[str, str]:
    """The choices that can change a heightmap's name. That of the sea is only a setting."""
    return {name: each.chosen for name, each in asked.items() if each.chosen and name != "sea"}


def reading_named(
    wanted: str, path: Path, name: str = "", chosen: Mapping[str, str] = NOTHING_CHOSEN
) -> Reading | None:
    """The way of reading a file that gives a link's heightmap, if there is one.

    The search is breadth first, because one choice can open others, and few were probably changed.
    """
    tried, waiting, decoded = list[Mapping[str, str]](), [chosen], 0
    while waiting and decoded < MOST_READINGS:
        if (chosen := waiting.pop(0)) in tried:
            continue
        tried.append(chosen)
        report(decoded / MOST_READINGS)
        try:
            reading = read_heightmap(path, name, chosen)
        except OpenQuestion as question:
            options = list(question.asked[question.name].options)
            if question.name == "columns":
                options = [str(shape_in(wanted)[1])]
            waiting = [{**chosen, question.name: option} for option in options] + waiting
            continue
        except HeightmapError:
            decoded += 1
            continue
        decoded += 1
        if reading.heightmap.name == wanted:
            return reading
        if "columns" in reading.interpretations and reading.heightmap.shape != shape_in(wanted):
            continue  # the kind of number is wrong
        asked, present = reading.interpretations, _choices_in(reading.interpretations)
        del reading  # or the next would be decoded beside it
        waiting += [
            {**chosen, name: option}
            for name in reversed(present)
            for option in asked[name].options
            if option != present[name]
        ]
    return None


def read_array(array: Array, chosen: Mapping[str, str] = NOTHING_CHOSEN) -> Reading:
    """Reads an array as if it were a .npy file, and leaves it as it is."""
    choices = Choices(chosen)
    return reading_of(arrays.from_array(array, choices), choices)
