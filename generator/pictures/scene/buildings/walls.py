"""The shader of walls, roofs and hulls, and the shadows that they cast."""

import math
from typing import Any

from numpy import uint32

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.scene.geometry.solids import (
    MISS,
    PLANES,
    first_solid,
    in_frame,
    plane_of,
    seeming,
)
from generator.pictures.scene.lights.diffuse import bounce_at, lambertian
from generator.pictures.scene.samples import GROUND, Sample, along, hit_of, paint
from generator.pictures.scene.scene import Scene, seasonal_snow, shown, sun_visibility
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.texels import tiled
from generator.vectors import Triple, add, clamp, dot, lerp, mix, normalised, scaled, smoothstep

PLAIN, PLASTER, FRAMED, MASONRY, PLANKS, BARN, FORT, CHURCH = range(8)  # finishes
BAY_M, STOREY_M = 2.7, 2.8
# By finish: an opening's width and height, the breadth of its bay and storey, and the share lit.
OPENINGS = (
    (0.0, 0.0, BAY_M, STOREY_M, 0.0), (0.85, 1.2, BAY_M, STOREY_M, 0.3),
    (0.9, 1.0, BAY_M, STOREY_M, 0.3),
    (0.8, 1.1, 3.0, STOREY_M, 0.3), (0.85, 1.0, 3.0, STOREY_M, 0.3), (2.4, 3.0, 11.0, 9.0, 0.0),
    (0.45, 1.5, 6.0, 5.5, 0.25), (1.1, 3.6, 4.2, 8.0, 0.6),
)  # fmt: skip
GLASS, BEAMS, PLINTH, MOSS = (
    (0.018, 0.02, 0.024),
    (0.04, 0.028, 0.02),
    (0.17, 0.155, 0.135),
    (0.075, 0.08, 0.04),
)
COURSE_M, VERGE_M = 0.42, 0.3


@picture_inline
def _face(solid: Any, local: Triple) -> tuple[int, Triple, float]:
    """The plane that a point is on, its normal, and the point's depth under the roof's planes."""
    face, normal, nearest, under_m = 0, (0.0, 0.0, 1.0), MISS, MISS
    for number in range(PLANES):
        outward, offset = plane_of(solid, number)
        size = math.sqrt(dot(outward, outward))
        gap = (offset - dot(outward, local)) / size
        under_m = min(under_m, gap) if number >> 1 == 3 else under_m
        if gap < nearest - 2e-3:
            face, normal, nearest = number, scaled(outward, 1 / size), gap
    return face, normal, under_m


@picture_inline
def _stripes(at: float, share: float, blur: float) -> float:
    """How much of a pixel is covered by stripes that take this share of the middle of each unit."""
    edge = clamp(0.5 + (0.5 * share - abs(at - math.floor(at) - 0.5)) / blur) * min(
        share / blur, 1.0
    )
    return lerp(edge, share, smoothstep(0.3, 0.8, blur))


@picture_inline
def _wall(solid: Any, face: int, local: Triple, footprint_m: float) -> tuple[Triple, float]:
    """A wall's albedo, and the share of the pixel that is a lit window."""
    albedo = solid.wall[0] + 0.0, solid.wall[1] + 0.0, solid.wall[2] + 0.0
    aside_m, half_m = (local[1], solid.half_width) if face < 2 else (local[0], solid.half_length)
    width_m, height_m, bay_m, storey_m, lit = OPENINGS[solid.finish]
    up_m, bay_m = local[2] - solid.floor, 2 * half_m / max(round(2 * half_m / bay_m), 1)
    bay, storey = (aside_m + half_m) / bay_m, up_m / storey_m - 0.04
    if solid.finish == FRAMED:
        posts = _stripes(2 * bay + 0.5, 0.15, 2 * footprint_m / bay_m)
        albedo = mix(
            albedo, BEAMS, max(posts, _stripes(2 * storey + 0.5, 0.14, 2 * footprint_m / storey_m))
        )
    elif solid.finish != PLASTER and solid.finish != PLAIN:
        albedo = scaled(albedo, 1.08 - 0.4 * _stripes(up_m / COURSE_M, 0.2, footprint_m / COURSE_M))
    if up_m < 0.25 and solid.finish != PLAIN:
        return mix(albedo, PLINTH, 0.75), 0.0
    bits = mix32(uint32(solid.chance + 31 * int(bay) + 977 * int(storey) + 7919 * face))
    if (
        width_m == 0
        or bits & 7 == 0
        or (math.floor(storey) + 0.75) * storey_m + solid.floor > solid.top
    ):
        return albedo, 0.0
    opening = _stripes(bay, width_m / bay_m, footprint_m / bay_m)
    if storey < 1 and bits & 7 == 1:  # a door
        return mix(albedo, BEAMS, opening * (up_m < 2.1)), 0.0
    opening *= _stripes(storey, height_m / storey_m, footprint_m / storey_m)
    chance = unit(mix32(bits))
    return mix(albedo, GLASS, opening), opening * (chance < lit) * (
        0.4 + 0.9 * chance / (lit + 1e-6)
    )


@picture_inline
def _shade(scene: Scene, sample: Sample, spread: float) -> None:
    solid, point = scene.solids.solids[sample.solid - 1], hit_of(sample)
    (x, y, z), footprint_m = (
        seeming(scene.solids, point),
        0.6 * spread * (sample.distance + sample.travelled),
    )
    local = in_frame(solid, (x - solid.x, y - solid.y, z))
    face, (u, v, up), under_m = _face(solid, local)
    u -= up * solid.grade
    normal = normalised((u * solid.cosine - v * solid.sine, u * solid.sine + v * solid.cosine, up))
    across, down = local[0] + local[1] + (solid.chance & 255), local[2] + 0.3 * local[1]
    stain, _, _, patchy = tiled(scene.patterns.mottles, across * FEATURE / 3, down * FEATURE / 4)
    grain = tiled(scene.patterns.pebbles, across * FEATURE / 0.45, down * FEATURE / 0.3)[3]
    grain *= lod_weight(0.8, footprint_m)
    snow = window = 0.0
    if up > 0.1 or (solid.top > solid.eaves + 0.1 and under_m < VERGE_M):
        albedo = solid.roof[0] + 0.0, solid.roof[1] + 0.0, solid.roof[2] + 0.0
        rows = _stripes(local[2] / 0.3, 0.25, footprint_m / 0.3) if up < 0.99 else 0.25
        albedo = scaled(albedo, (1.1 - 0.4 * rows) * (1 + 0.13 * stain + 0.13 * grain))
        albedo = mix(
            albedo, MOSS, 0.4 * smoothstep(0.4, 1.8, patchy) * (1 - scene.materials.bedding)
        )
        snow = seasonal_snow(scene, point[2], 0.0) * smoothstep(0.3, 0.55, up + 0.06 * stain)
        albedo, sky = mix(albedo, scene.materials.snow, snow), 0.85
    else:
        albedo, window = _wall(solid, face, local, footprint_m)
        rough = 0.04 if solid.finish == PLASTER else 0.13
        albedo = scaled(albedo, 1 + 0.08 * stain + rough * grain)
        # Its neighbours hide the sky from a wall's foot, and its eaves from its head.
        sky = 0.45 + 0.4 * smoothstep(-1.0, 6.0, local[2] - solid.floor)
        sky *= 1 - 0.4 * smoothstep(1.0, 0.0, abs(solid.eaves - local[2])) * (
            0 < solid.finish < FORT
        )
    sun = sample.sun * sun_visibility(scene, point, 1.0 + footprint_m)
    bounced, broad = bounce_at(scene.bounce, scene.clipmap, x, y)
    lamps = (
        0.06
        * (up < 0.1)
        * smoothstep(7.0, 0.0, local[2] - solid.floor)
        * smoothstep(-0.5, 1.5, patchy)
    )
    bounced = add(bounced, scaled(scene.lamplight, lamps * (solid.finish != PLAIN)))
    lit = lambertian(scene.light, albedo, normal, sun, sky * broad, bounced)
    lit = add(lit, scaled(scene.lamplight, window))
    paint(sample, shown(scene, lit, albedo, normal, (0.0, snow, 0.0)))


@picture_kernel
def shade_solids(scene: Scene, spread: float, samples: Array) -> None:
    """Put the samples that a solid hides from the sun in its shadow, and shade those on one."""
    sun = scene.light.sun
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == GROUND:
            start = along(seeming(scene.solids, hit_of(sample)), sun, 0.05 + 2e-5 * sample.distance)
            if first_solid(scene.solids, start, sun, 400.0, True)[0]:
                sample.sun *= smoothstep(0.0, 0.5, scene.light.penumbra_rad)  # a glow casts little
            if sample.solid:
                _shade(scene, sample, spread)
