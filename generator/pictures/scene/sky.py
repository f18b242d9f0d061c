"""The sun, and the colours that the air gives to it and to the sky.

Sunlight is scattered once, by molecules (Rayleigh) and by dust (Mie), and absorbed by ozone, in
air that thins exponentially over a round Earth. The light of further scattering is taken as even
and of the sky's mean colour. Light is in units of a white surface facing the sun in space.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline
from generator.pictures.scene.camera import bearing
from generator.pictures.scene.texels import clamped
from generator.vectors import Triple

EARTH_M = 6.37e6
AIR_M, DUST_M = 8000.0, 1200.0  # the heights over which they thin by 1/e
AIR = np.array([5.8e-6, 13.5e-6, 33.1e-6])  # scattering per metre at sea level
DUST = np.array([7e-6, 7.6e-6, 8.6e-6])
OZONE = np.array([0.017, 0.036, 0.002])  # absorption straight up
FORWARDNESS = 0.72
NOON_DEG, HORIZON_DEG = 58.0, 1.6
ROWS, COLUMNS, STEPS = 32, 24, 14
RESCATTERED = 1.1
WHITE_DEG = 58  # the camera takes sunlight from this height as white
WARMTH = np.array([1.07, 1.0, 0.93])
OVERCAST = np.array([0.84, 0.98, 1.2])


class Light(NamedTuple):
    sun: Triple  # the way to it
    sunlight: Triple  # at the ground
    high_sunlight: Triple  # at the clouds
    skylight: Triple  # on level ground
    sky: Array  # by the root of height above the horizon, and the angle round from the sun
    east: float  # the sun's bearing
    south: float


def sun_elevation_deg(hour: float) -> float:
    return HORIZON_DEG + (NOON_DEG - HORIZON_DEG) * math.sin(math.pi * (hour - 6) / 12)


def _air_mass(sine: Array, scale_m: float) -> Array:
    """The air along a ray as a multiple of that overhead: a fit to Chapman's function."""
    grazing = math.sqrt(math.pi * EARTH_M / (2 * scale_m))
    rising = 1 / np.sqrt(sine * sine + 0.7 * np.abs(sine) / grazing + 1 / grazing**2)
    dipping = np.exp(np.minimum(sine * sine * EARTH_M / (2 * scale_m), 20))
    return np.where(sine >= 0, rising, 2 * grazing * dipping - rising)


def _sunlight(height_m: Array, sine: Array) -> Array:
    air = AIR_M * np.exp(-height_m / AIR_M) * _air_mass(sine, AIR_M)
    dust = DUST_M * np.exp(-height_m / DUST_M) * _air_mass(sine, DUST_M)
    ozone = 1 / np.sqrt(sine * sine + 0.007)
    return np.exp(-air[..., None] * AIR - dust[..., None] * DUST - ozone[..., None] * OZONE)


def _on_level_ground(sky: Array) -> Array:
    weights = np.linspace(0, 1, ROWS) ** 3
    return np.einsum("rck,r->k", sky, weights) / (weights.sum() * COLUMNS)


@lru_cache(maxsize=8)
def _clear_sky(elevation: float) -> Array:
    up = (np.linspace(0, 1, ROWS) ** 2)[:, None, None]
    round_from_sun = (1 - 2 * np.linspace(0, 1, COLUMNS) ** 2)[:, None]
    towards = up * math.sin(elevation) + np.sqrt(1 - up * up) * round_from_sun * math.cos(elevation)
    length_m = np.sqrt((EARTH_M * up) ** 2 + 2 * EARTH_M * 5 * AIR_M) - EARTH_M * up
    edges = length_m * np.linspace(0, 1, STEPS + 1) ** 2.5
    t, step_m = (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges)
    height_m = 500 + t * (up + 0.012) + t * t / (2 * EARTH_M)
    air = (np.exp(-height_m / AIR_M) * step_m)[..., None] * AIR
    dust = (np.exp(-height_m / DUST_M) * step_m)[..., None] * DUST
    depth = air + dust
    seen = np.exp(depth - np.cumsum(depth, axis=2)) * -np.expm1(-depth)
    g = FORWARDNESS
    by_air = 3 / 16 * (1 + towards**2)
    by_dust = (1 - g * g) / (4 * (1 + g * g - 2 * g * towards) ** 1.5)
    phase = (air * by_air[..., None] + dust * by_dust[..., None]) / depth
    once = (_sunlight(height_m, math.sin(elevation) + t * towards / EARTH_M) * phase * seen).sum(2)
    return once + RESCATTERED * _on_level_ground(once) * seen.sum(2)


def light_at(hour: float, sun_bearing: float, cloudiness: float) -> Light:
    elevation, (east, south) = math.radians(sun_elevation_deg(hour)), bearing(sun_bearing)
    low, high = _sunlight(np.array([600.0, 1200.0]), np.full(2, math.sin(elevation)))
    white = _sunlight(np.array(700.0), np.array(math.sin(math.radians(WHITE_DEG))))
    balance = WARMTH * white.mean() / white
    # Near the horizon the sun is let keep more of its strength, or dusk would be all shadow.
    glow = 1 + 1.3 * math.exp(-elevation / 0.09)
    low, high, clear = glow * balance * low, glow * balance * high, balance * _clear_sky(elevation)
    # Under cloud the light is what comes through it: brighter than a blue sky, and grey.
    through = 0.3 * high.mean() * math.sin(elevation) + 0.6 * _on_level_ground(clear).mean()
    sky = np.zeros((ROWS, COLUMNS, 4), np.float32)
    sky[..., :3] = clear + (through * OVERCAST - clear) * 0.9 * cloudiness**4
    skylight = _on_level_ground(sky[..., :3])
    skylight += (through * OVERCAST - skylight) * 0.5 * cloudiness
    sun = east * math.cos(elevation), south * math.cos(elevation), math.sin(elevation)
    return Light(sun, triple(low), triple(high), triple(skylight), sky, east, south)


def triple(values: Array) -> Triple:
    return float(values[0]), float(values[1]), float(values[2])


@picture_inline
def sky_colour(light: Light, east: float, south: float, up: float) -> Triple:
    towards = (east * light.east + south * light.south) / math.sqrt(east**2 + south**2 + 1e-12)
    column = math.sqrt(max(0.5 - 0.5 * towards, 0.0)) * (COLUMNS - 1)
    red, green, blue, _ = clamped(light.sky, column, math.sqrt(max(up, 0.0)) * (ROWS - 1))
    return red, green, blue
