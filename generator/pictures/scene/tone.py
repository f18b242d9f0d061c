"""From light to pixels: exposure, a filmic curve, sRGB, and dither against banding."""

import math

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.sky import Light
from generator.vectors import lerp

LUMINANCE = (0.2126, 0.7152, 0.0722)
WHITE, LAND_KEY, HIGHLIGHT = 1.75, 0.14, 1.2  # where white, the ground and a bright sky are put
BRIGHTEST, CURVE_STEPS = 16.0, 2048
TOE, SHOULDER = 1.22, 0.52
SATURATION = 1.0
VIGNETTE = 0.14


def _curve() -> Array:
    """8-bit sRGB for light from 0 to BRIGHTEST, in steps of its square root."""
    light = np.linspace(0, math.sqrt(BRIGHTEST), CURVE_STEPS + 2) ** 2
    film = 1 - np.exp(-(light**TOE) / SHOULDER / (1 + 0.12 * light))
    return 255 * np.where(film < 0.0031308, 12.92 * film, 1.055 * film ** (1 / 2.4) - 0.055)


CURVE = _curve()


def exposure_for(colours: Array, is_ground: Array, light: Light, cloudiness: float) -> float:
    """Go by the light that falls, so that snow stays white, and then trim by a rough picture."""
    sun = (
        np.dot(light.sunlight, LUMINANCE) * (0.35 + 0.5 * light.sun[2]) * (1 - 0.85 * cloudiness**2)
    )
    by_light = WHITE / (sun + 1.4 * np.dot(light.skylight, LUMINANCE))
    seen = colours @ np.array(LUMINANCE) + 1e-6
    ground = seen[is_ground] if is_ground.mean() > 0.05 else 0.3 * seen
    by_ground = LAND_KEY / np.sqrt(ground).mean() ** 2
    by_sky = HIGHLIGHT / np.quantile(seen[~is_ground], 0.8) if is_ground.mean() < 0.95 else np.inf
    trimmed = by_light * np.clip(np.sqrt(by_ground / by_light), 0.82, 1.4)
    return float(max(min(trimmed, by_sky), 0.4 * by_light))


@picture_kernel
def develop(colours: Array, exposure: float, first_column: int, out: Array) -> None:
    """Write a strip of [column, row] colours into the picture's [row, column] pixels."""
    height, width = out.shape[0], out.shape[1]
    per_radius = 4 / (width * width + height * height)
    for row in range(height):
        for i in range(len(colours)):
            column, colour = first_column + i, colours[i, row]
            radius = ((column - width / 2) ** 2 + (row - height / 2) ** 2) * per_radius
            gain = exposure * (1 - VIGNETTE * radius)
            grey = LUMINANCE[0] * colour[0] + LUMINANCE[1] * colour[1] + LUMINANCE[2] * colour[2]
            dither = unit(mix32(uint32(row * width + column)))
            for k in range(3):
                light = min(max(gain * lerp(grey, colour[k], SATURATION), 0.0), BRIGHTEST)
                step = math.sqrt(light) * ((CURVE_STEPS + 1) / math.sqrt(BRIGHTEST))
                below = min(max(int(step), 0), CURVE_STEPS)
                value = lerp(CURVE[below], CURVE[below + 1], step - below)
                out[row, column, k] = min(int(value + dither), 255)
