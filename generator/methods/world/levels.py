"""From the reference grid up to the size asked for. Each level adds detail to the one before."""

from functools import partial

import numpy as np

from generator.arrays import Grid
from generator.erosion.gullies import cut_gullies, double
from generator.methods.world.domain import Domain
from generator.methods.world.landforms import LANDFORMS
from generator.numerics.resampling import resample
from generator.recipe.recipe import Recipe
from generator.shaping.finishing import finished
from generator.work import stage


def fields(recipe: Recipe) -> tuple[Grid, Grid]:
    """The raw field at the recipe's size, and on the reference grid."""
    domain = Domain(recipe)
    with stage("Raising mountains", 0.0, 0.2):
        landform = LANDFORMS[recipe.landform](domain)
    heights = reference = np.asarray(landform.heights, np.float32)
    while (columns := heights.shape[1]) < recipe.size:
        done = columns / (2 * recipe.size)
        with stage("Carving valleys", 0.2 + 0.8 * done, 1.0):
            heights = cut_gullies(double(heights, domain.seeded), domain.seeded, landform.erosion)
    return resample(landform.finish(heights), recipe.grid_shape()), landform.finish(reference)


grow = partial(finished, fields)
