"""Forms that a scene adds to true ground, and that no file of heights has.

Steep rock breaks into blocks and ledges, and shores grow spits and shoals. Each octave is fixed to
the land. It is added by the coarsest level that can hold it, so only a large cliff has large
blocks.
"""

import math
from collections.abc import Callable

import numpy as np

from generator.arrays import Grid
from generator.ground.banks import distance_to_banks, river_segments
from generator.ground.cover import KINDS
from generator.jit import picture_inline, picture_kernel
from generator.land.land import Ground
from generator.numerics import fields
from generator.numerics.fields import slopes
from generator.numerics.patches import Patch, Points, binomial
from generator.pictures.scene.geometry.mouths import with_mouths
from generator.pictures.scene.textures.patterns import FEATURE, Patterns, patterns, rotated
from generator.texels import tiled
from generator.vectors import Triple, smoothstep
from generator.work import in_rows

BLOCKS_M = (130.0, 61.0, 29.0, 15.0, 7.0, 3.7, 1.8, 0.9)
BLOCK_RELIEF, LEDGE_RELIEF, SLAB_RELIEF = 0.03, 0.075, 0.15  # as shares of a block's breadth
LARGEST_SLAB_M = 30.0  # a larger block stands no prouder
BAYS_M, BAY_DEPTH = (23.0, 7.0, 2.2), 0.085  # of a bank; the latter is a share of their breadth
STEEPEST = 1.2  # steeper rock is broken no more, or it would stand in spikes
LEAST_CELLS = 3.0  # across a block
SHOALS_M, SHOAL_RELIEF = (60.0, 17.0, 5.0), 0.011
OPEN_SHARE = 0.6  # of a river's width
SHOAL_DEPTH_M, SHOAL_TOP_M = 2.5, 0.3  # below and above the water
ROCK, SNOW = KINDS.index("rock"), KINDS.index("snow")


@picture_inline
def _crag_m(patterns: Patterns, point: Triple, spacing_m: float, clear: float) -> float:
    x, y, z = point
    u, v, rise_m = x + 0.3 * z, y - 0.2 * z, 0.0  # joints are seldom upright
    for block_m in BLOCKS_M:
        u, v = rotated(u, v)
        if 1 < block_m / (LEAST_CELLS * spacing_m) <= 2:
            scale = FEATURE / block_m
            block, _, _, tint = tiled(patterns.crags, u * scale, v * scale)
            bed = (z + 0.15 * x) * scale + 2 * tint
            ledge = tiled(patterns.mottles, 1.3 * bed, 0.12 * u * scale)[0]
            slab = tiled(patterns.slabs, (0.8 * x + 0.6 * y) * scale, (0.8 * y - 0.6 * x) * scale)[
                0
            ]
            share = 1.0 if block_m < 8 else clear
            own = BLOCK_RELIEF * block + LEDGE_RELIEF * ledge
            own += SLAB_RELIEF * slab * min(LARGEST_SLAB_M / block_m, 1.0)
            rise_m += share * block_m * min(own, 0.35 * own)  # or a rim would stand in thorns
    return rise_m


@picture_inline
def _lumps_m(patterns: Patterns, breadths_m: Triple, x: float, y: float, spacing_m: float) -> float:
    """Noise of each breadth that the level can hold, as tall as it is broad."""
    rise_m = 0.0
    for breadth_m in breadths_m:
        if breadth_m > LEAST_CELLS * spacing_m:
            scale = FEATURE / breadth_m
            rise_m += breadth_m * tiled(patterns.mottles, x * scale, y * scale)[0]
    return rise_m


@picture_kernel
def _roughen(
    patterns: Patterns, points: Points, ground_m: Grid, water_m: Grid, rockiness: Grid,
    eye: Triple, crags_m: Grid, out: Grid, first: int, stop: int,
) -> None:  # fmt: skip
    """`crags_m` holds those of coarser levels, and gains this one's."""
    for row in range(first, stop):
        for i in range(out.shape[1]):
            x, y, z = points.east_m[i], points.south_m[row], ground_m[row, i] + 0.0
            clear = smoothstep(10.0, 80.0, abs(x - eye[0]) + abs(y - eye[1]) + abs(z - eye[2]))
            if rockiness[row, i] > 0.02:
                crag_m = _crag_m(patterns, (x, y, z), points.spacing_m, clear)
                crags_m[row, i] += rockiness[row, i] * crag_m
            above_m = z - water_m[row, i]
            rise_m = max(crags_m[row, i], -0.7 * max(above_m, 0.0))  # no water may leak
            if -SHOAL_DEPTH_M < above_m < SHOAL_TOP_M:
                room_m = SHOAL_TOP_M - above_m
                shoal_m = SHOAL_RELIEF * _lumps_m(patterns, SHOALS_M, x, y, points.spacing_m)
                shoal_m = room_m * math.tanh(max(shoal_m, 0.0) / room_m)
                rise_m += clear * shoal_m * smoothstep(-SHOAL_DEPTH_M, 0.0, above_m)
            if -1 < above_m < 2.5 and 0 < row < len(out) - 1 and 0 < i < out.shape[1] - 1:
                east, south = (
                    ground_m[row, i + 1] - ground_m[row, i - 1],
                    ground_m[row + 1, i] - ground_m[row - 1, i],
                )
                slope = min(math.sqrt(east * east + south * south) / (2 * points.spacing_m), 0.7)
                near = smoothstep(-1.0, -0.2, above_m) * smoothstep(2.5, 0.8, above_m)
                near *= smoothstep(6.0, 30.0, abs(x - eye[0]) + abs(y - eye[1]))
                bay_m = BAY_DEPTH * _lumps_m(patterns, BAYS_M, y, x, points.spacing_m)
                bay_m = max(bay_m, 0.3 * bay_m)  # a bank is seldom cut back, or water would leak
                rise_m += near * min(slope * bay_m, 0.7 - 0.2 * above_m)
            out[row, i] = z + rise_m


def _rockiness(ground: Ground, spacing_m: float) -> Grid:
    slope, shares = np.minimum(slopes(ground.heights_m, spacing_m), STEEPEST), ground.cover.shares
    bare = shares[..., ROCK] / np.float32(255) + shares[..., SNOW] * np.float32(0.45 / 255)
    return bare * slope * fields.smoothstep(0.45, 0.95, slope)


class Outcrops:
    """It must be asked for ground from the coarsest level to the finest, each within the last."""

    def __init__(
        self,
        ground_at: Callable[[Points], Ground],
        eye: Triple,
        origin_m: tuple[float, float] = (0, 0),
    ) -> None:
        self._ground_at, self._origin_m = ground_at, origin_m
        self._eye = eye[0] + origin_m[0], eye[1] + origin_m[1], eye[2]
        self._coarser: tuple[Patch, Grid] | None = None

    def ground_at(self, points: Points) -> Ground:
        ground, out = (
            with_mouths(self._ground_at(points), points),
            np.empty(points.shape, np.float32),
        )
        wet = binomial(ground.is_wet.astype(np.float32), 2)
        dry, crags_m = fields.smoothstep(0.7, 0, wet), np.zeros_like(out)
        if self._coarser and self._coarser[1].any():
            crags_m = dry * self._coarser[0].cubic(self._coarser[1], points)
        grids = ground.heights_m, ground.water_levels_m, dry * _rockiness(ground, points.spacing_m)
        on_land = points.moved(*self._origin_m)
        in_rows(_roughen, out.shape, patterns(), on_land, *grids, self._eye, crags_m, out)
        if points.spacing_m < SHOALS_M[0] / LEAST_CELLS:  # no shoal may dam a river
            segments = river_segments(
                ground.rivers.moved(-points.east_m[0], -points.south_m[0]), points.spacing_m
            )
            segments[:, 4] *= OPEN_SHARE
            np.minimum(
                out,
                ground.heights_m,
                out=out,
                where=distance_to_banks(segments, points.shape, 1.0) < 0.5,
            )
        row, column = (round(axis[0] / points.spacing_m) for axis in points[:2])
        self._coarser = Patch(points.spacing_m, row, column, *points.shape), crags_m
        return ground._replace(heights_m=out)
