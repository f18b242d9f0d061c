from pkgutil import resolve_name

from PIL import Image

from generator.land.terrain import Terrain
from generator.recipe.recipe import Recipe
from generator.work import working

# Raised whenever a recipe's picture is drawn differently, so that stored ones are made again.
RENDERER_REVISION = 7


def draw(terrain: Terrain, recipe: Recipe) -> Image.Image:
    """The terrain in the recipe's view, `recipe.width` pixels wide."""
    # Imported on first use: matplotlib alone would add half a second to every start.
    painter = resolve_name(f"generator.pictures.{recipe.view_traits.painter}")
    with working():
        return painter(terrain.pictured, recipe)
