"""Karst: limestone dissolved down to the water table, and left standing as cones and towers.

Far from a river they crowd into clusters round closed hollows (fengcong). Nearer, they stand alone
on the plain (fenglin).
"""

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.land.refined.region import Region
from generator.land.refined.scatter import FEATURE_SHARE, sites_near
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.work import in_rows

SPACING_M = 340
RADIUS_M, RADIUS_PER_HEIGHT = 60, 0.46
TALLEST_TOWER_M = 300
WARP_M = 48
LONGEST = 1.45  # a tower's length along its joint, over its mean radius
CROSS_JOINT_SHARE = 0.35  # of the towers, which lie across the strike and not along it
PLINTH = 0.1  # the height of the ground in a cluster, as a share of the tallest tower's
PLINTH_VIGOURS = (0.6, 1.0)  # over which it rises


@exact_kernel
def _raise(
    towers: Array, points: Points, warp_east: Grid, warp_south: Grid, out: Grid,
    first: int, stop: int,
) -> None:  # fmt: skip
    for k in range(towers.shape[1]):
        x, y, height, radius, length, joint_east, joint_south, sheerness = towers[:, k]
        within_m = 1.5 * radius * length + 2 * WARP_M
        north, south = np.searchsorted(points.south_m, np.array([y - within_m, y + within_m]))
        west, east = np.searchsorted(points.east_m, np.array([x - within_m, x + within_m]))
        for row in range(max(north, first), min(south, stop)):
            for i in range(west, east):
                dx = points.east_m[i] + warp_east[row, i] - x
                dy = points.south_m[row] + warp_south[row, i] - y
                along = (dx * joint_east + dy * joint_south) / length
                across = (dy * joint_east - dx * joint_south) * length
                squared = (along * along + across * across) / (radius * radius)
                if squared < 2.25:
                    peak = 1 - squared / 2.25 - 0.3 * np.sqrt(squared)
                    dome = peak / (1 + squared * (0.3 + sheerness * squared * squared))
                    out[row, i] = max(out[row, i], float32(height * dome))


def _joints(region: Region, is_across: Array, veers: Array) -> Array:
    """Unit vectors, as rows of east and south."""
    strike_east, strike_south = region.strike
    east = np.where(is_across, -strike_south, strike_east)
    south = np.where(is_across, strike_east, strike_south)
    return np.array([east - veers * south, south + veers * east]) / np.sqrt(1 + veers * veers)


def towers_m(region: Region, vigour: Grid, points: Points) -> Grid:
    """`vigour` is on the base grid: where it is 1, towers are tallest and every site has one."""
    tallest_m = min(FEATURE_SHARE * region.summit_m, TALLEST_TOWER_M)
    size = float(np.sqrt(tallest_m / TALLEST_TOWER_M))
    sites = sites_near(region.seeded.key("towers"), points, size * SPACING_M, 3 * SPACING_M, 8)
    vigours = region.patches[-1].at(vigour, sites.south_m, sites.east_m)
    stands = vigours > 0.03 + 0.6 * sites.chances[0]
    places_m, vigours = np.array(sites[:2])[:, stands], vigours[stands]
    _, tall, broad, long, across, veer, sheer, twin = sites.chances[:, stands]

    heights_m = tallest_m * (0.55 + 0.45 * vigours) * (0.32 + 0.68 * tall)
    radii_m = (size * RADIUS_M + RADIUS_PER_HEIGHT * heights_m) * (
        0.55 + 0.4 * broad + 0.3 * vigours
    )
    joints = _joints(region, across < CROSS_JOINT_SHARE, 1.2 * veer - 0.6)
    lengths, sheerness = 1 + (LONGEST - 1) * long * long, 1 + 9 * sheer * sheer
    # Each has a shoulder, or a twin peak, a little way along its joint.
    shares, beside_m = 0.35 + 1.1 * np.abs(twin - 0.5), np.sign(twin - 0.5) * radii_m * lengths
    shoulders_m = places_m + 0.85 * beside_m * joints
    ones = np.ones_like(lengths)
    towers = np.concatenate(
        [
            [*places_m, heights_m, radii_m, lengths, *joints, sheerness],
            [
                *shoulders_m,
                shares * heights_m,
                (0.3 + 0.55 * shares) * radii_m,
                ones,
                *joints,
                sheerness,
            ],
        ],
        axis=1,
    )
    out = np.zeros(points.shape, float32)
    warp = region.warp("towers", points, 230 * size, WARP_M * size, 3)
    in_rows(_raise, out.shape, towers, points, *warp, out)
    # A cluster stands on rock that is not yet dissolved, so its hollows lie above the plain.
    plinth = smoothstep(*PLINTH_VIGOURS, region.patches[-1].cubic(vigour, points))
    return out + plinth * PLINTH * np.maximum(tallest_m - out, 0)
