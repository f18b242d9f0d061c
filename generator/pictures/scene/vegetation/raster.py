"""A depth-buffered rasteriser of triangles, by edge functions (Pineda 1988).

It draws from the camera, and also from the sun to make a shadow map (Williams 1978). That map is
warped, so that its texels are finest round the camera.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, offset_to
from generator.pictures.scene.stands import GRASS
from generator.pictures.scene.vegetation.models import PETAL, Models
from generator.pictures.scene.vegetation.placement import SHADOWS_WITHIN_M
from generator.pictures.scene.vegetation.plants import VARIANTS
from generator.vectors import Triple, add, clamp, dot, scaled

LEAF_PIXELS, LEAST_LEAVES = 1.5, 54  # leaves are thinned and enlarged to about this size
ALL_WOOD_PIXELS = 500  # a smaller tree is drawn without its thinnest limbs
NEAREST_M = 0.3
WARP_M = 30.0  # the shadow map's texels are a quarter as dense this far from its middle

INSTANCE = np.dtype(
    [
        *((name, "f8") for name in ("x", "y", "z")),  # its foot
        *(
            (name, "f4")
            for name in ("size", "girth", "lean", "cosine", "sine", "east", "south", "distance")
        ),
        *((name, "f4") for name in ("sun", "unshaded", "snow", "red", "green", "blue")),
        ("skylight", "f4", 3),
        ("kind", "i4"),
        ("variant", "i4"),
    ]
)
FRAGMENT = np.dtype([("instance", "i4"), ("triangle", "i4"), ("u", "f4"), ("v", "f4")])


class Screen(NamedTuple):
    optics: Optics
    is_sun: bool
    first_column: int
    nearness: Array  # by [column, row]
    fragments: Array  # likewise; the sun keeps none


@picture_inline
def turned(instance: Any, vector: Triple) -> Triple:
    x, y, z = vector
    return x * instance.cosine - y * instance.sine, x * instance.sine + y * instance.cosine, z


@picture_inline
def on_screen(optics: Optics, is_sun: bool, point: Triple) -> Triple:
    """A point's column and row, and a nearness that is not positive behind the eye."""
    offset = offset_to(optics, point)
    across = dot(offset, optics.right)
    up = dot(offset, optics.up)
    ahead = dot(offset, optics.forward)
    if is_sun:
        across, up = across / (abs(across) + WARP_M), up / (abs(up) + WARP_M)
        scale, nearness = optics.focal, 4 * SHADOWS_WITHIN_M - ahead
    else:
        nearness = 1 / ahead if ahead > NEAREST_M else 0.0
        scale = optics.focal * nearness
    return (
        0.5 * optics.width - 0.5 + scale * across,
        0.5 * optics.height - 0.5 - scale * up,
        nearness,
    )


@picture_inline
def _corner(screen: Screen, instance: Any, corner: Triple) -> Triple:
    x, y, z = corner
    corner = instance.girth * x + instance.lean * z, instance.girth * y, z
    x, y, z = scaled(turned(instance, corner), instance.size)
    point = instance.x + x, instance.y + y, instance.z + z + x * instance.east + y * instance.south
    column, row, nearness = on_screen(screen.optics, screen.is_sun, point)
    return column - screen.first_column, row, nearness


@picture_inline
def _fill(screen: Screen, a: Triple, b: Triple, c: Triple, instance: int, triangle: int) -> None:
    columns, rows = screen.nearness.shape
    area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    if min(a[2], b[2], c[2]) <= 0 or abs(area) < 1e-9:
        return
    left = max(math.ceil(min(a[0], b[0], c[0])), 0)
    right = min(math.floor(max(a[0], b[0], c[0])), columns - 1)
    top, bottom = min(a[1], b[1], c[1]), max(a[1], b[1], c[1])
    u_across, u_down = (c[1] - a[1]) / area, (a[0] - c[0]) / area
    v_across, v_down = (a[1] - b[1]) / area, (b[0] - a[0]) / area
    for column in range(left, right + 1):
        u0 = (column - a[0]) * u_across - a[1] * u_down
        v0 = (column - a[0]) * v_across - a[1] * v_down
        first, last = max(top, 0.0), min(bottom, rows - 1.0)
        for start, rate in (u0, u_down), (v0, v_down), (1 - u0 - v0, -u_down - v_down):
            if rate > 1e-12:
                first = max(first, -start / rate)
            elif rate < -1e-12:
                last = min(last, -start / rate)
        for row in range(math.ceil(min(first, rows)), math.floor(max(last, -1.0)) + 1):
            u, v = u0 + row * u_down, v0 + row * v_down
            nearness = a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2])
            if nearness > screen.nearness[column, row]:
                screen.nearness[column, row] = nearness
                if not screen.is_sun:
                    fragment = screen.fragments[column, row]
                    fragment.instance = instance
                    fragment.triangle = triangle
                    fragment.u = u
                    fragment.v = v


@picture_inline
def corner_of(corners: Array, k: int) -> Triple:
    return corners[k, 0] + 0.0, corners[k, 1] + 0.0, corners[k, 2] + 0.0


@picture_inline
def _is_on(screen: Screen, instance: Any, radius: float) -> bool:
    """Whether any of an instance may be on the screen, by the corners of the box round it."""
    left, right, behind = 1e9, -1e9, 0
    for k in range(8):
        corner = radius * (2 * (k & 1) - 1), radius * ((k & 2) - 1), 0.36 * (k & 4) - 0.14
        column, _, nearness = _corner(screen, instance, corner)
        left, right, behind = min(left, column), max(right, column), behind + (nearness <= 0)
    return 0 < behind < 8 or (behind == 0 and right >= 0 and left < len(screen.nearness))


@picture_kernel
def rasterise(screen: Screen, models: Models, instances: Array, focal: float) -> None:
    """`focal` is that of the picture, which decides how much of each model is drawn."""
    for number in range(len(instances)):
        instance = instances[number]
        model = models.table[instance.kind, instance.variant % VARIANTS]
        is_slight = instance.kind == GRASS and (screen.is_sun or screen.optics.is_mirrored)
        if is_slight or not _is_on(screen, instance, model.radius):
            continue
        pixels = instance.size * focal / instance.distance
        share = min((model.leaf * pixels / LEAF_PIXELS) ** 2, 1.0)
        leaves = min(max(int(share * model.leaves / 3) * 3, LEAST_LEAVES), model.leaves)
        solids = int(model.solids * (clamp(pixels / ALL_WOOD_PIXELS, 0.07, 1.0) if leaves else 1.0))
        growth = model.leaves / max(leaves, 1)
        longer = growth ** (0.5 * model.stretch)
        for k in range(solids + leaves):
            triangle = model.start + k + (model.solids - solids) * (k >= solids)
            if growth > 2 and models.triangles[triangle].material == PETAL:
                continue
            corners = models.triangles[triangle].corners
            a, b, c = corner_of(corners, 0), corner_of(corners, 1), corner_of(corners, 2)
            if k >= solids and growth > 1:
                base = scaled(add(a, b), 0.5)
                aside = scaled(add(b, scaled(a, -1.0)), 0.5 * growth / longer)
                axis = add(c, scaled(base, -1.0))
                base = add(base, scaled(axis, (1 - longer) / 3))
                a = add(base, scaled(aside, -1.0))
                b = add(base, aside)
                c = add(base, scaled(axis, longer))
            a = _corner(screen, instance, a)
            b = _corner(screen, instance, b)
            c = _corner(screen, instance, c)
            _fill(screen, a, b, c, number, triangle)
