"""What is done on the map, as changes to settings.

The map sends each change alone, because a whole list of edits would not fit in an address.
"""

import json
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from generator.explorer.levels import ENGINES, WIDTHS, level_of
from generator.explorer.windows import USUAL_SIZE, at_window
from generator.places.gazetteer import has_own_places
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import LEAST_SPACING_M, WHOLE, Window, window_of
from generator.recipe.daytime import hour_keeping_light
from generator.recipe.edits.tools import position_of
from generator.recipe.errors import RecipeError
from generator.recipe.look_settings import PLACING
from generator.recipe.notations import write_clock
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Value
from generator.recipe.sketch.setting import packed

FRAMING = ("closeup", "closeup_east", "closeup_south", "size")
# By starting again in each mode. Another drawing is other land, so nothing made on this one stays.
CLEARED = {
    "draw": ("sketch", "edits", "places", "settled_on"),
    "edit": ("edits",),
    "name": ("places",),
}
LIGHT_KEPT = "The sun now follows the latitude and the season, so this light comes at {}."
UNREADABLE = "That change does not suit this land."


class Changes(NamedTuple):
    settings: dict[str, Value | None]
    notice: str = ""


def _spliced(items: list[Any], number: int | None, to: Any) -> list[Any]:
    """The items with `to` in place of one, or added if there is no number. None removes it."""
    if number is None:
        return [*items, to]
    if not 0 <= number < len(items):
        raise IndexError(number)
    return [*items[:number], *([to] if to else []), *items[number + 1 :]]


def _sketched(strokes: list[Any]) -> Changes:
    text, notice = packed(strokes)
    return Changes({"sketch": text}, notice)


def _stroke(recipe: Recipe, to: Any, number: int | None = None) -> Changes:
    return _sketched(_spliced(recipe.sketch, number, to))


def _drawing(recipe: Recipe, to: list[Any]) -> Changes:
    return _sketched(to)


def _edit(recipe: Recipe, to: Any, number: int | None = None) -> Changes:
    return Changes({"edits": SETTINGS["edits"].clean(_spliced(recipe.edits, number, to))})


def _place(recipe: Recipe, to: dict[str, Any], id: str = "") -> Changes:
    grants = [each for each in recipe.places if "outline" in each]
    changed = [each for each in recipe.places if "id" in each and "outline" not in each]
    added = [each for each in recipe.places if "id" not in each]
    if id.startswith("added-"):
        number = int(id.removeprefix("added-")) - 1
        added = _spliced(added, number, added[number] | to)
    elif id:
        earlier = next((each for each in changed if each["id"] == id), {"id": id})
        changed = [*(each for each in changed if each["id"] != id), earlier | to]
    else:
        added.append(to)
    # The map shows such a close-up's own places, so the ids must go on meaning those.
    rules = {"place_rules": recipe.place_rules} if has_own_places(recipe) else {}
    if recipe.method == "imported" and not (recipe.places or recipe.towns or recipe.realms):
        rules["labels"] = "own"  # a survey's peaks have real names, which are not ours to make up
    return Changes({"places": SETTINGS["places"].clean(changed + added + grants), **rules})


def _grant(recipe: Recipe, id: str, outline: Any) -> Changes:
    places = [*recipe.places, {"id": id, "outline": outline}]
    return Changes({"places": SETTINGS["places"].clean(places)})


def _framed(recipe: Recipe, framed: Recipe) -> Changes:
    """A camera that was placed for another window would not suit this one."""
    is_moved = window_of(recipe.settings) != window_of(framed.settings)
    freed = dict.fromkeys(PLACING if is_moved else ())
    return Changes(freed | {name: framed.changed.get(name) for name in FRAMING})


def _window(recipe: Recipe, corner: Any, width: float) -> Changes:
    # A level's fine grid would keep a small window from fitting.
    usual = recipe.whole_land.replace(size=None)
    is_too_fine = (recipe.size - 1) * LEAST_SPACING_M > 1000 * width and recipe.size > USUAL_SIZE
    window = Window(*position_of(corner), round(1000 * width))
    return _framed(recipe, at_window(usual if is_too_fine else recipe, window))


def _level(recipe: Recipe, engine: str, width: str, at: Any) -> Changes:
    if engine not in ENGINES or width not in (*WIDTHS, WHOLE):
        raise ValueError(engine, width)
    changes = _framed(recipe, level_of(recipe, engine, width, position_of(at)))
    return Changes(changes.settings | {"level_data": None, "tiles": None})


def _camera(
    recipe: Recipe, at: Any, direction: float | None = None, eye_height: float | None = None
) -> Changes:
    east_m, south_m = position_of(at)
    placing = {"stand_east": east_m / 1000, "stand_south": south_m / 1000, "direction": direction}
    placing |= {"view": "scene", "framing": "vista", "eye_height": eye_height, "clearing": "off"}  # type: ignore[dict-item]
    freed = dict.fromkeys((*PLACING, "shot", "sun", "lighting"))
    settings = freed | {n: SETTINGS[n].clean(v) for n, v in placing.items() if v is not None}
    # A map has no hour of its own to keep.
    if "hour" not in recipe.settings:
        return Changes(settings)
    if (hour := hour_keeping_light(recipe, recipe.replace(**settings))) is None:
        return Changes(settings)
    return Changes(settings | {"hour": hour}, LIGHT_KEPT.format(write_clock(hour)))


def _afresh(recipe: Recipe, mode: str = "draw") -> Changes:
    return Changes(dict.fromkeys(CLEARED[mode]))


KINDS: Mapping[str, Callable[..., Changes]] = {
    "sketch": _stroke, "drawing": _drawing, "edits": _edit, "places": _place, "window": _window,
    "grant": _grant, "level": _level, "camera": _camera, "everything": _afresh,
}  # fmt: skip


def changes_for(recipe: Recipe, text: str) -> Changes:
    """`text` is a JSON object: an `of` from `KINDS`, and that function's arguments."""
    try:
        parts = json.loads(text)
        return KINDS[parts.pop("of")](recipe, **parts)
    except RecipeError:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise RecipeError("change", UNREADABLE) from error
