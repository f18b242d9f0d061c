"""Sea, lakes and rivers, laid over the shaded bed.

The bed fades as exp(−absorption · depth). The surface reflects F0 + (1 − F0)(1 − cos θ)⁵ of the
light (Schlick 1994). Sun glitter comes from a Gaussian distribution of slopes (Cox and Munk 1954).
Waves too small for a pixel add to its variance (Bruneton, Neyret and Holzschuch 2010), so the sea
keeps its brightness all the way to the horizon.
"""

import math
from typing import NamedTuple

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.clipmap import cell_at, read
from generator.pictures.scene.geometry.rivers import flow_at
from generator.pictures.scene.lights.daylight import sky_colour
from generator.pictures.scene.samples import Sample, colour_of, heading_of, hit_of, paint
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight, rotated
from generator.pictures.scene.water.reflections import ReflectionMap, reflection_at
from generator.texels import tiled
from generator.vectors import Triple, add, dot, lerp, mix, normalised, scaled, smoothstep, times

# Each octave's wavelength in metres, and the deviation of its slope.
WAVES = (
    (74.0, 0.022),
    (27.0, 0.036),
    (9.5, 0.052),
    (3.3, 0.06),
    (1.2, 0.06),
    (0.43, 0.022),
    (0.15, 0.016),
)
CURRENT, RAPID = 0.005, 0.028  # the slopes of the eddies on a slow river, and more on a swift one
EDDIES_M = (1.7, 0.5, 0.15)
GUST_M = 900.0  # the breadth of a patch of wind


class Water(NamedTuple):
    fresnel_f0: float = 0.02  # reflectance at normal incidence
    absorption_per_m: Triple = (0.55, 0.2, 0.19)  # of depth, there and back
    shallows_m: float = 9.0  # the depth over which the shallows' colour fades by 1/e
    shelf_m: float = 70.0  # and that to which the sea keeps a trace of it
    shelf_tint: float = 0.14  # that trace, at most
    surf_m: float = 26.0  # the breadth of the surf
    glitter_variance: float = 0.002  # of slopes: added, as the sun is no point
    ripple_slope: float = 0.0126  # of what no picture resolves


WATER = Water()


@picture_inline
def _waves(scene: Scene, x: float, y: float, footprint_m: float) -> Triple:
    """The slopes east and south, and the variance of those that the pixel cannot show."""
    east = south = 0.0
    variance, cosine, sine = WATER.ripple_slope * WATER.ripple_slope, 1.0, 0.0
    for length_m, slope in WAVES:
        shown = lod_weight(length_m, footprint_m)
        variance += slope * slope * (1 - shown * shown)
        cosine, sine = rotated(cosine, -sine)
        if shown > 0:
            u, v = x * cosine + y * sine, y * cosine - x * sine
            texel = tiled(scene.patterns.waves, u * FEATURE / length_m, v * FEATURE / length_m)
            east += slope * shown * (texel[1] * cosine - texel[2] * sine)
            south += slope * shown * (texel[1] * sine + texel[2] * cosine)
    return east, south, variance


@picture_inline
def _wind(scene: Scene, x: float, y: float, footprint_m: float) -> float:
    """The wind on the water, in cat's-paws and slicks: from the lull to 1.2."""
    u, v = rotated(x * (FEATURE / GUST_M), y * (FEATURE / GUST_M))
    gust, bend, _, _ = tiled(scene.patterns.mottles, 0.5 * u, v)
    streak = tiled(scene.patterns.mottles, 1.7 * u, 5.3 * v + 3 * bend)[3]
    gust *= lod_weight(GUST_M, footprint_m)
    gust += 0.6 * streak * lod_weight(GUST_M / 5, footprint_m)
    return lerp(scene.wind.lull, 1.2, smoothstep(0.9 - 5.4 * scene.wind.lull, 1.2, gust))


@picture_inline
def _fresnel(cosine: float) -> float:
    return WATER.fresnel_f0 + (1 - WATER.fresnel_f0) * (1 - min(max(cosine, 0.0), 1.0)) ** 5


@picture_inline
def _glitter(sun: Triple, heading: Triple, east: float, south: float, variance: float) -> float:
    """The share of facets that tilt just so as to mirror the sun."""
    half = normalised(add(sun, scaled(heading, -1.0)))  # the half vector
    missing = (half[0] / half[2] + east) ** 2 + (half[1] / half[2] + south) ** 2
    if missing > 18 * variance:
        return 0.0
    facets = math.exp(-missing / (2 * variance)) / (8 * variance * half[2] ** 4)
    return facets * _fresnel(dot(half, sun)) / (0.12 - heading[2])


@picture_inline
def _surf(scene: Scene, point: Triple, depth_m: float, footprint_m: float) -> float:
    east, south, _, _ = read(scene.clipmap.shape, cell_at(scene.clipmap, point[0], point[1]))
    offshore = depth_m / (math.sqrt(east * east + south * south) + 0.03) / WATER.surf_m
    if offshore > 2:
        return 0.0
    x, y = point[0] * FEATURE, point[1] * FEATURE
    swell, _, _, exposure = tiled(scene.patterns.mottles, x / 170, y / 170)
    lace = tiled(scene.patterns.waves, x / 13, y / 13)[3] * lod_weight(10.0, footprint_m)
    lace += tiled(scene.patterns.waves, y / 4, x / 4)[3] * lod_weight(3.0, footprint_m)
    breakers = math.cos(9 * offshore + 1.5 * swell) * lod_weight(0.9 * WATER.surf_m, footprint_m)
    lace += tiled(scene.patterns.waves, x / 0.9, y / 0.9)[3] * lod_weight(0.7, footprint_m)
    lace += tiled(scene.patterns.waves, y / 0.2, x / 0.2)[3] * lod_weight(0.15, footprint_m)
    foam = (
        0.8 * scene.wind.surf
        - 0.38
        - 0.7 * offshore
        + 0.34 * exposure
        + 0.2 * breakers
        + 0.22 * lace
    )
    # It lies in streaks close inshore, and not in specks.
    foam = 0.75 * (foam - 0.13 * lace) * smoothstep(1.1, 0.3, offshore)
    return 0.65 * smoothstep(0.15, 1.1, foam) * smoothstep(2.0, 1.2, offshore)


@picture_inline
def _shade(scene: Scene, mirror: ReflectionMap, sample: Sample, spread: float) -> Triple:
    light, materials = scene.light, scene.materials
    point, heading, depth_m = hit_of(sample), heading_of(sample), abs(sample.depth)
    grazing, is_sea = max(-heading[2], 1e-3), point[2] < 0.5 and sample.depth > -0.5
    footprint_m = spread * sample.distance / grazing**0.7
    wind = _wind(scene, point[0], point[1], footprint_m)
    # The sea is shallow where the land shelters it.
    offshore = smoothstep(0.0, 0.11 * scene.clipmap.top_m + 20, depth_m)
    wind *= (
        lerp(scene.wind.coastal, min(2.8 * scene.wind.coastal, 1.0), offshore)
        if is_sea
        else scene.wind.inland
    )
    nearness, fall, _ = flow_at(scene.clipmap.flows, cell_at(scene.clipmap, point[0], point[1]))
    current = smoothstep(-1.0, 0.4, nearness) * (point[2] > 0.3)
    current *= CURRENT + RAPID * math.sqrt(min(fall / 0.05, 1.0))
    east, south, variance = _waves(scene, point[0], point[1], footprint_m)
    east, south, variance = wind * east, wind * south, wind * wind * variance
    if current > 0:
        for length_m in EDDIES_M:
            weight = current * lod_weight(length_m, footprint_m)
            eddy = tiled(
                scene.patterns.mottles, point[0] * FEATURE / length_m, point[1] * FEATURE / length_m
            )
            east, south = east + weight * eddy[1], south + weight * eddy[2]
        variance += 0.5 * current * current
    roughness = math.sqrt(variance)

    daylight = add(
        scaled(light.sunlight, (0.12 + 0.88 * sample.sun) * light.sun[2]), light.skylight
    )
    body = mix(materials.deep_water, materials.shallows, math.exp(-depth_m / WATER.shallows_m))
    shelf = WATER.shelf_tint / (1 + (depth_m / WATER.shelf_m) ** 2)
    body = mix(body, materials.shallows, shelf) if is_sea else scaled(body, 0.5)
    red, green, blue = scaled(WATER.absorption_per_m, -depth_m)
    transmittance = math.exp(red), math.exp(green), math.exp(blue)
    inscatter = scaled(times(body, daylight), 1 - transmittance[1])
    colour = add(times(colour_of(sample), transmittance), inscatter)

    # Of a rough sea one sees mostly the facets that lean this way, and they mirror higher sky.
    lean = east * heading[0] + south * heading[1]
    high = sky_colour(light, heading[0], heading[1], grazing + 2 * lean + 2.5 * roughness)
    aside = south * heading[0] - east * heading[1]
    reflected = reflection_at(mirror, sample, lean, aside * grazing, roughness, high)
    colour = mix(colour, reflected, _fresnel(grazing + lean + 1.1 * roughness))
    glitter = _glitter(light.sun, heading, east, south, variance + WATER.glitter_variance)
    glitter *= sample.sun * sample.sun * (light.disc > 0)
    if glitter > 0.005:  # it is made of sparks
        spark = tiled(scene.patterns.waves, 3.1 * sample.column, 11.3 * sample.row)[3]
        glitter *= math.exp(0.9 * spark - 0.6)
    colour = add(colour, scaled(light.sunlight, glitter / (1 + 1.3 * glitter)))
    if is_sea and 0 < depth_m < WATER.surf_m and scene.wind.surf > 0:
        foam = _surf(scene, point, depth_m, footprint_m)
        colour = mix(colour, times(materials.snow, daylight), foam)
    return colour


@picture_kernel
def shade_water(scene: Scene, mirror: ReflectionMap, spread: float, samples: Array) -> None:
    for i in range(len(samples)):
        sample = samples[i]
        if sample.wet > 0:
            colour = _shade(scene, mirror, sample, spread)
            paint(sample, mix(colour_of(sample), colour, sample.wet))
