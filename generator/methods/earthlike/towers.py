"""Karst: limestone dissolved down to the water table, and left standing as cones and towers.

Far from a river they crowd into clusters round closed hollows (fengcong). Nearer, they stand alone
on the plain (fenglin).
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.methods.earthlike.region import Region
from generator.methods.earthlike.scatter import FEATURE_SHARE, sites_near
from generator.numerics.patches import Points
from generator.work import in_rows

SPACING_M = 340
RADIUS_M, RADIUS_PER_HEIGHT = 60, 0.5
TALLEST_TOWER_M = 300
WARP_M = 42


@exact_kernel
def _raise(
    towers: Array,
    points: Points,
    warp_east: Grid,
    warp_south: Grid,
    out: Grid,
    first: int,
    stop: int,
) -> None:
    for k in range(towers.shape[1]):
        x, y, height, radius = towers[0, k], towers[1, k], towers[2, k], towers[3, k]
        within_m = 1.5 * radius + 2 * WARP_M
        north, south = np.searchsorted(points.south_m, np.array([y - within_m, y + within_m]))
        west, east = np.searchsorted(points.east_m, np.array([x - within_m, x + within_m]))
        for row in range(max(north, first), min(south, stop)):
            for i in range(west, east):
                dx = points.east_m[i] + warp_east[row, i] - x
                dy = points.south_m[row] + warp_south[row, i] - y
                squared = (dx * dx + dy * dy) / (radius * radius)
                peak = 1 - squared / 2.25 - 0.3 * np.sqrt(squared)
                dome = peak / (1 + squared * (0.3 + 5 * squared * squared))
                out[row, i] = max(out[row, i], float32(height * dome))


def towers_m(region: Region, vigour: Grid, points: Points) -> Grid:
    """`vigour` is on the base grid: where it is 1, towers are tallest and every site has one."""
    tallest_m = min(FEATURE_SHARE * region.recipe.summit, TALLEST_TOWER_M)
    size = float(np.sqrt(tallest_m / TALLEST_TOWER_M))
    sites = sites_near(region.seeded.key("towers"), points, size * SPACING_M, 2 * SPACING_M)
    vigours = region.patches[-1].at(vigour, sites.south_m, sites.east_m)
    stands = vigours > 0.03 + 0.6 * sites.chances[0]
    heights_m = tallest_m * (0.55 + 0.45 * vigours) * (0.35 + 0.65 * sites.chances[1])
    radii_m = (size * RADIUS_M + RADIUS_PER_HEIGHT * heights_m) * (
        0.6 + 0.35 * sites.chances[2] + 0.3 * vigours
    )
    towers = np.array([sites.east_m, sites.south_m, heights_m, radii_m]).compress(stands, axis=1)
    out = np.zeros(points.shape, float32)
    in_rows(
        _raise,
        out.shape,
        towers,
        points,
        *region.warp("towers", points, 260 * size, WARP_M * size),
        out,
    )
    return out
