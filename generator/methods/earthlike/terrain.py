from functools import partial

from generator.methods.earthlike.base import base_of
from generator.methods.earthlike.surface import surface_at
from generator.methods.earthlike.windows import Land
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain
from generator.work import stage


def grow(recipe: Recipe) -> Terrain:
    with stage("Raising the land", 0.0, 0.4):
        base = base_of(recipe.base_land)
    return Land(base, partial(surface_at, base), recipe.climate).terrain(recipe)
