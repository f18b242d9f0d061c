"""Bringing a file, and correcting how it was read."""

from typing import Any

from django import forms
from django.conf import settings

from gallery.models import Upload
from gallery.models.upload import LONGEST_FILE_NAME
from gallery.words import printable
from generator import Recipe, RecipeError
from generator.explorer.windows import USUAL_SIZE
from generator.heightmaps.importing import check_scale
from generator.recipe.catalogue import SETTINGS
from generator.recipe.heightmaps import AS_IN_FILE, NAME, SCALE_SETTINGS
from generator.recipe.setting import spell

WEATHERING = {"0": "None: keep the file's heights", "0.5": "Some", "1": "Much"}
HELP = {
    "spacing": "From one point to the next.",
    "lowest": "The height of the file's lowest value.",
    "highest": "The height of its highest value.",
    "sea_level": "Heights count from this. Set it, and all ground under it is sea.",
}


def file_name_in(text: str) -> str:
    """A name without its folders. The end is kept, because that is where it says the most."""
    name = printable(text).replace("\\", "/").rpartition("/")[2]
    return " ".join(name.split())[-LONGEST_FILE_NAME:]


class UploadForm(forms.Form):
    file = forms.FileField(
        error_messages={"required": "Choose a file.", "empty": "That file is empty."}
    )
    wanted = forms.RegexField(rf"\A{NAME.pattern}\Z", required=False)


class ScaleForm(forms.Form):
    """The engine reads the values, so “100 ft” means here what it means in the studio."""

    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        self.recipe, self.guessed = upload.recipe, upload.reading["guessed"]
        self._stored, own = upload.stored_range, upload.reading["lowest_value"]
        # A sea that had no data was given a floor, which the setting `lowest` goes by.
        self._floor_share = (own - self._stored[0]) / (self._stored[1] - self._stored[0])
        self._floor_share *= bool(upload.reading.get("sea_points"))
        for name in SCALE_SETTINGS:
            value, hint = self.recipe.settings[name], ""
            if name == "lowest" and value != AS_IN_FILE:
                rise_m = self._highest_m(self.recipe) - self.recipe.lowest
                value = round(self.recipe.lowest + self._floor_share * rise_m, 2)
            if (in_file := upload.reading.get(f"{name}_value")) is not None:
                hint = f"{in_file:.6g}, as in the file"
            self.fields[name] = forms.CharField(
                label=f"{SETTINGS[name].label} (m)",
                help_text=HELP[name],
                required=name == "spacing",
                initial="" if value == AS_IN_FILE else spell(value),
                widget=forms.TextInput({"placeholder": hint, "autocomplete": "off"}),
            )

        weathering = spell(self.recipe.weathering)
        self.fields["weathering"] = forms.ChoiceField(
            choices={weathering: f"Weathered by {weathering}", **WEATHERING}.items(),
            help_text="Weathering cuts valleys into a blurry picture, and removes its terraces.",
            required=False,
            initial=weathering,
        )

    def clean(self) -> dict[str, Any]:
        is_weathered = self.cleaned_data.get("weathering", "") not in ("", "0")
        try:
            recipe = self.recipe.replace(**self.cleaned_data, size=self._size(is_weathered))
            self.recipe = self._with_floor(recipe)
            check_scale(self.recipe, *self._stored)
        except RecipeError as error:
            self.add_error(error.name if error.name in self.fields else None, error.message)
        return self.cleaned_data

    def _highest_m(self, recipe: Recipe) -> float:
        return self._stored[1] if recipe.highest == AS_IN_FILE else recipe.highest

    def _with_floor(self, typed: Recipe) -> Recipe:
        if not self._floor_share or typed.lowest == AS_IN_FILE:
            return typed
        if not {"lowest", "highest"} & set(self.changed_data):
            return typed.replace(lowest=self.recipe.lowest)
        floor_m = typed.lowest - self._floor_share * self._highest_m(typed)
        return typed.replace(lowest=floor_m / (1 - self._floor_share))

    def _size(self, is_weathered: bool) -> int:
        """A small file needs a finer grid to show what weathering adds."""
        size = max(self.recipe.replace(size=None).size, USUAL_SIZE * is_weathered)
        return min(size, settings.MAX_SIZE or size)
