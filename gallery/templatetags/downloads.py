from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django import template

from gallery.models import Render
from gallery.services.addresses import studio_url
from gallery.services.goals import as_settled_map, goal_of
from generator import Recipe
from generator.explorer.levels import level_named
from generator.exports.advice.cautions import cautions, ignored_settings
from generator.exports.advice.choices import choices
from generator.exports.formats import FORMATS, Format, Purpose
from generator.recipe.catalogue import SETTINGS
from generator.recipe.draft import Draft
from generator.recipe.links import query_fields
from generator.recipe.setting import spell

register = template.Library()

# The files that may come first, by what they are for.
USES = {
    "picture.png": "The picture", "picture.jpg": "The picture, smaller",
    "layers.zip": "Layers to paint over", "map.pdf": "The map, to print",
    "foundry.zip": "For Foundry", "roll20.zip": "For Roll20",
    "unreal.zip": "For Unreal", "unity.zip": "For Unity",
    "godot.zip": "For Godot", "blender.zip": "For Blender", "model.glb": "A 3D model",
    "model.stl": "A 3D print", "heightmap.png": "The heightmap",
}  # fmt: skip
ADVICE = {
    Purpose.WALLPAPER: "Each holds its link, so the studio can open it again.",
    Purpose.LIGHTING: "The whole sky to light a game with, and the scene taken apart for painters.",
    Purpose.TABLE: "The map, with its towns, names and grid, to print or to play on a screen.",
    Purpose.GAME: "Each zip has a note that says how to import it.",
    Purpose.ENGINE: "Each zip has a note with the numbers to type into the import dialog.",
    Purpose.MODEL: "A textured mesh, or grey levels to displace a plane with.",
    Purpose.PRINT: "A closed solid with walls and a flat base, ready to slice.",
    Purpose.MAP: "For GIS tools, drawing programs and laser cutters.",
    Purpose.DATA: "Heights in metres, north row first.",
}


def _suited(recipe: Recipe) -> tuple[str, ...]:
    if goal_of(recipe) == "game":
        if level_named(recipe, "unreal") and not level_named(recipe, "unity"):
            return "unreal.zip", "picture.png"
        return "unity.zip", "godot.zip", "blender.zip"
    if recipe.view == "map" and recipe.grid != "none":
        return "foundry.zip", "roll20.zip", "map.pdf"
    if recipe.method == "imported":
        return "picture.png", "map.pdf" if recipe.view == "map" else "model.glb", "model.stl"
    if recipe.view == "map":
        return "picture.png", "map.pdf"
    if recipe.is_outdoors and recipe.aspect != "panorama":
        return "picture.png", "picture.jpg", "layers.zip"
    return "picture.png", "heightmap.png", "model.glb"


@register.simple_tag
def first_downloads(recipe: Recipe, render: Render | None) -> dict[str, Any]:
    """The two or three files that suit what was made."""
    formats, facts = [FORMATS[name] for name in _suited(recipe)], render.facts if render else {}
    files = [
        (each, USES[each.name], recipe.link_to(each.name), _size(each, recipe, facts))
        for each in formats
    ]
    found = (caution for each in formats for caution in cautions(each, recipe, facts))
    return {"files": files, "cautions": list(dict.fromkeys(found))}


@register.simple_tag
def download_groups(draft: Draft, render: Render | None) -> list[dict[str, Any]]:
    """The formats by purpose, each group with what its form needs to ask for a file."""
    groups = groupby(FORMATS.values(), lambda format: format.purpose)
    facts = render.facts if render else {}
    return [_group(draft, facts, purpose, list(formats)) for purpose, formats in groups]


def _group(
    draft: Draft, facts: Mapping[str, Any], purpose: Purpose, formats: list[Format]
) -> dict[str, Any]:
    recipe = draft.recipe
    options = dict.fromkeys(
        name for format in formats for name in format.options if name in recipe.settings
    )
    is_picture = purpose is Purpose.WALLPAPER
    pixels = (
        "{width} × {height} pixels. ".format(**facts) if is_picture and "width" in facts else ""
    )
    if "level_width" not in recipe.changed:  # it has a page of its own
        options.pop("level_width", None)
    if facts.get("land_share") == 1 and "sea_depth" not in recipe.changed:
        options.pop("sea_depth", None)
    # Each setting stands beside the files that follow it, so it needs no caution that others don't.
    followed = recipe.replace(**dict.fromkeys(ignored_settings(formats[0], recipe)))
    return {
        "heading": "Picture" if is_picture and not recipe.view_traits.has_camera else purpose,
        "contents": ", ".join(format.label for format in formats),
        "is_picture": is_picture,
        "is_open": any(name in recipe.changed for name in options),
        "next_step": _next_step(draft, purpose),
        "advice": pixels + ADVICE[purpose],
        "files": [
            (each, recipe.link_to(each.name), _size(each, recipe, facts)) for each in formats
        ],
        "controls": [(SETTINGS[name], spell(recipe.settings[name])) for name in options],
        "kept": [
            field for field in query_fields(followed.spelt).items() if field[0] not in options
        ],
        "choices": _choices(formats, followed, facts),
        "cautions": list(dict.fromkeys(c for f in formats for c in cautions(f, followed, facts))),
    }


def _choices(formats: list[Format], recipe: Recipe, facts: Mapping[str, Any]) -> list[str]:
    """What was chosen for some files, each thing said once, with the files' names if need be."""
    told: dict[str, list[Format]] = {}
    for format in formats:
        for words in choices(format, recipe, facts):
            told.setdefault(words, []).append(format)
    return [
        words
        if files == formats or files[0].name in words or files[0].purpose is Purpose.GAME
        else f"{' and '.join(each.label for each in files)}: {words}"
        for words, files in told.items()
    ]


def _next_step(draft: Draft, purpose: Purpose) -> tuple[str, str] | None:
    """Where these files can be made to suit, and the words of a link to it."""
    recipe = draft.recipe
    if purpose is Purpose.ENGINE:
        return studio_url(draft, page="make-level"), "Make a level of a set size"
    if purpose is Purpose.TABLE:
        words = "Change its places" if recipe.towns else "Add towns and names"
        return studio_url(as_settled_map(draft)), words
    if purpose is Purpose.PRINT and "closeup" in recipe.settings:
        return f"{studio_url(draft)}#map=frame/closeup", "Choose a part of the land"
    return None


def _size(format: Format, recipe: Recipe, facts: Mapping[str, Any]) -> str:
    if exact := facts.get("file_bytes", {}).get(format.name):
        return _in_words(exact, digits=2)
    return f"about {_in_words(format.likely_bytes(recipe), digits=1)}"


def _in_words(count: int, digits: int) -> str:
    rounded = float(f"{count:.{digits}g}")
    return f"{rounded / 1e6:g} MB" if rounded >= 1e6 else f"{max(rounded / 1e3, 1):g} kB"
