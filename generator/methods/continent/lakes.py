"""The great lakes: in rifts, where ice gouged the ground, and at the ends of dry basins."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow, accumulate
from generator.erosion.threshold import slid
from generator.land.refined.distances import signed_distance_m
from generator.land.refined.region import Region
from generator.methods.continent.character import Forms
from generator.methods.continent.crust import Crust
from generator.methods.continent.region import side_m
from generator.methods.continent.slopes import FAR_M
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import binomial

ROOM = 2  # cells round a lake that know its level
SALT_LAKES, SALT_RADIUS, SALT_APART = 3, 0.016, 0.3  # the last two in sides of the land
GREAT_SHARE = 0.04  # of the land: a river that drains so much would fill any basin
RIFT_LAKE_M, LAKE_M, SALT_LAKE_M = 600, 45, 4  # depths
ROUGH_M = 200  # ground with so much relief holds no broad lake


class Lakes(NamedTuple):
    within_m: Grid  # how far within one each point lies
    pans_m: Grid  # the levels of those that have no outlet; elsewhere FAR_M
    depths_m: Grid


def _salt(region: Region, scores: Grid, shores: Grid) -> Grid:
    """A field that is positive in lakes round the points that score best."""
    points, salt = region.patches[-1].points, np.full(scores.shape, -1, float32)
    for size in region.seeded.numbers("salt lakes", SALT_LAKES):
        if scores[best := np.unravel_index(np.argmax(scores), scores.shape)] > 0.6:
            row, column = best
            away = points.distances_m(points.east_m[column], points.south_m[row]) / side_m(region)
            own = 0.8 + shores - away / (SALT_RADIUS * (1 + 0.45 * size))
            salt = np.maximum(salt, np.minimum(own, 0.3 - away / (SALT_APART / 2)))
            scores = scores * smoothstep(SALT_APART / 3, SALT_APART, away)
    return salt


def lakes_of(
    region: Region, crust: Crust, forms: Forms, flow: Flow, heights_m: Grid, drawn_m: Grid
) -> Lakes:
    """The flow and the heights are those of the land with no lakes."""
    (*_, spacing_m), side = (points := region.patches[-1].points), side_m(region)
    cells = side / spacing_m
    above_m = heights_m - blur(heights_m, 0.008 * cells)
    relief_m = blur(np.abs(above_m), 0.01 * cells)
    hollow = np.clip(-binomial(above_m) / (relief_m + 3), -2, 2)
    shores = region.noise("lake shores", points, 0.012 * side, 3, 0.6) + 0.16 * hollow
    gouged = region.noise("lakes", points, 0.028 * side, 2, along=region.strike, stretch=2)
    gouged += 0.45 * shores - 0.95 + 0.5 * forms.scoured - relief_m / ROUGH_M - forms.dryness
    rifts = crust.rifts * (0.7 + region.noise("rift lakes", points, 0.07 * side))
    fresh = binomial(np.maximum(gouged, rifts + 0.25 * shores - 0.62))

    def is_clear_of(mask: Array) -> Array:
        return blur(mask, 0.012 * cells) < 1e-4

    is_great = accumulate(flow) > GREAT_SHARE * np.count_nonzero(crust.inland_m > 0)
    scores = (
        forms.dryness * np.minimum(crust.inland_m / (0.1 * side), 1) * (1 + 0.2 * blur(hollow, 2))
    )
    scores *= smoothstep(ROUGH_M, 0, relief_m) * is_clear_of((fresh > 0) | is_great)
    # No two waters may lie so near that their levels could be mistaken for each other.
    room = np.minimum(crust.inland_m, -drawn_m) / ((2 * ROOM + 1) * spacing_m) - 1
    salt = np.minimum(binomial(_salt(region, scores, shores)), room)
    drawn = np.minimum(drawn_m / (4 * spacing_m), crust.inland_m / ((ROOM + 1) * spacing_m) - 1)
    within_m = signed_distance_m(
        np.maximum(np.maximum(np.minimum(fresh, room), salt), drawn), spacing_m
    )
    pans_m = np.where(salt > 0, np.maximum(np.rint(heights_m), 2), FAR_M)
    for _ in range(4):  # each pan takes the level of its lowest point
        pans_m = slid(pans_m, np.where(salt > 0, float32(0), FAR_M))
    depths_m = np.where(salt > 0, SALT_LAKE_M, LAKE_M + RIFT_LAKE_M * crust.rifts)
    return Lakes(
        within_m,
        np.where(salt > 0, pans_m, FAR_M),
        depths_m * smoothstep(-1, 3, within_m / spacing_m),
    )


def levels_m(flow: Flow, is_lake: Array, beds_m: Grid) -> Grid:
    """Each lake's level, which is that of the rivers through it. Elsewhere it is 0."""
    levels_m, upstream = np.where(is_lake, beds_m, FAR_M), flow.order[::-1]
    for point in upstream[(is_lake & (beds_m == FAR_M)).ravel()[upstream]].tolist():
        levels_m.flat[point] = levels_m.flat[flow.receivers[point]]
    return np.where((levels_m < FAR_M) & (levels_m > 0.5), levels_m, float32(0))
