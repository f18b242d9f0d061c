"""Weathering: valleys at every scale where a heightmap has none, from the coarsest grid down.

On each grid, channels are sunk into the slopes, and straight hillsides are stood on them. The broad
part of the change is then taken out again, so the land keeps its shape (after Schott and others,
2024).
"""

from collections.abc import Callable

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.erosion.routing import accumulate, route
from generator.erosion.threshold import downhill_falls, slid
from generator.land.refined.drainage import WALL_M
from generator.land.refined.region import Region
from generator.numerics.fields import powered, smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import Patch, Points, binomial
from generator.numerics.resampling import doubled
from generator.work import report

ROUNDS = 3
HEAD_CELLS = 9  # that a channel drains at least
DEPTH, DEEPENING, DEEPEST = 1.2, 0.35, 3.5  # in falls across a cell; the exponent of the area
HILLSIDES, STEEPEST = 2.0, 0.95  # as a multiple of the land's own slope, and as a slope
KEPT_CELLS = 4  # forms broader than about this keep their heights
BUMPS, BEND_CELLS = 2.0, 2.5
UPLAND_SLOPE, UPLAND_M = 0.04, 400  # level ground this high is dissected as if it had this slope
OWN_VALLEYS = (0.32, 0.1)  # curvature over slope: of land that has its valleys, and of a blur
LEAST_SHARE = 0.12  # of the weathering, which even land with valleys of its own gets
COARSEST_M = 1100
SWELLS, SWELL_CELLS = 1.3, 4.5  # of uneven rock, which make peaks, cols and bays; their breadth
SILTING = 0.85  # the share of each new hollow that fills


def lack_of_detail(heights_m: Grid) -> Grid:
    """1 where the ground is smooth for its steepness, and little where it is already rough."""
    rough_m = binomial(np.abs(binomial(heights_m, 2) - heights_m), 3)
    lack = smoothstep(*OWN_VALLEYS, rough_m / (binomial(downhill_falls(heights_m), 3) + 1e-3))
    return LEAST_SHARE + (1 - LEAST_SHARE) * lack


def _change_m(region: Region, patch: Patch, heights_m: Grid, known_m: Grid) -> Grid:
    spacing_m, land_m = patch.spacing_m, np.maximum(heights_m, 0)
    falls_m = blur(downhill_falls(np.maximum(known_m, 0)), 2)
    falls_m += UPLAND_SLOPE * spacing_m * smoothstep(0, UPLAND_M, land_m - max(land_m.min(), 0))
    falls_m *= 1 + 0.6 * region.noise(f"rock {spacing_m}", patch.points, 14 * spacing_m, 2)
    sides_m = np.clip(HILLSIDES * falls_m, 1e-3, STEEPEST * spacing_m)
    falls_m = np.minimum(falls_m, sides_m)
    bumps = region.noise(f"bumps {spacing_m}", patch.points, 4.5 * spacing_m, 2, 0.6)
    carved_m = land_m
    for turn in range(ROUNDS):
        routed_m = np.where(
            land_m > 0, np.maximum(carved_m + BUMPS * falls_m * bumps, 0.01), land_m
        )
        cells = accumulate(route(routed_m, region.seeded.key(f"valleys {spacing_m} {turn}"), 0.9))
        depths_m = falls_m * np.minimum(DEPTH * powered(cells / HEAD_CELLS, DEEPENING), DEEPEST)
        beds_m = land_m - depths_m * land_m / (land_m + depths_m + float32(1e-3))
        is_fixed = (cells >= HEAD_CELLS) | (land_m == 0)
        carved_m = slid(np.where(is_fixed, beds_m, WALL_M), sides_m)
        carved_m = np.clip(carved_m, land_m - DEEPEST * falls_m, land_m + DEPTH * falls_m)
    change_m = carved_m - land_m
    change_m -= blur(change_m, KEPT_CELLS)
    return change_m * land_m / (land_m + np.abs(change_m) + float32(1e-3))  # the shore stays


def _ponds_m(region: Region, heights_m: Grid) -> Grid:
    return route(heights_m, region.seeded.key("ponds"), 0).flooded - heights_m


def dissected(region: Region, known_at: Callable[[Points], Grid], amount: float) -> Grid:
    """The weathered heights, on the base grid."""
    patches = [p for p in region.patches[:-1] if p.spacing_m <= COARSEST_M] + region.patches[-1:]
    change_m = np.zeros(patches[0].shape, float32)
    for number, patch in enumerate(patches):
        known_m, spacing_m = known_at(patch.points), patch.spacing_m
        if number:
            bends = region.warp(f"bends {spacing_m}", patch.points, 8 * spacing_m, BEND_CELLS)
            change_m = doubled(change_m, *bends)
        share = amount * blur(lack_of_detail(known_m), 3)
        swells = region.noise(f"swells {spacing_m}", patch.points, SWELL_CELLS * spacing_m)
        falls_m = np.minimum(binomial(downhill_falls(known_m), 2), 0.5 * spacing_m)
        change_m += share * SWELLS * falls_m * swells
        change_m += share * _change_m(region, patch, known_m + change_m, known_m)
        ponds_m, own_ponds_m = (_ponds_m(region, h) for h in (known_m + change_m, known_m))
        change_m += SILTING * np.maximum(ponds_m - own_ponds_m, 0)
        report((number + 1) / len(patches))
    return known_m + change_m
