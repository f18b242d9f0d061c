"""Jointed rock: flat faces that stand proud of one another, and shade their neighbours."""

import math
from typing import NamedTuple

from generator.jit import picture_inline
from generator.pictures.scene.materials.detail import BEARINGS, PLANES, octant
from generator.pictures.scene.textures.patterns import FEATURE, Patterns, lod_weight
from generator.texels import tiled
from generator.vectors import Triple, clamp, dot, smoothstep

SLABS_M = (150.0, 41.0, 11.0, 2.9, 0.7, 0.19)
SHARPEST_PIXELS = 110  # a broader face would show its texels
LARGEST_CELLS = 6.0  # the ground's own grid has any larger forms
RELIEF = 0.13  # the deviation of a face's height, as a share of its breadth
REACH = 3.0  # in texels: how far towards the sun, and up, a prouder face is looked for


class Joints(NamedTuple):
    east: float  # what the faces add to the slope
    south: float
    tint: float
    proud: float
    sun: float  # the share that they leave of each
    sky: float


UNJOINTED = Joints(0.0, 0.0, 0.0, 0.0, 1.0, 1.0)


@picture_inline
def jointing(
    patterns: Patterns, point: Triple, east: float, south: float, nudge: float, sun: Triple,
    footprint_m: float, cell_m: float,
) -> Joints:  # fmt: skip
    """The faces on a slope that rises so. `nudge` frays the seams between planes of projection."""
    plane = 2 * int(0.5 * octant(-east, -south) + 4.5 + 0.12 * nudge) % PLANES
    out_east, out_south = BEARINGS[plane, 0], BEARINGS[plane, 1]
    across, down = (-out_south, out_east, 0.0), (0.6 * out_east, 0.6 * out_south, -0.8)
    u, v = FEATURE * dot(point, across), FEATURE * dot(point, down)
    steepness = math.sqrt(1 + east * east + south * south)
    sun_u, sun_v = dot(sun, across), dot(sun, down)
    sun_along = math.sqrt(sun_u * sun_u + sun_v * sun_v) + 1e-6
    # How much prouder a face must be to shade another.
    rise = (
        max(dot(sun, (-east, -south, 1.0)) / steepness, 0.0)
        / sun_along
        * REACH
        / (RELIEF * FEATURE)
    )
    sun_u, sun_v = REACH * sun_u / sun_along, REACH * sun_v / sun_along
    du = dv = tint = proud = 0.0
    lit, sky, strength = 1.0, 1.0, 1.0
    for slab_m in SLABS_M:
        weight = strength * lod_weight(1.3 * slab_m, footprint_m)
        if weight == 0:
            break
        weight *= smoothstep(LARGEST_CELLS * cell_m, 0.5 * LARGEST_CELLS * cell_m, slab_m)
        weight *= smoothstep(2 * SHARPEST_PIXELS, SHARPEST_PIXELS, slab_m / footprint_m)
        if weight > 0:
            x, y = u / slab_m + 7 * proud, v / slab_m + 31 * slab_m
            height, tilt_u, tilt_v, shade = tiled(patterns.slabs, x, y)
            sunward = tiled(patterns.slabs, x + sun_u, y + sun_v)[0] - height
            above = tiled(patterns.slabs, x, y - REACH)[0] - height
            du, dv, tint = du + weight * tilt_u, dv + weight * tilt_v, tint + weight * shade
            lit *= 1 - weight * clamp(2.5 * (sunward - 0.6 * rise) - 0.15)
            sky *= 1 - 0.7 * weight * clamp(above - 0.1)
            proud, strength = proud + weight * height, strength * (1 - 0.2 * weight)
    return Joints(
        dv * out_east - du * out_south, dv * out_south + du * out_east, tint, proud, lit, sky
    )
