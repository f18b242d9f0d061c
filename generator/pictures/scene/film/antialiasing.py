"""Adaptive supersampling. Textures fade before they alias, so only edges need more rays."""

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, aim
from generator.pictures.scene.samples import Sample, blank_samples, colour_of
from generator.vectors import add, scaled

# An N-rooks pattern: with the centre, one ray in each of five rows and five columns of the pixel.
OFFSETS = ((-0.4, -0.2), (-0.2, 0.4), (0.2, -0.4), (0.4, 0.2))
DEPTH_STEP = 0.012  # a relative second difference of distance that marks an edge
CONTRAST = 0.4  # and one of brightness
NEAR, FAR, FAR_SHARE = 0, 1, 2


@picture_inline
def _is_edge(before: Sample, here: Sample, after: Sample) -> bool:
    """Along any plane the inverse of the distance changes evenly, and a smooth shade does too."""
    bend = here.distance / before.distance + here.distance / after.distance - 2
    kink = abs(before.green + after.green - 2 * here.green)
    return (
        abs(bend) > DEPTH_STEP
        or before.kind != after.kind
        or here.solid > 0
        or before.solid != after.solid
        or kink > CONTRAST * (before.green + here.green + after.green)
    )


@picture_kernel
def _find(samples: Array, height: int, out: Array) -> int:
    count = 0
    for column in range(1, len(samples) // height - 1):
        for row in range(height):
            i = column * height + row
            if _is_edge(samples[i - height], samples[i], samples[i + height]) or (
                0 < row < height - 1 and _is_edge(samples[i - 1], samples[i], samples[i + 1])
            ):
                out[count] = i
                count += 1
    return count


@picture_kernel
def _aim_around(optics: Optics, samples: Array, edges: Array, out: Array) -> None:
    for i in range(len(edges)):
        centre = samples[edges[i]]
        for k in range(len(OFFSETS)):
            ray = out[len(OFFSETS) * i + k]
            aim(ray, optics, centre.column + OFFSETS[k][0], centre.row + OFFSETS[k][1])


def edge_rays(optics: Optics, samples: Array) -> tuple[Array, Array]:
    """The samples on edges, in all but the strip's outer columns, and more rays for them."""
    edges = np.empty(len(samples), np.int64)
    edges = edges[: _find(samples, optics.height, edges)]
    rays = blank_samples(len(OFFSETS) * len(edges))
    _aim_around(optics, samples, edges, rays)
    return edges, rays


@picture_kernel
def _resolve(samples: Array, edges: Array, rays: Array, colours: Array, depths: Array) -> None:
    for i in range(len(samples)):
        colours[i, 0], colours[i, 1], colours[i, 2] = colour_of(samples[i])
        depths[i, NEAR] = depths[i, FAR] = samples[i].distance
        depths[i, FAR_SHARE] = 0.0
    count = len(OFFSETS)
    for k in range(len(edges)):
        i = edges[k]
        total, near, far = colour_of(samples[i]), samples[i].distance, samples[i].distance
        for j in range(count * k, count * (k + 1)):
            total = add(total, colour_of(rays[j]))
            near, far = min(near, rays[j].distance), max(far, rays[j].distance)
        beyond = int(samples[i].distance > 0.5 * (near + far))
        for j in range(count * k, count * (k + 1)):
            beyond += rays[j].distance > 0.5 * (near + far)
        colours[i, 0], colours[i, 1], colours[i, 2] = scaled(total, 1 / (count + 1))
        depths[i, NEAR], depths[i, FAR], depths[i, FAR_SHARE] = near, far, beyond / (count + 1)


def resolve(samples: Array, edges: Array, rays: Array, height: int) -> tuple[Array, Array]:
    """Each pixel's colour, and its (NEAR, FAR, FAR_SHARE) for trees to stand before or behind."""
    colours, depths = np.empty((2, len(samples), 3), np.float32)
    _resolve(samples, edges, rays, colours, depths)
    return colours.reshape(-1, height, 3)[1:-1], depths.reshape(-1, height, 3)[1:-1]
