"""The setting `sketch`. A recipe holds it packed, and gives it out as a list of strokes."""

import json
import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple

from generator.caches import remembered
from generator.recipe.bits import CHECKSUM_LETTERS
from generator.recipe.errors import RecipeError
from generator.recipe.setting import Choice, Computed, Scope, Setting, Value, Values
from generator.recipe.sketch.islands import is_lake_island
from generator.recipe.sketch.packing import pack, unpack
from generator.recipe.sketch.simplifying import simplifications
from generator.recipe.sketch.strokes import GRID, Stroke, read_strokes

NO_SKETCH = "none"
FIRST_RULES = "1"
LONGEST = 1800  # characters in a link
MOST_PACKED_POINTS = LONGEST * 5 // 2  # a character has five bits, and a point takes two or more
TOLERANCES = (4, 5, 7, 10, 14, 20)  # in thousandths of the land's width; the first is the usual
CUT_SHORT = "The drawing is cut short or damaged, as happens when only part of a link is copied."


class Packed(NamedTuple):
    text: str
    notice: str = ""  # what had to be done to make it fit


class DamagedSketch(RecipeError):
    def __init__(self, readable: list[Stroke]) -> None:
        super().__init__("sketch", CUT_SHORT)
        self.readable = readable


@remembered
def strokes_in(text: Value) -> tuple[Stroke, ...]:
    if text == NO_SKETCH:
        return ()
    strokes, is_whole = unpack(str(text))
    if not is_whole:
        raise DamagedSketch(strokes)
    return tuple(strokes)


def strokes_of(settings: Values) -> tuple[Stroke, ...]:
    return strokes_in(settings.get("sketch", NO_SKETCH))


def has_first_rules(settings: Values) -> bool:
    """Whether the sketch is grown as version 1.1 grew it."""
    return settings.get("drawing_rules") == FIRST_RULES


@remembered
def _draws_a_coast(text: Value) -> bool:
    strokes = strokes_in(text)
    return any(
        stroke.tool == "land" and not is_lake_island(stroke, strokes[:number])
        for number, stroke in enumerate(strokes)
    )


def has_drawn_land(settings: Values) -> bool:
    """Whether the sketch has a coast of its own, in place of the seed's."""
    if has_first_rules(settings):
        return any(stroke.tool == "land" for stroke in strokes_of(settings))
    return _draws_a_coast(settings.get("sketch", NO_SKETCH))


def _fitted(strokes: list[Stroke]) -> Packed:
    for tolerance, simpler in simplifications(strokes, TOLERANCES, MOST_PACKED_POINTS):
        if len(text := pack(simpler)) + CHECKSUM_LETTERS <= LONGEST:
            notice = (
                "The drawing is near the limit of what a link can hold, so its lines were "
                f"simplified, by about {tolerance / GRID:.1%} of the land's width. "
                "Every stroke is kept."
            )
            return Packed(text, notice if tolerance > TOLERANCES[0] else "")
    raise RecipeError(
        "sketch",
        f"The drawing does not fit in a link's {LONGEST:,} characters, even when it is "
        "simplified. Take out some strokes.",
    )


def legible_part(text: str) -> str:
    """The strokes of a packed drawing that may be damaged, as far as they can be read."""
    try:
        return packed(text).text
    except DamagedSketch as error:
        return _fitted(error.readable).text if error.readable else NO_SKETCH
    except RecipeError:
        return NO_SKETCH


def packed(typed: object) -> Packed:
    """A packed drawing, from a list of strokes, that list as JSON, or the text in a link."""
    if isinstance(typed, str) and typed.lstrip().startswith("["):
        try:
            typed = json.loads(typed)
        except (ValueError, RecursionError) as error:
            raise RecipeError("sketch", "The sketch is not valid JSON.") from error
    if not isinstance(typed, str):
        strokes = read_strokes(typed)
        return _fitted(strokes) if strokes else Packed(NO_SKETCH)
    text = "".join(typed.split()).lower()
    if len(text) > LONGEST:
        raise RecipeError("sketch", f"A packed sketch has at most {LONGEST:,} characters.")
    return _fitted(list(strokes_in(text))) if text != NO_SKETCH else Packed(text)


@dataclass(frozen=True, kw_only=True)
class Sketch(Setting):
    word: str = NO_SKETCH  # accepted in place of strokes

    @property
    def allowed(self) -> str:
        return "a list of strokes, or its packed text"

    def clean(self, typed: object) -> Value:
        if isinstance(typed, str) and typed.strip().lower() == self.word:
            return self.word
        text, notice = _repacked(typed) if isinstance(typed, str) else packed(typed)
        if notice:
            warnings.warn(notice, stacklevel=5)
        return text

    def describe(self, value: Value) -> str:
        if value == self.word:
            return self.word.capitalize()
        count = len(strokes_in(value))
        return f"{count} stroke{'s' * (count > 1)}" if count else "None"

    def plain(self, value: Value) -> Any:
        if value == self.word != NO_SKETCH:
            return value
        return [stroke.as_dict() for stroke in strokes_in(value)]


_repacked = remembered(packed)  # every `replace` cleans the text again

SKETCH = Sketch(
    name="sketch",
    label="Drawing",
    help="Strokes that say where the coast, ranges, rivers and the rest are to be.",
    group="Drawing",
    scope=Scope.LAND, default=NO_SKETCH, when={"method": ("earthlike", "continent")},
)  # fmt: skip
DRAWING_RULES = Choice(
    name="drawing_rules",
    label="Rules of the drawing",
    help="Drawings from before version 1.2 keep the first rules, and so their heights. The second "
    "keep islands in lakes, spare summits, and lay rivers lower.",
    group="Drawing",
    scope=Scope.LAND, default="2", unspelt=FIRST_RULES,
    options={FIRST_RULES: "First", "2": "Second"},
    when={"method": ("earthlike",)},
    only_if=Computed(lambda earlier: bool(strokes_of(earlier)), "there is a sketch"),
)  # fmt: skip
