"""Boulders and bushes as they look from above and afar, where they are too many to be models."""

import math

from generator.jit import picture_inline
from generator.pictures.scene.materials.cover import Material, SurfacePoint, over
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight, rotated
from generator.texels import tiled
from generator.vectors import Triple, clamp, mix, scaled, smoothstep

STONES_M, BUSH_M = (1.3, 4.1), 3.1
RAREST = 1.85  # no pebble of the pattern has a tint above this, and they are even below it
TALLNESS = 0.35  # in breadths


@picture_inline
def _lay(
    scene: Scene, hit: SurfacePoint, under: Material, albedo: Triple, breadth_m: float,
    plenty: float,
) -> tuple[Material, float]:  # fmt: skip
    """The material with those of one size on it, and the share of the sun that they leave."""
    weight = lod_weight(2 * breadth_m, hit.footprint_m) * smoothstep(0.0, 0.1, plenty)
    if weight == 0:
        return under, 1.0
    u, v = rotated(hit.point[0] * FEATURE / breadth_m, hit.point[1] * FEATURE / breadth_m)
    least, sun, pebbles = RAREST - plenty, scene.light.sun, scene.patterns.pebbles
    height, du, dv, tint = tiled(pebbles, u, v)
    share = weight * smoothstep(least - 0.25, least, tint)
    reach = FEATURE * min(TALLNESS / max(sun[2], 0.05), 0.7) / math.hypot(sun[0], sun[1] + 1e-6)
    east, south = rotated(sun[0] * reach, sun[1] * reach)
    shadow = weight * smoothstep(least - 0.25, least, tiled(pebbles, u + east, v + south)[3])
    south, east = rotated(dv, du)  # turned back
    top = Material(scaled(albedo, clamp(0.9 + 0.2 * height, 0.5, 1.3)), 0.5 * east, 0.5 * south)
    return over(under, top, share), 1 - 0.85 * shadow * (1 - share)


@picture_inline
def strewn(
    scene: Scene, hit: SurfacePoint, material: Material, bare: float, room: float
) -> tuple[Material, float]:
    """`room` is the share of the ground that is open, firm and well in view."""
    materials, sun = scene.materials, 1.0
    room *= (1 - materials.windblown) * smoothstep(1.0, 0.7, hit.slope)
    clumps, high = hit.broad + 0.7 * hit.mottles.height, hit.point[2] / scene.woods.tree_line_m
    stony = 0.1 + 0.5 * bare + 0.3 * hit.slope + 0.15 * min(high, 1.5) + 0.2 * materials.bedding
    stone = mix(materials.scree, materials.rock, 0.5)
    for breadth_m in STONES_M:
        plenty = room * stony * smoothstep(-1.0, 1.6, clumps) * (1.15 - 0.1 * breadth_m)
        material, left = _lay(scene, hit, material, stone, breadth_m, plenty)
        sun *= left
    bushy = (0.5 + 0.6 * materials.scrub) * smoothstep(1.25, 0.9, high) * (1 - 0.6 * bare)
    bushy *= room * smoothstep(0.4 - 3 * materials.scrub, 1.5, 0.8 * hit.concavity - clumps)
    bush = scaled(mix(materials.needles, materials.heath, 0.12), 0.8 + 0.15 * hit.mottles.tint)
    material, left = _lay(scene, hit, material, bush, BUSH_M, bushy)
    return material, sun * left
