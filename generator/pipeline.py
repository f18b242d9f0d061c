"""From a recipe to its land, and to the terrain in its frame."""

from importlib import import_module

from generator.land.edits.land import EditedLand, edits_bearing_on
from generator.land.frame import Frame
from generator.land.land import Land
from generator.land.terrain import Terrain
from generator.numerics.patches import Points
from generator.recipe.edits.setting import edits_of, packed
from generator.recipe.methods import METHODS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope
from generator.work import report, working


def _grown(recipe: Recipe) -> Land:
    return import_module(f"generator.methods.{METHODS[recipe.method].module}").grow(recipe)


def land_of(recipe: Recipe) -> Land:
    if edits := edits_of(recipe.settings):
        whole = recipe.whole_land.only(Scope.LAND, Scope.COVER)
        return EditedLand(_grown, whole.replace(size=None, edits=None), edits)
    return _grown(recipe)


def generate(recipe: Recipe) -> Terrain:
    """Grow the recipe's land. The heights are the same bits on every machine."""
    with working():
        terrain = land_of(recipe).terrain(Frame.of(recipe))
        report(1.0)
    return terrain


def recipe_near(recipe: Recipe, points: Points) -> Recipe:
    """The recipe without the edits that make no difference at these points."""
    edits = edits_of(recipe.settings)
    near = edits_bearing_on(edits, points) if edits else ()
    return recipe if len(near) == len(edits) else recipe.replace(edits=packed(near))
