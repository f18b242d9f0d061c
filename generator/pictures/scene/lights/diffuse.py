"""Lambert's law: a matt surface shows albedo × (sunlight·cos θ + skylight + bounced light)."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline
from generator.pictures.scene.geometry.clipmap import EXTENT, Clipmap, cell_in, level_at, read
from generator.pictures.scene.lights.daylight import Light
from generator.vectors import Triple, add, dot, lerp, mix, scaled, smoothstep, times


class Ambient(NamedTuple):
    gain: float = 1.75  # photographs lift their shadows, and so does the eye
    upright: float = 0.4  # the share of the skylight that a wall gets
    level: float = 0.62  # what facing up adds to that
    sunward: float = 0.3  # and what facing the sun's side of the sky adds
    ground_albedo: Triple = (0.05, 0.052, 0.036)  # of what is too near to be in the `Bounce`
    bounce_gain: float = 2.1
    pallor: float = 0.38  # the eye, and a camera, take this much of the blue out of shade


AMBIENT = Ambient()


class Bounce(NamedTuple):
    """A texel holds the light from the ground around, and the share of the sky that that leaves."""

    texture: Array
    extents: Array  # one for each level of the clipmap, or none on open ground


NO_BOUNCE = Bounce(np.empty((0, 4), np.float32), np.empty(0, EXTENT))


@picture_inline
def bounce_at(bounce: Bounce, clipmap: Clipmap, x: float, y: float) -> tuple[Triple, float]:
    if not len(bounce.extents):
        return (0.0, 0.0, 0.0), 1.0
    cell = cell_in(bounce.extents[level_at(clipmap, x, y)], x, y)
    red, green, blue, sky = read(bounce.texture, cell)
    return scaled((red, green, blue), AMBIENT.bounce_gain), lerp(0.12, 1.0, sky)


@picture_inline
def shade_light(light: Light) -> Triple:
    """The skylight on level ground, as a photograph shows it."""
    sky = light.skylight
    by_day = (light.disc > 0) * (1 - light.night) * smoothstep(-0.06, 0.14, light.sun[2])
    grey = scaled((1.06, 1.0, 0.9), sky[1])
    return scaled(mix(sky, grey, AMBIENT.pallor * by_day), AMBIENT.gain)


@picture_inline
def lambertian(
    light: Light, albedo: Triple, normal: Triple, sun: float, sky: float, bounced: Triple
) -> Triple:
    """`sun` and `sky` are the shares of each that the surface can see."""
    sunward = normal[0] * light.east + normal[1] * light.south
    facing = AMBIENT.upright + AMBIENT.level * normal[2] + AMBIENT.sunward * sunward
    ambient = add(scaled(shade_light(light), sky * facing), bounced)
    nearby = scaled(light.sunlight, light.sun[2] * (1.1 - sky * normal[2]))
    direct = scaled(light.sunlight, sun * max(dot(normal, light.sun), 0.0))
    return times(albedo, add(add(direct, times(AMBIENT.ground_albedo, nearby)), ambient))
