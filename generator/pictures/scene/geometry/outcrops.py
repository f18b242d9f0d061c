"""Forms that a scene adds to true ground, and that no file of heights has.

Steep rock breaks into blocks and ledges, and shores grow spits and shoals. Each octave is fixed to
the land, and is added to every level that is fine enough to hold it.
"""

from collections.abc import Callable

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.cover import KINDS
from generator.jit import picture_kernel
from generator.numerics.fields import slopes
from generator.numerics.patches import Points
from generator.pictures.scene.textures.patterns import FEATURE, Patterns, patterns, rotated
from generator.pictures.scene.textures.sampling import tiled
from generator.terrain import Ground
from generator.vectors import Triple, smoothstep
from generator.work import in_rows

BLOCKS_M = (120.0, 47.0, 18.0, 7.0, 2.7, 1.05)
BLOCK_RELIEF, LEDGE_RELIEF = 0.075, 0.085  # as shares of a block's breadth
LEAST_CELLS = 3.0  # across a block
SHOALS_M, SHOAL_RELIEF = (60.0, 17.0, 5.0), 0.011
ROCK, SNOW = KINDS.index("rock"), KINDS.index("snow")


@picture_kernel
def _roughen(
    patterns: Patterns, points: Points, ground_m: Grid, water_m: Grid, slope: Grid, shares: Array,
    eye: Triple, out: Grid, first: int, stop: int,
) -> None:  # fmt: skip
    for row in range(first, stop):
        for i in range(out.shape[1]):
            x, y, z = points.east_m[i], points.south_m[row], ground_m[row, i] + 0.0
            above_m, steep = z - water_m[row, i], min(slope[row, i], 2.5)
            clear = smoothstep(10.0, 80.0, abs(x - eye[0]) + abs(y - eye[1]) + abs(z - eye[2]))
            rocky = (shares[row, i, ROCK] + 0.45 * shares[row, i, SNOW]) / 255
            rocky *= steep * smoothstep(0.45, 0.95, steep)
            rise_m = 0.0
            if rocky > 0.02:
                u, v = x + 0.3 * z, y - 0.2 * z  # joints are seldom upright
                for block_m in BLOCKS_M:
                    if block_m > LEAST_CELLS * points.spacing_m:
                        u, v = rotated(u, v)
                        block, _, _, tint = tiled(
                            patterns.crags, u * FEATURE / block_m, v * FEATURE / block_m
                        )
                        bed = (z + 0.15 * x) * FEATURE / block_m + 2 * tint
                        ledge = tiled(patterns.mottles, 1.3 * bed, 0.12 * u * FEATURE / block_m)[0]
                        near = clear + (1 - clear) * (block_m < 8)
                        rise_m += near * block_m * (BLOCK_RELIEF * block + LEDGE_RELIEF * ledge)
                rise_m = max(rocky * rise_m, -0.7 * max(above_m, 0.0))  # no lake may leak
                rise_m *= smoothstep(-6.0, 2.0, above_m)
            if abs(above_m) < 2.5:
                shoal_m = 0.0
                for breadth_m in SHOALS_M:
                    if breadth_m > LEAST_CELLS * points.spacing_m:
                        shoal_m += (
                            breadth_m
                            * tiled(
                                patterns.mottles, x * FEATURE / breadth_m, y * FEATURE / breadth_m
                            )[0]
                        )
                rise_m += (
                    SHOAL_RELIEF * max(shoal_m, 0.0) * smoothstep(2.5, 0.0, abs(above_m)) * clear
                )
            out[row, i] = z + rise_m


def with_outcrops(ground_at: Callable[[Points], Ground], eye: Triple) -> Callable[[Points], Ground]:
    """The ground that a camera stands on keeps its large forms."""

    def roughened(points: Points) -> Ground:
        ground, out = ground_at(points), np.empty(points.shape, np.float32)
        fields = ground.heights_m, ground.water_levels_m, slopes(ground.heights_m, points.spacing_m)
        in_rows(_roughen, out.shape, patterns(), points, *fields, ground.cover.shares, eye, out)
        return ground._replace(heights_m=out)

    return roughened
