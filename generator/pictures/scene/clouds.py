"""Cumulus, marched as a volume.

The layered spline noise of the `clouds` view is the weather map: the more it passes a threshold,
the higher the cloud there towers over a flat base. Billows are heaped on that shape.
"""

import math
from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline
from generator.methods.spline_noise import layered_noise
from generator.numerics.filters import blur
from generator.numerics.seeded import SeededNoise
from generator.pictures.scene.patterns import PUFF_SIDE, resolved, turned
from generator.pictures.scene.samples import along
from generator.pictures.scene.texels import tiled, tiled_in
from generator.vectors import Triple, clamp, lerp, smoothstep

MAP_SIDE = 512
# Lengths are in cloud units, which are metres when the base is USUAL_CLEARANCE above the camera.
USUAL_CLEARANCE = 1700.0
MAP_TEXEL, PUFF_TEXEL = 150.0, 31.0
TOWERING, TALLEST = 680.0, 1400.0  # height for each deviation past the threshold, and at most
BILLOW, FRAY, WISP = 62.0, 30.0, 15.0
LEAPS = 3, 10  # in texels: the map also holds its highest value within each of these
CURVATURE = 1 / 4e6  # the layer bends down to the horizon
FARTHEST = 70e3
EXTINCTION = 1 / 60
PLACES_TRIED = 24


class Clouds(NamedTuple):
    weather: Array
    east: float  # where the map's corner lies, in texels
    south: float
    threshold: float  # in deviations
    cover: float
    softness: float
    base_m: float
    per_metre: float  # cloud units


@cache
def _weather_map() -> Array:
    field = layered_noise("weather", MAP_SIDE, MAP_SIDE, MAP_SIDE)
    field = blur(field, 1) - 0.7 * blur(field, 13)  # with less of its broadest layers it breaks up
    for axis in 0, 1:  # fade into a shifted copy at the borders, so that it repeats
        angle = np.expand_dims(np.pi * np.arange(MAP_SIDE) / MAP_SIDE, 1 - axis)
        field = field * np.sin(angle) + np.roll(field, MAP_SIDE // 2, axis) * np.abs(np.cos(angle))
    field = (field - field.mean()) / field.std()
    channels, highest = [field], field
    for reach in range(1, LEAPS[1] + 1):
        for step, axis in (-1, 0), (1, 0), (-1, 1), (1, 1):
            highest = np.maximum(highest, np.roll(highest, step, axis))
        channels += [highest] * (reach in LEAPS)
    return np.stack([*channels, field], axis=-1).astype(np.float32)


def clouds_over(
    sights_m: Array, eye_m: float, sun: Triple, cover: float, softness: float, seed: str
) -> Clouds:
    """Of several skies, one that lights the first of these (x, y, z) and dapples the rest."""
    top_m = float(sights_m[:, 2].max())
    base_m = max(1.1 * top_m + 350, eye_m + 0.7 * top_m + 500)
    per_metre = USUAL_CLEARANCE / (base_m - eye_m)
    threshold = NormalDist().inv_cdf(0.999 - 0.985 * cover) + 0.45 * (1 - cover)
    rise = (base_m - sights_m[:, 2:]) / max(sun[2], 0.2)
    shaded = (sights_m[:, :2] + rise * sun[:2]) * (per_metre / MAP_TEXEL)
    places = (
        np.reshape(SeededNoise(seed).numbers("weather", 2 * PLACES_TRIED), (-1, 1, 2)) * MAP_SIDE
    )
    columns, rows = (np.rint(places + shaded).astype(int) % MAP_SIDE).T
    shade = np.clip(3 * (_weather_map()[rows, columns, 0] - threshold) + 1, 0, 1)
    gloom = shade[0] + 4 * np.abs(shade.mean(axis=0) - 0.5 * cover)
    east, south = places[gloom.argmin(), 0].tolist()
    return Clouds(_weather_map(), east, south, threshold, cover, softness, base_m, per_metre)


@picture_inline
def _weather(clouds: Clouds, x: float, y: float) -> Triple:
    """How far the weather passes the threshold: here, and at most within each of the LEAPS."""
    column, row = clouds.east + x * (1 / MAP_TEXEL), clouds.south + y * (1 / MAP_TEXEL)
    here, near, far, _ = tiled(clouds.weather, column, row)
    return here - clouds.threshold, near - clouds.threshold, far - clouds.threshold


@picture_inline
def cloud_shade(clouds: Clouds, sun: Triple, point: Triple) -> float:
    """The share of the sunlight that the clouds let through to a point."""
    if clouds.cover == 0:
        return 1.0
    x, y, _ = along(point, sun, (clouds.base_m - point[2]) / max(sun[2], 0.2))
    excess = _weather(clouds, x * clouds.per_metre, y * clouds.per_metre)[0]
    return 1 - 0.88 * smoothstep(-0.25, 0.1 + 0.5 * clouds.softness, excess)


@picture_inline
def _puff(puffs: Array, point: Triple, per_texel: float) -> float:
    z = 1.35 * point[2] * per_texel  # billows are broader than they are tall
    layer = math.floor(z)
    x, y = turned(point[0] * per_texel, point[1] * per_texel)
    here, above, _, _ = tiled_in(puffs, layer & (PUFF_SIDE - 1), x, y)
    return lerp(here, above, z - layer)


@picture_inline
def _under_top(excess: float, height: float) -> float:
    """About how far a height lies inside the plain shape, leaving its base aside."""
    top = TOWERING * excess
    return 0.5 * (top / (1 + max(top, 0.0) * (1 / TALLEST)) - height)


@picture_inline
def _shine(clouds: Clouds, puffs: Array, sun: Triple, point: Triple) -> float:
    """Sunlight inside a cloud: what comes straight, and a slower fall for what is scattered."""
    near, far = along(point, sun, 110.0), along(point, sun, 420.0)
    beside = min(_under_top(_weather(clouds, near[0], near[1])[0], near[2]), 2.2 * near[2])
    depth = 0.009 * clamp(beside + BILLOW * _puff(puffs, near, 1 / PUFF_TEXEL) + 85, 0.0, 260.0)
    depth += 0.011 * max(_under_top(_weather(clouds, far[0], far[1])[0], far[2]) + 70, 0.0)
    return 0.6 / (1 + depth * (0.5 + depth * depth)) + 0.4 / (1 + 0.8 * depth)


@picture_inline
def through_clouds(
    clouds: Clouds, puffs: Array, sun: Triple, origin: Triple, heading: Triple, spread: float
) -> tuple[float, float, float, float]:
    """The sunlight and skylight gathered, the share of sky left in view, and a mean distance."""
    x, y = origin[0] * clouds.per_metre, origin[1] * clouds.per_metre
    below, up = (clouds.base_m - origin[2]) * clouds.per_metre, heading[2]
    rise = max(below - 1.5 * BILLOW, 0.0)
    t = 2 * rise / (up + math.sqrt(up * up + 4 * CURVATURE * rise) + 1e-9)
    sunlight = skylight = distance = step = 0.0
    clear, before, edge = 1.0, -BILLOW, 35 + 380 * clouds.softness**2
    while t < FARTHEST and clear > 0.03:
        point = x + t * heading[0], y + t * heading[1], t * (up + t * CURVATURE) - below
        if point[2] > TALLEST:
            break
        excess, near, far = _weather(clouds, point[0], point[1])
        if _under_top(near, point[2]) < -2 * BILLOW:
            t += MAP_TEXEL * (LEAPS[1] if _under_top(far, point[2]) < -2 * BILLOW else LEAPS[0])
            continue
        footprint, roof = spread * t, _under_top(excess, point[2])
        within = min(roof, 2.2 * point[2]) + BILLOW * _puff(puffs, point, 1 / PUFF_TEXEL)
        fray = 0.0
        if within > -2.5 * FRAY:
            fray = resolved(160.0, footprint) * _puff(puffs, point, 3.3 / PUFF_TEXEL)
            within += FRAY * fray
            if -2 * WISP < within < edge and footprint < 30:
                within -= WISP * resolved(70.0, footprint) * _puff(puffs, point, 8.3 / PUFF_TEXEL)
        deeper, shallower = max(within, before), min(within, before)
        if deeper > 0:
            # The density is integrated along the step, or each step would show as a band.
            mean = deeper + shallower if shallower > 0 else deeper * deeper / (deeper - shallower)
            depth = EXTINCTION * step * min(0.5 * mean / (edge + 2 * footprint), 1.0)
            # Small clouds are thin.
            depth *= 0.1 + 0.9 * smoothstep(-60.0, 130.0, roof + 0.3 * point[2])
            taken = clear * (1 - 1 / (1 + depth * (1 + 0.5 * depth)))
            sunlight += taken * _shine(clouds, puffs, sun, point) * (1 + 0.07 * fray)
            hanging = 1 - 0.3 * smoothstep(-90.0, 110.0, point[2]) * smoothstep(0.0, 150.0, roof)
            skylight += taken * hanging * (0.6 + 0.5 / (1 + (max(roof, 0.0) / 200) ** 2))
            distance, clear = distance + taken * t, clear - taken
        before, step = within, 24 + 0.12 * edge + footprint + 0.55 * max(-within, 0.0)
        t += step
    if clear <= 0.03:
        return sunlight / (1 - clear), skylight / (1 - clear), 0.0, distance / (1 - clear)
    return sunlight, skylight, clear, distance / max(1 - clear, 1e-6)
