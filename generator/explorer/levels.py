"""A level: a square of ground on an engine's own grid, and small pictures of its masks."""

import numpy as np
from PIL import Image

from generator.explorer.windows import at_window, level_site
from generator.exports.engines.cropping import gentlest_window
from generator.exports.engines.limits import UNITY_SIDES, UNREAL_USUAL_SIDES, level_side, levels_for
from generator.exports.engines.masks import GroundMasks
from generator.exports.ground.texture import MASKS, paint
from generator.land.terrain import Terrain
from generator.pictures.views import draw
from generator.preview import PREVIEW_SIZE, preview_terrain, preview_width
from generator.recipe.closeups import LEAST_SPACING_M, WHOLE, Window, land_size_m, window_of
from generator.recipe.edits.tools import Position
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope

ENGINES = {"unity": "Unity", "unreal": "Unreal", "godot": "Godot", "blender": "Blender"}
WIDTHS = {"500": "500 m", "1000": "1 km", "2000": "2 km", "4000": "4 km", "8000": "8 km"}
MAP_WIDTH = 640


def widths_for(recipe: Recipe, engine: str) -> dict[str, int]:
    """The metres across each of `WIDTHS` that fits in the land."""
    land_m = land_size_m(recipe.settings)
    named = dict(zip(WIDTHS, levels_for(engine), strict=True))
    return {name: m for name, m in named.items() if m <= min(land_m) and m < max(land_m)}


def _whole_level(recipe: Recipe, engine: str) -> Recipe:
    land_m = max(land_size_m(recipe.settings))
    if not recipe.is_to_scale:
        return recipe.replace(level_width=None)
    sides = UNREAL_USUAL_SIDES if engine == "unreal" else UNITY_SIDES
    finest = min(level_side(engine, land_m), land_m / LEAST_SPACING_M + 1)
    size = max((side for side in sides if side <= finest), default=None)
    return recipe.whole_land.replace(size=size)


def _middle_m(recipe: Recipe) -> Position:
    east_m, south_m, width_m = window_of(recipe.settings)
    return east_m + width_m // 2, south_m + round(width_m * recipe.depth_share) // 2


def _cell(recipe: Recipe, width_m: int, place_m: Position) -> Window:
    """The square of the lattice that holds a place, or the nearest one that is all on the land."""
    east_m, south_m = (
        min(max(at_m // width_m, 0), side_m // width_m - 1) * width_m
        for at_m, side_m in zip(place_m, land_size_m(recipe.settings), strict=True)
    )
    return Window(east_m, south_m, width_m)


def place_of(recipe: Recipe, chosen_m: Position | None = None) -> Position:
    """The place that a level of another size should hold: the chosen one, if this window has it."""
    window = window_of(recipe.settings)
    if chosen_m and (not recipe.is_closeup or _cell(recipe, window.width_m, chosen_m) == window):
        return chosen_m
    return _middle_m(recipe)


def level_of(recipe: Recipe, engine: str, width: str, place_m: Position | None = None) -> Recipe:
    """A level of about so many metres, or the whole land if that is no larger.

    Levels lie on a lattice from the land's north-west corner, so those of one width always join,
    and four of them make one of the next. With no place, it is in the window or on a gentle site.
    """
    recipe = recipe.replace(level_data="on", tiles=None)
    if not (width_m := widths_for(recipe, engine).get(width)):
        return _whole_level(recipe, engine)
    if "closeup" not in recipe.settings:
        return recipe.replace(level_width=width_m)
    level = recipe.whole_land.replace(size=None)
    level = level.replace(closeup=width_m / 1000, size=levels_for(engine)[width_m])
    place_m = place_m or _middle_m(recipe if recipe.is_closeup else level_site(level))
    return at_window(level, _cell(recipe, width_m, place_m))


def level_named(recipe: Recipe, engine: str) -> str | None:
    """The width of the level for this engine that the recipe already is, if it is one."""
    ground = recipe.only(Scope.LAND)
    widths = (*widths_for(recipe, engine), WHOLE) if recipe.is_to_scale else ()
    levels = ((width, level_of(ground, engine, width, _middle_m(recipe))) for width in widths)
    return next((width for width, level in levels if level.only(Scope.LAND) == ground), None)


def rough_terrain(level: Recipe) -> Terrain:
    """A level's terrain on the preview's grid."""
    terrain, width_m = preview_terrain(level), level.settings.get("level_width", "whole")
    if isinstance(width_m, str):
        return terrain
    width_m = min(width_m, terrain.width_m, terrain.depth_m)
    return gentlest_window(terrain, width_m, PREVIEW_SIZE)


def level_pictures(level: Recipe) -> dict[str, Image.Image]:
    terrain = rough_terrain(level)
    masks = dict(zip(MASKS, paint(terrain, terrain.heights_m).masks, strict=True))
    more = GroundMasks(terrain, terrain.heights_m, masks["rivers"]).by_name()
    masks |= {name: np.rint(255 * made()).astype(np.uint8) for name, made in more.items()}
    look = {"view": "map", "palette": "atlas", "contours": "on", "width": MAP_WIDTH}
    look |= {"shape": "square"} if "level_width" in level.changed else {}
    shown = level.only(Scope.LAND, Scope.COVER).replace(**look)
    chart = draw(terrain, shown.replace(width=preview_width(shown, MAP_WIDTH)))
    return {"map": chart, **{name: Image.fromarray(mask) for name, mask in masks.items()}}
