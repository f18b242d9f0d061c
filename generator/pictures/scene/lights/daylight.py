"""The sun, and the colours that the atmosphere gives to it and to the sky.

Single scattering over a round Earth (Nishita and others 1993): the sky's radiance is the integral
of T(sun) · β · phase · T(eye) along the ray, where T is transmittance and β = β₀·exp(−z / H).
Molecules scatter by Rayleigh's phase function, aerosols (Mie) by that of Henyey and Greenstein
(1941), and ozone absorbs. Multiple scattering is taken as even and of the sky's mean colour.
Light is in units of a white surface facing the sun in space.
"""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.caches import remembered
from generator.jit import picture_inline
from generator.pictures.scene.camera import EARTH_M, bearing
from generator.texels import clamped
from generator.vectors import Triple

PENUMBRA_RAD = 0.022  # a few times the sun's true breadth, as hazy air makes it
EYE_M, GROUND_M, CLOUDS_M = 500, 600.0, 1200.0  # the heights for which the light is worked out
LOW_SUN_GAIN, LOW_SUN_RAD = 1.3, 0.09  # a low sun is kept stronger, or dusk would be all shadow
ROWS, COLUMNS, STEPS = 32, 24, 14
WHITE_BALANCE_DEG = 58  # the camera takes sunlight from this height as white
WARMTH = np.array([1.07, 1.0, 0.93])  # the tint that is then given to that white
OVERCAST = np.array([0.84, 0.98, 1.2])  # the tint of light that has come through cloud


class Atmosphere(NamedTuple):
    rayleigh_per_m: Triple = (5.8e-6, 13.5e-6, 33.1e-6)  # β₀, scattering at sea level
    rayleigh_height_m: float = 8000.0  # H, the scale height
    mie_per_m: Triple = (7e-6, 7.6e-6, 8.6e-6)
    mie_height_m: float = 1200.0
    mie_anisotropy: float = 0.72  # g, the mean cosine of the scattering angle
    ozone_tau: Triple = (0.017, 0.036, 0.002)  # optical depth straight up
    multiple_scattering: float = 1.1  # as a multiple of the mean of single scattering


AIR = Atmosphere()


class Light(NamedTuple):
    sun: Triple  # the direction to it. After dusk, the afterglow or the moon stands in for it.
    sunlight: Triple  # at the ground
    high_sunlight: Triple  # at the clouds
    skylight: Triple  # on level ground
    sky: Array  # by the root of height above the horizon, and the angle round from the sun
    east: float  # the sun's bearing
    south: float
    cirrus_sunlight: Triple
    penumbra_rad: float = PENUMBRA_RAD
    disc: float = 12.0  # its radiance, in sunlights. The true figure would only clip.
    night: float = 0.0  # from 0 to 1: how far the stars and the moon are out
    key: float = 1.0  # how bright a picture should seem


def _air_mass(sine: Array, scale_m: float) -> Array:
    """The air along a ray as a multiple of that overhead: a fit to Chapman's function."""
    grazing = math.sqrt(math.pi * EARTH_M / (2 * scale_m))
    rising = 1 / np.sqrt(sine * sine + 0.7 * np.abs(sine) / grazing + 1 / grazing**2)
    dipping = np.exp(np.minimum(sine * sine * EARTH_M / (2 * scale_m), 20))
    return np.where(sine >= 0, rising, 2 * grazing * dipping - rising)


def _transmittance(height_m: Array, sine: Array) -> Array:
    """The air's transmittance from space to a height, for a sun whose elevation has this sine."""
    rayleigh, mie = (
        scale_m * np.exp(-height_m / scale_m) * _air_mass(sine, scale_m)
        for scale_m in (AIR.rayleigh_height_m, AIR.mie_height_m)
    )
    ozone = 1 / np.sqrt(sine * sine + 0.007)
    tau = rayleigh[..., None] * AIR.rayleigh_per_m + mie[..., None] * AIR.mie_per_m
    return np.exp(-tau - ozone[..., None] * AIR.ozone_tau)


def irradiance(sky: Array) -> Array:
    weights = np.linspace(0, 1, ROWS) ** 3
    return np.einsum("rck,r->k", sky, weights) / (weights.sum() * COLUMNS)


@remembered
def _clear_sky(elevation: float) -> Array:
    up = (np.linspace(0, 1, ROWS) ** 2)[:, None, None]
    round_from_sun = (1 - 2 * np.linspace(0, 1, COLUMNS) ** 2)[:, None]
    cosine = up * math.sin(elevation) + np.sqrt(1 - up * up) * round_from_sun * math.cos(elevation)
    length_m = np.sqrt((EARTH_M * up) ** 2 + 2 * EARTH_M * 5 * AIR.rayleigh_height_m) - EARTH_M * up
    edges = length_m * np.linspace(0, 1, STEPS + 1) ** 2.5
    t, step_m = (edges[..., 1:] + edges[..., :-1]) / 2, np.diff(edges)
    height_m = EYE_M + t * (up + 0.012) + t * t / (2 * EARTH_M)
    rayleigh = (np.exp(-height_m / AIR.rayleigh_height_m) * step_m)[..., None] * AIR.rayleigh_per_m
    mie = (np.exp(-height_m / AIR.mie_height_m) * step_m)[..., None] * AIR.mie_per_m
    tau = rayleigh + mie
    seen = np.exp(tau - np.cumsum(tau, axis=2)) * -np.expm1(-tau)
    g = AIR.mie_anisotropy
    rayleigh_phase = 3 / 16 * (1 + cosine**2)
    mie_phase = (1 - g * g) / (4 * (1 + g * g - 2 * g * cosine) ** 1.5)
    phase = (rayleigh * rayleigh_phase[..., None] + mie * mie_phase[..., None]) / tau
    sunlight = _transmittance(height_m, math.sin(elevation) + t * cosine / EARTH_M)
    single = (sunlight * phase * seen).sum(2)
    return single + AIR.multiple_scattering * irradiance(single) * seen.sum(2)


def towards(bearing_deg: float, elevation_deg: float) -> Triple:
    (east, south), elevation = bearing(bearing_deg), math.radians(elevation_deg)
    return east * math.cos(elevation), south * math.cos(elevation), math.sin(elevation)


def daylight(elevation_deg: float, sun_bearing: float, cloudiness: float) -> Light:
    elevation, (east, south) = math.radians(elevation_deg), bearing(sun_bearing)
    low, high = _transmittance(np.array([GROUND_M, CLOUDS_M]), np.full(2, math.sin(elevation)))
    white = _transmittance(np.array(700.0), np.array(math.sin(math.radians(WHITE_BALANCE_DEG))))
    balance = WARMTH * white.mean() / white
    boost = 1 + LOW_SUN_GAIN * math.exp(-elevation / LOW_SUN_RAD)
    low, high = boost * balance * low, boost * balance * high
    clear = balance * _clear_sky(elevation)
    # Under cloud the light is what comes through it: brighter than a blue sky, and grey.
    through = 0.3 * high.mean() * math.sin(elevation) + 0.6 * irradiance(clear).mean()
    sky = np.zeros((ROWS, COLUMNS, 4), np.float32)
    sky[..., :3] = clear + (through * OVERCAST - clear) * 0.9 * cloudiness**4
    skylight = irradiance(sky[..., :3])
    skylight += (through * OVERCAST - skylight) * 0.5 * cloudiness
    lights = triple(low), triple(high), triple(skylight)
    return Light(towards(sun_bearing, elevation_deg), *lights, sky, east, south, triple(high))


def triple(values: Array) -> Triple:
    return float(values[0]), float(values[1]), float(values[2])


@picture_inline
def sky_colour(light: Light, east: float, south: float, up: float) -> Triple:
    cosine = (east * light.east + south * light.south) / math.sqrt(east**2 + south**2 + 1e-12)
    column = math.sqrt(max(0.5 - 0.5 * cosine, 0.0)) * (COLUMNS - 1)
    red, green, blue, _ = clamped(light.sky, column, math.sqrt(max(up, 0.0)) * (ROWS - 1))
    return red, green, blue
