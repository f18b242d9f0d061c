"""Aerial perspective: the haze and valley mist between the camera and what it sees.

A colour L arrives as T·L + (1 − T)·A (Koschmieder 1924), where A is the airlight and T = exp(−τ)
is the Beer–Lambert transmittance. The optical depth τ is the integral of extinction along the ray.
Haze has extinction σ·exp(−z / H) per metre at height z, which integrates in closed form. Mist is
uneven and takes the land's shadows, so it is ray-marched.
"""

import math
from typing import NamedTuple

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.lights.daylight import sky_colour
from generator.pictures.scene.samples import GROUND, along, colour_of, heading_of, origin_of, paint
from generator.pictures.scene.textures.patterns import FEATURE, rotated
from generator.pictures.scene.textures.sampling import tiled
from generator.pictures.scene.world import World, sun_visibility
from generator.vectors import Triple, add, dot, mix, scaled, smoothstep, times


class Haze(NamedTuple):
    full_per_m: float = 1 / 7500  # extinction at sea level for `haze=1`, over land of usual width
    clearest: float = 0.04  # the share of that left at `haze=0`
    usual_width_m: float = 16000
    spectrum: Triple = (0.68, 0.92, 1.36)  # blue is scattered most, so far hills turn blue
    most_tau: float = 2.6  # the sea's horizon stays just in view, as it does on a round Earth


class Mist(NamedTuple):
    steps: int = 6
    most_tau: float = 1.7  # over a path as long as the layer is deep
    bank_breadth: float = 4.5  # in depths of the layer
    longest_path: float = 30.0  # likewise
    sun_gain: float = 0.42  # the share of sunlight scattered to any side
    forward_gain: float = 0.05  # and the strength of the forward lobe
    sky_gain: float = 2.1


HAZE, MIST = Haze(), Mist()


def extinction_per_m(haze: float, width_m: float) -> float:
    """Small land gets thicker air, so that it has as much depth as large."""
    return HAZE.full_per_m * (HAZE.clearest + haze**1.5) * (HAZE.usual_width_m / width_m) ** 0.7


def mist_top_m(mist: float, summit_m: float, width_m: float) -> float:
    return (0.12 + 0.25 * mist) * max(summit_m, 0.02 * width_m)


@picture_inline
def _haze(world: World, origin: Triple, heading: Triple, length: float) -> tuple[Triple, Triple]:
    # Counted from the ray's lower end, so that no height can overflow the exponential.
    climb = abs(heading[2]) * length / world.haze_height_m
    low = max(min(origin[2], origin[2] + heading[2] * length), 0.0) / world.haze_height_m
    thinning = (1 - math.exp(-climb)) / climb if climb > 1e-3 else 1.0
    tau = world.haze * length * thinning * math.exp(-low)
    tau /= math.sqrt(1 + (tau / HAZE.most_tau) ** 2)
    red, green, blue = scaled(HAZE.spectrum, -tau)
    transmittance = math.exp(red), math.exp(green), math.exp(blue)
    # The first miles of air lie partly in the land's shadow, and have the colour of higher sky.
    up = 0.012 + 0.1 * transmittance[1] ** 2
    airlight = sky_colour(world.light, heading[0], heading[1], up)
    return transmittance, times(airlight, add((1.0, 1.0, 1.0), scaled(transmittance, -1.0)))


@picture_inline
def _mist(world: World, origin: Triple, heading: Triple, distance: float) -> tuple[float, Triple]:
    """The last part of the ray, where it is low enough, is marched through drifting banks."""
    top_m, light = world.mist_top_m, world.light
    end_m = origin[2] + heading[2] * distance
    if world.mist == 0 or end_m > top_m:
        return 1.0, (0.0, 0.0, 0.0)
    length = min((top_m - end_m) / max(-heading[2], 0.02), distance, MIST.longest_path * top_m)
    step, scale = length / MIST.steps, FEATURE / (MIST.bank_breadth * top_m)
    transmittance, sun = 1.0, 0.0
    for k in range(MIST.steps):
        point = along(origin, heading, distance - length + (k + 0.5) * step)
        x, y = rotated(point[0] * scale, point[1] * scale)
        bank = tiled(world.patterns.mottles, x, y)[0]
        bank += 0.35 * tiled(world.patterns.mottles, 3.7 * y, 3.7 * x)[3]
        surface = 0.9 * smoothstep(-2.0, 2.0, bank + 3 * world.mist - 2.1)
        density = smoothstep(0.0, 0.45, surface - point[2] / top_m)
        if density > 0:
            tau = MIST.most_tau * world.mist**2 * density * step / top_m
            scattered = transmittance * tau / (1 + tau)
            sun += scattered * sun_visibility(world, point, 0.4 * top_m)
            transmittance -= scattered
    far = smoothstep(3 * world.land.width_m, world.land.width_m, distance)
    sun *= far * (MIST.sun_gain + MIST.forward_gain / (1.1 - dot(heading, light.sun)))
    # Light bounces about in mist until sun and sky are well mixed.
    pale = mix(light.sunlight, scaled((1.0, 1.0, 1.0), light.sunlight[1]), 0.55)
    opacity = far * (1 - transmittance)
    return 1 - opacity, add(scaled(pale, sun), scaled(light.skylight, MIST.sky_gain * opacity))


@picture_inline
def air_along(
    world: World, origin: Triple, heading: Triple, distance: float
) -> tuple[Triple, Triple]:
    """The transmittance, and the light that is scattered into the ray."""
    of_mist, mist = _mist(world, origin, heading, distance)
    of_haze, haze = _haze(world, origin, heading, distance)
    return scaled(of_haze, of_mist), add(times(mist, of_haze), haze)


@picture_kernel
def apply_air(world: World, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == GROUND:
            origin, heading = origin_of(sample), heading_of(sample)
            transmittance, inscatter = air_along(world, origin, heading, sample.distance)
            paint(sample, add(times(colour_of(sample), transmittance), inscatter))
