"""recipe.json: every setting spelt out, and a hash to check the heights against."""

import json
from collections.abc import Mapping
from typing import Any, BinaryIO

from generator.exports.recipes.edited_json import LONGEST_INTEGER, loads_edited
from generator.exports.source import Source
from generator.recipe.catalogue import SETTINGS, UnknownSettings, as_plain, as_released
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.recipe import Recipe

PARTS = ("version", "method", "seed", "settings", "heights_sha256")
LONGEST_LOOSE = 300_000  # characters. Reading more than strict JSON takes a second a megabyte.


def recipe_json(recipe: Recipe, heights_sha256: str) -> bytes:
    document = {
        "version": recipe.version,
        "method": recipe.method,
        "seed": recipe.seed,
        "settings": as_plain(recipe.settings),
        "heights_sha256": heights_sha256,
    }
    return json.dumps(document, indent=2, ensure_ascii=False).encode() + b"\n"


def write_recipe(source: Source, out: BinaryIO) -> None:
    out.write(recipe_json(source.recipe, source.terrain.sha256))


def parse_json(data: bytes) -> dict[str, Any]:
    """A JSON object, however it was saved or pasted, or a RecipeError."""
    try:
        text = data.decode(json.detect_encoding(data))  # UTF-8, -16 or -32, as `json` reads them
        try:
            document = json.loads(text, parse_int=_integer, object_pairs_hook=_without_conflicts)
        except json.JSONDecodeError:
            if len(text) > LONGEST_LOOSE:
                raise
            document = loads_edited(text, _without_conflicts)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        is_at_end = not error.doc[error.pos :].strip()
        cause = "it ends too early" if is_at_end else error.msg
        raise RecipeError("json", f"This is not valid JSON at {place}: {cause}.") from error
    except UnicodeDecodeError as error:
        raise RecipeError("json", "The recipe's text cannot be read. Save it as UTF-8.") from error
    except RecursionError as error:
        raise RecipeError("json", "The JSON is nested too deeply to be a recipe.") from error
    if not isinstance(document, dict):
        raise RecipeError("json", 'A recipe is a JSON object, such as {"seed": "misty-isle"}.')
    return document


def _integer(digits: str) -> int | str:
    """Python refuses to convert a very long one, and the setting's own refusal says more."""
    return int(digits) if len(digits) <= LONGEST_INTEGER else digits


def _without_conflicts(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for name, value in pairs:
        if members.setdefault(name, value) is not value and members[name] != value:
            raise RecipeError("json", f"{quoted(name)} is given twice, with different values.")
    return members


def recipe_from_document(document: Mapping[str, Any], base: Recipe | None = None) -> Recipe:
    """What is left out comes from `base`, or takes its default. An unknown name is an error."""
    for name in document:
        if name not in PARTS:
            hint = "Put it inside “settings”" if name in SETTINGS else f"It has {', '.join(PARTS)}"
            raise RecipeError("json", f"A recipe has no part called {quoted(name)}. {hint}.")
    settings = {} if document.get("settings") is None else document["settings"]
    if not isinstance(settings, dict):
        raise RecipeError("settings", '“settings” must be an object, such as {"size": 513}.')
    for name in settings:
        if name not in SETTINGS:
            raise UnknownSettings(name)
    given = {name: document[name] for name in ("version", "method", "seed") if name in document}
    if isinstance(version := given.get("version"), float) and version.is_integer():
        given["version"] = int(version)  # some programs write every number with a point
    if "heights_sha256" in document:  # Skerry wrote it, and spelt out every setting that it knew
        settings = as_released(given.get("method") or (base and base.method), settings)
    return (base.replace if base else Recipe)(**given, **settings)
