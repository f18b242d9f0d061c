"""Vector maths for kernels. A triple is a point, a direction or a colour."""

import math

from generator.arrays import Array
from generator.jit import picture_inline

Triple = tuple[float, float, float]


@picture_inline
def clamp(x: float, low: float = 0.0, high: float = 1.0) -> float:
    return min(max(x, low), high)


@picture_inline
def lerp(a: float, b: float, t: float) -> float:
    return a + (b - a) * t


@picture_inline
def smoothstep(start: float, end: float, x: float) -> float:
    """0 at `start`, 1 at `end`, with no corner at either. `end` may be the smaller."""
    t = min(max((x - start) / (end - start), 0.0), 1.0)
    return t * t * (3.0 - 2.0 * t)


@picture_inline
def mix(a: Triple, b: Triple, t: float) -> Triple:
    return lerp(a[0], b[0], t), lerp(a[1], b[1], t), lerp(a[2], b[2], t)


@picture_inline
def add(a: Triple, b: Triple) -> Triple:
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@picture_inline
def times(a: Triple, b: Triple) -> Triple:
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@picture_inline
def scaled(a: Triple, k: float) -> Triple:
    return a[0] * k, a[1] * k, a[2] * k


@picture_inline
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@picture_inline
def normalised(a: Triple) -> Triple:
    return scaled(a, 1.0 / math.sqrt(dot(a, a)))


@picture_inline
def look_up(table: Array, share: float) -> Triple:
    """The colour at a share of the way along a table of colours."""
    position = clamp(share, 0.0, 0.99999) * (len(table) - 1)
    i = int(position)
    here = (float(table[i, 0]), float(table[i, 1]), float(table[i, 2]))
    return mix(here, (table[i + 1, 0], table[i + 1, 1], table[i + 1, 2]), position - i)
