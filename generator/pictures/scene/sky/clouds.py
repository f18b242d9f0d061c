"""Cumulus, ray-marched as a volume after Schneider and Vos (2015).

The spline noise of the `clouds` view is the coverage map: the more it passes a threshold, the
higher the cloud there towers over a flat base. Cellular noise (Worley 1996) adds billows. Each step
of optical depth τ multiplies the transmittance by 1 / (1 + τ + τ²/2), which stands in for exp(−τ).
Lengths are in cloud units, which are metres when the base is USUAL_CLEARANCE above the camera.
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
from generator.pictures.scene.samples import along
from generator.pictures.scene.textures.patterns import BILLOW_SIDE, lod_weight, rotated
from generator.pictures.scene.textures.sampling import tiled, tiled_in
from generator.vectors import Triple, clamp, lerp, smoothstep

MAP_SIDE = 512
USUAL_CLEARANCE = 1700.0
MAP_TEXEL, BILLOW_TEXEL = 150.0, 31.0
SKIPS = 3, 10  # in texels: the map also holds its maximum within each, to skip empty space
CURVATURE = 1 / 4e6  # the layer bends down to the horizon
FARTHEST = 70e3
OPAQUE = 0.03  # the transmittance at which a ray stops
PLACES_TRIED = 24


class Cumulus(NamedTuple):
    towering: float = 680.0  # height for each deviation past the threshold
    tallest: float = 1400.0
    billow: float = 62.0  # how far each of three octaves of noise moves the surface
    fray: float = 30.0
    wisp: float = 15.0
    sharpest_edge: float = 35.0  # the depth at which full density is reached, at `softness=0`
    soft_edge: float = 380.0  # what `softness=1` adds to that
    extinction: float = 1 / 60  # per unit of length, at full density
    shadow: float = 0.88  # the share of sunlight that a cloud keeps from the ground


CUMULUS = Cumulus()


class Clouds(NamedTuple):
    coverage: Array
    east: float  # where the map's corner lies, in texels
    south: float
    threshold: float  # in deviations
    cover: float
    softness: float
    base_m: float
    per_metre: float  # cloud units


@cache
def _coverage_map() -> Array:
    field = layered_noise("weather", MAP_SIDE, MAP_SIDE, MAP_SIDE)
    field = blur(field, 1) - 0.7 * blur(field, 13)  # with less of its broadest layers it breaks up
    for axis in 0, 1:  # fade into a shifted copy at the borders, so that it repeats
        angle = np.expand_dims(np.pi * np.arange(MAP_SIDE) / MAP_SIDE, 1 - axis)
        field = field * np.sin(angle) + np.roll(field, MAP_SIDE // 2, axis) * np.abs(np.cos(angle))
    field = (field - field.mean()) / field.std()
    channels, highest = [field], field
    for radius in range(1, SKIPS[1] + 1):
        for step, axis in (-1, 0), (1, 0), (-1, 1), (1, 1):
            highest = np.maximum(highest, np.roll(highest, step, axis))
        channels += [highest] * (radius in SKIPS)
    return np.stack([*channels, field], axis=-1).astype(np.float32)


def clouds_over(
    landmarks_m: Array, eye_m: float, sun: Triple, cover: float, softness: float, seed: str
) -> Clouds:
    """Of several skies, one that lights the first of these (x, y, z) and dapples the rest."""
    top_m = float(landmarks_m[:, 2].max())
    base_m = max(1.1 * top_m + 350, eye_m + 0.7 * top_m + 500)
    per_metre = USUAL_CLEARANCE / (base_m - eye_m)
    threshold = NormalDist().inv_cdf(0.999 - 0.985 * cover) + 0.45 * (1 - cover)
    rise = (base_m - landmarks_m[:, 2:]) / max(sun[2], 0.2)
    shaded = (landmarks_m[:, :2] + rise * sun[:2]) * (per_metre / MAP_TEXEL)
    numbers = SeededNoise(seed).numbers("weather", 2 * PLACES_TRIED)
    places = np.reshape(numbers, (-1, 1, 2)) * MAP_SIDE
    columns, rows = (np.rint(places + shaded).astype(int) % MAP_SIDE).T
    shade = np.clip(3 * (_coverage_map()[rows, columns, 0] - threshold) + 1, 0, 1)
    cost = shade[0] + 4 * np.abs(shade.mean(axis=0) - 0.5 * cover)
    east, south = places[cost.argmin(), 0].tolist()
    return Clouds(_coverage_map(), east, south, threshold, cover, softness, base_m, per_metre)


@picture_inline
def _coverage(clouds: Clouds, x: float, y: float) -> Triple:
    """How far the map passes the threshold: here, and at most within each of the SKIPS."""
    column, row = clouds.east + x * (1 / MAP_TEXEL), clouds.south + y * (1 / MAP_TEXEL)
    here, near, far, _ = tiled(clouds.coverage, column, row)
    return here - clouds.threshold, near - clouds.threshold, far - clouds.threshold


@picture_inline
def cloud_transmittance(clouds: Clouds, sun: Triple, point: Triple) -> float:
    """The share of the sunlight that the clouds let through to a point."""
    if clouds.cover == 0:
        return 1.0
    x, y, _ = along(point, sun, (clouds.base_m - point[2]) / max(sun[2], 0.2))
    excess = _coverage(clouds, x * clouds.per_metre, y * clouds.per_metre)[0]
    return 1 - CUMULUS.shadow * smoothstep(-0.25, 0.1 + 0.5 * clouds.softness, excess)


@picture_inline
def _billow(billows: Array, point: Triple, per_texel: float) -> float:
    z = 1.35 * point[2] * per_texel  # billows are broader than they are tall
    layer = math.floor(z)
    x, y = rotated(point[0] * per_texel, point[1] * per_texel)
    here, above, _, _ = tiled_in(billows, layer & (BILLOW_SIDE - 1), x, y)
    return lerp(here, above, z - layer)


@picture_inline
def _under_top(excess: float, height: float) -> float:
    """About how far a height lies inside the plain shape, leaving its base aside."""
    top = CUMULUS.towering * excess
    return 0.5 * (top / (1 + max(top, 0.0) * (1 / CUMULUS.tallest)) - height)


@picture_inline
def _sunlight_inside(clouds: Clouds, billows: Array, sun: Triple, point: Triple) -> float:
    """Sunlight inside a cloud: what comes straight, and a slower fall for what is scattered."""
    near, far = along(point, sun, 110.0), along(point, sun, 420.0)
    beside = min(_under_top(_coverage(clouds, near[0], near[1])[0], near[2]), 2.2 * near[2])
    beside += CUMULUS.billow * _billow(billows, near, 1 / BILLOW_TEXEL)
    tau = 0.009 * clamp(beside + 85, 0.0, 260.0)
    tau += 0.011 * max(_under_top(_coverage(clouds, far[0], far[1])[0], far[2]) + 70, 0.0)
    return 0.6 / (1 + tau * (0.5 + tau * tau)) + 0.4 / (1 + 0.8 * tau)


@picture_inline
def march_clouds(
    clouds: Clouds, billows: Array, sun: Triple, origin: Triple, heading: Triple, spread: float
) -> tuple[float, float, float, float]:
    """The sunlight and skylight gathered, the transmittance, and a mean distance."""
    x, y = origin[0] * clouds.per_metre, origin[1] * clouds.per_metre
    below, up = (clouds.base_m - origin[2]) * clouds.per_metre, heading[2]
    rise = max(below - 1.5 * CUMULUS.billow, 0.0)
    t = 2 * rise / (up + math.sqrt(up * up + 4 * CURVATURE * rise) + 1e-9)
    sunlight = skylight = distance = step = 0.0
    transmittance, before, empty = 1.0, -CUMULUS.billow, -2 * CUMULUS.billow
    edge = CUMULUS.sharpest_edge + CUMULUS.soft_edge * clouds.softness**2
    while t < FARTHEST and transmittance > OPAQUE:
        point = x + t * heading[0], y + t * heading[1], t * (up + t * CURVATURE) - below
        if point[2] > CUMULUS.tallest:
            break
        excess, near, far = _coverage(clouds, point[0], point[1])
        if _under_top(near, point[2]) < empty:
            t += MAP_TEXEL * (SKIPS[1] if _under_top(far, point[2]) < empty else SKIPS[0])
            continue
        footprint, roof = spread * t, _under_top(excess, point[2])
        within = min(roof, 2.2 * point[2])
        within += CUMULUS.billow * _billow(billows, point, 1 / BILLOW_TEXEL)
        fray = 0.0
        if within > -2.5 * CUMULUS.fray:
            fray = lod_weight(160.0, footprint) * _billow(billows, point, 3.3 / BILLOW_TEXEL)
            within += CUMULUS.fray * fray
            if -2 * CUMULUS.wisp < within < edge and footprint < 30:
                wisp = _billow(billows, point, 8.3 / BILLOW_TEXEL)
                within -= CUMULUS.wisp * lod_weight(70.0, footprint) * wisp
        deeper, shallower = max(within, before), min(within, before)
        if deeper > 0:
            # The density is integrated along the step, or each step would show as a band.
            mean = deeper + shallower if shallower > 0 else deeper * deeper / (deeper - shallower)
            tau = CUMULUS.extinction * step * min(0.5 * mean / (edge + 2 * footprint), 1.0)
            # Small clouds are thin.
            tau *= 0.1 + 0.9 * smoothstep(-60.0, 130.0, roof + 0.3 * point[2])
            weight = transmittance * (1 - 1 / (1 + tau * (1 + 0.5 * tau)))
            sunlight += weight * _sunlight_inside(clouds, billows, sun, point) * (1 + 0.07 * fray)
            hanging = 1 - 0.3 * smoothstep(-90.0, 110.0, point[2]) * smoothstep(0.0, 150.0, roof)
            skylight += weight * hanging * (0.6 + 0.5 / (1 + (max(roof, 0.0) / 200) ** 2))
            distance, transmittance = distance + weight * t, transmittance - weight
        before, step = within, 24 + 0.12 * edge + footprint + 0.55 * max(-within, 0.0)
        t += step
    if transmittance <= OPAQUE:
        opacity = 1 - transmittance
        return sunlight / opacity, skylight / opacity, 0.0, distance / opacity
    return sunlight, skylight, transmittance, distance / max(1 - transmittance, 1e-6)
