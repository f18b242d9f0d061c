"""A small, quick picture of the same land and view as the full one."""

from functools import lru_cache

from PIL import Image

from generator.pictures.map.sheet import draft_map
from generator.pictures.scene.rendering import draw_scene
from generator.pictures.views import draw
from generator.pipeline import generate
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.terrain import Terrain
from generator.work import working

PREVIEW_SIZE = 257
PREVIEW_WIDTH = 640
MAP_SIZE = 1025

# Someone who is only changing the look should not wait for the land again.
_recent_land = lru_cache(maxsize=16)(generate)
_recent_map_land = lru_cache(maxsize=3)(generate)


def preview_land(recipe: Recipe) -> Terrain:
    land = recipe.only(Scope.LAND, Scope.COVER)
    return _recent_land(land.replace(size=min(recipe.size, PREVIEW_SIZE)))


def _map_land(recipe: Recipe) -> Terrain:
    land = recipe.only(Scope.LAND, Scope.COVER)
    return _recent_map_land(land.replace(size=min(recipe.size, MAP_SIZE)))


def preview(recipe: Recipe, most_width: int = PREVIEW_WIDTH) -> Image.Image:
    small = recipe.replace(size=min(recipe.size, PREVIEW_SIZE), width=min(recipe.width, most_width))
    # Lakes and rivers are found on the final grid, and a map shows every one. Only a thumbnail,
    # which is one of many, makes do with those of the coarse grid.
    is_map = recipe.view_traits.shows_all_waters and small.width >= PREVIEW_WIDTH
    shows_waters = recipe.has_rivers and is_map
    with working():
        if recipe.view_traits.has_camera:
            return draw_scene(preview_land(recipe).pictured, recipe, small.width)
        return draw(_map_land(recipe) if shows_waters else preview_land(recipe), small)


def board_map(recipe: Recipe) -> Image.Image:
    """The map under a drawing. It is redrawn after every stroke, so it is made to be quick."""
    land = recipe.only(Scope.LAND, Scope.COVER).replace(size=PREVIEW_SIZE)
    with working():
        return draft_map(_recent_land(land), land.replace(view="map", width=PREVIEW_WIDTH))
