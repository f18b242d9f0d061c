"""Walls, roofs and hulls: convex solids, and where rays meet them.

Each is a box cut by a few planes, which a ray is clipped against (Cyrus and Beck 1978). They lie
along a Morton curve under a complete binary tree of boxes, which is walked without a stack.
Their heights are as they seem from the eye, over a curved Earth.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.samples import GROUND, UNUSED, along, heading_of, origin_of
from generator.vectors import Triple, dot

MISS = 1e9
PLANES = 12

SOLID = np.dtype(
    [
        *((name, "f4") for name in ("x", "y", "cosine", "sine", "half_length", "half_width")),
        *((name, "f4") for name in ("bottom", "eaves", "top")),  # at its middle
        ("grade", "f4"),  # its rise along its length
        ("hip", "f4"),  # how far in from each end its ridge begins
        ("bow", "f4"),  # how far in from each end it reaches its full width
        ("floor", "f4"),  # the height that its storeys count from
        ("wall", "f4", 3),  # albedos
        ("roof", "f4", 3),
        ("finish", "i4"),
        ("chance", "u4"),
    ]
)


class Solids(NamedTuple):
    solids: Array
    boxes: Array  # by node, from 1: the least and then the greatest (x, y, z)
    eye: Triple
    curvature: float


def _morton_order(solids: Array) -> Array:
    codes = np.zeros(len(solids), np.int64)
    for axis, name in enumerate("xy"):
        cells = ((solids[name] - solids[name].min(initial=0)) / 2).astype(np.int64)
        for bit in range(20):
            codes |= (cells >> bit & 1) << 2 * bit + axis
    return np.argsort(codes, kind="stable")


def solids_of(solids: Array, eye: Triple = (0.0, 0.0, 0.0), curvature: float = 0.0) -> Solids:
    """`solids` have their true heights."""
    s = solids[_morton_order(solids)]
    for name in ("bottom", "eaves", "top", "floor"):
        s[name] -= curvature * ((s["x"] - eye[0]) ** 2 + (s["y"] - eye[1]) ** 2)
    cosine, sine, rise = (
        np.abs(s["cosine"]),
        np.abs(s["sine"]),
        np.abs(s["grade"]) * s["half_length"],
    )
    east = cosine * s["half_length"] + sine * s["half_width"]
    south = sine * s["half_length"] + cosine * s["half_width"]
    least = s["x"] - east, s["y"] - south, s["bottom"] - rise
    most = s["x"] + east, s["y"] + south, s["top"] + rise
    leaves = 1 << max(len(s) - 1, 0).bit_length()
    boxes = np.full((2 * leaves, 6), MISS, np.float32)
    boxes[:, 3:] = -MISS
    boxes[leaves : leaves + len(s)] = np.column_stack([*least, *most])
    while leaves := leaves // 2:
        pairs = boxes[2 * leaves : 4 * leaves].reshape(-1, 2, 6)
        boxes[leaves : 2 * leaves] = np.hstack([pairs[..., :3].min(1), pairs[..., 3:].max(1)])
    return Solids(s, boxes, eye, curvature)


NO_SOLIDS = solids_of(np.empty(0, SOLID))


@picture_inline
def in_frame(solid: Any, vector: Triple) -> Triple:
    """A vector as (along, across, up), sheared so that the solid is level."""
    u = vector[0] * solid.cosine + vector[1] * solid.sine
    return u, vector[1] * solid.cosine - vector[0] * solid.sine, vector[2] - solid.grade * u


@picture_inline
def plane_of(solid: Any, number: int) -> tuple[Triple, float]:
    """A plane's outward normal and offset, in the solid's frame. They come in mirrored pairs."""
    side, pair, rise = 1.0 - 2 * (number & 1), number >> 1, solid.top - solid.eaves + 1e-3
    if pair == 0:
        return (side, 0.0, 0.0), solid.half_length + 0.0
    if pair == 1:
        return (0.0, side, 0.0), solid.half_width + 0.0
    if pair == 2:
        return (0.0, 0.0, side), solid.top + 1e-3 if side > 0 else -solid.bottom + 0.0
    if pair == 3:
        return (0.0, side * rise, solid.half_width + 0.0), solid.half_width * (solid.eaves + rise)
    if pair == 4:
        run = solid.hip + 0.0
        return (side * rise, 0.0, run), run * solid.eaves + rise * solid.half_length + 1e-4
    half = solid.half_width + 0.0
    return (half, side * solid.bow, 0.0), half * solid.half_length + 1e-4


@picture_inline
def _entry(solid: Any, origin: Triple, heading: Triple, farthest: float) -> float:
    start = in_frame(solid, (origin[0] - solid.x, origin[1] - solid.y, origin[2]))
    way, enters, leaves = in_frame(solid, heading), 0.0, farthest
    for number in range(PLANES):
        normal, offset = plane_of(solid, number)
        speed, gap = dot(normal, way), offset - dot(normal, start)
        if speed < -1e-12:
            enters = max(enters, gap / speed)
        elif speed > 1e-12:
            leaves = min(leaves, gap / speed)
        elif gap < 0:
            return MISS
    return enters if 0 < enters < leaves else MISS


@picture_inline
def first_solid(
    among: Solids, origin: Triple, heading: Triple, farthest: float, will_any_do: bool
) -> tuple[int, float]:
    """The number of the nearest solid on a ray, from 1, or 0; and the distance to it."""
    boxes, leaves, node, found = among.boxes, len(among.boxes) // 2, 1, 0
    per_x, per_y = (
        1 / math.copysign(abs(heading[0]) + 1e-9, heading[0]),
        1 / math.copysign(abs(heading[1]) + 1e-9, heading[1]),
    )
    per_z = 1 / math.copysign(abs(heading[2]) + 1e-9, heading[2])
    i, j, k = 3 * int(per_x < 0), 1 + 3 * int(per_y < 0), 2 + 3 * int(per_z < 0)
    # Going against the curve, the later half is the nearer.
    flip = int(heading[0] + heading[1] < 0)
    while True:
        enters = max((boxes[node, i] - origin[0]) * per_x, (boxes[node, j] - origin[1]) * per_y)
        leaves_at = min(
            (boxes[node, 3 - i] - origin[0]) * per_x, (boxes[node, 5 - j] - origin[1]) * per_y
        )
        enters = max(enters, (boxes[node, k] - origin[2]) * per_z, 0.0)
        if enters <= min(leaves_at, (boxes[node, 7 - k] - origin[2]) * per_z, farthest):
            if node < leaves:
                node = 2 * node + flip
                continue
            t = _entry(among.solids[node - leaves], origin, heading, farthest)
            if t < farthest:
                found, farthest = node - leaves + 1, t
                if will_any_do:
                    break
        while node > 1 and node & 1 != flip:
            node >>= 1
        if node == 1:
            break
        node ^= 1
    return found, farthest


@picture_inline
def seeming(among: Solids, point: Triple) -> Triple:
    """A point with its true height, as it seems from the eye."""
    away = (point[0] - among.eye[0]) ** 2 + (point[1] - among.eye[1]) ** 2
    return point[0], point[1], point[2] - among.curvature * away


@picture_kernel
def trace_solids(among: Solids, samples: Array) -> None:
    """Stop each traced sample at any solid that is nearer than what it met."""
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind != UNUSED:
            origin, heading = seeming(among, origin_of(sample)), heading_of(sample)
            number, t = first_solid(among, origin, heading, sample.distance + 0.0, False)
            if number:
                point = along(origin, heading, t)
                sample.kind, sample.solid, sample.distance = GROUND, number, t
                sample.height = 2 * point[2] - seeming(among, point)[2]
