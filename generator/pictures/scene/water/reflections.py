"""What the water mirrors.

No open water is still enough to mirror single pixels. So mirror rays are traced for a coarser
picture, which is then blurred as waves would blur it: much up and down, and a little sideways.
"""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.clipmap import Clipmap, cell_at, read
from generator.pictures.scene.geometry.rivers import river_at
from generator.pictures.scene.samples import GROUND, UNUSED, Sample, heading_of, hit_of, launch
from generator.texels import clamped
from generator.vectors import Triple, add, clamp, lerp, scaled, smoothstep

RAYS_PER_RADIAN, LEAST_STRIDE = 520, 2.5
STILL_RAYS, STILL_STRIDE = 1500, 1.4  # the same for a camera that stands by the water
CALM_BLUR, ROUGH_BLUR = (0.0004, 0.0035), (0.008, 0.03)  # across and down, in radians
CALM, ROUGH = 0.015, 0.07  # the deviations of slope that blur it so
STILL_BLUR = 0.35  # of the calm one
WOBBLE = 0.35  # radians of shift for a wave's slope of 1
LIFT_M, BANK_CELLS = 0.3, 1.0


class ReflectionMap(NamedTuple):
    """Textures of [column, row]: colours times their weight, and that weight."""

    calm: Array
    rough: Array
    per_pixel: float
    focal: float  # of the picture
    first_column: float  # where the picture's first pixel lies in it
    first_row: float


def mirror_optics(optics: Optics, is_still: bool) -> Optics:
    rays, stride = (STILL_RAYS, STILL_STRIDE) if is_still else (RAYS_PER_RADIAN, LEAST_STRIDE)
    small = optics.scaled(min(1 / stride, rays / optics.focal))
    return small._replace(width=small.width + 2, height=small.height + 2, is_mirrored=True)


def blank_map(optics: Optics, small: Optics) -> ReflectionMap:
    calm = np.zeros((small.width, small.height, 4), np.float32)
    per_pixel = small.focal / optics.focal
    column = (small.width - 1 - per_pixel * (optics.width - 1)) / 2
    row = (small.height - 1 - per_pixel * (optics.height - 1)) / 2
    return ReflectionMap(calm, np.empty_like(calm), per_pixel, optics.focal, column, row)


@picture_kernel
def reflect_rays(clipmap: Clipmap, samples: Array) -> None:
    """Turn the samples that met water into mirror rays, and leave the others unused."""
    for i in range(len(samples)):
        sample = samples[i]
        (x, y, z), (east, south, up), kind = hit_of(sample), heading_of(sample), sample.kind
        sample.kind = UNUSED
        if kind == GROUND and not sample.solid:
            cell = cell_at(clipmap, x, y)
            height, level, _, _ = read(clipmap.relief, cell)
            away_m, half_width_m = river_at(clipmap.rivers, cell)
            # A river may be narrower than these rays lie apart, so its banks stand in for it.
            if height < level or away_m < half_width_m + BANK_CELLS * cell.size_m:
                lift_m = (
                    min(LIFT_M, 0.002 * sample.distance) if height < level else 0.1 * cell.size_m
                )
                launch(
                    sample, (x, y, max(z, level) + lift_m), (east, south, abs(up)), sample.distance
                )


@picture_kernel
def _blur(texture: Array, texels: float) -> None:
    """Blur along the first axis in place, by an exponential filter run each way."""
    kept, count = texels / (1 + texels), len(texture)
    for step in range(2 * count - 2):
        before, here = count - 1 - abs(count - 1 - step), count - 1 - abs(count - 2 - step)
        for i in range(texture.shape[1]):
            for k in range(4):  # the small term keeps the tails from becoming slow subnormals
                texture[here, i, k] = lerp(texture[here, i, k], texture[before, i, k], kept) + 1e-12


def blur_map(mirror: ReflectionMap, is_still: bool) -> None:
    mirror.rough[:] = mirror.calm
    calm_blur = np.multiply(CALM_BLUR, STILL_BLUR if is_still else 1)
    for texture, (across, down) in (mirror.calm, calm_blur), (mirror.rough, ROUGH_BLUR):
        _blur(texture, across * mirror.focal * mirror.per_pixel)
        transposed = texture.swapaxes(0, 1).copy()
        _blur(transposed, down * mirror.focal * mirror.per_pixel)
        texture[:] = transposed.swapaxes(0, 1)


@picture_inline
def reflection_at(
    mirror: ReflectionMap, sample: Sample, lean: float, aside: float, rough: float, sky: Triple
) -> Triple:
    """The reflection at a sample. Where none was traced nearby, it is the plain `sky`."""
    column = mirror.first_column + (sample.column - 2 * aside * mirror.focal) * mirror.per_pixel
    row = sample.row + clamp(WOBBLE * lean, -0.02, 0.02) * mirror.focal
    row = mirror.first_row + row * mirror.per_pixel
    sharp, soft = clamped(mirror.calm, row, column), clamped(mirror.rough, row, column)
    blurred = 0.02 + 0.98 * smoothstep(CALM, ROUGH, rough)
    colour = scaled((sharp[0], sharp[1], sharp[2]), 1 - blurred)
    colour = add(colour, scaled((soft[0], soft[1], soft[2]), blurred))
    weight = lerp(sharp[3], soft[3], blurred)
    # Rough water, and a river's ripples, also catch sky from above the mirror ray.
    plain = 1e-4 + 0.6 * weight * (1.0 if sample.depth < -0.5 else blurred)
    return scaled(add(colour, scaled(sky, plain)), 1 / (weight + plain))
