"""A pinhole camera: where it stands, and the ray through each point of the picture.

Frozen: `bearing`, `half_frame`, `Camera.eye` and their constants decide automatic cameras.
"""

import math
from dataclasses import asdict, dataclass
from typing import NamedTuple

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.samples import Sample, launch
from generator.vectors import Triple, add, dot, normalised, scaled

FRAME_MM = 36  # the picture's longer side
HEIGHT_SHARES = {"16:9": 9 / 16, "21:9": 9 / 21, "square": 1.0, "portrait": 16 / 9}


class Optics(NamedTuple):
    """The camera as kernels use it: a position, three unit axes and a picture's size."""

    eye: Triple
    forward: Triple
    right: Triple
    up: Triple
    focal: float  # the focal length, in pixels
    width: int
    height: int


def bearing(degrees: float) -> tuple[float, float]:
    """A compass bearing as (east, south), rounded so that every C library agrees on it."""
    angle = math.radians(degrees)
    return round(math.sin(angle), 9), round(-math.cos(angle), 9)


def picture_size(width: int, aspect: str) -> tuple[int, int]:
    return width, round(width * HEIGHT_SHARES[aspect])


def half_frame(lens: float, aspect: str) -> tuple[float, float]:
    """The tangents of half the field of view, across and up."""
    share = HEIGHT_SHARES[aspect]
    across = FRAME_MM / (2 * lens) / max(share, 1)
    return across, across * share


@dataclass(frozen=True)
class Camera:
    """The recipe's camera settings, in their own units, with none left to “auto”."""

    direction: float
    tilt: float
    altitude: float
    distance: float
    aim_east: float
    aim_south: float
    lens: float

    @property
    def settings(self) -> dict[str, float]:
        return asdict(self)

    def eye(self, width_m: float, depth_m: float) -> Triple:
        east, south = bearing(self.direction)
        return (
            self.aim_east * width_m - 1000 * self.distance * east,
            self.aim_south * depth_m - 1000 * self.distance * south,
            float(self.altitude),
        )

    def optics(self, eye: Triple, width: int, height: int) -> Optics:
        east, south = bearing(self.direction)
        level, down = math.cos(math.radians(self.tilt)), math.sin(math.radians(self.tilt))
        forward, up = (east * level, south * level, -down), (east * down, south * down, level)
        focal = max(width, height) * self.lens / FRAME_MM
        return Optics(eye, forward, (-south, east, 0.0), up, focal, width, height)


@picture_inline
def heading_through(optics: Optics, column: float, row: float) -> Triple:
    """The ray through a point of the picture. Pixels' centres are at whole numbers."""
    across, down = column + 0.5 - 0.5 * optics.width, row + 0.5 - 0.5 * optics.height
    aside = add(scaled(optics.right, across), scaled(optics.up, -down))
    return normalised(add(scaled(optics.forward, optics.focal), aside))


@picture_inline
def aim(sample: Sample, optics: Optics, column: float, row: float) -> None:
    launch(sample, optics.eye, heading_through(optics, column, row), 0.0)
    sample.column, sample.row = column, row


@picture_inline
def project(optics: Optics, point: Triple) -> Triple:
    """A point's column and row in the picture, and how far ahead of the camera it is."""
    offset = add(point, scaled(optics.eye, -1.0))
    ahead = dot(offset, optics.forward)
    scale = optics.focal / max(ahead, 1e-3)
    column = 0.5 * optics.width - 0.5 + scale * dot(offset, optics.right)
    return column, 0.5 * optics.height - 0.5 - scale * dot(offset, optics.up), ahead


@picture_kernel
def aim_columns(optics: Optics, first: int, rows: int, stride: float, samples: Array) -> None:
    """Samples `stride` pixels apart, column after column."""
    for column in range(len(samples) // rows):
        for row in range(rows):
            aim(samples[column * rows + row], optics, (first + column) * stride, row * stride)
