"""All that the map needs to know of a recipe, without growing its land."""

from typing import Any

from gallery.services.addresses import studio_url
from generator import Recipe
from generator.explorer import windows
from generator.explorer.levels import ENGINES, WIDTHS, level_named, widths_for
from generator.explorer.map_marks import marked_part
from generator.explorer.map_tools import LOOKING, modes_for
from generator.pictures.map.tiles import deepest_zoom
from generator.places.building import built_part, is_settled
from generator.places.realms import claimed_part
from generator.recipe.closeups import WHOLE, land_size_m, window_of
from generator.recipe.draft import Draft
from generator.recipe.place_edits import SETTLEMENTS
from generator.recipe.setting import Scope, spell

GRIDS = {"unity": "Unity, Godot, Blender", "unreal": "Unreal"}  # each under one of its engines


def _camera(recipe: Recipe) -> dict[str, Any] | None:
    east, south, direction = map(recipe.settings.get, ("stand_east", "stand_south", "direction"))
    if isinstance(east, str | None) or isinstance(south, str | None):
        return None
    return {"at": [east, south], "direction": None if isinstance(direction, str) else direction}


def _own_places(draft: Draft) -> list[str] | None:
    """The places that were given a name, if no others are to be lettered."""
    named = [each["id"] for each in draft.recipe.places if "id" in each and "name" in each]
    return named if draft.values["labels"] == "own" else None


def map_to_look_at(draft: Draft) -> dict[str, Any]:
    recipe = draft.recipe
    size_m, (east_m, south_m, width_m) = land_size_m(recipe.settings), window_of(recipe.settings)
    window = {"corner": [east_m / 1000, south_m / 1000], "width": width_m / 1000}
    tiled = recipe.whole_land.only(*set(Scope) - {Scope.PLACES, Scope.EXPORT})
    is_political = recipe.settings.get("palette") == "political"
    return {
        "link": (tiled.replace(**claimed_part(recipe)) if is_political else tiled).link,
        "marks_link": marked_part(recipe).link,
        "plan_link": built_part(recipe).link if is_settled(recipe) else None,
        "draft_link": draft.link_to(),
        "own_places": _own_places(draft),
        "planned": SETTLEMENTS if "closeup" in recipe.settings else (),
        "size_km": [side_m / 1000 for side_m in size_m],
        "deepest_zoom": deepest_zoom(size_m),
        "units": recipe.units,
        "window": window if recipe.is_closeup else None,
        "camera": _camera(recipe),
        "modes": {"look": LOOKING},
    }


def _levels(recipe: Recipe) -> dict[str, Any]:
    """For each grid: the sizes that fit, and the recipe's own if it is such a level."""
    return {
        grid: {
            "label": label,
            "widths": [
                *([name, WIDTHS[name], m / 1000] for name, m in widths_for(recipe, grid).items()),
                [WHOLE, "Whole land", 0],
            ],
            "width": level_named(recipe, grid),
            "files": {
                name: f"{engine}.zip"
                for engine, name in ENGINES.items()
                if (engine == "unreal") == (grid == "unreal")
            },
        }
        for grid, label in GRIDS.items()
    }


def framing(draft: Draft, parent: str) -> dict[str, Any] | None:
    if "closeup" not in (recipe := draft.recipe).settings:
        return None
    moves = {n: studio_url(draft.leading_to(to), parent) for n, to in windows.moves(recipe).items()}
    spacing_m = recipe.spacing_m()
    spacing = f"{spacing_m:,.3g}" if spacing_m < 999.5 else f"{spacing_m:,.0f}"
    return {
        "land": recipe.only(Scope.LAND, Scope.COVER).link,
        "moves": moves,
        "joining": list(windows.neighbours(recipe)),
        "levels": _levels(recipe),
        "words": f"{spell(recipe.width_km)} km across, with points {spacing} m apart.",
    }


def map_to_work_on(draft: Draft, parent: str) -> dict[str, Any]:
    recipe = draft.recipe
    return map_to_look_at(draft) | {
        "modes": modes_for(recipe),
        "own_places": None,  # any may be wanted, to rename
        "sketch": getattr(recipe, "sketch", []),
        "edits": getattr(recipe, "edits", []),
        "places": recipe.places,
        "realms": recipe.realms,
        "settlements": SETTLEMENTS,
        "framing": framing(draft, parent),
    }
