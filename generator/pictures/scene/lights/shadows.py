"""The land's shadows, as the height below which each point of the map gets no sun.

One sweep away from the sun finds it: S = max(ground, S) a step sunward − step·tan(elevation), in
metres. Being a height, it also shades trees, water and mist. The distance to the occluder gives
the width of the penumbra.
"""

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.geometry.land import Land
from generator.pictures.scene.textures.sampling import clamped
from generator.vectors import Triple, lerp, smoothstep

PENUMBRA = 0.022  # radians: a few times the sun's true breadth, as hazy air makes it
UNSHADED = -1e3


@picture_inline
def _bend(line: Array, j: int) -> float:
    """What plain interpolation would wear off a peak's shadow; 0 at an inflection."""
    if not 0 < j < len(line) - 2:
        return 0.0
    a = line[j - 1, 0] - 2 * line[j, 0] + line[j + 1, 0]
    b = line[j, 0] - 2 * line[j + 1, 0] + line[j + 2, 0]
    return max(a + b, 4 * max(a, b)) if max(a, b) < 0 else 0.0


@picture_kernel
def _sweep(
    relief: Array, lines_m: Array, points_m: Array, drift: float, rise: float, out: Array
) -> None:
    """Line 0 is nearest the sun. For each metre towards it, a sunbeam drifts and rises so far."""
    count, length = len(points_m), np.sqrt(1 + drift * drift)
    for i in range(count):
        out[0, i, 0], out[0, i, 1] = UNSHADED, 0.0
    for line in range(1, len(lines_m)):
        step, j = abs(lines_m[line] - lines_m[line - 1]), 0
        ground, before = relief[line - 1], out[line - 1]
        for i in range(count):
            source = points_m[i] + drift * step
            while j < count - 2 and points_m[j + 1] < source:
                j += 1
            share = (source - points_m[j]) / (points_m[j + 1] - points_m[j])
            if not 0 <= share <= 1:
                out[line, i, 0], out[line, i, 1] = UNSHADED, 0.0
                continue
            height = lerp(ground[j, 0], ground[j + 1, 0], share)
            shadow = lerp(before[j, 0], before[j + 1, 0], share)
            away = 0.0
            if shadow > height:
                away = lerp(before[j, 1], before[j + 1, 1], share)
                shadow -= 0.25 * share * (1 - share) * _bend(before, j)
            out[line, i, 0] = max(height, shadow) - rise * step
            out[line, i, 1] = away + length * step


def shadow_texture(land: Land, sun: Triple) -> Array:
    texture = np.zeros_like(land.relief)
    relief, out, lines_m, points_m = land.relief, texture, land.south_m, land.east_m
    aside, onward = sun[0], sun[1]
    if abs(aside) > abs(onward):
        relief, out = relief.swapaxes(0, 1), out.swapaxes(0, 1)
        lines_m, points_m, aside, onward = points_m, lines_m, onward, aside
    order = slice(None, None, -1 if onward > 0 else 1)
    # Without their last channels the views are never contiguous, so one compiled kernel serves.
    views = relief[order, :, :2], lines_m[order].copy(), points_m
    _sweep(*views, aside / abs(onward), sun[2] / abs(onward), out[order, :, :2])
    return texture


@picture_inline
def sun_past_land(
    shadows: Array, column: float, row: float, height_m: float, blur_m: float
) -> float:
    shadow_m, away_m, _, _ = clamped(shadows, column, row)
    edge_m = PENUMBRA * away_m
    return smoothstep(-edge_m - blur_m, edge_m, height_m - shadow_m)
