"""The form at /create/, made from the settings' declarations."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django import forms

from gallery.limits.admission import check_dimensions
from generator import Recipe, RecipeError
from generator.recipe.catalogue import SETTINGS
from generator.recipe.land_settings import METHOD
from generator.recipe.recipe import VERSION
from generator.recipe.seeds import clean_seed
from generator.recipe.setting import Choice, Number, Setting, Value, spell
from generator.recipe.text import Text

# What a setting's value amounts to, shown beside it.
READOUTS: Mapping[str, Callable[[Any], str]] = {
    "hurst": lambda hurst: f"Fractal dimension {3 - hurst:.2f}, in theory",
    "hour": lambda hour: "{}:{:02} by the clock".format(*divmod(round(60 * hour), 60)),
}

# The few that change a landscape most. They come first, and the rest fold away.
MAIN = (
    "view", "towns", "title", "grid", "landform", "extent", "style", "age", "ruggedness",
    "frequency", "gain", "peaks", "erosion", "hurst", "cells", "sharpness", "water", "hour",
)  # fmt: skip


class EngineField(forms.Field):
    """Takes any text, and lets the engine say what it means or what is wrong with it."""

    def __init__(self, read: Callable[[str], Value], **options: Any) -> None:
        super().__init__(required=False, **options)
        self.read = read

    def to_python(self, value: str | None) -> Value | None:
        try:
            return self.read(value) if value and value.strip() else None
        except RecipeError as error:
            raise forms.ValidationError(error.message) from error


@dataclass(frozen=True)
class Control:
    """A setting as the page shows it."""

    setting: Setting
    value: Value
    text: str
    default: str
    applies: bool
    error: str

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
        """Those of every method."""
        whole = SETTINGS.get(self.setting.name, self.setting)
        return whole.options if isinstance(whole, Choice) else {}

    @property
    def unit(self) -> str:
        return "" if self.is_word else self.setting.unit_for(self.value)

    @property
    def readout(self) -> str:
        read_out = READOUTS.get(self.setting.name)
        return read_out(self.value) if read_out and not self.error else ""


class RecipeForm(forms.Form):
    """`basis` is the link of the recipe that the page was drawn for.

    Defaults follow the method and the landform. A field that still holds the basis's default was
    not chosen by anyone, so it takes the new default when those change. A choice that no longer
    applies is `idle`: its hidden field keeps it, so that it is back when the view or method is.
    """

    version = EngineField(lambda text: Recipe(version=text).version)
    method = EngineField(METHOD.clean)
    seed = EngineField(clean_seed)

    def __init__(self, data: Mapping[str, Any]) -> None:
        super().__init__(data)
        method = str(METHOD.default)
        with suppress(RecipeError):
            method = str(METHOD.clean(data.get("method")))
        self.fields |= {
            name: EngineField(s.for_method(method).clean) for name, s in SETTINGS.items()
        }

    def clean(self) -> dict[str, Any]:
        """Make `recipe` from the fields that are sound, even if others are not."""
        given = dict(self.cleaned_data)
        with suppress(RecipeError):
            for name, default in Recipe.from_link(self.data.get("basis", "")).defaults.items():
                if given.get(name) == default:
                    del given[name]
        self.recipe = self._sound_recipe({**given, "version": given.get("version") or VERSION})
        self.idle = {
            name: value
            for name, default in self.recipe.defaults.items()
            if name not in self.recipe.settings
            and (value := given.get(name)) not in (None, default)
        }
        try:
            check_dimensions(self.recipe)
        except RecipeError as error:
            self.add_error(error.name, error.message)
        return self.cleaned_data

    def _sound_recipe(self, given: dict[str, Any]) -> Recipe:
        """Some values are wrong only together, such as a window and a land too small for it."""
        while True:
            try:
                return Recipe(**given)
            except RecipeError as error:
                self.add_error(error.name, error.message)
                cause = "method" if error.name == "heightmap" else "closeup"
                del given[error.name if given.get(error.name) is not None else cause]

    def controls(self) -> dict[str, Control]:
        self.errors  # noqa: B018  (reading them cleans the form)
        defaults = {"method": self.recipe.method, **self.recipe.defaults}
        values = {**defaults, **self.idle, **self.recipe.settings}
        return {
            name: Control(
                setting.for_method(self.recipe.method),
                value=values[name],
                text=(name in self.errors and self.data.get(name)) or spell(values[name]),
                default=spell(defaults[name]),
                applies=name == "method" or name in self.errors or self._is_offered(name),
                error=" ".join(map(str, self.errors.get(name, []))),
            )
            for name, setting in {"method": METHOD, **SETTINGS}.items()
        }

    def _is_offered(self, name: str) -> bool:
        """A setting that only some file follows has a control here only if a link brought it."""
        return name in (self.recipe.settings if self.recipe.shows(name) else self.recipe.changed)

    def layout(self) -> dict[str, Any]:
        """The controls as the page arranges them."""
        controls = self.controls()
        method = controls.pop("method")
        main = [controls.pop(name) for name in MAIN if name in controls]
        groups: dict[str, list[Control]] = {}
        for control in controls.values():
            groups.setdefault(control.setting.group, []).append(control)
        return {"method": method, "main": main, "groups": groups}
