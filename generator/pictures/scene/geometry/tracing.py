"""Where rays meet the land or the water on it.

As in sphere tracing (Hart 1996), a Lipschitz bound gives a safe step. A ray `gap` metres above the
surface goes gap / (bound · horizontal speed − vertical speed), and at least a pixel's breadth.
Camera rays skip most of the way by looking up a start depth from a coarse pass.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.clipmap import Clipmap, cell_at, cell_in, level_at, read
from generator.pictures.scene.samples import GROUND, SKY, UNUSED, WALL, along, heading_of, origin_of
from generator.vectors import Triple
from generator.work import in_bands

MISS = 1e9
MOST_STEPS = 4000
CLOSE_ENOUGH = 1.0  # in pixels
LONGEST_GUESS = 0.5  # in cells
PIXELS_PER_BIN, MOST_BINS = 2, 800
WIDEST_TANGENT = 2.5


class StartDepths(NamedTuple):
    """The least depth of the land in each bin of a coarse picture, taken by a level camera.

    That picture's columns are vertical planes, so one sweep from near to far fills each.
    """

    depths: Grid  # [column, row], rows from the bottom up
    east: float  # the level camera's heading
    south: float
    left: float  # the tangents of the first bin's corner
    bottom: float
    per_bin: float


NO_START_DEPTHS = StartDepths(np.zeros((0, 0), np.float32), 0.0, 0.0, 0.0, 0.0, 0.0)


@picture_kernel
def _sweep(clipmap: Clipmap, eye: Triple, starts: StartDepths, first: int, stop: int) -> None:
    rows, size, whole = starts.depths.shape[1], 1 / starts.per_bin, clipmap.extents[-1]
    farthest = math.hypot(
        max(eye[0] - whole.west, whole.east - eye[0]),
        max(eye[1] - whole.north, whole.south - eye[1]),
    )
    for column in range(first, stop):
        aside = starts.left + (column + 0.5) * size
        east, south = starts.east - aside * starts.south, starts.south + aside * starts.east
        near, filled, cell_m = 0.0, 0, clipmap.extents[0].cell_m
        while near < farthest and filled < rows:
            far = near + max(2 * size * near, 0.5 * cell_m)
            middle = 0.5 * (near + far)
            radius = 0.5 * math.sqrt((far - near) ** 2 * (1 + aside * aside) + (size * far) ** 2)
            cell = cell_at(clipmap, eye[0] + middle * east, eye[1] + middle * south)
            height, level, bound, _ = read(clipmap.relief, cell)
            rise = max(height + bound * radius, level) - eye[2]
            rise -= clipmap.curvature * near * near * (1 + aside * aside)
            tangent = rise / (max(near, 1e-6) if rise > 0 else far)
            while filled < rows and starts.bottom + filled * size <= tangent:
                starts.depths[column, filled] = near
                filled += 1
            near, cell_m = far, cell.size_m
        for row in range(filled, rows):
            starts.depths[column, row] = farthest


def start_depths(clipmap: Clipmap, optics: Optics) -> StartDepths:
    east, south = optics.right[1], -optics.right[0]
    level, down = optics.up[2], -optics.forward[2]
    across, up = optics.width / (2 * optics.focal), optics.height / (2 * optics.focal)
    aheads = [max(level + side * up * down, 1e-6) for side in (-1, 1)]
    edges = across / min(aheads), (-down - up * level) / aheads[0], (up * level - down) / aheads[1]
    right, bottom, top = np.clip(edges, -WIDEST_TANGENT, WIDEST_TANGENT).tolist()
    per_bin = min(optics.focal / PIXELS_PER_BIN, MOST_BINS / max(2 * right, top - bottom))
    depths = np.empty((int(2 * right * per_bin) + 3, int((top - bottom) * per_bin) + 3), np.float32)
    starts = StartDepths(depths, east, south, -right - 1 / per_bin, bottom - 1 / per_bin, per_bin)
    in_bands(_sweep, len(depths), clipmap, optics.eye, starts)
    return starts


@picture_inline
def _start_distance(starts: StartDepths, heading: Triple) -> float:
    ahead = heading[0] * starts.east + heading[1] * starts.south
    if ahead < 0.05:
        return 0.0
    aside = heading[1] * starts.east - heading[0] * starts.south
    column = (aside / ahead - starts.left) * starts.per_bin
    row = (heading[2] / ahead - starts.bottom) * starts.per_bin
    if 0 <= column < starts.depths.shape[0] and 0 <= row < starts.depths.shape[1]:
        return starts.depths[int(column), int(row)] / ahead
    return 0.0


@picture_inline
def _slab(origin: float, heading: float, low: float, high: float) -> tuple[float, float]:
    """The stretch of a ray that lies between two parallel planes."""
    per_metre = 1 / (heading if abs(heading) > 1e-9 else 1e-9)
    a, b = (low - origin) * per_metre, (high - origin) * per_metre
    return min(a, b), max(a, b)


@picture_inline
def _over(extent: Any, origin: Triple, heading: Triple) -> tuple[float, float]:
    """The stretch of a ray that lies over a level."""
    across = _slab(origin[0], heading[0], extent.west, extent.east)
    down = _slab(origin[1], heading[1], extent.north, extent.south)
    return max(across[0], down[0]), min(across[1], down[1])


@picture_inline
def _leg(clipmap: Clipmap, origin: Triple, heading: Triple, t: float) -> tuple[int, float]:
    """The level that a ray is over, and where it will pass to another."""
    x, y, _ = along(origin, heading, t)
    number = level_at(clipmap, x, y)
    until = _over(clipmap.extents[number], origin, heading)[1]
    if number > 0:
        enters, leaves = _over(clipmap.extents[number - 1], origin, heading)
        until = enters if t < enters < leaves else until
    return number, until + 1e-3


@picture_inline
def _march(
    clipmap: Clipmap, origin: Triple, heading: Triple, t: float, end: float, travelled: float,
    spread: float,
) -> float:  # fmt: skip
    level_speed = math.sqrt(1 - min(heading[2] ** 2, 1.0))
    bend, last_t, last_gap = clipmap.curvature * level_speed * level_speed, t, 0.0
    number, until = _leg(clipmap, origin, heading, t)
    for _ in range(MOST_STEPS):
        if t >= until:
            number, until = _leg(clipmap, origin, heading, t)
        x, y, z = along(origin, heading, t)
        z = z + bend * t * t
        climb = heading[2] + 2 * bend * t
        cell = cell_in(clipmap.extents[number], x, y)
        height, level, bound, _ = read(clipmap.relief, cell)
        gap, to_water = z - height, (z - level) / max(-climb, 1e-9)
        if z <= level and height < level:
            # The ray may have come in from the side, where a lake spills over.
            return t + to_water if t + to_water >= last_t else t
        if gap <= 0:
            return last_t + (t - last_t) * last_gap / (last_gap - gap + 1e-12)
        if t >= end or (z > clipmap.top_m and climb > 0):
            return MISS
        pixel = max(spread * (t + travelled), 0.004)
        pixel /= max(0.5 * bound, 1.0)  # a steep crest is far thinner than it is tall
        step = max(gap / max(bound * level_speed - climb, 1e-4), pixel)
        # Closing in, go where the last two gaps point, but never past a whole feature.
        onward = gap * (t - last_t) / max(last_gap - gap, 1e-9)
        if last_gap > gap and onward < CLOSE_ENOUGH * pixel:
            return min(t + min(onward, to_water), end)
        guess = min(onward, 4 * step, LONGEST_GUESS * cell.size_m)
        step = min(max(step, guess), to_water + 0.1 * pixel, max(until - t, pixel))
        last_t, last_gap, t = t, gap, min(t + step, end)
    return t


@picture_inline
def _open_sea(origin_m: float, up: float, bend: float) -> float:
    """The distance to the open sea. A ray that dips less than the horizon never gets there."""
    discriminant = up * up - 4 * bend * origin_m
    return 2 * origin_m / (math.sqrt(discriminant) - up) if up < 0 < discriminant else MISS


@picture_kernel
def trace(clipmap: Clipmap, starts: StartDepths, spread: float, samples: Array) -> None:
    """Set each sample's kind, distance and height. `spread` is the angle that a pixel spans."""
    for i in range(len(samples)):
        sample = samples[i]
        if sample.kind == UNUSED:
            continue
        origin, heading = origin_of(sample), heading_of(sample)
        bend = clipmap.curvature * (1 - heading[2] ** 2)
        enters, leaves = _over(clipmap.extents[-1], origin, heading)
        upright = _slab(origin[2], heading[2], clipmap.floor_m, clipmap.top_m)
        enters = max(enters, upright[0], 0.0)
        if clipmap.is_block:
            start, sea, leaves = enters, MISS, min(leaves, upright[1])
        else:
            sea = _open_sea(origin[2], heading[2], bend)
            if clipmap.has_basins and (origin[2] <= 0 or enters < sea < leaves):
                sea = MISS  # the march finds what water there is
            start, leaves = max(enters, _start_distance(starts, heading)), min(leaves, sea)
        t = sea
        if start < leaves:
            t = min(_march(clipmap, origin, heading, start, leaves, sample.travelled, spread), sea)
        sample.distance, sample.height = t, origin[2] + t * (heading[2] + bend * t)
        sample.kind = SKY if t >= MISS else WALL if clipmap.is_block and t <= enters else GROUND
