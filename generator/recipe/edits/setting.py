"""The setting `edits`. A recipe holds it packed, and gives it out as a list."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from generator.caches import remembered
from generator.recipe.edits.packing import pack, unpack
from generator.recipe.edits.tools import Edit, read_edits
from generator.recipe.errors import RecipeError
from generator.recipe.methods import TO_SCALE
from generator.recipe.setting import Scope, Setting, Value, Values

NO_EDITS = "none"
LONGEST = 12_000  # characters in a link
CUT_SHORT = "The edits are cut short or damaged, as happens when only part of a link is copied."
TOO_LONG = f"The edits do not fit in a link's {LONGEST:,} characters. Take some out."


@remembered
def edits_in(text: Value) -> tuple[Edit, ...]:
    if text == NO_EDITS:
        return ()
    edits, is_whole = unpack(str(text))
    if not is_whole:
        raise RecipeError("edits", CUT_SHORT)
    return tuple(edits)


def edits_of(settings: Values) -> tuple[Edit, ...]:
    return edits_in(settings.get("edits", NO_EDITS))


def packed(edits: Sequence[Edit]) -> str:
    # A point takes two bits or more, which refuses the longest lists before they are packed.
    if (
        sum(len(edit.points) for edit in edits) > LONGEST * 5 // 2
        or len(text := pack(edits)) > LONGEST
    ):
        raise RecipeError("edits", TOO_LONG)
    return text if edits else NO_EDITS


def legible_edits(text: str) -> str:
    """The edits that can still be read in packed text that may be damaged."""
    return packed(unpack(text[:LONGEST].lower())[0])


@remembered
def _repacked(text: str) -> str:
    return packed(edits_in(text))


@dataclass(frozen=True, kw_only=True)
class Edits(Setting):
    @property
    def allowed(self) -> str:
        return "a list of edits, or its packed text"

    def clean(self, typed: object) -> Value:
        if isinstance(typed, str) and not typed.lstrip().startswith("["):
            return _repacked("".join(typed.split()).lower()[: 2 * LONGEST])
        try:
            return packed(read_edits(json.loads(typed) if isinstance(typed, str) else typed))
        except (json.JSONDecodeError, RecursionError) as error:
            raise RecipeError("edits", "The edits are not valid JSON.") from error

    def describe(self, value: Value) -> str:
        count = len(edits_in(value))
        return f"{count} edit{'s' * (count > 1)}" if count else "None"

    def plain(self, value: Value) -> Any:
        return [edit.as_dict() for edit in edits_in(value)]


EDITS = Edits(
    name="edits",
    label="Edits",
    help="Exact, local changes to the land that grew: hills, pads, paths, lakes and the rest.",
    group="Drawing",
    scope=Scope.LAND,
    default=NO_EDITS,
    when={"method": TO_SCALE},
)
