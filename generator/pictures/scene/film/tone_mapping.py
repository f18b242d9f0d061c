"""From light to pixels: exposure, tone mapping, sRGB, and dither against banding.

Exposed light L becomes 1 − exp(−L^toe / (shoulder · (1 + roll_off · L))), a curve chosen by eye.
That is encoded by the sRGB transfer function (IEC 61966-2-1).
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.lights.daylight import Light
from generator.vectors import lerp

LUMINANCE = (0.2126, 0.7152, 0.0722)  # ITU-R BT.709
BRIGHTEST, CURVE_STEPS = 16.0, 2048


class Metering(NamedTuple):
    white: float = 1.75  # the exposed light that a white surface is given
    ground: float = 0.14  # and the ground on average
    sky: float = 1.2  # and a bright sky, at most
    trim: tuple[float, float] = (0.82, 1.4)  # the factors by which the ground may move the exposure
    least: float = 0.4  # and the sky


class Tone(NamedTuple):
    toe: float = 1.22
    shoulder: float = 0.52
    roll_off: float = 0.12
    saturation: float = 1.0
    vignette: float = 0.14  # the share of light lost in the corners


METER, TONE = Metering(), Tone()


def _curve() -> Array:
    """8-bit sRGB for light from 0 to BRIGHTEST, in steps of its square root."""
    light = np.linspace(0, math.sqrt(BRIGHTEST), CURVE_STEPS + 2) ** 2
    film = 1 - np.exp(-(light**TONE.toe) / TONE.shoulder / (1 + TONE.roll_off * light))
    return 255 * np.where(film < 0.0031308, 12.92 * film, 1.055 * film ** (1 / 2.4) - 0.055)


CURVE = _curve()


def exposure_for(colours: Array, is_ground: Array, light: Light, cloudiness: float) -> float:
    """Meter the incident light, so that snow stays white, and then trim by a rough picture."""
    sun = np.dot(light.sunlight, LUMINANCE) * (0.35 + 0.5 * light.sun[2])
    sun *= 1 - 0.85 * cloudiness**2
    by_light = METER.white / (sun + 1.4 * np.dot(light.skylight, LUMINANCE))
    seen = colours @ np.array(LUMINANCE) + 1e-6
    ground = seen[is_ground] if is_ground.mean() > 0.05 else 0.3 * seen
    by_ground = METER.ground / np.sqrt(ground).mean() ** 2
    by_sky = METER.sky / np.quantile(seen[~is_ground], 0.8) if is_ground.mean() < 0.95 else np.inf
    trimmed = by_light * np.clip(np.sqrt(by_ground / by_light), *METER.trim)
    return float(max(min(trimmed, by_sky), METER.least * by_light))


@picture_kernel
def tone_map(colours: Array, exposure: float, first_column: int, out: Array) -> None:
    """Write a strip of [column, row] colours into the picture's [row, column] pixels."""
    height, width = out.shape[0], out.shape[1]
    per_radius = 4 / (width * width + height * height)
    for row in range(height):
        for i in range(len(colours)):
            column, colour = first_column + i, colours[i, row]
            radius = ((column - width / 2) ** 2 + (row - height / 2) ** 2) * per_radius
            gain = exposure * (1 - TONE.vignette * radius)
            grey = LUMINANCE[0] * colour[0] + LUMINANCE[1] * colour[1] + LUMINANCE[2] * colour[2]
            dither = unit(mix32(uint32(row * width + column)))
            for k in range(3):
                light = min(max(gain * lerp(grey, colour[k], TONE.saturation), 0.0), BRIGHTEST)
                step = math.sqrt(light) * ((CURVE_STEPS + 1) / math.sqrt(BRIGHTEST))
                below = min(max(int(step), 0), CURVE_STEPS)
                value = lerp(CURVE[below], CURVE[below + 1], step - below)
                out[row, column, k] = min(int(value + dither), 255)
