"""The grids on which a continent is solved, and how its forms scale with its width."""

import numpy as np

from generator.land.refined.parameters import Detail, Parameters
from generator.land.refined.region import Region
from generator.numerics.elementary import scalar_power
from generator.numerics.patches import Patch, Points
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe

MARGIN = 0.06  # of the land's width. The land always ends in sea within it.
MOST_POINTS = 480  # across the base grid, which has at least half as many
LEAST_BASE_M = 512.0
HALVINGS = 1
USUAL_SIDE_M = 3_000_000  # lengths and heights are given for a land of this size
PARAMETERS = Parameters(
    detail=Detail(gullies=0.9, knobs=0.1, crags=3.6, creep=0.55, crests=0.7, soft_rock=1.6)
)


def region_of(recipe: Recipe) -> Region:
    width_m, depth_m = land_size_m(recipe.settings)
    margin_m, spacing_m = MARGIN * width_m, LEAST_BASE_M
    while (width_m + 2 * margin_m) / spacing_m > MOST_POINTS:
        spacing_m *= 2
    south_m, east_m = (np.array([-margin_m, side_m + margin_m]) for side_m in (depth_m, width_m))
    coarsest = Patch.round(Points(south_m, east_m, spacing_m), spacing_m * 2**HALVINGS, 0)
    return Region(recipe, PARAMETERS, tuple(coarsest.pyramid(HALVINGS)))


def side_m(region: Region) -> float:
    """The side of a square as large as the land."""
    return float(np.sqrt(float(region.size_m[0]) * region.size_m[1]))


def stature(region: Region) -> float:
    """The factor for heights. A small land has lower ranges, or they would be too steep."""
    return float(scalar_power(side_m(region) / USUAL_SIDE_M, 0.27))
