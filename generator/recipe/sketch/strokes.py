"""The drawing tools, and strokes as people write them in Python or JSON."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

from generator.recipe.errors import RecipeError, quoted
from generator.recipe.setting import Number, Scope, is_list

GRID = 1000  # places are kept in thousandths of the land's width and depth
MOST_STROKES, MOST_POINTS = 250, 50_000

Point = tuple[int, int]  # east and south


class Tool(NamedTuple):
    label: str
    help: str
    form: str  # "area" is closed and filled, "line" is open, and "point" has only one
    height_m: int = 0  # its default, if it takes one
    width: float = 0  # likewise


# The packing numbers the tools in this order, so a new one goes at the end.
TOOLS = {
    "land": Tool("Land", "Draw round an island or a continent. All else becomes sea.", "area"),
    "sea": Tool("Sea", "Draw round a bay, a strait or an inland sea.", "area"),
    "lake": Tool("Lake", "Draw round its shore.", "area"),
    "range": Tool("Range", "Draw along its crest.", "line", 2000, 0.12),
    "hills": Tool("Hills", "Brush over the country that they cover.", "line", 500, 0.08),
    "plain": Tool("Plain", "Draw round the ground that is to be low and level.", "area"),
    "plateau": Tool("Plateau", "Draw round its rim.", "area", 700),
    "volcano": Tool("Volcano", "Mark where its crater is.", "point", 1800),
    "river": Tool("River", "Draw from its source to its mouth.", "line"),
    "forest": Tool("Forest", "Draw round it. Trees stop at the tree line.", "area"),
    "desert": Tool("Desert", "Draw round it.", "area"),
}
HEIGHT = Number(
    name="height", label="Height", help="Of its top, above the sea.", group="Drawing",
    scope=Scope.LAND, low=10, high=9000, step=10, unit="m", default=10,
)  # fmt: skip
WIDTH = Number(
    name="width", label="Width", help="From crest to foot, as a share of the land's width.",
    group="Drawing", scope=Scope.LAND, low=0.005, high=0.5, step=0.001, is_share=True, default=0.1,
)  # fmt: skip


class Stroke(NamedTuple):
    tool: str
    points: tuple[Point, ...]
    height_m: int = 0
    width: int = 0  # in thousandths of the land's width

    def as_dict(self) -> dict[str, Any]:
        points = [[east / GRID, south / GRID] for east, south in self.points]
        sizes = {"height": self.height_m, "width": self.width / GRID}
        return {"tool": self.tool, "points": points} | {n: v for n, v in sizes.items() if v}


def _is_share(typed: Any) -> bool:
    is_number = isinstance(typed, numbers.Real) and not isinstance(typed, bool)
    return is_number and 0 <= typed <= 1


def _point(typed: Any) -> Point:
    if is_list(typed) and len(typed) == 2 and all(map(_is_share, typed)):
        return int(typed[0] * GRID + 0.5), int(typed[1] * GRID + 0.5)
    raise ValueError(f"A point is [east, south], each from 0 to 1, not {quoted(typed)}.")


def _stroke(typed: object) -> Stroke:
    if not isinstance(typed, Mapping):
        raise ValueError(f"A stroke has a “tool” and “points”, unlike {quoted(typed)}.")
    given = {name: value for name, value in typed.items() if value is not None}
    name = str(given.get("tool", "")).strip().lower()
    if name not in TOOLS:
        raise ValueError(f"The tool must be one of {', '.join(TOOLS)}, not {quoted(name)}.")
    name = "plateau" if name == "plain" and "height" in given else name
    tool, points = TOOLS[name], given.get("points", ())
    parts = ["tool", "points", *["height"] * bool(tool.height_m), *["width"] * bool(tool.width)]
    if strange := [part for part in given if part not in parts]:
        raise ValueError(f"The {name} tool takes {', '.join(parts)}, not {quoted(strange[0])}.")
    if not is_list(points) or not len(points):
        raise ValueError("“points” must be a list of at least one [east, south].")
    if len(points) > MOST_POINTS:
        raise ValueError(f"A drawing can have at most {MOST_POINTS:,} points.")
    places = [_point(point) for point in points]
    if tool.form == "point":
        east, south = (sum(axis) // len(places) for axis in zip(*places, strict=True))
        places = [(east, south)]
    height_m = tool.height_m and int(HEIGHT.clean(given.get("height", tool.height_m)))
    width = tool.width and float(WIDTH.clean(given.get("width", tool.width)))
    return Stroke(name, tuple(places), height_m, round(width * GRID))


def read_strokes(typed: Any) -> list[Stroke]:
    if not is_list(typed):
        raise RecipeError("sketch", f"The sketch must be a list of strokes, not {quoted(typed)}.")
    if len(typed) > MOST_STROKES:
        raise RecipeError("sketch", f"A sketch can have at most {MOST_STROKES} strokes.")
    strokes, points = [], 0
    for number, stroke in enumerate(typed, 1):
        try:
            strokes.append(_stroke(stroke))
        except ValueError as error:
            raise RecipeError("sketch", f"Stroke {number} of the sketch: {error}") from error
        if (points := points + len(strokes[-1].points)) > MOST_POINTS:
            raise RecipeError("sketch", f"A sketch can have at most {MOST_POINTS:,} points.")
    return strokes
