"""From a recipe to its terrain."""

from importlib import import_module

from generator.recipe.methods import METHODS
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain
from generator.work import report, working


def generate(recipe: Recipe) -> Terrain:
    """Grow the recipe's land. The heights are the same bits on every machine."""
    method = import_module(f"generator.methods.{METHODS[recipe.method].module}")
    with working():
        terrain = method.grow(recipe)
        report(1.0)
    return terrain
