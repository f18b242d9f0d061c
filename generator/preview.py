"""A small, quick picture of the same land and view as the full one."""

import math

from PIL import Image

from generator.caches import one_job, remembered
from generator.land.land import Land
from generator.land.terrain import Terrain
from generator.pictures.map.tiles import Tile, draw_tile, tiled_part
from generator.pictures.scene.rendering import draw_scene
from generator.pictures.views import draw
from generator.pipeline import generate, land_of
from generator.recipe.methods import METHODS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import working

PREVIEW_SIZE = 257
PREVIEW_WIDTH = 640

# A scene may have so many pixels, and so many rows, as a multiple of its greatest width's square,
# and of that width. One of 16:9 has 0.56 of each.
SCENE_AREA, SCENE_HEIGHT = 0.72, 1.5
TALLEST_FULL_PLAN = 2  # in widths: a taller one has only the pixels of a square preview

# Someone who is only changing the look should not wait for the land again.
_recent_terrain, _recent_land = remembered(generate), remembered(land_of)


def preview_terrain(recipe: Recipe, most_size: int = PREVIEW_SIZE) -> Terrain:
    ground = recipe.only(Scope.LAND, Scope.COVER)
    return _recent_terrain(ground.replace(size=min(recipe.size, most_size)))


def preview_width(recipe: Recipe, most_width: int = PREVIEW_WIDTH) -> int:
    """A tall picture is drawn narrower, so that its shape adds little to the work."""
    width, traits = min(recipe.width, most_width), recipe.view_traits
    if traits.has_camera:
        share, side = recipe.height_share, max(most_width, PREVIEW_WIDTH)
        return min(width, int(side * min(math.sqrt(SCENE_AREA / share), SCENE_HEIGHT / share)))
    if traits.in_perspective or recipe.depth_share <= TALLEST_FULL_PLAN:
        return width
    return min(width, int(PREVIEW_WIDTH / math.sqrt(recipe.depth_share)))


def preview(recipe: Recipe, most_width: int = PREVIEW_WIDTH, shown_width: int = 0) -> Image.Image:
    """A scene is drawn no wider than `shown_width`, if that is given."""
    width = preview_width(recipe, most_width)
    # Lakes and rivers are found on the final grid, and a map shows every one. Only a thumbnail,
    # which is one of many, makes do with those of the coarse grid.
    is_map = recipe.view_traits.shows_all_waters and min(recipe.width, most_width) >= PREVIEW_WIDTH
    shows_waters = recipe.has_rivers and is_map
    with working(), one_job():
        if recipe.view_traits.has_camera:
            width = min(width, shown_width or width)
            return draw_scene(preview_terrain(recipe).pictured, recipe, width)
        small = recipe.replace(size=min(recipe.size, PREVIEW_SIZE), width=width)
        size = METHODS[recipe.method].map_size if shows_waters else PREVIEW_SIZE
        return draw(preview_terrain(recipe, size), small)


def mapped_land(recipe: Recipe) -> Land:
    """The land that the map's tiles show."""
    return _recent_land(tiled_part(recipe))


def map_tile(recipe: Recipe, tile: Tile) -> Image.Image:
    """`recipe` is the tile's own, from `tile_recipe`."""
    with working():
        return draw_tile(mapped_land(recipe), recipe, tile)
