"""Each landform: the numbers of its processes, and any form that is its own."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.land.refined.dunes import TALLEST_DUNE_M, sand_m
from generator.land.refined.region import Region
from generator.land.refined.towers import TALLEST_TOWER_M, towers_m
from generator.methods.earthlike.tectonics import Tectonics
from generator.methods.earthlike.volcanoes import with_volcanoes
from generator.numerics.fields import smoothstep, soft_min
from generator.numerics.patches import Points, binomial
from generator.shaping.sea_level import level_under

PLATEAU_RELIEF = 0.035  # the share of the hills' relief that is left on a plateau
ONE_PLATEAU_M = 40_000  # a wider tableland is warped, and its canyons are deep only in the upwarps
UPWARP_M, BASIN_SINKING = 60_000, 0.68  # the second is a share of the plateau's height
TOWERED_SHARE = 0.4  # of a karst's dry land


class Features(NamedTuple):
    """Forms too small for the base grid, which stand on its ground."""

    vigour: Callable[[Region, Tectonics, Grid], Grid]  # where they stand, on the base grid
    heights_m: Callable[[Region, Grid, Points], Grid]
    tallest_m: float
    is_rock: bool  # then the levels finer than FEATURE_SPACING_M weather them


class Forms(NamedTuple):
    reshape: Callable[[Region, Tectonics, Grid, Array], Grid] | None = None  # the carved valleys
    features: Features | None = None
    is_layered: bool = False


def _tableland(region: Region, crust: Tectonics, heights_m: Grid, outlets: Array) -> Grid:
    """Only the larger valleys have cut into the plateau, and the rest is nearly level."""
    inside_m = heights_m[region.land_on(crust.patch)]
    low_m, relief_m = float(inside_m.min()), float(np.ptp(inside_m))
    share = 0.46 - 0.1 * region.recipe.age + 0.05 * region.noise("table", crust.patch.points, 9000)
    if wideness := min(max(region.size_m[0] / ONE_PLATEAU_M - 1, 0), 1):
        warps = region.noise(
            "upwarps", crust.patch.points, UPWARP_M, 3, along=region.strike, stretch=1.7
        )
        basins = smoothstep(0.45, -0.35, warps + 0.5 * (crust.ranges - 0.8))
        share *= 1 - wideness * BASIN_SINKING * basins
    plateau_m = low_m + share * relief_m + PLATEAU_RELIEF * (heights_m - low_m)
    return soft_min(heights_m, plateau_m, 0.01 * relief_m)


def _whalebacks(region: Region, crust: Tectonics, heights_m: Grid, outlets: Array) -> Grid:
    """Ice ground the rock smooth along its grain, and plucked out the joints across it."""
    points, top_m = crust.patch.points, float(heights_m[region.land_on(crust.patch)].max())
    cell_m = max(260, 3 * points.spacing_m)
    east, south = region.strike
    warp = region.warp("grain", points, 4 * cell_m, 0.3 * cell_m)
    backs = region.noise(
        "whalebacks", points, cell_m, 3, 0.5, along=(east, south), stretch=2.6, warp=warp
    )
    joints = region.noise("joints", points, 2 * cell_m, along=(-south, east), stretch=3, warp=warp)
    relief_m = min(top_m, 0.2 * cell_m)
    shoal = np.clip(crust.inland_m / (1.5 * cell_m + region.size_m[0] / 40), -2, 0.35)
    rock = 0.6 * backs - 0.3 * smoothstep(0.2, 0, np.abs(joints)) + 0.5 * shoal + 0.1
    return 0.6 * heights_m + relief_m * rock


def _limestone(region: Region, crust: Tectonics, heights_m: Grid) -> Grid:
    points, top_m = crust.patch.points, float(heights_m.max())
    beds = region.noise("limestone", points, 3200, 3, 0.55, along=region.strike, stretch=2.2)
    beds += (
        0.8
        * region.noise("massive limestone", points, 13_000, along=region.strike, stretch=1.6)
        * min(region.size_m[0] / 30_000, 1)
    )
    beds -= 1.3 * smoothstep(0.7, 0.1, crust.ranges)  # a wide land has open plains as well
    valleys = (binomial(heights_m, 8) - heights_m) / (0.012 * top_m)
    drowned = smoothstep(-0.2 * top_m, 0, heights_m)
    beds += 0.9 * heights_m / top_m - 0.2 * np.clip(valleys, -1, 2)
    inside = region.land_on(crust.patch)
    edge = level_under(
        beds[inside][heights_m[inside] >= min(heights_m[inside].max(), 0)], 1 - TOWERED_SHARE
    )
    return drowned * smoothstep(-0.25, 0.55, beds - edge)


def _sand_supply(region: Region, crust: Tectonics, heights_m: Grid) -> Grid:
    supply = 0.88 + 0.3 * region.noise("sand", crust.patch.points, 9000, 2)
    supply *= 1 - 0.8 * smoothstep(0.7, 0.1, crust.ranges)  # a wide land has several sand seas
    return np.minimum(supply, 1) * smoothstep(0, min(1500, region.size_m[0] / 10), crust.inland_m)


FORMS = {
    "canyons": Forms(_tableland, is_layered=True),
    "volcano": Forms(with_volcanoes),
    "karst": Forms(features=Features(_limestone, towers_m, TALLEST_TOWER_M, is_rock=True)),
    "skerries": Forms(_whalebacks),
    "dunes": Forms(features=Features(_sand_supply, sand_m, TALLEST_DUNE_M, is_rock=False)),
}
