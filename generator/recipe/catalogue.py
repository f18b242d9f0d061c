"""Every setting by name. Forms, links, the command line and the docs all derive from this."""

import difflib
from collections.abc import Mapping
from typing import Any

from generator.recipe.closeups import CLOSEUP_SETTINGS
from generator.recipe.edits.setting import EDITS
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.export_settings import EXPORT_SETTINGS
from generator.recipe.heightmaps import HEIGHTMAP_SETTINGS
from generator.recipe.land_settings import LAND_SETTINGS, METHOD
from generator.recipe.look_settings import LOOK_SETTINGS
from generator.recipe.map_settings import MAP_SETTINGS
from generator.recipe.setting import Setting, Value, Values
from generator.recipe.sketch.setting import DRAWING_RULES, SKETCH

SETTINGS: Mapping[str, Setting] = {
    setting.name: setting
    for setting in (
        SKETCH, DRAWING_RULES, EDITS, *HEIGHTMAP_SETTINGS, *LAND_SETTINGS, *CLOSEUP_SETTINGS,
        *LOOK_SETTINGS, *MAP_SETTINGS, *EXPORT_SETTINGS,
    )
}  # fmt: skip
# By method: what a link means by leaving out a setting whose default has changed.
UNSPELT: Mapping[str, Values] = {
    method: {
        name: meant
        for name, setting in SETTINGS.items()
        if (meant := setting.for_method(method).unspelt) is not None
    }
    for method in METHOD.options
}
MOST_UNKNOWN = 10


class UnknownSettings(RecipeError):
    """`meant` has each unknown name, with the setting that it resembles if there is one."""

    def __init__(self, *names: str) -> None:
        self.meant = {name: _resembled(name) for name in names[:MOST_UNKNOWN]}
        hint = f" Did you mean “{near}”?" if (near := self.meant[names[0]]) else ""
        super().__init__(names[0], f"There is no setting called {quoted(names[0])}.{hint}")


def _resembled(name: str) -> str:
    return "".join(difflib.get_close_matches(name[:40].lower(), SETTINGS, n=1, cutoff=0.7))


def resolve(method: str, given: Values) -> tuple[dict[str, Value], dict[str, Value]]:
    """Every setting that applies with its value, and those of them that are not the default."""
    values: dict[str, Value] = {"method": method}
    changed = {}
    for name, setting in SETTINGS.items():
        if setting.applies(values):
            default = setting.default_for(values)
            values[name] = given.get(name, default)
            if values[name] != default:
                changed[name] = values[name]
    del values["method"]
    return values, changed


def as_plain(values: Values) -> dict[str, Any]:
    return {name: SETTINGS[name].plain(value) for name, value in values.items()}


def as_released(method: object, given: Mapping[str, Any]) -> dict[str, Any]:
    """The settings of a link or of a file that Skerry wrote, with what it means by its silences."""
    unspelt = UNSPELT[str(METHOD.clean(method or METHOD.default))]
    return {**unspelt, **{name: value for name, value in given.items() if value != ""}}
