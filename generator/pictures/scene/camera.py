"""A pinhole camera: where it stands, and the ray through each point of the picture.

Frozen: `bearing`, `half_frame`, `Camera.eye` and their constants decide automatic cameras.
"""

import math
from dataclasses import asdict, dataclass
from typing import NamedTuple

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.samples import Sample, along, launch
from generator.vectors import Triple, add, dot, normalised, scaled

FRAME_MM = 36  # the picture's longer side
EARTH_M = 6.37e6  # its radius


class Optics(NamedTuple):
    """The camera as kernels use it: a position, three unit axes and a picture's size."""

    eye: Triple
    forward: Triple
    right: Triple
    up: Triple
    focal: float  # the focal length, in pixels
    width: int
    height: int
    curvature: float = 0.0  # the sea falls away by this times the square of the distance
    is_mirrored: bool = False  # then the picture is of what water at that level reflects
    mirror_m: float = 0.0

    def scaled(self, factor: float) -> "Optics":
        width, height = (math.ceil(factor * side) for side in (self.width, self.height))
        return self._replace(focal=factor * self.focal, width=width, height=height)


def bearing(degrees: float) -> tuple[float, float]:
    """A compass bearing as (east, south), rounded so that every C library agrees on it."""
    angle = math.radians(degrees)
    return round(math.sin(angle), 9), round(-math.cos(angle), 9)


def half_frame(lens: float, height_share: float) -> tuple[float, float]:
    """The tangents of half the field of view, across and up."""
    across = FRAME_MM / (2 * lens) / max(height_share, 1)
    return across, across * height_share


@dataclass(frozen=True)
class Camera:
    """The settings of a camera that is aimed at a point, with none left to “auto”."""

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


@dataclass(frozen=True)
class Standpoint:
    """The settings of a camera that stands at a place on the whole land."""

    direction: float
    tilt: float
    lens: float
    stand_east: float
    stand_south: float
    eye_height: float

    @property
    def settings(self) -> dict[str, float]:
        return asdict(self)


def optics_of(
    eye: Triple, direction: float, tilt: float, focal: float, width: int, height: int
) -> Optics:
    east, south = bearing(direction)
    level, down = math.cos(math.radians(tilt)), math.sin(math.radians(tilt))
    forward, up = (east * level, south * level, -down), (east * down, south * down, level)
    return Optics(eye, forward, (-south, east, 0.0), up, float(focal), width, height)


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
def last_leg(optics: Optics, heading: Triple) -> tuple[Triple, Triple, float]:
    """A camera ray's origin, heading and distance from the eye, after any mirror has turned it."""
    if not optics.is_mirrored:
        return optics.eye, heading, 0.0
    fall = max(-heading[2], 1e-4)
    t = (optics.eye[2] - optics.mirror_m) / fall
    x, y, _ = along(optics.eye, heading, t)
    return (x, y, optics.mirror_m), (heading[0], heading[1], fall), t


@picture_inline
def offset_to(optics: Optics, point: Triple) -> Triple:
    """The vector from the eye to where a point seems to be."""
    x, y = point[0] - optics.eye[0], point[1] - optics.eye[1]
    z = point[2] - optics.curvature * (x * x + y * y)
    return x, y, (2 * optics.mirror_m - z if optics.is_mirrored else z) - optics.eye[2]


@picture_inline
def project(optics: Optics, point: Triple) -> Triple:
    """A point's column and row in the picture, and how far ahead of the camera it is."""
    offset = offset_to(optics, point)
    ahead = dot(offset, optics.forward)
    scale = optics.focal / max(ahead, 1e-3)
    column = 0.5 * optics.width - 0.5 + scale * dot(offset, optics.right)
    return column, 0.5 * optics.height - 0.5 - scale * dot(offset, optics.up), ahead


@picture_kernel
def aim_columns(optics: Optics, first: int, samples: Array) -> None:
    """A sample for each pixel, column after column."""
    for column in range(len(samples) // optics.height):
        for row in range(optics.height):
            aim(samples[column * optics.height + row], optics, float(first + column), float(row))
