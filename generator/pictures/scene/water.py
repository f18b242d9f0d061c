"""Sea, lakes and rivers, laid over the shaded bed.

Waves too small for a pixel are not dropped but counted as roughness, which spreads the sun's
glitter and blurs the reflection. So the sea keeps its brightness all the way to the horizon.
"""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.land import cell_at
from generator.pictures.scene.patterns import FEATURE, resolved, turned
from generator.pictures.scene.reflections import Mirror, mirrored
from generator.pictures.scene.samples import Sample, colour_of, heading_of, hit_of, paint
from generator.pictures.scene.sky import sky_colour
from generator.pictures.scene.texels import clamped, tiled
from generator.pictures.scene.world import World
from generator.vectors import (
    Triple,
    add,
    clamp,
    dot,
    lerp,
    mix,
    normalised,
    scaled,
    smoothstep,
    times,
)

WAVES = ((74.0, 0.022), (27.0, 0.036), (9.5, 0.052), (3.3, 0.06), (1.2, 0.06))  # length, slope
RIPPLES = 0.03  # the slope of what no picture resolves
GUST_M = 900.0
ABSORPTION = (0.55, 0.2, 0.19)  # per metre of depth, there and back
SHALLOWS_M = 9.0
SHELF_M = 70.0
SURF_M = 26.0
HEAD_ON = 0.02  # the share that water reflects straight back


@picture_inline
def _waves(world: World, x: float, y: float, footprint_m: float) -> Triple:
    """The slopes east and south, and the variance of those that the pixel cannot show."""
    east = south = 0.0
    hidden, cosine, sine = RIPPLES * RIPPLES, 1.0, 0.0
    for length_m, slope in WAVES:
        shown = resolved(length_m, footprint_m)
        hidden += slope * slope * (1 - shown * shown)
        cosine, sine = turned(cosine, -sine)
        if shown > 0:
            u, v = x * cosine + y * sine, y * cosine - x * sine
            texel = tiled(world.patterns.waves, u * FEATURE / length_m, v * FEATURE / length_m)
            east += slope * shown * (texel[1] * cosine - texel[2] * sine)
            south += slope * shown * (texel[1] * sine + texel[2] * cosine)
    return east, south, hidden


@picture_inline
def _wind(world: World, x: float, y: float, footprint_m: float) -> float:
    """Cat's-paws and slicks: from about 0.5 to 1.2."""
    u, v = turned(x * (FEATURE / GUST_M), y * (FEATURE / GUST_M))
    gust, bend, _, _ = tiled(world.patterns.mottles, 0.5 * u, v)
    streak = tiled(world.patterns.mottles, 1.7 * u, 5.3 * v + 3 * bend)[3]
    gust = gust * resolved(GUST_M, footprint_m) + 0.6 * streak * resolved(GUST_M / 5, footprint_m)
    return 0.5 + 0.7 * smoothstep(-1.8, 1.2, gust)


@picture_inline
def _fresnel(cosine: float) -> float:
    return HEAD_ON + (1 - HEAD_ON) * (1 - clamp(cosine)) ** 5


@picture_inline
def _glitter(sun: Triple, heading: Triple, east: float, south: float, variance: float) -> float:
    """Cox and Munk: the share of facets that tilt just so as to mirror the sun."""
    half = normalised(add(sun, scaled(heading, -1.0)))
    missing = (half[0] / half[2] + east) ** 2 + (half[1] / half[2] + south) ** 2
    if missing > 18 * variance:
        return 0.0
    facets = math.exp(-missing / (2 * variance)) / (8 * variance * half[2] ** 4)
    return facets * _fresnel(dot(half, sun)) / (0.12 - heading[2])


@picture_inline
def _surf(world: World, point: Triple, depth_m: float, footprint_m: float) -> float:
    column, row = cell_at(world.land, point[0], point[1])
    east, south, _, _ = clamped(world.land.shape, column, row)
    offshore = depth_m / (math.sqrt(east * east + south * south) + 0.03) / SURF_M
    if offshore > 2:
        return 0.0
    x, y = point[0] * FEATURE, point[1] * FEATURE
    swell, _, _, exposure = tiled(world.patterns.mottles, x / 170, y / 170)
    lace = tiled(world.patterns.waves, x / 13, y / 13)[3] * resolved(10.0, footprint_m)
    lace += tiled(world.patterns.waves, y / 4, x / 4)[3] * resolved(3.0, footprint_m)
    breakers = math.cos(9 * offshore + 1.5 * swell) * resolved(0.9 * SURF_M, footprint_m)
    foam = 0.42 - 0.7 * offshore + 0.34 * exposure + 0.2 * breakers + 0.22 * lace
    return 0.65 * smoothstep(0.15, 1.1, foam) * smoothstep(2.0, 1.2, offshore)


@picture_inline
def _shade(world: World, mirror: Mirror, sample: Sample, spread: float) -> Triple:
    light, materials = world.light, world.materials
    point, heading, depth_m = hit_of(sample), heading_of(sample), abs(sample.depth)
    grazing, is_sea = max(-heading[2], 1e-3), point[2] < 0.5 and sample.depth > -0.5
    footprint_m = spread * sample.distance / grazing**0.7
    wind = _wind(world, point[0], point[1], footprint_m)
    # The sea is shallow where the land shelters it.
    wind *= (
        lerp(0.36, 1.0, smoothstep(0.0, 0.11 * world.land.top_m + 20, depth_m)) if is_sea else 0.25
    )
    east, south, variance = _waves(world, point[0], point[1], footprint_m)
    east, south, variance = wind * east, wind * south, wind * wind * variance
    rough = math.sqrt(variance)

    daylight = add(scaled(light.sunlight, (0.3 + 0.7 * sample.sun) * light.sun[2]), light.skylight)
    body = mix(materials.deep_water, materials.shallows, math.exp(-depth_m / SHALLOWS_M))
    body = (
        mix(body, materials.shallows, 0.14 / (1 + (depth_m / SHELF_M) ** 2))
        if is_sea
        else scaled(body, 0.5)
    )
    seen = (
        math.exp(-ABSORPTION[0] * depth_m),
        math.exp(-ABSORPTION[1] * depth_m),
        math.exp(-ABSORPTION[2] * depth_m),
    )
    colour = add(times(colour_of(sample), seen), scaled(times(body, daylight), 1 - seen[1]))

    # Of a rough sea one sees mostly the facets that lean this way, and they mirror higher sky.
    lean = east * heading[0] + south * heading[1]
    high = sky_colour(light, heading[0], heading[1], grazing + 2 * lean + 2.5 * rough)
    reflected = mirrored(mirror, sample, lean, rough, high)
    colour = mix(colour, reflected, _fresnel(grazing + lean + 1.1 * rough))
    glitter = sample.sun * _glitter(light.sun, heading, east, south, variance + 0.002)
    colour = add(colour, scaled(light.sunlight, glitter / (1 + 2.2 * glitter)))
    if is_sea and depth_m < SURF_M:
        foam = _surf(world, point, depth_m, footprint_m)
        colour = mix(colour, times(materials.snow, daylight), foam)
    return colour


@picture_kernel
def shade_water(world: World, mirror: Mirror, spread: float, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.wet > 0:
            paint(sample, mix(colour_of(sample), _shade(world, mirror, sample, spread), sample.wet))
