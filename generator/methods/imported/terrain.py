from generator.heightmaps import library
from generator.numerics.resampling import sample
import numpy as np
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain


def grow(recipe: Recipe) -> Terrain:
    h = library.find(recipe.heightmap)
    rows, columns = recipe.whole_land.grid_shape()
    cells = (max(h.shape) - 1) / (recipe.size - 1)
    heights = sample(h.values, np.arange(rows) * cells, np.arange(columns) * cells)
    if recipe.highest != "file" and recipe.lowest != "file":
        heights = recipe.lowest + (heights - h.lowest) * (
            (recipe.highest - recipe.lowest) / (h.highest - h.lowest)
        )
    return Terrain(
        heights - recipe.sea_level, recipe.spacing * cells, climate=recipe.climate, seed=recipe.seed
    )
