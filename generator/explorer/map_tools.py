"""The map's modes and their tools, for one land. The browser has no list of its own."""

from typing import Any

from generator.recipe.closeups import land_size_m
from generator.recipe.edits import tools as edits
from generator.recipe.place_edits import KINDS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number
from generator.recipe.sketch import strokes

Described = dict[str, Any]

KIND_LABELS = {kind: "Landmark" if kind == "site" else kind.capitalize() for kind in KINDS}
ADD = "Tap where it is to be."
ADDING = {
    "site": "Tap where a ruin, a dungeon or the like is to be. A players' copy leaves it out.",
    "bay": f"{ADD} A lake has a name already: tap that with Select.",
}
CORNERS = "You can also tap corner by corner."


def _tool(name: str, label: str, help: str, **more: object) -> Described:
    return {"name": name, "label": label, "help": help, **more}


def _select(what: str) -> Described:
    return _tool(
        "select", "Select", f"Tap {what} to choose it. Then change it here, or drag it to move it."
    )


def _measure(number: Number, usual: float | None, **more: object) -> Described:
    """A field shows the value times its `factor`. One with no `usual` value may be left empty."""
    shown = {"factor": 100, "unit": "%"} if number.is_share else {"factor": 1, "unit": number.unit}
    parts = {
        name: getattr(number, name) for name in ("name", "label", "help", "low", "high", "step")
    }
    return {**parts, **shown, "usual": usual, **more}


def _pen(name: str, tool: strokes.Tool, width_m: int) -> Described:
    in_km = {"label": "Crest to foot", "factor": width_m / 1000, "unit": "km"}
    measures = [_measure(strokes.HEIGHT, tool.height_m)] * bool(tool.height_m)
    measures += [_measure(strokes.WIDTH, tool.width, **in_km)] * bool(tool.width)
    return _tool(
        name, tool.label, tool.help, form=tool.form, measures=measures, width_m=2 * width_m
    )


def _editor(name: str, tool: edits.Tool) -> Described:
    usual = {**tool.options, "width": tool.width if tool.is_line else None, "blend": tool.blend}
    above_0 = {"height": {"low": 0.1}} if name != "flatten" else {}
    is_brush = tool.is_line and tool.blend is None  # one tap is enough, and its size suits the zoom
    return _tool(
        name, tool.label, tool.help if is_brush else f"{tool.help} {CORNERS}",
        form="line" if tool.is_line else "area", is_brush=is_brush, width_m=1,
        blend_share=(0.5 if tool.is_line else edits.SHORE_BLEND) / (4 if tool.cover else 1),
        measures=[_measure(edits.MEASURES[n], v, **above_0.get(n, {})) for n, v in usual.items()],
    )  # fmt: skip


LOOKING = [
    _tool("move", "Move", "Drag to move the map. Scroll or pinch to zoom."),
    _tool(
        "measure", "Measure", "Tap along a route for its length, and for the height of each point."
    ),
    _tool("round", "Look round", "Tap where you would stand, or press and drag the way to face."),
]
NAMING = [
    _select("a place"),
    *(_tool(kind, label, ADDING.get(kind, ADD)) for kind, label in KIND_LABELS.items()),
    _tool(
        "border",
        "Border",
        f"Choose a realm, and draw round ground to give it to that realm. {CORNERS}",
        form="area",
        measures=[],
    ),
]
FRAMING = [
    _tool("closeup", "Close-up", "Drag a box round the ground that the picture is to show."),
    _tool("level", "Game level", "Tap the ground that it is to hold. Neighbours always join."),
]
STANDING = [
    _tool("stand", "Stand", "Press where you would stand, and drag the way you would look.")
]
EDITING = [_select("an edit"), *(_editor(name, tool) for name, tool in edits.TOOLS.items())]


def modes_for(recipe: Recipe) -> dict[str, list[Described]]:
    """The tools of each mode that this land has."""
    settings, width_m = recipe.settings, land_size_m(recipe.settings)[0]
    drawing = [_select("a stroke"), *(_pen(*named, width_m) for named in strokes.TOOLS.items())]
    modes = {
        "look": LOOKING,
        "draw": drawing * ("sketch" in settings),
        "edit": EDITING * ("edits" in settings),
        "name": NAMING,
        "frame": FRAMING * ("closeup" in settings),
        "camera": STANDING,
    }
    return {name: tools for name, tools in modes.items() if tools}
