"""The form at /create/, made from the settings' declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gallery.limits.admission import check_dimensions
from gallery.limits.heightmap_use import require_heightmap
from gallery.services.addresses import draft_at
from gallery.services.editing import edited
from generator import Recipe, RecipeError
from generator.explorer.map_changes import Changes, changes_for
from generator.explorer.viewpoints import is_aimed
from generator.pictures.scene.composition.outing import AIMS
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import land_size_m
from generator.recipe.daytime import day_in_words
from generator.recipe.draft import STANDPOINT, Draft, setting_name
from generator.recipe.land_settings import METHOD
from generator.recipe.links import LINK_FIELDS
from generator.recipe.seeds import clean_seed
from generator.recipe.setting import Choice, Number, Setting, Value, spell
from generator.recipe.text import Text

# What a setting's value amounts to, shown beside it.
READOUTS: Mapping[str, Callable[[Recipe], str]] = {
    "hurst": lambda recipe: f"Fractal dimension {3 - recipe.hurst:.2f}, in theory",
    "hour": day_in_words,
    "aspect": lambda recipe: "The exact height is used instead." * ("height" in recipe.changed),
}

# The few that change a landscape most. They come first, and the rest fold away.
MAIN = (
    "view", "landform", "hour", "season", "weather", "palette", "title", "towns", "realms", "grid",
    "contours", "labels", "extent", "age", "ruggedness", "method",
    "style", "frequency", "gain", "peaks", "erosion", "hurst", "cells", "sharpness", "water",
)  # fmt: skip
KEPT_UP = ("settled_on", "place_rules")  # by the studio itself, so they have no control


@dataclass(frozen=True)
class Control:
    setting: Setting
    value: Value
    text: str
    is_chosen: bool
    applies: bool
    error: str
    readout: str

    @property
    def position(self) -> str:
        return spell(self.value)

    @property
    def is_choice(self) -> bool:
        return isinstance(self.setting, Choice)

    @property
    def is_number(self) -> bool:
        return isinstance(self.setting, Number)

    @property
    def is_text(self) -> bool:
        return isinstance(self.setting, Text)

    @property
    def is_position(self) -> bool:
        return self.setting.name in STANDPOINT

    @property
    def is_word(self) -> bool:
        """Whether a word such as “auto” stands in for the number."""
        return self.is_number and isinstance(self.value, str)

    @property
    def limits(self) -> list[float] | list[str]:
        """What the present method takes: a choice's options, or the ends of a number's range."""
        if isinstance(self.setting, Choice):
            # Nobody can choose `imported` here: it comes with a file.
            return [o for o in self.setting.options if o != "imported" or o == self.value]
        return [self.setting.low, self.setting.high] if isinstance(self.setting, Number) else []

    @property
    def options(self) -> Mapping[str, str]:
        """The options of a choice under every method."""
        whole = SETTINGS.get(self.setting.name, self.setting)
        return whole.options if isinstance(whole, Choice) else {}

    @property
    def unit(self) -> str:
        return "" if self.is_word else self.setting.unit_for(self.value)


class RecipeForm:
    """The studio's fields, and the draft that the sound ones make.

    With `basis`, the address that the page was drawn for, the fields that differ from it are
    changes to it. Without one, the fields are the whole draft.
    """

    def __init__(self, data: Mapping[str, Any]) -> None:
        self.data = data
        self.errors: dict[str, str] = {}
        self.notices: list[str] = []
        basis = draft_at(data["basis"]) if data.get("basis") else None
        self._method = basis.recipe.method if basis else str(METHOD.default)
        self.draft = self._changed(basis) if basis else self._whole()
        self.recipe = require_heightmap(self.draft.recipe)
        try:
            check_dimensions(self.recipe)
        except RecipeError as error:
            self.errors.setdefault(error.name, error.message)

    def _read(self) -> dict[str, Value | None]:
        """Each field that is sound by itself. An empty one is None."""
        readers: dict[str, Callable[[str], Value]] = {
            "version": lambda text: Recipe(version=text).version,
            "method": METHOD.clean,
            "seed": clean_seed,
            **{name: partial(self._clean, name) for name in LINK_FIELDS},
        }
        found: dict[str, Value | None] = {}
        for name in (name for name in readers if name in self.data):
            try:
                found[name] = readers[name](self.data[name]) if self.data[name].strip() else None
            except RecipeError as error:
                self.errors[name] = error.message
        found.pop("version", None)
        return found

    def _clean(self, name: str, text: str) -> Value:
        """Another method's range is let through, to be mended. An error gives this method's."""
        setting = SETTINGS[setting_name(name)]
        try:
            return setting.clean(text)
        except RecipeError:
            return setting.for_method(self.data.get("method") or self._method).clean(text)

    def _changed(self, basis: Draft) -> Draft:
        shown, typed = basis.values, self._read()
        changes = {name: value for name, value in typed.items() if value != shown.get(name)}
        on_map = self._made_on_map(basis)
        draft, notices, refused = edited(basis, changes | on_map.settings)
        self.notices, self.errors = (
            [*filter(None, [on_map.notice]), *notices],
            self.errors | refused,
        )
        return draft

    def _made_on_map(self, basis: Draft) -> Changes:
        """A refusal is under no setting's name, since no field holds what was refused."""
        try:
            if text := self.data.get("change"):
                return changes_for(require_heightmap(basis.recipe), text)
        except RecipeError as error:
            self.errors["change"] = error.message
        return Changes({})

    def _whole(self) -> Draft:
        """Some values are wrong only together, such as a window and a land too small for it."""
        given = {n: value for n, value in self._read().items() if value is not None}
        while True:
            try:
                return Draft.from_fields(given)
            except RecipeError as error:
                self.errors[error.name] = error.message
                cause = "method" if error.name == "heightmap" else "closeup"
                del given[error.name if error.name in given else cause]

    def controls(self) -> dict[str, Control]:
        values, chosen = self.draft.values, self.draft.fields
        return {
            name: Control(
                self._within_land(setting.for_method(self.recipe.method)),
                value=values[name],
                text=(name in self.errors and self.data.get(name))
                or setting.text_for(values[name]),
                is_chosen=name in chosen,
                applies=name == "method" or name in self.errors or self._is_offered(name),
                error=self.errors.get(name, ""),
                readout=self._readout(name),
            )
            for name, setting in {"method": METHOD, **SETTINGS}.items()
            if name not in KEPT_UP or name in self.errors
        }

    def _within_land(self, setting: Setting) -> Setting:
        """A standpoint's slider runs from border to border, though its box takes more."""
        if not (isinstance(setting, Number) and setting.name in STANDPOINT):
            return setting
        side_m = land_size_m(self.recipe.settings)[STANDPOINT.index(setting.name)]
        return replace(setting, low=0, high=side_m / 1000)

    def _readout(self, name: str) -> str:
        is_read_out = name in READOUTS and name in self.recipe.settings and name not in self.errors
        return READOUTS[name](self.recipe) if is_read_out else ""

    @property
    def seed_text(self) -> str:
        """The seed as it was typed, for as long as the form is sent back to be mended."""
        return (self.errors and self.data.get("seed")) or self.recipe.seed

    def _is_offered(self, name: str) -> bool:
        """Only a link brings earlier rules, an aimed camera, or what just some file follows."""
        recipe = self.recipe
        if recipe.is_outdoors and name in (*AIMS, *STANDPOINT):
            return name in recipe.settings and is_aimed(recipe) == (name in AIMS)
        is_usual = recipe.shows(name) and name != "drawing_rules"
        return name in (recipe.settings if is_usual else recipe.changed)

    def layout(self) -> dict[str, Any]:
        controls = self.controls()
        main = [controls.pop(name) for name in MAIN if name in controls]
        groups: dict[str, list[Control]] = {}
        for control in controls.values():
            groups.setdefault(control.setting.group, []).append(control)
        return {"main": main, "groups": groups}
