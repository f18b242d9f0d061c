"""Dunes: a long slope into the wind, a sharp brink, and a slip face at the angle of repose.

Each is a crescent whose horns point downwind (Bagnold, 1941), and neighbours join into sinuous
ridges. Smaller dunes ride on the backs of larger ones, but not on their slip faces (Wilson, 1972).
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.land.refined.region import Region
from generator.land.refined.scatter import FEATURE_SHARE, sites_near
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.work import in_rows


class Order(NamedTuple):
    spacing_m: float
    height: float  # as a share of that
    half_width: float  # the same, from the middle to a horn
    veer: float  # the tangent of the angle between its wind and the strongest


TALLEST_DUNE_M = 150
ORDERS = (Order(1400, 0.085, 0.85, 0), Order(330, 0.105, 1.0, 0.6), Order(75, 0.07, 1.2, 0.25))
SLIP_FACE = 0.56  # its slope
BACK = 0.85  # the length of the windward slope, in half-widths
HORNS = 0.4  # how far downwind they reach, in half-widths
WARP = 0.15  # of the spacing


@exact_kernel
def _heap(
    dunes: Array, wind: Array, slack_m: float, points: Points, warp_east: Grid, warp_south: Grid,
    out: Grid, backs: Grid, first: int, stop: int,
) -> None:  # fmt: skip
    """`backs` is the same sand without its slip faces, for telling where those are."""
    for k in range(dunes.shape[1]):
        x, y, height, half = dunes[0, k], dunes[1, k], float32(dunes[2, k]), float32(dunes[3, k])
        within_m = BACK * half + slack_m
        north, south = np.searchsorted(points.south_m, np.array([y - within_m, y + within_m]))
        west, east = np.searchsorted(points.east_m, np.array([x - within_m, x + within_m]))
        wind_east = float32(wind[0])
        wind_south = float32(wind[1])
        columns_m = points.east_m[west:east]
        for row in range(max(north, first), min(south, stop)):
            eastward, southward = warp_east[row, west:east], warp_south[row, west:east]
            line = out[row, west:east]
            back = backs[row, west:east]
            row_m = float32(points.south_m[row] - y)
            for i in range(line.size):
                dx, dy = float32(columns_m[i] - x) + eastward[i], row_m + southward[i]
                aside = (dy * wind_east - dx * wind_south) / half
                taper = max(float32(1) - aside * aside, float32(0))
                brink = height * taper * np.sqrt(taper)
                lee = dx * wind_east + dy * wind_south - float32(HORNS) * half * aside * aside
                length = float32(BACK) * half * (float32(0.45) + float32(0.55) * taper)
                up = min(max(float32(1) + lee / length, float32(0)), float32(1))
                stoss = brink * up * up * (float32(1.6) - float32(0.6) * up)
                line[i] = max(line[i], min(stoss, brink - float32(SLIP_FACE) * lee))
                back[i] = max(back[i], min(stoss, float32(3) * -lee))


def sand_m(region: Region, supply: Grid, points: Points) -> Grid:
    """`supply` is on the base grid, from 0 to 1."""
    east, south = region.seeded.direction("wind")
    size = min(FEATURE_SHARE * region.summit_m / TALLEST_DUNE_M, 1)
    total, room = np.zeros(points.shape, float32), np.ones(points.shape, float32)
    for number, order in enumerate(ORDERS):
        spacing_m = order.spacing_m * (size if number == 0 else float(np.sqrt(size)))
        if number and spacing_m < 2 * points.spacing_m:
            break
        sites = sites_near(region.seeded.key(f"dunes {number}"), points, spacing_m, 2.5 * spacing_m)
        supplies = region.patches[-1].at(supply, sites.south_m, sites.east_m)
        heights_m = spacing_m * order.height * (0.65 + 0.35 * sites.chances[0]) * supplies + 1e-3
        halves_m = (
            spacing_m * order.half_width * (0.7 + 0.3 * sites.chances[1]) * (0.3 + 0.7 * supplies)
        )
        dunes = np.array([sites.east_m, sites.south_m, heights_m, halves_m])
        wind = np.array([east - order.veer * south, south + order.veer * east])
        wind /= np.sqrt(1 + order.veer * order.veer)
        warp = region.warp(f"dunes {number}", points, 0.6 * spacing_m, WARP * spacing_m)
        sand, backs = np.zeros((2, *points.shape), float32)
        in_rows(_heap, sand.shape, dunes, wind, 2.2 * WARP * spacing_m, points, *warp, sand, backs)
        total += room * sand
        full_m = spacing_m * order.height
        room *= smoothstep(0.3 * full_m, 0, sand - backs) * (
            0.45 + 0.55 * smoothstep(0, 0.25 * full_m, sand)
        )
    return total
