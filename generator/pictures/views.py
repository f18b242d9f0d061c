from importlib import import_module

from PIL import Image

from generator.recipe.recipe import Recipe
from generator.terrain import Terrain
from generator.work import working

# Raised whenever a recipe's picture is drawn differently, so that stored ones are made again.
RENDERER_REVISION = 2

# Imported on first use: matplotlib alone would add half a second to every start.
VIEWS = {
    "scene": ("scene.rendering", "draw_scene"),
    "map": ("map.sheet", "draw_map"),
    "surface": ("plots", "draw_surface"),
    "wireframe": ("plots", "draw_wireframe"),
    "contour": ("plots", "draw_contour"),
    "clouds": ("clouds", "draw_clouds"),
}


def draw(terrain: Terrain, recipe: Recipe) -> Image.Image:
    """The terrain in the recipe's view, `recipe.width` pixels wide."""
    module, function = VIEWS[recipe.view]
    with working():
        return getattr(import_module(f"generator.pictures.{module}"), function)(terrain, recipe)
