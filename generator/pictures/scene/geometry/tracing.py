"""Where rays meet the land or the water on it.

As in sphere tracing (Hart 1996), a Lipschitz bound gives a safe step. A ray `gap` metres above the
surface goes gap / (bound · horizontal speed − vertical speed), and at least a pixel's breadth.
Camera rays skip most of the way by looking up a start depth from a coarse pass.
"""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.land import CRAG_PEAK, Land, cell_at, crag_at
from generator.pictures.scene.samples import GROUND, SKY, WALL, along, heading_of, origin_of
from generator.pictures.scene.textures.sampling import clamped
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


@picture_inline
def surface_at(land: Land, x: float, y: float) -> float:
    column, row = cell_at(land, x, y)
    height, level, _, crag_m = clamped(land.relief, column, row)
    return max(height + crag_m * crag_at(land, x, y)[0], level)


@picture_kernel
def _sweep(land: Land, eye: Triple, starts: StartDepths, first: int, stop: int) -> None:
    rows, size = starts.depths.shape[1], 1 / starts.per_bin
    farthest = math.hypot(eye[0] - land.width_m / 2, eye[1] - land.depth_m / 2)
    farthest += 0.71 * land.width_m + land.margin_m
    for column in range(first, stop):
        aside = starts.left + (column + 0.5) * size
        east, south = starts.east - aside * starts.south, starts.south + aside * starts.east
        near, filled = 0.0, 0
        while near < farthest and filled < rows:
            far = near + max(2 * size * near, 0.5 * land.cell_m)
            middle = 0.5 * (near + far)
            radius = 0.5 * math.sqrt((far - near) ** 2 * (1 + aside * aside) + (size * far) ** 2)
            x, y = cell_at(land, eye[0] + middle * east, eye[1] + middle * south)
            height, level, bound, crag_m = clamped(land.relief, x, y)
            rise = max(height + CRAG_PEAK * crag_m + bound * radius, level) - eye[2]
            tangent = rise / (max(near, 1e-6) if rise > 0 else far)
            while filled < rows and starts.bottom + filled * size <= tangent:
                starts.depths[column, filled] = near
                filled += 1
            near = far
        for row in range(filled, rows):
            starts.depths[column, row] = farthest


def start_depths(land: Land, optics: Optics) -> StartDepths:
    east, south = optics.right[1], -optics.right[0]
    level, down = optics.up[2], -optics.forward[2]
    across, up = optics.width / (2 * optics.focal), optics.height / (2 * optics.focal)
    aheads = [max(level + side * up * down, 1e-6) for side in (-1, 1)]
    edges = across / min(aheads), (-down - up * level) / aheads[0], (up * level - down) / aheads[1]
    right, bottom, top = np.clip(edges, -WIDEST_TANGENT, WIDEST_TANGENT).tolist()
    per_bin = min(optics.focal / PIXELS_PER_BIN, MOST_BINS / max(2 * right, top - bottom))
    depths = np.empty((int(2 * right * per_bin) + 3, int((top - bottom) * per_bin) + 3), np.float32)
    starts = StartDepths(depths, east, south, -right - 1 / per_bin, bottom - 1 / per_bin, per_bin)
    in_bands(_sweep, len(depths), land, optics.eye, starts)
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
def _march(
    land: Land,
    origin: Triple,
    heading: Triple,
    t: float,
    end: float,
    travelled: float,
    spread: float,
) -> float:
    level_speed, per_fall = math.sqrt(1 - min(heading[2] ** 2, 1.0)), 1 / max(-heading[2], 1e-9)
    last_t, last_gap = t, 0.0
    for _ in range(MOST_STEPS):
        x, y, z = along(origin, heading, t)
        column, row = cell_at(land, x, y)
        height, level, bound, crag_m = clamped(land.relief, column, row)
        height += crag_m * crag_at(land, x, y)[0]
        gap, to_water = z - height, (z - level) * per_fall
        if z <= level and height < level:
            return max(t + to_water, last_t)
        if gap <= 0:
            return last_t + (t - last_t) * last_gap / (last_gap - gap + 1e-12)
        if t >= end:
            return MISS
        pixel = max(spread * (t + travelled), 0.01)
        pixel /= max(0.5 * bound, 1.0)  # a steep crest is far thinner than it is tall
        step = max(gap / max(bound * level_speed - heading[2], 1e-4), pixel)
        # Closing in, go where the last two gaps point, but never past a whole feature.
        onward = gap * (t - last_t) / max(last_gap - gap, 1e-9)
        if last_gap > gap and onward < CLOSE_ENOUGH * pixel:
            return min(t + min(onward, to_water), end)
        guess = min(onward, 4 * step, LONGEST_GUESS * land.cell_m)
        step = min(max(step, guess), to_water + 0.1 * pixel)
        last_t, last_gap, t = t, gap, min(t + step, end)
    return t


@picture_kernel
def trace(land: Land, starts: StartDepths, spread: float, samples: Array) -> None:
    """Set each sample's kind and distance. `spread` is the angle that a pixel spans."""
    margin_m = land.margin_m
    for i in range(len(samples)):
        sample = samples[i]
        origin, heading = origin_of(sample), heading_of(sample)
        across = _slab(origin[0], heading[0], -margin_m, land.width_m + margin_m)
        down = _slab(origin[1], heading[1], -margin_m, land.depth_m + margin_m)
        upright = _slab(origin[2], heading[2], land.floor_m, land.top_m)
        enters = max(across[0], down[0], upright[0], 0.0)
        leaves = min(across[1], down[1], upright[1])
        start = max(enters, _start_distance(starts, heading)) if margin_m > 0 else enters
        t = MISS
        if start < leaves:
            t = _march(land, origin, heading, start, leaves, sample.travelled, spread)
        if margin_m > 0 and heading[2] < 0:
            t = min(t, origin[2] / -heading[2])  # the open sea
        sample.distance = t
        sample.kind = SKY if t >= MISS else WALL if margin_m == 0 and t <= enters else GROUND
