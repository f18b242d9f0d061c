"""Bump mapping (Blinn 1978): relief finer than the grid, summed over octaves of noise.

An octave fades out before the pixel's footprint would alias it (Norton and others 1982).
"""

import math
from typing import NamedTuple

import numpy as np

from generator.jit import picture_inline
from generator.pictures.scene.samples import Sample
from generator.pictures.scene.textures.patterns import FEATURE, Patterns, lod_weight, rotated
from generator.texels import Texel, tiled
from generator.vectors import Triple, lerp, smoothstep

PLANES = 8
BEARINGS = np.array([(math.cos(a), math.sin(a)) for a in np.arange(PLANES + 1) * math.tau / PLANES])
MOTTLES_M = (310.0, 83.0, 23.0, 6.1, 1.7, 0.43, 0.11, 0.03)
CRAGS_M = (190.0, 71.0, 26.0, 9.3, 3.4, 1.2, 0.42, 0.15, 0.05)
RILLS_M = (470.0, 150.0, 47.0, 15.0)
PEBBLE_M = 0.085
UPRIGHT_PIXELS = (2.1, 4.7)
GRAIN_PIXELS, GRAIN_STEP, COARSEST_GRAIN_M = 2.4, 2.5, 30.0


class Detail(NamedTuple):
    """Noises that each have a deviation of about 1 close by, and fade to 0 with distance."""

    height: float
    east: float  # the rise eastward
    south: float
    tint: float


@picture_inline
def mottling(patterns: Patterns, point: Triple, footprint_m: float) -> tuple[Detail, float]:
    """Unevenness that has no direction, and a tint that changes only over hundreds of metres."""
    height = east = south = tint = broad = 0.0
    x, y, z = point
    cosine, sine = 1.0, 0.0
    for feature_m in MOTTLES_M:
        weight = 0.5 * lod_weight(0.8 * feature_m, footprint_m)
        if weight == 0:
            break
        cosine, sine = rotated(cosine, sine)
        u, v = x * cosine + y * sine + 0.5 * z, y * cosine - x * sine  # or cliffs would stretch it
        h, du, dv, shade = tiled(patterns.mottles, u * FEATURE / feature_m, v * FEATURE / feature_m)
        if feature_m > 50:
            broad += 1.4 * weight * shade
            weight *= 0.4
        height, tint = height + weight * h, tint + weight * shade
        east += weight * (du * cosine - dv * sine)
        south += weight * (du * sine + dv * cosine)
    return Detail(height, east, south, tint), broad


@picture_inline
def pebbling(patterns: Patterns, point: Triple, footprint_m: float) -> Detail:
    weight = lod_weight(1.5 * PEBBLE_M, footprint_m)
    if weight == 0:
        return Detail(0.0, 0.0, 0.0, 0.0)
    texel = tiled(patterns.pebbles, point[0] * FEATURE / PEBBLE_M, point[1] * FEATURE / PEBBLE_M)
    return Detail(weight * texel[0], weight * texel[1], weight * texel[2], weight * texel[3])


@picture_inline
def graining(
    patterns: Patterns, point: Triple, pixel_m: float, sample: Sample, facing: float
) -> Detail:
    """Clods, tufts or stones: ground has some of every size, and the smallest that show give grain.

    Three sizes are fixed to the land. Seen from low down they would lie flat, so there the grain is
    partly laid on the picture itself, where it stands upright.
    """
    if pixel_m > COARSEST_GRAIN_M:
        return Detail(0.0, 0.0, 0.0, 0.0)
    step = math.log(max(GRAIN_PIXELS * pixel_m, 0.006)) * (1 / math.log(GRAIN_STEP))
    share, scale = (
        step - math.floor(step),
        FEATURE * math.exp(-math.log(GRAIN_STEP) * math.floor(step)),
    )
    u, v, total = point[0] * scale, (point[1] + 0.6 * point[2]) * scale, (0.0, 0.0, 0.0, 0.0)
    for weight in (1 - share, 1.0, 0.8 * share):
        total = _add(total, tiled(patterns.pebbles, u, v), 0.7 * weight, 0.7 * weight)
        u, v = u / GRAIN_STEP, v / GRAIN_STEP
    upright = smoothstep(0.5, 0.1, facing)
    if upright > 0:
        total = _add((0.0, 0.0, 0.0, 0.0), total, 1 - 0.5 * upright, 1 - 0.5 * upright)
        for pixels in UPRIGHT_PIXELS:
            u, v = sample.column * FEATURE / pixels, 1.4 * sample.row * FEATURE / pixels
            total = _add(
                total, tiled(patterns.pebbles, u + 0.13 * v, v), 0.5 * upright, 0.5 * upright
            )
    fade = smoothstep(COARSEST_GRAIN_M, 0.1 * COARSEST_GRAIN_M, pixel_m)
    return Detail(fade * total[0], fade * total[1], fade * total[2], fade * total[3])


@picture_inline
def _add(total: Texel, texel: Texel, relief: float, slope: float) -> Texel:
    return (
        total[0] + relief * texel[0],
        total[1] + slope * texel[1],
        total[2] + slope * texel[2],
        total[3] + slope * texel[3],
    )


@picture_inline
def _on_plane(
    patterns: Patterns, plane: int, point: Triple, footprint_m: float, cell_m: float, rocky: bool
) -> tuple[Texel, Texel]:
    """Rills and crags, projected on to a plane that slopes down towards one of the bearings."""
    east, south = BEARINGS[plane, 0], BEARINGS[plane, 1]
    u = FEATURE * (point[1] * east - point[0] * south)
    v = FEATURE * 0.75 * (point[0] * east + point[1] * south - point[2])
    rills = crags = (0.0, 0.0, 0.0, 0.0)
    for feature_m in RILLS_M:
        # The grid has gullies of its own, down to a few cells across.
        weight = lod_weight(feature_m, footprint_m) * smoothstep(7 * cell_m, 3 * cell_m, feature_m)
        if weight > 0:
            texel = tiled(patterns.rills, u / feature_m, v / feature_m)
            rills = _add(rills, texel, 0.7 * weight, 0.7 * weight)
    relief = 0.62
    for feature_m in CRAGS_M:
        weight = lod_weight(feature_m, footprint_m)
        if weight == 0 or not rocky:
            break
        if feature_m < 9 * cell_m:
            weight *= smoothstep(9 * cell_m, 5 * cell_m, feature_m)
            texel = tiled(patterns.crags, u / feature_m, 0.8 * v / feature_m)
            crags = _add(crags, texel, relief * weight, (0.2 + 0.6 * relief) * weight)
        relief = max(0.86 * relief, 0.25)
    return _on_map(rills, east, south), _on_map(crags, east, south)


@picture_inline
def _on_map(texel: Texel, east: float, south: float) -> Texel:
    height, du, dv, tint = texel
    return height, dv * east - du * south, dv * south + du * east, tint


@picture_inline
def octant(east: float, south: float) -> float:
    """A bearing in eighths of a turn, from 0 to 8; exact at the whole numbers."""
    share = abs(south) / (abs(east) + abs(south) + 1e-12)
    half = 2 * share if east > 0 else 4 - 2 * share
    return half if south >= 0 else PLANES - half


@picture_inline
def slope_detail(
    patterns: Patterns, point: Triple, east: float, south: float, footprint_m: float,
    cell_m: float, rocky: bool,
) -> tuple[Detail, Detail]:  # fmt: skip
    """Rills that run down a slope which rises so, and crags that no cliff stretches."""
    bearing = min(octant(-east, -south), PLANES - 1e-6)
    share = smoothstep(0.25, 0.75, bearing - int(bearing))
    norm = 1 / math.sqrt(share * share + (1 - share) ** 2)
    rills = crags = (0.0, 0.0, 0.0, 0.0)
    for side in range(2):
        weight = lerp(1 - share, share, side) * norm
        if weight > 0:
            parts = _on_plane(patterns, int(bearing) + side, point, footprint_m, cell_m, rocky)
            rills = _add(rills, parts[0], weight, weight)
            crags = _add(crags, parts[1], weight, weight)
    return Detail(*rills), Detail(*crags)
