"""Haze and valley mist between the camera and what it sees."""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.patterns import FEATURE, turned
from generator.pictures.scene.samples import (
    GROUND,
    along,
    colour_of,
    heading_of,
    origin_of,
    paint,
)
from generator.pictures.scene.sky import sky_colour
from generator.pictures.scene.texels import tiled
from generator.pictures.scene.world import World, sunshine
from generator.vectors import Triple, add, dot, mix, scaled, smoothstep, times

HAZE_HUE = (0.68, 0.92, 1.36)  # blue is scattered most, so far hills turn blue before they fade
THICKEST_HAZE = 2.6  # the sea's horizon stays just in view, as it does on a round Earth
MIST_STEPS = 6
MIST_DENSITY = 1.7  # at most, its optical depth over a path as long as the layer is deep
BANK_BREADTH = 4.5  # in depths of the layer


@picture_inline
def _haze(world: World, origin: Triple, heading: Triple, distance: float) -> tuple[Triple, Triple]:
    # Counted from the ray's lower end, so that no height can overflow the exponential.
    climb = abs(heading[2]) * distance / world.haze_height_m
    low = max(min(origin[2], origin[2] + heading[2] * distance), 0.0) / world.haze_height_m
    thinning = (1 - math.exp(-climb)) / climb if climb > 1e-3 else 1.0
    depth = world.haze * distance * thinning * math.exp(-low)
    depth /= math.sqrt(1 + (depth / THICKEST_HAZE) ** 2)
    red, green, blue = scaled(HAZE_HUE, -depth)
    through = math.exp(red), math.exp(green), math.exp(blue)
    # The first miles of air lie partly in the land's shadow, and have the colour of higher sky.
    glow = sky_colour(world.light, heading[0], heading[1], 0.012 + 0.1 * through[1] ** 2)
    return through, times(glow, (1 - through[0], 1 - through[1], 1 - through[2]))


@picture_inline
def _mist(world: World, origin: Triple, heading: Triple, distance: float) -> tuple[float, Triple]:
    """The last part of the ray, where it is low enough, is marched through drifting banks."""
    top_m, light = world.mist_top_m, world.light
    end_m = origin[2] + heading[2] * distance
    if world.mist == 0 or end_m > top_m:
        return 1.0, (0.0, 0.0, 0.0)
    length = min((top_m - end_m) / max(-heading[2], 0.02), distance, 30 * top_m)
    step, scale = length / MIST_STEPS, FEATURE / (BANK_BREADTH * top_m)
    clear, sun = 1.0, 0.0
    for k in range(MIST_STEPS):
        point = along(origin, heading, distance - length + (k + 0.5) * step)
        x, y = turned(point[0] * scale, point[1] * scale)
        bank = tiled(world.patterns.mottles, x, y)[0]
        bank += 0.35 * tiled(world.patterns.mottles, 3.7 * y, 3.7 * x)[3]
        surface = 0.9 * smoothstep(-2.0, 2.0, bank + 3 * world.mist - 2.1)
        density = smoothstep(0.0, 0.45, surface - point[2] / top_m)
        if density > 0:
            depth = MIST_DENSITY * world.mist**2 * density * step / top_m
            taken = clear * depth / (1 + depth)
            sun += taken * sunshine(world, point, 0.4 * top_m)
            clear -= taken
    far = smoothstep(3 * world.land.width_m, world.land.width_m, distance)
    sun *= far * (0.42 + 0.05 / (1.1 - dot(heading, light.sun)))
    # Light bounces about in mist until sun and sky are well mixed.
    pale = mix(light.sunlight, scaled((1.0, 1.0, 1.0), light.sunlight[1]), 0.55)
    glow = add(scaled(pale, sun), scaled(light.skylight, 2.1 * far * (1 - clear)))
    return 1 - far * (1 - clear), glow


@picture_inline
def air_along(
    world: World, origin: Triple, heading: Triple, distance: float
) -> tuple[Triple, Triple]:
    """The share of a colour that comes through, and the light that is added to it."""
    clear, mist = _mist(world, origin, heading, distance)
    through, haze = _haze(world, origin, heading, distance)
    return scaled(through, clear), add(times(mist, through), haze)


@picture_kernel
def veil(world: World, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == GROUND:
            through, glow = air_along(world, origin_of(sample), heading_of(sample), sample.distance)
            paint(sample, add(times(colour_of(sample), through), glow))
