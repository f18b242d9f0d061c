"""From a heightmap to a recipe."""

import os
import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from generator.arrays import Array
from generator.heightmaps import library
from generator.heightmaps.reading import Reading
from generator.recipe.errors import RecipeError
from generator.recipe.heightmaps import AS_IN_FILE
from generator.recipe.recipe import Recipe
from generator.recipe.seeds import MAX_LENGTH, clean_seed
from generator.recipe.setting import spell

NAMELESS_SEED = "heightmap"


def import_heightmap(
    file: str | os.PathLike[str] | Array,
    *,
    read_as: Mapping[str, str] | None = None,
    seed: object = None,
    **settings: Any,
) -> Recipe:
    """The recipe of the land in a file, or in a 2-D array with its north row first.

    `read_as` settles what the file leaves open, as in `{"unit": "feet"}`. The seed follows the
    file's name unless it is given. The heights are kept in memory, for recipes to find.
    """
    from generator.heightmaps import files  # the decoders are slow to import

    if isinstance(file, np.ndarray):
        reading, name = files.read_array(file, read_as or {}), ""
    else:
        reading, name = files.read_heightmap(Path(file), chosen=read_as or {}), Path(file).name
    recipe = recipe_for(reading, name, seed=seed, **settings)
    library.remember(reading.heightmap)
    return recipe


def recipe_for(reading: Reading, file_name: str, /, **settings: Any) -> Recipe:
    """A reading's recipe. Settings that are not blank, and the seed, overrule the reading's."""
    given = {name: value for name, value in settings.items() if value not in (None, "")}
    own = {"method": "imported", "heightmap": reading.heightmap.name}
    recipe = Recipe(**{"seed": seed_for(file_name), **reading.settings, **given, **own})
    check_scale(recipe, reading.heightmap.lowest, reading.heightmap.highest)
    return recipe


def check_scale(recipe: Recipe, own_lowest: float, own_highest: float) -> None:
    """Refuses a new recipe whose heights are upside down. A released link may have them so."""
    lowest_m = own_lowest if recipe.lowest == AS_IN_FILE else recipe.lowest
    highest_m = own_highest if recipe.highest == AS_IN_FILE else recipe.highest
    if lowest_m > highest_m:
        raise RecipeError(
            "highest" if recipe.lowest == AS_IN_FILE else "lowest",
            f"The lowest point cannot be above the highest, which is at {highest_m:,.6g} m.",
        )


def described(reading: Reading) -> list[str]:
    """How a file was read, in lines for a terminal."""
    (rows, columns), (lowest, highest) = reading.heightmap.shape, reading.own_range
    settings = " ".join(f"{name}={spell(value)}" for name, value in reading.settings.items())
    lines = [
        f"Read as: {reading.kind}, {columns:,} × {rows:,} points, {reading.holes:,} of them holes.",
        f"The file's own values run from {lowest:.6g} to {highest:.6g}.",
        f"Settings: {settings}.",
    ]
    if len(reading.files) > 1 or "file" in reading.interpretations:
        lines.append(f"Files used: {', '.join(ascii(name)[1:-1] for name in reading.files)}.")
    for count, what in (reading.sea_points, "sea"), (reading.unsurveyed_points, "not surveyed"):
        lines += [f"{count:,} points with no data are {what}."] * bool(count)
    lines += reading.notes
    if reading.guessed:
        lines.append(f"The file does not give {', '.join(reading.guessed)}. --set corrects them.")
    for name, way in reading.interpretations.items():
        if others := [option for option in way.options if option != way.chosen]:
            lines.append(
                f"Taken as {name}={way.chosen}. Or: --read-as {name}={'|'.join(others[:8])}"
            )
    return lines


def seed_for(file_name: str) -> str:
    """The seed that a file's name suggests: `ben-nevis` for “Ben Nevis.tif.zip”."""
    name = re.split(r"[/\\]", file_name)[-1]
    stem = re.sub(r"(\.[A-Za-z][A-Za-z0-9]{1,6})?(\.zip|\.gz)?$", "", name, count=1)
    words = "".join(letter if letter.isprintable() else " " for letter in stem)
    words = re.sub(r"[^A-Za-z0-9\x80-\U0010ffff]+", "-", unicodedata.normalize("NFC", words))
    return clean_seed(words.strip("-")[:MAX_LENGTH].strip("-") or NAMELESS_SEED)
