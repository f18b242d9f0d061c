"""Perlin noise in octaves: smooth, ridged or billowy, and optionally read through a warp."""

from functools import partial

from generator.arrays import Grid
from generator.numerics import noise
from generator.numerics.hashing import stream_key
from generator.numerics.noise import Octaves, noise_at, noise_grid, warped_coordinates
from generator.recipe.recipe import Recipe
from generator.shaping.finishing import finished_fractal

STYLES = {"smooth": noise.SMOOTH, "ridged": noise.RIDGED, "billowy": noise.BILLOWY}
WARP_OCTAVES = 3
FULL_WARP_CELLS = 0.8  # of the first octave's lattice


def field(recipe: Recipe, size: int) -> Grid:
    key, shape = stream_key(recipe.seed, "gradient-noise"), recipe.grid_shape(size)
    octaves = Octaves(key, recipe.frequency, recipe.octaves, recipe.gain, STYLES[recipe.style])
    if not recipe.warp:
        return noise_grid(octaves, shape)
    warp = Octaves(stream_key(recipe.seed, "warp"), recipe.frequency, WARP_OCTAVES, 0.4)
    amplitude = recipe.warp * FULL_WARP_CELLS / recipe.frequency
    return noise_at(octaves, *warped_coordinates(warp, shape, amplitude))


grow = partial(finished_fractal, field)
