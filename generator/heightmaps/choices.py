"""What a file may leave open, and the record of how one file was taken."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from generator.heightmaps.reading import HeightmapError, Interpretation, OpenQuestion
from generator.recipe.errors import quoted
from generator.recipe.heightmaps import SEAS

LABELS = {"labels": "Labels", "heights": "Heights"}
QUESTIONS: Mapping[str, tuple[str, Mapping[str, str]]] = {
    "file": ("File", {}),
    "sidecars": ("Files beside it", {"used": "Used", "ignored": "Ignored"}),
    "variable": ("Variable", {}),
    "columns": ("Columns", {}),
    "encoding": (
        "Encoding",
        {"grey": "Shades of grey", "terrarium": "Terrarium", "terrain-rgb": "Terrain-RGB"},
    ),
    "numbers": (
        "Numbers",
        {
            "uint16": "16-bit integers",
            "int16": "16-bit signed integers",
            "float32": "32-bit floats",
            "uint8": "8-bit integers",
        },
    ),
    "byte_order": ("Byte order", {"little": "Little-endian", "big": "Big-endian"}),
    "row_order": (
        "Row order",
        {"north-first": "North row first", "south-first": "South row first"},
    ),
    "decimal_mark": ("Decimal mark", {"point": "Point", "comma": "Comma"}),
    "first_row": ("First row", LABELS),
    "first_column": ("First column", LABELS),
    "cell_unit": ("Unit of the cells", {"metres": "Metres", "feet": "Feet", "degrees": "Degrees"}),
    "unit": (
        "Unit of the heights",
        {"metres": "Metres", "feet": "Feet", "relative": "None: stretch from lowest to highest"},
    ),
    "coast": ("Coast", {"darkest": "At the darkest grey", "azgaar": "At grey 51, as in Azgaar's"}),
    "outliers": ("Spikes and far-off values", {"holes": "Holes", "heights": "Heights"}),
    "holes": (
        "Holes, where it has no data",
        {
            "filled": "Filled smoothly",
            "sea": "Sea",
            "shore": "Sea at the border, filled inland",
            "outside": "Not surveyed",
        },
    ),
    "sea": ("Sea", SEAS),
}


@dataclass
class Choices:
    chosen: Mapping[str, str]
    interpretations: dict[str, Interpretation] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        for name in self.chosen:
            if name not in QUESTIONS:
                raise HeightmapError(
                    f"There is no way of reading called {quoted(name)}. "
                    f"The ways are {', '.join(QUESTIONS)}."
                )
            if options := QUESTIONS[name][1]:
                self._checked(name, options)

    def ask(
        self, name: str, default: str, among: Mapping[str, str] | None = None, doubt: str = ""
    ) -> str:
        """The user's choice, or else the default. Either is recorded, so that it can be changed.

        With a `doubt`, which is a sentence, there is no default: the user must choose.
        """
        label, options = QUESTIONS[name][0], among or QUESTIONS[name][1]
        value = self._checked(name, options) if name in self.chosen else "" if doubt else default
        self.interpretations[name] = Interpretation(label, options, value)
        if doubt and not value:
            raise OpenQuestion(doubt, name, self.interpretations)
        return value

    def ask_among(self, name: str, default: str, *values: str, doubt: str = "") -> str:
        return self.ask(name, default, {each: QUESTIONS[name][1][each] for each in values}, doubt)

    def note_idle(self) -> None:
        """Notes each choice that was not used. That is no error, since one can close another."""
        self.notes += [
            f"The choice of {name} was not used, because the file does not leave it open."
            for name in self.chosen
            if name not in self.interpretations
        ]

    def _checked(self, name: str, options: Mapping[str, str]) -> str:
        typed = self.chosen[name]
        typed = str(typed) if isinstance(typed, int) else typed
        if not isinstance(typed, str) or typed not in options:
            raise HeightmapError(
                f"The {name} must be one of {', '.join(options)}, not {quoted(typed)}."
            )
        return typed
