"""From a recipe to its land, and to the terrain in its frame."""

from importlib import import_module

from generator.land.edits.land import EditedLand
from generator.land.frame import Frame
from generator.land.land import Land
from generator.land.terrain import Terrain
from generator.recipe.edits.setting import edits_of
from generator.recipe.methods import METHODS
from generator.recipe.recipe import Recipe
from generator.work import report, working


def _grown(recipe: Recipe) -> Land:
    return import_module(f"generator.methods.{METHODS[recipe.method].module}").grow(recipe)


def land_of(recipe: Recipe) -> Land:
    if edits := edits_of(recipe.settings):
        return EditedLand(_grown, recipe.base_land.replace(climate=recipe.climate), edits)
    return _grown(recipe)


def generate(recipe: Recipe) -> Terrain:
    """Grow the recipe's land. The heights are the same bits on every machine."""
    with working():
        terrain = land_of(recipe).terrain(Frame.of(recipe))
        report(1.0)
    return terrain
