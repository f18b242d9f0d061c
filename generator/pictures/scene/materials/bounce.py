"""The light that the land throws on itself, and the sky that it hides.

A coarse copy of each level is lit directly. From each of its points the horizon is then followed
outwards in eight directions (Bavoil and others 2008). Wherever it rises, that much of the view is
of the ground there and not of the sky, weighted by Lambert's cosine.
"""

import math

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.clipmap import cell_at, cell_in, level_at, read
from generator.pictures.scene.lights.diffuse import Bounce
from generator.pictures.scene.scene import Scene, seasonal_snow, sun_visibility
from generator.vectors import Triple, add, dot, mix, normalised, scaled, times
from generator.work import in_bands

STRIDE = 7  # in cells of the ground
DIRECTIONS, STEPS, LONGER = 8, 9, 1.75  # each step is so many times the last
FIRST_STEP, LEAST_STEP_M = 0.009, 2.0  # the former as a share of the distance from the eye
WAYS = np.array(
    [(math.cos(a), math.sin(a)) for a in (np.arange(DIRECTIONS) + 0.3) * math.tau / DIRECTIONS]
)
SKYLIT = 0.55  # the shaders lift bounced light, and skylight is lifted enough already
WATER_ALBEDO = (0.05, 0.065, 0.075)


@picture_inline
def _albedo(scene: Scene, cover: tuple[float, float, float, float], height_m: float) -> Triple:
    materials, (sand, forest, rock, snow) = scene.materials, cover
    albedo = scaled(mix(materials.meadow, materials.heath, 0.4), 255 - sand - forest - rock - snow)
    albedo = add(add(albedo, scaled(materials.sand, sand)), scaled(materials.needles, forest))
    albedo = add(add(albedo, scaled(materials.rock, 0.85 * rock)), scaled(materials.snow, snow))
    lying = seasonal_snow(scene, height_m, 0.0) * (1 - 0.7 * (forest + rock) / 255)
    return mix(scaled(albedo, 1 / 255), materials.snow, lying)


@picture_kernel
def _light(scene: Scene, extents: Array, number: int, out: Array, first: int, stop: int) -> None:
    """Each texel gets the ground's radiance and its height."""
    extent, clipmap, light = extents[number], scene.clipmap, scene.light
    for row in range(first, stop):
        for column in range(extent.columns):
            x, y = extent.west + column * extent.cell_m, extent.north + row * extent.cell_m
            cell = cell_at(clipmap, x, y)
            height, level, _, _ = read(clipmap.relief, cell)
            east, south, sky, _ = read(clipmap.shape, cell)
            albedo = _albedo(scene, read(clipmap.cover, cell), height)
            if height < level:
                albedo, east, south, height = WATER_ALBEDO, 0.0, 0.0, level
            sun = max(dot(normalised((-east, -south, 1.0)), light.sun), 0.0)
            if sun > 0:
                sun *= sun_visibility(scene, (x, y, height), 0.3 * extent.cell_m)
            falling = add(scaled(light.sunlight, sun), scaled(light.skylight, SKYLIT * sky))
            at = extent.start + row * extent.columns + column
            out[at, 0], out[at, 1], out[at, 2] = times(albedo, falling)
            out[at, 3] = height


@picture_kernel
def _gather(
    scene: Scene, eye: Triple, lit: Bounce, number: int, out: Array, first: int, stop: int
) -> None:
    extent, clipmap = lit.extents[number], scene.clipmap
    for row in range(first, stop):
        for column in range(extent.columns):
            x, y = extent.west + column * extent.cell_m, extent.north + row * extent.cell_m
            at = extent.start + row * extent.columns + column
            z = lit.texture[at, 3]
            away_m = math.sqrt((x - eye[0]) ** 2 + (y - eye[1]) ** 2 + (z - eye[2]) ** 2)
            near_m = max(FIRST_STEP * away_m, LEAST_STEP_M, 0.7 * extent.cell_m)
            east = south = 0.0
            for k in range(0, DIRECTIONS, 2):
                u, v = x + near_m * WAYS[k, 0], y + near_m * WAYS[k, 1]
                rise = read(lit.texture, cell_in(extent, u, v))[3] / (2 * near_m)
                east, south = east + rise * WAYS[k, 0], south + rise * WAYS[k, 1]
            up = 1 / math.sqrt(1 + east * east + south * south)
            total, hidden = (0.0, 0.0, 0.0), 0.0
            for k in range(DIRECTIONS):
                own = east * WAYS[k, 0] + south * WAYS[k, 1]
                horizon, step_m = own / math.sqrt(1 + own * own), near_m * (1 + 0.35 * (k & 1))
                for step in range(STEPS):
                    step_m *= LONGER
                    u, v = x + step_m * WAYS[k, 0], y + step_m * WAYS[k, 1]
                    there = read(lit.texture, cell_in(lit.extents[level_at(clipmap, u, v)], u, v))
                    sine = (there[3] - z) / math.sqrt((there[3] - z) ** 2 + step_m * step_m)
                    if step == STEPS - 1:
                        sine = max(sine, 0.0)  # beyond, there is ground up to the horizon
                    if sine > horizon:
                        middle = 0.5 * (sine + horizon)
                        share = up * (middle - own * math.sqrt(1 - middle * middle))
                        share *= (sine - horizon) * (2 / DIRECTIONS)
                        total = add(total, scaled((there[0], there[1], there[2]), share))
                        hidden, horizon = hidden + share, sine
            out[at, 0], out[at, 1], out[at, 2] = total
            out[at, 3] = min((1 - hidden) / (0.5 + 0.5 * up), 1.0)


def bounce_of(scene: Scene, eye: Triple) -> Bounce:
    extents = scene.clipmap.extents.copy()
    for name in ("columns", "rows"):
        extents[name] = (extents[name] - 2) // STRIDE + 2
    extents["cell_m"] *= STRIDE
    extents["per_cell"] /= STRIDE
    sizes = extents["columns"] * extents["rows"]
    extents["start"] = np.cumsum(sizes) - sizes
    direct, gathered = np.empty((2, sizes.sum(), 4), np.float32)
    for number, rows in enumerate(extents["rows"].tolist()):
        in_bands(_light, rows, scene, extents, number, direct)
    for number, rows in enumerate(extents["rows"].tolist()):
        in_bands(_gather, rows, scene, eye, Bounce(direct, extents), number, gathered)
    return Bounce(gathered, extents)
