"""Stained paper, with the washes of colour that lie under the ink."""

import numpy as np
from PIL import Image

from generator.arrays import Array, Grid
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur
from generator.numerics.seeded import SeededNoise
from generator.pictures.map.antique.country import Country
from generator.pictures.palettes import Colour

PAPER, STAIN = (0.96, 0.918, 0.805), (0.85, 0.73, 0.54)
WOODS, GRASS, MARSH = (0.66, 0.69, 0.46), (0.85, 0.84, 0.6), (0.68, 0.76, 0.62)
SAND, SNOW, UPLAND = (0.93, 0.82, 0.56), (0.98, 0.97, 0.93), (0.82, 0.71, 0.53)
OPEN_SEA, SHALLOWS = (0.84, 0.85, 0.765), (0.62, 0.735, 0.7)
GRAIN = 0.016


def _washed(under: Array, colour: Colour, strength: Grid) -> Array:
    return under + strength.clip(0, 1)[..., None] * (np.array(colour, np.float32) - under)


def land_colours(country: Country) -> Array:
    """[row, column, channel], before any stain."""
    colours = np.array(PAPER, np.float32)
    for colour, strength in (
        (GRASS, 0.3 * (country.grass + country.forest)),
        (SAND, 0.42 * country.sand),
        (UPLAND, 0.65 * blur(country.stature, 4)),
        (WOODS, 0.5 * smoothstep(0.35, 0.65, country.woods)),
        (MARSH, 0.5 * country.marsh),
        (SNOW, 0.7 * country.snow),
    ):
        colours = _washed(colours, colour, strength)
    return colours


def paper(country: Country, seed: str, width: int, height: int) -> Image.Image:
    shape, seeded = country.offshore.shape, SeededNoise(seed)
    stains = seeded.noise("stains", shape, 3, 7, 0.7)
    near = np.exp(-blur(country.offshore, 2) / 13) * (1 + 0.4 * stains)
    sea = _washed(np.array(OPEN_SEA, np.float32), SHALLOWS, 0.9 * near)
    # Paper browns from its edges, and where damp has dried.
    rows, columns = (np.minimum(np.arange(n), np.arange(n)[::-1]) for n in shape)
    edges = np.add.outer(np.exp(-rows / 28), np.exp(-columns / 28)).astype(np.float32)
    damp = 0.07 * smoothstep(0.28, 0.32, stains) * smoothstep(0.6, 0.3, stains)
    age = 0.1 + 0.14 * stains + damp + 0.4 * edges * (1 + 0.7 * stains)
    tone = _washed(np.ones(3, np.float32), tuple(np.divide(STAIN, PAPER)), age)
    grain = np.random.default_rng(seeded.key("grain")).random(shape, np.float32) - 0.5
    tone *= 255 * (1 + 2 * GRAIN * grain[..., None])

    def picture(levels: Array) -> Image.Image:
        fine = Image.fromarray(levels.clip(0, 255).astype(np.uint8))
        return fine.resize(country.shore.shape[::-1], Image.Resampling.BILINEAR)

    is_wet = picture(128 + 400 * country.shore)
    sheet = Image.composite(picture(sea * tone), picture(land_colours(country) * tone), is_wet)
    return sheet.resize((width, height), Image.Resampling.BICUBIC)
