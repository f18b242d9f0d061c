"""The tools that change a land, and edits as people write them in Python or JSON. Frozen."""

import math
import numbers
from collections.abc import Mapping
from itertools import groupby
from typing import Any, NamedTuple

from generator.recipe.errors import RecipeError, quoted
from generator.recipe.setting import Number, Scope, is_list

MOST_EDITS, MOST_POINTS = 400, 2000  # the latter in one edit
FARTHEST_KM, WIDEST_M = 6000, 200_000  # from the land's corner, and across one edit
SHORE_BLEND = 0.35  # of the mean side of its box: the usual room for a shore to slope in

Position = tuple[int, int]  # metres east and south


class Tool(NamedTuple):
    """A `blend` of None follows the edit's size, and a `height` of None its ground."""

    label: str
    help: str
    is_line: bool  # or else three points or more are an outline, unless a width is given
    width: float
    blend: float | None
    options: Mapping[str, float | None] = {}
    cover: str = ""  # the kind that it lays, if it changes no height


# The packing numbers the tools in this order, so a new one goes at the end.
TOOLS = {
    "raise": Tool(
        "Raise", "Click for a hill, or drag for a ridge.", True, 400, None, {"height": 100}
    ),
    "lower": Tool(
        "Lower", "Click for a hollow, or drag for a vale.", True, 400, None, {"height": 50}
    ),
    "smooth": Tool("Smooth", "Draw round the ground that is to be gentler.", False, 200, None),
    "flatten": Tool("Flatten", "Draw round a level pad.", False, 40, 30, {"height": None}),
    "path": Tool(
        "Path", "Draw a way that is cut and filled to its grade.", True, 6, 30, {"grade": 0.12}
    ),
    "lake": Tool("Lake", "Draw round its shore.", False, 400, None),
    "sea": Tool("Sea", "Draw round a bay or a strait.", False, 1000, None),
    "land": Tool("Land", "Draw round a cape or an island.", False, 1000, None, {"height": None}),
    "river": Tool("River", "Draw from its source to its mouth.", True, 8, 120),
    "forest": Tool("Forest", "Draw round a wood.", False, 200, None, cover="forest"),
    "clearing": Tool("Clearing", "Draw round open grass.", False, 200, None, cover="grass"),
    "sand": Tool("Sand", "Draw round a beach or a desert.", False, 200, None, cover="sand"),
    "rock": Tool("Rock", "Draw round bare rock.", False, 200, None, cover="rock"),
    "snow": Tool("Snow", "Draw round a snowfield.", False, 200, None, cover="snow"),
    "trail": Tool(
        "Trail", "Draw a route for the map. No height changes.", True, 1.5, 1, cover="sand"
    ),
}  # fmt: skip
ALSO_CALLED = {"grass": "clearing", "desert": "sand", "road": "path", "pad": "flatten"}


def _measure(name: str, low: float, high: float, step: float, unit: str, help: str) -> Number:
    return Number(
        name=name, label=name.capitalize(), help=help, group="Edits", scope=Scope.LAND,
        low=low, high=high, step=step, unit=unit, default=low, is_share=not unit,
    )  # fmt: skip


MEASURES = {
    measure.name: measure
    for measure in (
        _measure("height", -9000, 9000, 0.01, "m", "How far the ground moves, or a pad's level."),
        _measure("width", 0.5, 100_000, 0.1, "m", "Of the ground that is changed in full."),
        _measure("grade", 0.005, 1, 0.001, "", "The steepest that it may climb."),
        _measure("blend", 0, 50_000, 0.1, "m", "Farther than this from it, nothing changes."),
    )
}


class Edit(NamedTuple):
    tool: str
    points: tuple[Position, ...]
    blend: float
    width: float | None = None  # None for an outline
    height: float | None = None
    grade: float | None = None

    @property
    def reach_m(self) -> float:
        """How far from its points or its outline it can change anything."""
        return self.blend + (self.width or 0) / 2

    @property
    def bounds_m(self) -> tuple[float, float, float, float]:
        """The west, north, east and south of all that it can change."""
        (easts, souths), reach_m = zip(*self.points, strict=True), self.reach_m
        west, north = min(easts) - reach_m, min(souths) - reach_m
        return west, north, max(easts) + reach_m, max(souths) + reach_m

    def as_dict(self) -> dict[str, Any]:
        points = [[east / 1000, south / 1000] for east, south in self.points]
        sizes = {name: getattr(self, name) for name in MEASURES}
        return {"tool": self.tool, "points": points} | {
            name: size for name, size in sizes.items() if size is not None
        }


def position_of(typed: Any) -> Position:
    def is_km(number: Any) -> bool:
        is_number = isinstance(number, numbers.Real) and not isinstance(number, bool)
        return is_number and abs(number) <= FARTHEST_KM

    if is_list(typed) and len(typed) == 2 and all(map(is_km, typed)):
        return math.floor(1000 * typed[0] + 0.5), math.floor(1000 * typed[1] + 0.5)
    raise ValueError(
        f"A point is [east, south], in km from the land's north-west corner, not {quoted(typed)}."
    )


def _usual_blend(tool: Tool, points: list[Position], width: float | None) -> float:
    if tool.blend is not None:
        return tool.blend
    across, down = (max(axis) - min(axis) for axis in zip(*points, strict=True))
    blend = width / 2 if width else SHORE_BLEND * math.sqrt(across * down)
    return min(max(round(blend / (4 if tool.cover else 1)), 1), MEASURES["blend"].high)


def _has_area(points: list[Position]) -> bool:
    (x0, y0), (x1, y1) = points[:2]
    return any((x1 - x0) * (y - y0) != (y1 - y0) * (x - x0) for x, y in points[2:])


def read_edit(typed: object) -> Edit:
    if not isinstance(typed, Mapping):
        raise ValueError(f"An edit has a “tool” and “points”, unlike {quoted(typed)}.")
    given = {name: value for name, value in typed.items() if value is not None}
    name = str(given.pop("tool", "")).strip().lower()
    if (name := ALSO_CALLED.get(name, name)) not in TOOLS:
        raise ValueError(f"The tool must be one of {', '.join(TOOLS)}, not {quoted(name)}.")
    tool, typed_points = TOOLS[name], given.pop("points", ())
    parts = ["points", *tool.options, "width", "blend"]
    if strange := [part for part in given if part not in parts]:
        raise ValueError(f"The {name} tool takes {', '.join(parts)}, not {quoted(strange[0])}.")
    if not is_list(typed_points) or not 0 < len(typed_points) <= MOST_POINTS:
        raise ValueError(f"“points” must be a list of 1 to {MOST_POINTS:,} [east, south].")
    points = [point for point, _ in groupby(map(position_of, typed_points))]
    sizes = {part: float(MEASURES[part].clean(size)) for part, size in given.items()}
    if "width" not in sizes and (tool.is_line or len(points) < 3):
        sizes["width"] = tool.width
    if "width" not in sizes:
        points = points[:-1] if points[0] == points[-1] else points
        if not _has_area(points):
            raise ValueError("Its outline encloses no ground.")
    if name in ("path", "river", "trail") and len(points) < 2:
        raise ValueError(f"A {name} needs two points or more.")
    if name != "flatten" and sizes.get("height", 1) <= 0:
        raise ValueError(f"The {name} tool's height must be above 0.")
    sizes.setdefault("blend", _usual_blend(tool, points, sizes.get("width")))
    edit = Edit(name, tuple(points), **{**tool.options, **sizes})  # type: ignore[arg-type]
    west, north, east, south = edit.bounds_m
    if max(east - west, south - north) > WIDEST_M:
        raise ValueError(f"With its blend it may be at most {WIDEST_M // 1000} km across.")
    return edit


def read_edits(typed: Any) -> list[Edit]:
    if not is_list(typed) or len(typed) > MOST_EDITS:
        raise RecipeError("edits", f"The edits must be a list of at most {MOST_EDITS}.")
    edits = []
    for number, edit in enumerate(typed, 1):
        try:
            edits.append(read_edit(edit))
        except ValueError as error:
            raise RecipeError("edits", f"Edit {number}: {error}") from error
    return edits
