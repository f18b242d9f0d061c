"""The setting `places`: what someone has renamed, moved, added and removed.

A recipe holds the changes packed, and gives them out as a list. The packing is frozen.
"""

import base64
import json
import math
import re
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from generator.caches import remembered
from generator.recipe.bits import ALPHABET, CHECKSUM_LETTERS, checksum
from generator.recipe.edits.tools import Position, position_of
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.setting import Setting, Value, Values
from generator.recipe.text import one_line

NO_EDITS, VERSION = "none", "1"
LONGEST, LONGEST_NAME, GRID = 6000, 40, 1000
SETTLEMENTS = ("city", "town", "village", "hamlet")
KINDS = (*SETTLEMENTS, "site", "peak", "region", "bay")  # that can be added
PLACE_ID = re.compile(
    r"(town|peak|pass|range|river|lake|bay|sea|island|realm)-[1-9][0-9]?"
    r"|(market|village|hamlet|farm)-[0-9]{1,4}x[0-9]{1,4}|(stream|pool)-[0-9]{1,16}"
)
SETTLED_ID = re.compile("town|market|village|hamlet|farm")
PARTS = ("id", "kind", "name", "at", "remove", "position", "outline")
GRANT, MOST_CORNERS = "+", 500
BASE_32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"


class PlaceChange(NamedTuple):
    """A change to a place. One with no id adds a place. What is empty stays as it was."""

    id: str
    kind: str
    name: str
    at: tuple[int, int] | None  # in thousandths of the width and of the depth
    remove: bool
    position: Position | None = None  # on the whole land, and finer than `at`
    outline: tuple[Position, ...] = ()  # round ground that is given to a realm

    def as_dict(self) -> dict[str, Any]:
        parts = self._asdict() | {"at": self.at and [n / GRID for n in self.at]}
        parts["position"] = self.position and [metres / 1000 for metres in self.position]
        parts["outline"] = [[metres / 1000 for metres in corner] for corner in self.outline]
        return {name: value for name, value in parts.items() if value}


def _refusal(problem: str) -> RecipeError:
    return RecipeError("places", problem)


def _position(typed: object) -> tuple[int, int] | None:
    match typed:
        case None:
            return None
        case [int() | float() as east, int() | float() as south] if 0 <= east <= 1 >= south >= 0:
            return round(GRID * east), round(GRID * south)
    raise _refusal(f"A place's “at” is [east, south], each from 0 to 1, not {quoted(typed)}.")


def _grant(typed: dict[str, Any]) -> PlaceChange:
    place, corners = typed.get("id") or "", typed["outline"]
    if not place.startswith("realm-") or any(typed.get(part) for part in PARTS[1:-1]):
        raise _refusal("A change with an “outline” has only that and the id of a realm.")
    if not isinstance(corners, list | tuple) or not 3 <= len(corners) <= MOST_CORNERS:
        raise _refusal(f"An “outline” is a list of 3 to {MOST_CORNERS} positions.")
    try:
        return PlaceChange(place, "", "", None, False, None, tuple(map(position_of, corners)))
    except ValueError as error:
        raise _refusal(str(error)) from error


def _edit(typed: object) -> PlaceChange:
    if not isinstance(typed, dict) or not set(typed) <= set(PARTS):
        raise _refusal(f"A change to a place can have only these parts: {', '.join(PARTS)}.")
    place, kind = typed.get("id") or "", typed.get("kind") or ""
    if place and not (isinstance(place, str) and PLACE_ID.fullmatch(place)):
        raise _refusal(f"A place's id is like “town-3”, not {quoted(place)}.")
    if typed.get("outline") is not None:
        return _grant(typed)
    if kind and (
        kind not in KINDS or (place and (not SETTLED_ID.match(place) or kind not in SETTLEMENTS))
    ):
        raise _refusal(
            f"A new place's kind is one of {', '.join(KINDS)}, and only a town can change its "
            f"kind. {quoted(kind)} does not fit."
        )
    if (name := one_line(typed.get("name") or "", LONGEST_NAME)) is None:
        raise _refusal(f"A place's name is one line of up to {LONGEST_NAME} characters.")
    try:
        position = None if typed.get("position") is None else position_of(typed["position"])
    except ValueError as error:
        raise _refusal(str(error)) from error
    at = None if position else _position(typed.get("at"))
    if typed.get("remove"):
        return PlaceChange(place, "", "", None, bool(place))
    if not (place or at or position):
        raise _refusal(
            "A new place needs a “position” or an “at”. To change a place that exists, give its id."
        )
    if (at or position) and place.startswith(("river", "stream")):
        raise _refusal("A river can be renamed or removed, but not moved.")
    if (at or position) and place.startswith("realm"):
        raise _refusal("A realm cannot be moved. Give it ground with an “outline”.")
    return PlaceChange(place, kind or ("" if place else "village"), name, at, False, position)


def _read(typed: object) -> list[PlaceChange]:
    if not isinstance(typed, list | tuple) or len(typed) > LONGEST:
        raise _refusal("The places are a list of changes.")
    edits = [edit for edit in map(_edit, typed) if any(edit[1:])]
    grants, edits = [e for e in edits if e.outline], [e for e in edits if not e.outline]
    changes = {edit.id: edit for edit in edits if edit.id}
    if len(changes) < sum(bool(edit.id) for edit in edits):
        raise _refusal("A place is changed twice. Put its changes together.")
    return [
        *(changes[place] for place in sorted(changes)),
        *(e for e in edits if not e.id),
        *grants,
    ]


def _steps(outline: tuple[Position, ...]) -> str:
    """A unit that divides every corner, and the steps from each corner to the next in that unit."""
    unit_m = math.gcd(*(metres for corner in outline for metres in corner)) or 1
    steps = (b[k] - a[k] for a, b in pairwise([(0, 0), *outline]) for k in (0, 1))
    return " ".join(map(str, [unit_m, *(metres // unit_m for metres in steps)]))


def _unpacked(place: str, kind: str, name: str, *at: str) -> dict[str, Any]:
    if kind == GRANT:
        unit_m, *steps = map(int, name.split())
        corners = zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True)
        return {"id": place, "outline": [[n * unit_m / 1000 for n in each] for each in corners]}
    return {
        "id": place,
        "kind": kind.strip("-"),
        "name": name,
        "remove": kind == "-",
        "at": [int(n) / GRID for n in at if not n.endswith("m")] or None,
        "position": [int(n[:-1]) / 1000 for n in at if n.endswith("m")] or None,
    }


def _pack(edits: list[PlaceChange]) -> str:
    def where(edit: PlaceChange) -> list[str]:
        return (
            [f"{metres}m" for metres in edit.position]
            if edit.position
            else [*map(str, edit.at or ())]
        )

    def parts(edit: PlaceChange) -> list[str]:
        if edit.outline:
            return [GRANT, _steps(edit.outline)]
        return ["-" if edit.remove else edit.kind, edit.name, *where(edit)]

    lines = ("\t".join([edit.id, *parts(edit)]) for edit in edits)
    letters = base64.b32encode("\n".join(lines).encode()).decode().rstrip("=")
    text = VERSION + letters.translate(str.maketrans(BASE_32, ALPHABET))
    return text + checksum(text)


@remembered
def place_changes_in(text: Value) -> tuple[PlaceChange, ...]:
    if text == NO_EDITS:
        return ()
    letters = str(text)[1:-CHECKSUM_LETTERS].translate(str.maketrans(ALPHABET, BASE_32))
    try:
        lines = base64.b32decode(letters + "=" * (-len(letters) % 8)).decode().split("\n")
        edits = _read([_unpacked(*line.split("\t")) for line in lines])
    except (ValueError, OverflowError, TypeError):
        edits = []
    if not edits or _pack(edits) != text:
        raise _refusal("The changes to places are cut short or damaged. Copy the whole link.")
    return tuple(edits)


def place_changes(settings: Values) -> tuple[PlaceChange, ...]:
    """All but the grants. No two have the same id."""
    return tuple(e for e in place_changes_in(settings.get("places", NO_EDITS)) if not e.outline)


def grants_in(settings: Values) -> tuple[PlaceChange, ...]:
    """The ground that was given to realms. A later grant lies over an earlier one."""
    return tuple(e for e in place_changes_in(settings.get("places", NO_EDITS)) if e.outline)


@dataclass(frozen=True, kw_only=True)
class PlaceEdits(Setting):
    @property
    def allowed(self) -> str:
        return "a list of changes, or its packed text"

    def clean(self, typed: object) -> Value:
        if isinstance(typed, str) and not typed.lstrip().startswith("["):
            text = "".join(typed.split()).lower()[: LONGEST + 1]
            edits = list(place_changes_in(text))
        else:
            try:
                edits = _read(json.loads(typed) if isinstance(typed, str) else typed)
            except (json.JSONDecodeError, RecursionError) as error:
                raise _refusal("The changes to places are not valid JSON.") from error
        if edits and len(_pack(edits)) > LONGEST:
            raise _refusal(
                f"The changes to places do not fit in a link's {LONGEST:,} characters. "
                "Undo some, or shorten their names."
            )
        return _pack(edits) if edits else NO_EDITS

    def describe(self, value: Value) -> str:
        count = len(place_changes_in(value))
        return f"{count} change{'s' * (count > 1)}" if count else "None"

    def plain(self, value: Value) -> Any:
        return [edit.as_dict() for edit in place_changes_in(value)]
