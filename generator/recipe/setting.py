"""The kinds of setting, and how each reads what people type."""

import numbers
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum
from typing import Any, Self

import numpy as np

from generator.recipe.errors import RecipeError, quoted
from generator.recipe.notations import read_measure

Value = int | float | str
Values = Mapping[str, Value]

RATIO_SIGN = re.compile(r"(?<=\d) ?[:x×/] ?(?=\d)")
SWITCH_WORDS = {"yes": "on", "true": "on", "no": "off", "false": "off"}
LONGEST_NUMBER = 64


class Scope(Enum):
    LAND = "land"
    COVER = "cover"
    LOOK = "look"
    PLACES = "places"  # towns, roads and names
    MAP = "map"  # how a map shows them
    EXPORT = "export"


@dataclass(frozen=True)
class DependsOn:
    """A default that follows the method, or a setting declared earlier."""

    name: str
    cases: Mapping[str, "Default"]
    otherwise: "Default"


@dataclass(frozen=True)
class Computed:
    """A default or a condition that is worked out from the settings declared earlier."""

    function: Callable[[Values], Value]
    description: str


Default = Value | DependsOn | Computed


@dataclass(frozen=True, kw_only=True)
class Setting(ABC):
    name: str
    label: str
    help: str
    default: Default
    scope: Scope
    group: str
    unit: str = ""
    # If the default has changed since links were first released: what a link means by saying
    # nothing. Every new link then spells the setting out.
    unspelt: Value | None = None
    # It applies only while each of these earlier settings (or the method) has one of these values.
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # It does not apply while any of these has one of these values.
    unless: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    only_if: "Computed | None" = None  # a further condition, which is not on one setting's value
    # Methods that differ, as by a smaller range, and the fields of this setting as they see it.
    narrowed: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def for_method(self, method: str) -> Self:
        return replace(self, **self.narrowed[method]) if method in self.narrowed else self

    def applies(self, earlier: Values) -> bool:
        return (
            all(earlier.get(name) in allowed for name, allowed in self.when.items())
            and not any(earlier.get(name) in barred for name, barred in self.unless.items())
            and (not self.only_if or bool(self.only_if.function(earlier)))
        )

    def default_for(self, earlier: Values) -> Value:
        default = self.default
        while isinstance(default, DependsOn):
            default = default.cases.get(str(earlier.get(default.name)), default.otherwise)
        return self.clean(default.function(earlier) if isinstance(default, Computed) else default)

    def unit_for(self, value: Value) -> str:
        return self.unit

    def text_for(self, value: Value) -> str:
        """The value as a form's field holds it."""
        return spell(value)

    def plain(self, value: Value) -> Any:
        """The value as Python and JSON give it."""
        return value

    def refusal(self, typed: object) -> RecipeError:
        is_named_alike = self.label.lower() == self.name.replace("_", " ")
        subject = f"The {self.name}" if is_named_alike else f"{self.label} ({self.name})"
        return RecipeError(self.name, f"{subject} must be {self.allowed}, not {quoted(typed)}.")

    @property
    @abstractmethod
    def allowed(self) -> str:
        """The range in words."""

    @abstractmethod
    def clean(self, typed: object) -> Value:
        """The one canonical value for this input, or a RecipeError."""

    @abstractmethod
    def describe(self, value: Value) -> str:
        """The value as a page shows it."""


@dataclass(frozen=True, kw_only=True)
class Choice(Setting):
    options: Mapping[str, str]  # value → label

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options)

    def clean(self, typed: object) -> Value:
        """An option may also be given by its label, as the form shows it."""
        if isinstance(typed, str) and typed in self.options:
            return typed
        if isinstance(typed, str | int):
            for value, label in self.options.items():
                if _folded(str(typed)) in (_folded(value), _folded(label)):
                    return value
        raise self.refusal(typed)

    def describe(self, value: Value) -> str:
        return self.options[str(value)]


@dataclass(frozen=True, kw_only=True)
class Number(Setting):
    low: float
    high: float
    step: float
    word: str = ""  # accepted in place of a number, such as "auto"
    other_word: str = ""
    counts: bool = False  # a fraction is a mistake, not something to round
    is_share: bool = False  # may be typed as a percentage
    notation: Callable[[str], Decimal | None] | None = None  # reads it in another form too
    written: Callable[[float], str] | None = None  # pages show it in that form, with no unit

    @property
    def words(self) -> list[str]:
        return [word for word in (self.word, self.other_word) if word]

    @property
    def allowed(self) -> str:
        kind = "a whole number" if self.counts else "a number"
        span = f"{kind} from {spell(self.low)} to {self._with_unit(self.high)}"
        return span + "".join(f", or “{word}”" for word in self.words)

    def clean(self, typed: object) -> Value:
        if isinstance(typed, str | bool) and (word := str(typed).strip().lower()) in self.words:
            return word
        number = self._read(typed)
        if number is None or not Decimal(str(self.low)) <= number <= Decimal(str(self.high)):
            raise self.refusal(typed)
        if self.counts and number != number.to_integral_value():
            raise self.refusal(typed)
        step = Decimal(str(self.step))
        rounded = (number / step).to_integral_value(ROUND_HALF_UP) * step
        return int(rounded) if step == step.to_integral_value() else float(rounded) + 0.0

    def unit_for(self, value: Value) -> str:
        if self.written:
            return ""
        return self.unit.removesuffix("s") if self.counts and value == 1 else self.unit

    def text_for(self, value: Value) -> str:
        return self.describe(value) if self.written else spell(value)

    def _read(self, typed: object) -> Decimal | None:
        if isinstance(typed, bool) or not isinstance(typed, str | numbers.Real | Decimal):
            return None
        if isinstance(typed, int) and typed.bit_length() > LONGEST_NUMBER:
            return None
        if len(text := str(typed).strip()) > LONGEST_NUMBER:
            return None
        text = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
        if self.notation and (number := self.notation(text)) is not None:
            return number
        if self.is_share and text.endswith("%"):
            percent = read_measure(text, "%", is_large=False)
            return None if percent is None else percent / 100
        return read_measure(text, self.unit, is_large=self.high >= 1000)

    def describe(self, value: Value) -> str:
        if isinstance(value, str):
            return value.capitalize()
        if self.written:
            return self.written(value)
        if self.is_share:
            return f"{spell(round(value * 100, 6))}%"
        return self._with_unit(value)

    def _with_unit(self, value: Value) -> str:
        unit = self.unit_for(value) or self.unit
        return f"{spell(value)}{'' if self.unit == '°' else ' '}{unit}".strip()


def is_list(typed: object) -> bool:
    return isinstance(typed, Sequence | np.ndarray) and not isinstance(typed, str | bytes)


def _folded(word: str) -> str:
    word = RATIO_SIGN.sub("x", word.strip().lower())
    return SWITCH_WORDS.get(word, re.sub(r"[ _]", "-", word))


def spell(value: Value) -> str:
    """A value as a link writes it: no exponent and no trailing zeros."""
    return value if isinstance(value, str) else format(Decimal(str(value)).normalize(), "f")
