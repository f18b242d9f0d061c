"""The sky behind the clouds: its colour, the sun, the moon and stars, and a veil of high cloud."""

import math
from typing import NamedTuple

from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import GOLDEN_32, mix32, unit
from generator.pictures.scene.lights.daylight import Light, sky_colour
from generator.pictures.scene.samples import SKY, heading_of, paint
from generator.pictures.scene.sky.clouds import scattered_by_cloud
from generator.pictures.scene.textures.patterns import Patterns, lod_weight, rotated
from generator.texels import tiled
from generator.vectors import Triple, add, dot, mix, normalised, scaled, smoothstep

CIRRUS_HEIGHT_M = 7000.0
SUN_RADIUS_RAD, MOON_RADIUS_RAD = 0.0075, 0.011
SUN_GLOW = 2.2  # round its disc, in sunlights
GLOW_HALF_RAD, GLOW_END_RAD = 0.018, 0.14  # where that has halved, and where it ends
GALAXY_RAD, DUST_LANE_RAD = 0.13, 0.035  # the half-breadths of the Milky Way and of its dark rift
STAR_CELLS = 95  # to a radian. Each holds a star, and nearly all are too faint to see.
STAR_RAD, STAR_GAIN = 0.0003, 0.6  # the least breadth of one, and the faintest's radiance


class Dome(NamedTuple):
    light: Light
    patterns: Patterns
    east: float  # where its patterns start, in texels
    south: float
    polariser: float  # how much the clear sky is darkened, as photographers do
    cirrus: float  # its greatest opacity
    mackerel: float = 0.0  # likewise, of altocumulus
    galaxy: Triple = (0.0, 0.0, 1.0)  # the pole of the Milky Way


@picture_inline
def _high_cloud(dome: Dome, heading: Triple, spread: float) -> tuple[float, float]:
    """The opacities of cirrus, and of altocumulus."""
    patterns, t = dome.patterns, CIRRUS_HEIGHT_M / (heading[2] + 0.06)
    x, y = rotated(heading[0] * t, heading[1] * t)
    bank, _, _, bend = tiled(patterns.mottles, dome.east + x / 1700, dome.south + y / 1700)
    wisp = tiled(patterns.rills, x / 260 + 5 * bend, y / 150)[3]
    patch, _, _, fray = tiled(patterns.mottles, x / 120, y / 120)
    cirrus = smoothstep(0.0, 3.5, bank + 0.22 * (wisp + fray)) * smoothstep(0.02, 0.2, heading[2])
    if dome.mackerel == 0:
        return dome.cirrus * cirrus, 0.0
    footprint_m = spread * t / math.sqrt(heading[2] + 0.06)
    sheet = 0.75 * tiled(patterns.mottles, dome.south + y / 1100, dome.east + x / 620)[0]
    sheet += 0.36 * patch + 0.2 * wisp + 0.3 * bend - 0.6
    cells, _, _, grain = tiled(patterns.mottles, y / 30 + 5 * patch + 20 * bend, x / 34 + 4 * fray)
    mottled = smoothstep(-1.0, 1.2, bank - 0.5 * fray)  # elsewhere it is a smooth veil
    sheet += 0.3 * mottled * (cells + 0.5 * grain) * lod_weight(450.0, footprint_m)
    sheet += (
        0.15 * mottled * tiled(patterns.mottles, x / 8, y / 7)[3] * lod_weight(130.0, footprint_m)
    )
    sheet = smoothstep(-0.5, 2.6, sheet) ** 1.5 * smoothstep(0.0, 0.09, heading[2])
    return dome.cirrus * cirrus, dome.mackerel * sheet


@picture_inline
def _stars(dome: Dome, heading: Triple, spread: float) -> Triple:
    """Starlight, from a stereographic map of the sky so that the stars stay round."""
    scale = 2 * STAR_CELLS / (1 + heading[2])
    x, y = heading[0] * scale + dome.east, heading[1] * scale + dome.south
    bits = mix32(uint32(mix32(uint32(math.floor(y))) + uint32(math.floor(x)) * GOLDEN_32))
    east = x - math.floor(x) - 0.2 - 0.6 / 255 * (bits & 255)
    south = y - math.floor(y) - 0.2 - 0.6 / 255 * (bits >> 8 & 255)
    breadth = min(max(0.45 * spread, STAR_RAD), 0.1 / STAR_CELLS)
    squared = (east * east + south * south) / (scale * breadth) ** 2
    clouds, _, _, dust = tiled(dome.patterns.mottles, 0.9 * x, 0.9 * y)
    clouds += 1.4 * tiled(dome.patterns.mottles, 0.27 * y, 0.27 * x)[3]
    latitude = dot(heading, dome.galaxy) + 0.012 * clouds
    galaxy = math.exp(-((latitude / GALAXY_RAD) ** 2)) * (1 + 0.2 * clouds + 0.14 * dust)
    galaxy *= 1 + 0.13 * tiled(dome.patterns.mottles, 4.3 * y, 4.3 * x)[3]
    galaxy *= 1 - 0.6 * math.exp(-(((latitude - 0.02) / DUST_LANE_RAD) ** 2))
    radiance = 0.5 * (unit(mix32(bits)) + 0.001) ** -0.8 - 0.62 + 0.55 * galaxy
    radiance = (
        STAR_GAIN * max(radiance, 0.0) * math.exp(-0.5 * squared) * (STAR_RAD / breadth) ** 1.7
    )
    star = scaled(mix((1.0, 0.85, 0.7), (0.7, 0.85, 1.1), (bits >> 16 & 255) / 255), radiance)
    return scaled(add(star, scaled((0.19, 0.2, 0.23), galaxy)), smoothstep(0.0, 0.33, heading[2]))


@picture_inline
def _disc(dome: Dome, heading: Triple, angle: float, spread: float) -> Triple:
    light = dome.light
    glow = smoothstep(GLOW_END_RAD, 0.0, angle) / (1 + (angle / GLOW_HALF_RAD) ** 2)
    if light.night < 0.5:
        disc = smoothstep(SUN_RADIUS_RAD + spread, SUN_RADIUS_RAD - spread, angle)
        return scaled(light.sunlight, light.disc * disc + SUN_GLOW * glow)
    aside = heading[0] * light.south - heading[1] * light.east
    seas = tiled(dome.patterns.mottles, 900 * aside, 900 * (heading[2] - light.sun[2]))[3]
    disc = smoothstep(MOON_RADIUS_RAD + spread, MOON_RADIUS_RAD - spread, angle)
    moon = light.disc * light.sunlight[1] * disc * (1 - 0.55 * smoothstep(-0.3, 0.9, seas))
    return add(scaled((1.0, 0.97, 0.88), moon), scaled(light.sunlight, 0.5 * glow))


@picture_inline
def _radiance(dome: Dome, heading: Triple, spread: float, is_direct: bool) -> Triple:
    light, towards = dome.light, dot(heading, dome.light.sun)
    heading = normalised((heading[0], heading[1], max(heading[2], 0.0)))
    colour = sky_colour(light, heading[0], heading[1], heading[2])
    colour = scaled(colour, 1 - dome.polariser * smoothstep(0.0, 0.3, heading[2]))
    if light.night > 0:
        colour = add(colour, scaled(_stars(dome, heading, spread), light.night**4))
    if towards > 0.99 and is_direct and light.disc > 0:  # water makes its own glitter
        colour = add(colour, _disc(dome, heading, math.sqrt(max(2 - 2 * towards, 0.0)), spread))
    if dome.cirrus == 0:
        return colour
    cirrus, sheet = _high_cloud(dome, heading, spread)
    sunlight = scaled(light.cirrus_sunlight, scattered_by_cloud(towards))
    lit = add(scaled(sunlight, 1.35 - 0.9 * sheet), scaled(light.skylight, 0.9))
    return mix(add(colour, scaled(sunlight, cirrus)), lit, sheet)


@picture_kernel
def shade_sky(dome: Dome, spread: float, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == SKY:
            paint(sample, _radiance(dome, heading_of(sample), spread, sample.travelled == 0))
