"""Changing a draft. What a change would make wrong is mended, and a notice says so."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import WHOLE, DoesNotFit, land_size_m
from generator.recipe.draft import Draft
from generator.recipe.errors import RecipeError
from generator.recipe.land_settings import METHOD
from generator.recipe.setting import Choice, Number, Value
from generator.recipe.sketch.setting import NO_SKETCH, SKETCH, has_first_rules, strokes_in

CAMERA_FREED = "The camera is automatic again, since it was placed for another picture."
SETTLED_AFRESH = "This is other land, so its places were chosen afresh."
NAMES_MOVED = (
    "This is other land, so the places that you named now lie elsewhere. Back returns to the old."
)
OTHER_LAND = ("method", "seed", "landform", "extent", "shape")


class Edited(NamedTuple):
    draft: Draft
    notices: list[str]
    errors: dict[str, str]  # for each change that was refused


def edit(draft: Draft, changes: Mapping[str, Value | None]) -> Edited:
    """A change that is itself wrong is refused, and the others are made all the same."""
    taken, errors = dict(changes), {}
    while True:
        try:
            edited, notices = _mended(draft, _with_rules(draft, taken))
            break
        except RecipeError as error:
            for name in [error.name] if error.name in taken else list(taken):
                errors[name] = error.message
                del taken[name]
    # Whoever sets a value back to its default wants it to follow the defaults again.
    undone = (n for n in taken if n in edited.kept and edited.recipe.defaults[n] == taken[n])
    edited = edited.replace(**dict.fromkeys(name for name in undone if name != "sun"))
    edited, about_places = _with_places_kept(draft, edited, taken)
    if any("id" in each for each in edited.recipe.places) and any(
        getattr(draft.recipe, n, None) != getattr(edited.recipe, n, None) for n in OTHER_LAND
    ):
        about_places = [NAMES_MOVED]
    freed = edited.freed_since(draft)
    return Edited(freed, notices + about_places + [CAMERA_FREED] * (freed != edited), errors)


def _with_rules(draft: Draft, changes: Mapping[str, Value | None]) -> Mapping[str, Value | None]:
    """A drawing that is gone on with keeps its rules, and one that is begun afresh gets today's."""
    if "sketch" not in changes or "drawing_rules" in changes:
        return changes
    after = strokes_in(SKETCH.clean(changes["sketch"] or NO_SKETCH))
    before = strokes_in(draft.values["sketch"])
    is_moved = len(before) == len(after) == 1 and before[0].tool == after[0].tool
    return changes if is_moved or set(before) & set(after) else {**changes, "drawing_rules": None}


def _with_places_kept(
    earlier: Draft, edited: Draft, changes: Mapping[str, Value | None]
) -> tuple[Draft, list[str]]:
    """A stroke leaves the places where they are, and other ground gets places of its own."""
    before, after = earlier.recipe, edited.recipe
    if not (before.is_closeup and after.is_closeup) and "place_rules" not in changes:
        # A released link keeps the places of its own window, but has no say over the next one's.
        is_moved = (
            before.is_closeup != after.is_closeup or {"towns", "realms", "places"} & changes.keys()
        )
        edited = edited.replace(place_rules=None) if is_moved else edited
    if "sketch" not in after.settings or "settled_on" in changes:
        return edited, []
    # The places of an earlier drawing can be found again only under the rules that it had.
    if has_first_rules(before.settings) != has_first_rules(after.settings) or any(
        getattr(before, name, None) != getattr(after, name, None) for name in OTHER_LAND
    ):
        return edited.replace(settled_on=None), [SETTLED_AFRESH] * ("settled_on" in before.changed)
    has_places = after.towns or after.realms or "places" in after.changed
    if has_places and before.settings["sketch"] != after.settings["sketch"]:
        settled_on = before.changed.get("settled_on", before.settings["sketch"])
        return edited.replace(
            settled_on=None if settled_on == after.settings["sketch"] else settled_on
        ), []
    return edited, []


def _mended(draft: Draft, changes: Mapping[str, Value | None]) -> tuple[Draft, list[str]]:
    chosen, reasons = draft.merged(changes), {}
    while True:
        try:
            edited = Draft(chosen)
            break
        except RecipeError as error:
            if error.name in changes or error.name == "heightmap":
                raise
            chosen[error.name], reasons[error.name] = _nearest(error, chosen)
    if "closeup" in reasons and 1000 * edited.recipe.closeup >= max(
        land_size_m(edited.recipe.settings)
    ):
        edited = edited.replace(closeup=WHOLE, closeup_east=None, closeup_south=None)
        reasons = {name: why for name, why in reasons.items() if not name.startswith("closeup_")}
    return edited, [
        f"“{setting.label}” is now {setting.describe(edited.values[name]).lower()}: {reason}."
        for name, reason in reasons.items()
        for setting in [SETTINGS[name]]
    ]


def _nearest(error: RecipeError, chosen: Mapping[str, Any]) -> tuple[Value | None, str]:
    """The value that mends a setting, and why it was needed."""
    if isinstance(error, DoesNotFit):
        return error.most, error.reason
    method = str(chosen.get("method") or METHOD.default)
    setting, value = SETTINGS[error.name].for_method(method), chosen[error.name]
    if isinstance(setting, Number):
        return min(max(value, setting.low), setting.high), "this method goes no further"
    assert isinstance(setting, Choice)
    return None, f"this method has no {SETTINGS[error.name].describe(value).lower()}"
