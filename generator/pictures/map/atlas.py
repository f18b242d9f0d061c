"""Shaded relief in the manner of an atlas: several lights, cool shadows and warm highlights."""

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.map.strips import Inks, Strip, contour_ink, gradient_at, shore_at, store
from generator.vectors import (
    Triple,
    add,
    clamp,
    dot,
    look_up,
    mix,
    normalised,
    scaled,
    times,
)

# Towards the lights, as (east, south, up). Side lights bring out what the main one grazes.
NORTH_WEST, WEST, NORTH = (-0.54, -0.54, 0.645), (-0.72, 0.19, 0.668), (0.19, -0.72, 0.668)
LEVEL_LIGHT = 0.654
COOL_SHADOW, WARM_LIGHT = (0.33, 0.39, 0.55), (1.0, 0.97, 0.86)
CONTOUR_INK = (0.42, 0.27, 0.14)
LAKE_DEPTH_SHARE = 0.22


@picture_inline
def relief_light(east: float, south: float) -> float:
    """Shading that is 0 on level ground, about −1 in deep shade, and about 0.4 in full light."""
    normal = normalised((-east, -south, 1.0))
    light = 0.6 * dot(normal, NORTH_WEST) + 0.2 * (dot(normal, WEST) + dot(normal, NORTH))
    return (light / LEVEL_LIGHT - 1.0) * 0.75


@picture_inline
def _lit(tint: Triple, light: float) -> Triple:
    if light < 0:
        return mix(tint, times(tint, COOL_SHADOW), -light / (0.72 - 0.45 * light))
    return mix(tint, add(scaled(tint, 0.35), scaled(WARM_LIGHT, 0.72)), min(light * 1.5, 1.0))


@picture_kernel
def paint_atlas(strip: Strip, inks: Inks, out: Array, first: int, stop: int) -> None:
    for y in range(first, stop):
        for x in range(out.shape[1]):
            height = np.float64(strip.heights[y + 1, x + 1])
            east, south = gradient_at(strip.heights, y, x)
            inland, depth, is_lake = shore_at(strip, y, x, east, south)
            # Contrast grows with height, as if the lowlands were seen through more air.
            contrast = 0.8 + 0.3 * clamp(height / inks.highest_m)
            fine = relief_light(east * inks.slope_scale, south * inks.slope_scale)
            light = contrast * (0.78 * fine + 0.42 * strip.broad_light[y, x])
            tint = (float(strip.red[y, x]), float(strip.green[y, x]), float(strip.blue[y, x]))
            if inks.tint_by_height:
                tint = look_up(
                    inks.land, (height - inks.lowest_m) / (inks.highest_m - inks.lowest_m)
                )
            colour = mix(
                _lit(tint, light), CONTOUR_INK, 0.5 * contour_ink(height, east, south, inks)
            )
            colour = mix(colour, inks.river, clamp(0.5 - strip.banks[y, x]))

            if inland < 1.0:
                deepest = inks.highest_m / LAKE_DEPTH_SHARE if is_lake else inks.deepest_m
                water = look_up(inks.sea, depth / deepest + (0.1 if is_lake else 0.0))
                colour = mix(water, colour, clamp(inland + 0.5))
            line = clamp(inks.pen - abs(inland) + 0.5)
            store(out, y, x, mix(colour, inks.coastline, 0.75 * line))
