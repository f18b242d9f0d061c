"""What the water mirrors.

No open water is still enough to mirror single pixels. So mirror rays are traced for a coarser
picture, which is then blurred as waves would blur it: much up and down, and a little sideways.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.land import Land, cell_at
from generator.pictures.scene.geometry.rivers import river_at
from generator.pictures.scene.samples import GROUND, Sample, heading_of, hit_of, launch
from generator.pictures.scene.textures.sampling import clamped
from generator.vectors import Triple, add, clamp, lerp, scaled, smoothstep

RAYS_PER_RADIAN, LEAST_STRIDE = 520, 2.5
CALM_BLUR, ROUGH_BLUR = (0.0004, 0.0035), (0.008, 0.03)  # across and down, in radians
CALM, ROUGH = 0.015, 0.07  # the deviations of slope that blur it so
WOBBLE = 0.35  # radians of shift for a wave's slope of 1
LIFT_M, BANK_CELLS = 0.3, 1.0


class ReflectionMap(NamedTuple):
    """Textures of [column, row]: colours times their weight, and that weight."""

    calm: Array
    rough: Array
    stride: float  # pixels from one ray to the next
    focal: float


def blank_map(optics: Optics) -> ReflectionMap:
    stride = max(LEAST_STRIDE, optics.focal / RAYS_PER_RADIAN)
    shape = int(optics.width / stride) + 2, int(optics.height / stride) + 2, 4
    calm = np.zeros(shape, np.float32)
    return ReflectionMap(calm, np.empty_like(calm), stride, optics.focal)


@picture_kernel
def reflect_rays(land: Land, samples: Array) -> int:
    """Turn the samples that met water into mirror rays, at the array's start. Gives their count."""
    count = 0
    for i in range(len(samples)):
        sample = samples[i]
        (x, y, z), (east, south, up) = hit_of(sample), heading_of(sample)
        if sample.kind == GROUND:
            column, row = cell_at(land, x, y)
            height, level, _, _ = clamped(land.relief, column, row)
            away, half_width = river_at(land.rivers, column, row)
            # A river may be narrower than these rays lie apart, so its banks stand in for it.
            if height < level or away < half_width + BANK_CELLS:
                lift_m = LIFT_M if height < level else 0.1 * land.cell_m
                ray = samples[count]
                ray.column, ray.row = sample.column, sample.row
                launch(ray, (x, y, max(z, level) + lift_m), (east, south, abs(up)), sample.distance)
                count += 1
    return count


@picture_kernel
def fill_map(rays: Array, mirror: ReflectionMap) -> None:
    for i in range(len(rays)):
        ray = rays[i]
        texel = mirror.calm[round(ray.column / mirror.stride), round(ray.row / mirror.stride)]
        texel[0], texel[1], texel[2], texel[3] = ray.red, ray.green, ray.blue, 1.0


@picture_kernel
def _blur(texture: Array, texels: float) -> None:
    """Blur along the first axis in place, by an exponential filter run each way."""
    kept, count = texels / (1 + texels), len(texture)
    for step in range(2 * count - 2):
        before, here = count - 1 - abs(count - 1 - step), count - 1 - abs(count - 2 - step)
        for i in range(texture.shape[1]):
            for k in range(4):  # the small term keeps the tails from becoming slow subnormals
                texture[here, i, k] = lerp(texture[here, i, k], texture[before, i, k], kept) + 1e-12


def blur_map(mirror: ReflectionMap) -> None:
    mirror.rough[:] = mirror.calm
    for texture, (across, down) in (mirror.calm, CALM_BLUR), (mirror.rough, ROUGH_BLUR):
        _blur(texture, across * mirror.focal / mirror.stride)
        transposed = texture.swapaxes(0, 1).copy()
        _blur(transposed, down * mirror.focal / mirror.stride)
        texture[:] = transposed.swapaxes(0, 1)


@picture_inline
def reflection_at(
    mirror: ReflectionMap, sample: Sample, lean: float, rough: float, sky: Triple
) -> Triple:
    """The reflection at a sample. Where none was traced nearby, it is the plain `sky`."""
    column = sample.column / mirror.stride
    row = (sample.row + clamp(WOBBLE * lean, -0.02, 0.02) * mirror.focal) / mirror.stride
    sharp, soft = clamped(mirror.calm, row, column), clamped(mirror.rough, row, column)
    blurred = 0.02 + 0.98 * smoothstep(CALM, ROUGH, rough)
    colour = scaled((sharp[0], sharp[1], sharp[2]), 1 - blurred)
    colour = add(colour, scaled((soft[0], soft[1], soft[2]), blurred))
    weight = lerp(sharp[3], soft[3], blurred)
    # Rough water, and a river's ripples, also catch sky from above the mirror ray.
    plain = 1e-4 + 0.6 * weight * (1.0 if sample.depth < -0.5 else blurred)
    return scaled(add(colour, scaled(sky, plain)), 1 / (weight + plain))
