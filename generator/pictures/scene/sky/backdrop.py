"""The sky with its clouds and sun, painted once behind the picture and once under its water.

Clouds have no detail as fine as a pixel, so each painting is coarser than the picture.
"""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, heading_through
from generator.pictures.scene.lights.daylight import Light, sky_colour
from generator.pictures.scene.samples import SKY, paint
from generator.pictures.scene.sky.clouds import FARTHEST, Clouds, march_clouds
from generator.pictures.scene.textures.patterns import Patterns, rotated
from generator.pictures.scene.textures.sampling import clamped, tiled
from generator.vectors import Triple, add, dot, mix, scaled, smoothstep
from generator.work import in_bands

PIXELS_PER_TEXEL, MOST_TEXELS = 2.0, 1920  # the latter along the picture's longer side
MIRRORED_TEXELS_PER_RADIAN = 90
CLOUD_FADE_M = 36e3  # the distance over which a cloud's contrast falls by 1/e
CIRRUS_HEIGHT_M = 7000.0
SUN_RADIUS_RAD = 0.0075
POLARISER = 0.3  # how much the clear sky is darkened, as photographers do


class Sky(NamedTuple):
    light: Light
    clouds: Clouds
    patterns: Patterns


class Backdrop(NamedTuple):
    texture: Array
    per_pixel: float
    first_row: float  # of the picture


@picture_inline
def _cirrus(sky: Sky, heading: Triple) -> float:
    clouds, patterns, t = sky.clouds, sky.patterns, CIRRUS_HEIGHT_M / (heading[2] + 0.06)
    x, y = rotated(heading[0] * t, heading[1] * t)
    bank, _, _, bend = tiled(patterns.mottles, clouds.east + x / 1700, clouds.south + y / 1700)
    wisp = tiled(patterns.rills, x / 260 + 5 * bend, y / 150)[3]
    wisp += tiled(patterns.mottles, x / 120, y / 120)[3]
    opacity = smoothstep(0.0, 3.5, bank + 0.22 * wisp) * smoothstep(0.02, 0.2, heading[2])
    return 0.17 * opacity * smoothstep(0.0, 0.3, clouds.cover)


@picture_inline
def _radiance(sky: Sky, origin: Triple, heading: Triple, spread: float) -> Triple:
    light, clouds = sky.light, sky.clouds
    air = sky_colour(light, heading[0], heading[1], heading[2])
    colour = scaled(air, 1 - POLARISER * smoothstep(0.0, 0.3, heading[2]) * (1 - clouds.cover))
    towards = dot(heading, light.sun)
    if towards > 0.99 and origin[2] > 0:  # water makes its own glitter
        angle = math.sqrt(max(2 - 2 * towards, 0.0))
        disc = smoothstep(SUN_RADIUS_RAD + spread, SUN_RADIUS_RAD - spread, angle)
        glow = smoothstep(0.14, 0.0, angle) / (1 + (angle / 0.018) ** 2)
        colour = add(colour, scaled(light.sunlight, 12 * disc + 5 * glow))
    if clouds.cover == 0:
        return colour
    sunlight = scaled(light.high_sunlight, 0.52 + 0.04 / (1.05 - towards))  # silver linings
    colour = add(colour, scaled(sunlight, _cirrus(sky, heading)))
    marched = march_clouds(clouds, sky.patterns.billows, light.sun, origin, heading, spread)
    sun_share, sky_share, transmittance, distance = marched
    grey = 0.55 * light.skylight[1] + 0.03 * light.sunlight[1] * light.sun[2]  # from the ground
    ambient = add(scaled(light.skylight, 0.75), (grey, grey, grey))
    ambient = scaled(ambient, 1 - 0.3 * clouds.cover**2)
    cloud = add(scaled(sunlight, sun_share), scaled(ambient, sky_share))
    seen = math.exp(-distance / CLOUD_FADE_M) * smoothstep(FARTHEST, 0.4 * FARTHEST, distance)
    return add(scaled(colour, transmittance), mix(scaled(air, 1 - transmittance), cloud, seen))


@picture_kernel
def _fill(sky: Sky, optics: Optics, side: float, out: Backdrop, first: int, stop: int) -> None:
    origin = optics.eye[0], optics.eye[1], side * optics.eye[2]
    for row in range(len(out.texture)):
        for column in range(first, stop):
            y = out.first_row + row / out.per_pixel
            east, south, up = heading_through(optics, column / out.per_pixel, y)
            heading, texel = (east, south, max(side * up, 0.0)), out.texture[row, column]
            colour = _radiance(sky, origin, heading, 1 / (optics.focal * out.per_pixel))
            texel[0], texel[1], texel[2] = colour


def backdrop_of(sky: Sky, optics: Optics, is_mirrored: bool) -> Backdrop:
    horizon = optics.height / 2 + optics.focal * optics.forward[2] / max(optics.up[2], 1e-6)
    horizon = min(max(horizon, 0.0), optics.height)
    top, bottom = (horizon, optics.height) if is_mirrored else (0.0, horizon)
    per_pixel = min(1 / PIXELS_PER_TEXEL, MOST_TEXELS / max(optics.width, optics.height))
    if is_mirrored:
        per_pixel = min(per_pixel, MIRRORED_TEXELS_PER_RADIAN / optics.focal)
    shape = int((bottom - top) * per_pixel) + 2, int(optics.width * per_pixel) + 2, 4
    backdrop = Backdrop(np.zeros(shape, np.float32), per_pixel, float(top))
    # By columns, which cost about the same, as rows near the horizon and far from it do not.
    in_bands(_fill, shape[1], sky, optics, -1.0 if is_mirrored else 1.0, backdrop)
    if is_mirrored:
        for _ in range(2):
            texture = backdrop.texture
            texture[:, 1:-1] = (texture[:, :-2] + texture[:, 1:-1] + texture[:, 2:]) / 3
    return backdrop


@picture_kernel
def shade_sky(backdrop: Backdrop, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == SKY:
            row = (sample.row - backdrop.first_row) * backdrop.per_pixel
            red, green, blue, _ = clamped(backdrop.texture, sample.column * backdrop.per_pixel, row)
            paint(sample, (red, green, blue))
