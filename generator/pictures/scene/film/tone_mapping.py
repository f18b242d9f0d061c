"""From light to pixels: exposure, tone mapping, sRGB, and dither against banding.

The tone curve was chosen by eye. Its result is encoded by the sRGB transfer function
(IEC 61966-2-1).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.texels import clamped
from generator.vectors import lerp

LUMINANCE = (0.2126, 0.7152, 0.0722)  # ITU-R BT.709
BRIGHTEST, CURVE_STEPS = 16.0, 2048
CONTRAST, KNEE, SHOULDER = 1.36, 0.41, 0.3  # the curve's power, middle, and hurry towards white
NIGHT_TINT, NIGHT_FADE = (0.74, 0.98, 1.45), 0.6
VIGNETTE = 0.14  # the share of light lost in the corners


def in_srgb(film: Array) -> Array:
    return 255 * np.where(film < 0.0031308, 12.92 * film, 1.055 * film ** (1 / 2.4) - 0.055)


# 8-bit sRGB for exposed light from 0 to BRIGHTEST, in steps of its square root.
_LIGHT = np.linspace(0, math.sqrt(BRIGHTEST), CURVE_STEPS + 2) ** 2
# Its shoulder is long, so that mist, snow and a sunset keep their tone.
CURVE = in_srgb(1 - 1 / (1 + _LIGHT**CONTRAST / KNEE * (1 + SHOULDER * _LIGHT**CONTRAST)))


class Film(NamedTuple):
    exposure: float
    # A blurred picture of the glare that the lens adds, and of a graduated filter's transmittance.
    filter: Array = np.tile(np.array([0, 0, 0, 1], np.float32), (2, 2, 1))
    vignette: float = VIGNETTE
    night: float = 0.0  # how far dim colours fade to those of night vision


@picture_kernel
def tone_map(colours: Array, film: Film, first_column: int, out: Array) -> None:
    """Write a strip of [column, row] colours into the picture's [row, column] pixels."""
    height, width = out.shape[0], out.shape[1]
    per_radius = 4 / (width * width + height * height)
    for row in range(height):
        for i in range(len(colours)):
            column, colour = first_column + i, colours[i, row]
            radius = ((column - width / 2) ** 2 + (row - height / 2) ** 2) * per_radius
            x = (column + 0.5) / width * film.filter.shape[1]
            y = (row + 0.5) / height * len(film.filter)
            glare = clamped(film.filter, x - 0.5, y - 0.5)
            gain = film.exposure * glare[3] * (1 - film.vignette * radius)
            dither = unit(mix32(uint32(row * width + column)))
            grey = LUMINANCE[0] * colour[0] + LUMINANCE[1] * colour[1] + LUMINANCE[2] * colour[2]
            # What lamps light keeps its warmth.
            fade = (
                NIGHT_FADE
                * film.night
                * min(max(2.2 - 1.4 * colour[0] / (colour[1] + 1e-9), 0.0), 1.0)
            )
            for k in range(3):
                light = lerp(colour[k], grey * NIGHT_TINT[k], fade) + glare[k]
                light = min(max(gain * light, 0.0), BRIGHTEST)
                step = math.sqrt(light) * ((CURVE_STEPS + 1) / math.sqrt(BRIGHTEST))
                below = min(max(int(step), 0), CURVE_STEPS)
                value = lerp(CURVE[below], CURVE[below + 1], step - below)
                out[row, column, k] = min(int(value + dither), 255)
