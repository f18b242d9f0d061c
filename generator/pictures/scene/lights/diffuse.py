"""Lambert's law: a matt surface shows albedo × (sunlight·cos θ + skylight + bounced light)."""

from typing import NamedTuple

from generator.jit import picture_inline
from generator.pictures.scene.lights.daylight import Light
from generator.vectors import Triple, add, dot, scaled, times


class Ambient(NamedTuple):
    gain: float = 1.65  # photographs lift their shadows, and so does the eye
    upright: float = 0.4  # the share of the skylight that a wall gets
    level: float = 0.62  # what facing up adds to that
    sunward: float = 0.3  # and what facing the sun's side of the sky adds
    ground_albedo: Triple = (0.085, 0.1, 0.07)  # of the slopes that bounce light


AMBIENT = Ambient()


@picture_inline
def lambertian(light: Light, albedo: Triple, normal: Triple, sun: float, sky: float) -> Triple:
    """`sun` and `sky` are the shares of each that the surface can see."""
    sunward = normal[0] * light.east + normal[1] * light.south
    facing = AMBIENT.upright + AMBIENT.level * normal[2] + AMBIENT.sunward * sunward
    skylight = scaled(light.skylight, AMBIENT.gain * sky * facing)
    on_slopes = scaled(light.sunlight, light.sun[2] * (1.1 - sky * normal[2]))
    direct = scaled(light.sunlight, sun * max(dot(normal, light.sun), 0.0))
    return times(albedo, add(add(direct, times(AMBIENT.ground_albedo, on_slopes)), skylight))
