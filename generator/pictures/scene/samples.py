"""Rays in flight. Each stage of the renderer is a kernel that works through an array of them."""

from typing import Any

import numpy as np
from numpy import float64

from generator.arrays import Array
from generator.jit import picture_inline
from generator.vectors import Triple

Sample = Any  # one record of SAMPLE
# GROUND includes what lies under water, and WALL is a cut block's side.
SKY, GROUND, WALL, UNUSED = 0, 1, 2, 3

SAMPLE = np.dtype(
    [
        *((name, "f4") for name in ("x", "y", "z", "east", "south", "up")),
        ("column", "f4"),  # where in the picture it belongs
        ("row", "f4"),
        ("travelled", "f4"),  # metres from the camera to the ray's origin, for a reflected ray
        ("distance", "f4"),  # metres from the origin to the hit
        ("height", "f4"),  # of the hit above the sea. Over a curved Earth, a straight ray climbs.
        ("kind", "i4"),
        ("solid", "i4"),  # the number of the wall or roof that it met, from 1, or 0
        ("shade", "f4"),  # the share of the sky that trees hide
        ("sun", "f4"),  # the share of sunlight that arrives
        ("wet", "f4"),  # the share of the pixel that water covers
        ("depth", "f4"),  # of that water, in metres
        *((name, "f4") for name in ("red", "green", "blue")),
    ]
)


def blank_samples(count: int) -> Array:
    return np.empty(count, SAMPLE)


@picture_inline
def launch(sample: Sample, origin: Triple, heading: Triple, travelled: float) -> None:
    sample.x, sample.y, sample.z = origin
    sample.east, sample.south, sample.up = heading
    sample.travelled, sample.sun, sample.wet, sample.kind = travelled, 1.0, 0.0, SKY
    sample.solid, sample.shade = 0, 0.0


@picture_inline
def origin_of(sample: Sample) -> Triple:
    return float64(sample.x), float64(sample.y), float64(sample.z)


@picture_inline
def heading_of(sample: Sample) -> Triple:
    return float64(sample.east), float64(sample.south), float64(sample.up)


@picture_inline
def along(origin: Triple, heading: Triple, t: float) -> Triple:
    return origin[0] + t * heading[0], origin[1] + t * heading[1], origin[2] + t * heading[2]


@picture_inline
def hit_of(sample: Sample) -> Triple:
    x, y, _ = along(origin_of(sample), heading_of(sample), sample.distance)
    return x, y, float64(sample.height)


@picture_inline
def colour_of(sample: Sample) -> Triple:
    return float64(sample.red), float64(sample.green), float64(sample.blue)


@picture_inline
def paint(sample: Sample, colour: Triple) -> None:
    sample.red, sample.green, sample.blue = colour
