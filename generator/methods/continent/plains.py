"""Lowlands that fall towards the heads of a few bays, so that great rivers gather there."""

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.erosion.threshold import slid
from generator.land.refined.region import Region
from generator.methods.continent.crust import Crust
from generator.methods.continent.region import HALVINGS, side_m, stature
from generator.methods.continent.slopes import FAR_M
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import binomial

INTERIOR_M, SHORE_M = 420, 6  # the heights that a plain tends to, far inland and at the sea
GREAT_RIVERS = (0, 0.35)  # the handicap of each, as a share of the first of those
BARRIER_M = 900  # a way over ground this high counts double
# In sides of the land: how far any other coast drains, and what a bay must have behind and before.
COASTAL, HINTERLAND, OPEN_SEA = 0.045, 0.12, 0.03


def plains_m(region: Region, crust: Crust) -> Grid:
    (coarse, *_, patch), side, every = region.patches, side_m(region), 2**HALVINGS
    cells, is_land = side / coarse.spacing_m, crust.inland_m[::every, ::every] > 0
    high_m = (crust.mountains_m + crust.hills_m + crust.tables_m)[::every, ::every]
    high_m = binomial(high_m / float32(stature(region)), 2)
    winding = np.maximum(1 + 1.6 * region.noise("lowlands", coarse.points, 0.06 * side, 3), 0.25)
    falls_m = INTERIOR_M / cells * winding * (1 + high_m / BARRIER_M + 8 * ~is_land)
    is_mouth = ~is_land & (binomial(is_land) > 0) & (blur(~is_land, OPEN_SEA * cells) > 0.3)
    scores = blur(is_land * smoothstep(1500, 0, high_m), HINTERLAND * cells)
    scores *= is_mouth * smoothstep(BARRIER_M, 0, high_m)
    plain_m = np.full(coarse.shape, FAR_M)
    for handicap in GREAT_RIVERS:
        mouth = np.argmax(scores * np.minimum(plain_m / INTERIOR_M, 1))
        plain_m.flat[mouth] = handicap * INTERIOR_M
        plain_m = slid(slid(plain_m, falls_m), falls_m)
    plain_m = coarse.linear(INTERIOR_M * plain_m / (0.6 * INTERIOR_M + plain_m), patch.points)
    coast_m = COASTAL * side * np.maximum(coarse.linear(winding, patch.points), 0.6)
    inland = 0.04 + 0.96 * smoothstep(-0.3, 1, crust.inland_m / coast_m)
    return stature(region) * (SHORE_M + plain_m * inland)
