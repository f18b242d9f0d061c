"""Recipes for tests: small ones, and ones derived from the settings' declarations."""

from functools import cache
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from hypothesis import strategies

from generator import Recipe, generate, import_heightmap
from generator.explorer.windows import at_window
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import Window
from generator.recipe.methods import GROWN, TO_SCALE
from generator.recipe.presets import DRAWN_ISLAND
from generator.recipe.setting import Choice, Number
from generator.recipe.sketch.strokes import TOOLS

SMALL = {"method": "diamond-square", "seed": "tiny", "size": 33, "view": "map", "width": 96}
SLOW = {**SMALL, "size": 1025, "width": 2000}  # long enough to be caught at work


@cache
def survey():
    """The settings of a small imported land, which is kept in memory."""
    heights_m = generate(Recipe("world", "survey", size=65, shape="4x3")).heights_m
    return {
        "method": "imported",
        "heightmap": import_heightmap(heights_m).heightmap,
        "spacing": 400,
    }


def small(**changes):
    return Recipe(
        **{**SMALL, **(survey() if changes.get("method") == "imported" else {}), **changes}
    )


def fields_of(recipe):
    """What the studio's form would send."""
    query = dict(parse_qsl(urlsplit(recipe.link).query))
    return {"method": recipe.method, "seed": recipe.seed, **query}


def enabling(name):
    """Values under which a setting applies: the first that each of its conditions allows."""
    values = {}
    for other, allowed in SETTINGS[name].when.items():
        if other != "method":
            values = enabling(other) | values
        values[other] = allowed[0]
    if "closeup" in SETTINGS[name].unless:
        values["closeup"] = 1
    if name == "place_rules":
        values |= {"method": "earthlike", "closeup": 8}
    if name in ("eye_height", "clearing"):
        values |= {"view": "scene", "stand_east": 5}
    if name == "drawing_rules":
        values |= {"method": "earthlike", "sketch": DRAWN_ISLAND}
    return values


def other_values(recipe, name):
    """Every other option of a choice, or a number well away from the recipe's own."""
    setting, value = SETTINGS[name].for_method(recipe.method), recipe.settings[name]
    if isinstance(setting, Choice):
        return [option for option in setting.options if option not in (value, "auto")]
    if name == "edits":
        middle_km, width_m = [recipe.width_km / 2, recipe.width_km / 4], 50 * recipe.width_km
        return [[{"tool": "raise", "points": [middle_km], "width": min(3 * width_m, 90_000)}]]
    if name.startswith("latitude_"):
        return [value - 20]
    if name in ("sketch", "settled_on"):
        return [[{"tool": "range", "points": [[0.3, 0.3], [0.6, 0.4]], "height": 4000}]]
    if name == "heightmap":
        return [import_heightmap(np.arange(49.0 * 65).reshape(49, 65)).heightmap]
    if name in SMALL:
        return [value + 16]
    if name.startswith("stand_"):
        return [6.5]
    if name in ("title", "grid_cell"):
        return ["3"]
    if name == "places":
        return [[{"id": "town-1", "name": "Ash"}]]
    if name == "height":
        return [70]
    if name.startswith("closeup"):
        return [1 if isinstance(value, str) else value + 0.5]
    reach = max(0.3 * (setting.high - setting.low), setting.step)
    start = setting.low if isinstance(value, str) else value
    number = start + reach if start + reach <= setting.high else start - reach
    return [setting.clean(round(number) if setting.counts else number)]


_share = strategies.floats(0, 1)
sketches = strategies.lists(
    strategies.fixed_dictionaries(
        {
            "tool": strategies.sampled_from(list(TOOLS)),
            "points": strategies.lists(strategies.tuples(_share, _share), min_size=1, max_size=8),
        }
    ),
    min_size=1,
    max_size=5,
)


def _values_of(setting):
    if setting.name == "sketch":
        return sketches
    if isinstance(setting, Choice):
        return strategies.sampled_from(list(setting.options))
    if not isinstance(setting, Number):
        return strategies.none()
    if setting.counts:
        numbers = strategies.integers(int(setting.low), int(setting.high))
    else:
        numbers = strategies.floats(setting.low, setting.high)
    return numbers | strategies.sampled_from(setting.words) if setting.word else numbers


# No character grows to more than three under NFC, so 21 of them always fit.
seed_texts = strategies.text(strategies.characters(codec="utf-8", min_codepoint=1), max_size=21)


@strategies.composite
def _recipes(draw):
    method, seed = draw(strategies.sampled_from(GROWN)), draw(seed_texts)
    values = {name: _values_of(setting.for_method(method)) for name, setting in SETTINGS.items()}
    settings = draw(strategies.fixed_dictionaries({}, optional=values))
    window = [settings.pop(name, None) for name in ("closeup", "closeup_east", "closeup_south")]
    if method in TO_SCALE and settings.get("size", 0) > 4097:
        least_km = max(SETTINGS["extent"].for_method(method).low, 4)
        settings["extent"] = max(settings.get("extent", 0), least_km)
    latitudes = sorted([settings.get("latitude_south", 8), settings.get("latitude_north", 62)])
    settings["latitude_south"], settings["latitude_north"] = latitudes
    recipe = Recipe(method, seed if seed.strip() else "0", **settings)
    if method not in TO_SCALE or window[0] in (None, "whole"):
        return recipe
    width_m, east_m, south_m = (int(50 * (km or 0)) for km in window)
    return at_window(recipe, Window(east_m, south_m, width_m))


recipes = _recipes()
