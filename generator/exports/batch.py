"""What someone asks of the command line: where to start, what to change, and which seeds."""

import difflib
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from generator.exports.reading import read_recipe, recorded_sha256
from generator.heightmaps import library
from generator.heightmaps.importing import described, recipe_for
from generator.heightmaps.reading import HeightmapError, OpenQuestion
from generator.recipe.catalogue import SETTINGS, UnknownSettings
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.links import LONGEST_LINK
from generator.recipe.presets import PRESETS
from generator.recipe.recipe import Recipe
from generator.recipe.seeds import clean_seed

SEED_MARK = "{seed}"
MOST_SEEDS = 100_000
LARGEST_FILE_BYTES = 256 * 2**20  # more than the widest picture
SEED_RANGE = re.compile(r"([0-9]{1,64})\s*(?:-|–|\.\.)\s*([0-9]{1,64})")


class Start(NamedTuple):
    recipe: Recipe
    heights_sha256: str = ""  # as a recipe.json recorded it


def read_start(text: str) -> Start:
    """A preset's name, a permalink, or a file that holds a recipe; `-` is standard input."""
    if preset := PRESETS.get(text.strip().lower()):
        return Start(preset)
    if text == "-":
        return _from_contents(sys.stdin.buffer.read(LARGEST_FILE_BYTES))
    try:
        with Path(text).open("rb") as file:
            return _from_contents(file.read(LARGEST_FILE_BYTES))
    except OSError as error:
        if re.search(r"(^|/)l/", text[:LONGEST_LINK]):
            return Start(Recipe.from_link(text))
        if not isinstance(error, FileNotFoundError):
            raise ValueError(f"Cannot read {quoted(text)}: {error.strerror}.") from error
    near = difflib.get_close_matches(text[:40].lower(), PRESETS, n=1)
    hint = f"Did you mean “{near[0]}”?" if near else "--list-presets names the presets."
    raise ValueError(f"{quoted(text)} is not a permalink, a preset or a file that exists. {hint}")


def _from_contents(data: bytes) -> Start:
    return Start(read_recipe(data), recorded_sha256(data))


def read_heightmap_start(
    file: str, ways: Iterable[str], start: Start | None
) -> tuple[Start, list[str]]:
    """The land in a heightmap, or else the one that a link makes of it. Also what to tell."""
    from generator.heightmaps import files  # the decoders are slow to import

    if start and "heightmap" not in start.recipe.settings:
        raise ValueError("That landscape is not made from a heightmap, so it takes no --heightmap.")
    path, chosen = Path(file), dict(_assignments(ways, "--read-as", "unit=feet"))
    if start and (wanted := files.reading_named(start.recipe.heightmap, path, chosen=chosen)):
        library.remember(wanted.heightmap)
        return start, []
    try:
        reading = files.read_heightmap(path, chosen=chosen)
    except OpenQuestion as question:
        options = "|".join(question.asked[question.name].options)
        raise ValueError(
            f"{quoted(path.name)}: {question.cause} Say how to read it with "
            f"--read-as {question.name}={options}"
        ) from question
    except HeightmapError as error:
        raise ValueError(f"{quoted(path.name)}: {error}") from error
    if start:
        raise ValueError(f"{quoted(path.name)} is not the heightmap that the link names.")
    library.remember(reading.heightmap)
    return Start(recipe_for(reading, path.name)), described(reading)


def _assignments(texts: Iterable[str], option: str, example: str) -> Iterator[tuple[str, str]]:
    for text in texts:
        name, mark, value = (part.strip() for part in text.partition("="))
        if not mark:
            raise ValueError(f"{option} takes name=value, as in {example}, not {quoted(text)}.")
        yield name.lower().replace("-", "_"), value


def read_changes(assignments: Iterable[str]) -> dict[str, str]:
    """Changes from `name=value`. A later one overrules an earlier. No value means the default."""
    changes = dict(_assignments(assignments, "--set", "size=513"))
    for name in changes:
        if name not in {"method", "seed", *SETTINGS}:
            raise UnknownSettings(name)
    return changes


def idle_changes(recipe: Recipe, changes: Mapping[str, str]) -> list[str]:
    """The settings that were asked for, but do not apply to the recipe that came of them."""
    return [name for name in changes if name in SETTINGS and name not in recipe.settings]


def read_seeds(text: str) -> list[str]:
    """Seeds and ranges of them, such as `1-20,misty-isle`. A seed is text, so 007 is not 7."""
    seeds: list[str] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if not (ends := SEED_RANGE.fullmatch(part)):
            seeds.append(clean_seed(part))
            continue
        first, last = int(ends[1]), int(ends[2])
        if last < first:
            raise RecipeError("seed", f"The range of seeds {quoted(part)} runs backwards.")
        if len(seeds) + last - first >= MOST_SEEDS:
            raise RecipeError("seed", f"One run takes at most {MOST_SEEDS:,} seeds.")
        seeds += [str(number).zfill(len(ends[1])) for number in range(first, last + 1)]
    if not seeds:
        raise RecipeError("seed", "--seeds takes a range or a list, such as 1-20 or ash,elm.")
    return list(dict.fromkeys(seeds))


def check_patterns(patterns: Sequence[str], seeds: Sequence[str]) -> None:
    for pattern in patterns:
        if len(seeds) > 1 and SEED_MARK not in pattern:
            raise ValueError(
                f"Each seed would overwrite {quoted(pattern)}. Put {SEED_MARK} in the name, "
                f"as in isle-{SEED_MARK}.png."
            )


def path_for(pattern: str, seed: str) -> Path:
    """A seed holds no slash or full stop, so it cannot lead out of the folder."""
    return Path(pattern.replace(SEED_MARK, seed))
