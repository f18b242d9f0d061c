"""A level's ground, with its waters. Points that are far apart need no more than this."""

from dataclasses import replace

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.hydrology.channels import cut_channels
from generator.hydrology.courses import Pieces
from generator.land.detailed import Surface
from generator.land.refined.dunes import sand_m
from generator.land.refined.strata import stepped
from generator.land.refined.towers import towers_m
from generator.methods.continent.levels import FINEST_M, carved_level_on, network_on
from generator.methods.continent.network import Level
from generator.methods.continent.reaches import STREAM_KM2, pieces_of
from generator.methods.continent.streams import MOST_FLOW_CELLS
from generator.methods.continent.whole import Whole
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch, Points, binomial

COARSEST_LEVEL = 1.3  # in spacings of the points that are asked for
BEACH_SLOPE, SHELVING_M = 0.02, 250  # of the bed at a shore, and how far out it keeps to that
BANK_M, BANK_FALL = 0.5, 0.25  # of a lake's bank over the water, and its slope on the far side
LAKE_SHORE_CELLS = 0.7  # a lake's level is given so far inland
FEATURED_M = 330  # points that are farther apart miss towers and dunes, and are given their heights
TOWER_M, DUNE_M = 290, 120
GREAT_RIVER_KM2 = 400  # its valley is as damp as any


def spacing_for(whole: Whole, points: Points) -> float:
    spacing_m = whole.network.patch.spacing_m / 2
    while spacing_m > max(COARSEST_LEVEL * points.spacing_m, FINEST_M):
        spacing_m /= 2
    return spacing_m


def ground_m(whole: Whole, level: Level, points: Points) -> tuple[Grid, Grid, Grid]:
    """The heights with the waters' beds and banks, the distance inland, and the lakes' levels."""
    (patch, heights_m, inland_m, lakes_m, *_), base = level.network, whole.network.patch
    heights_m, inland_m = patch.cubic(heights_m, points), patch.linear(inland_m, points)
    lakes_m = patch.nearest(lakes_m, points)
    if (is_bank := (lakes_m > 0) & (inland_m >= 0)).any():
        bank_m = np.minimum(BANK_M, BANK_FALL * (2 * patch.spacing_m - inland_m[is_bank]))
        heights_m[is_bank] = np.maximum(heights_m[is_bank], lakes_m[is_bank] + bank_m)
    if (is_wet := inland_m < 0).any():
        out_m, lake_m = -inland_m[is_wet], lakes_m[is_wet]
        datum_m, slope = (
            level.coarse.linear(grid, points)[is_wet]
            for grid in (level.country.datum_m, BEACH_SLOPE + level.country.steepness)
        )
        depth_m = base.linear(whole.depths_m, points)[is_wet] * smoothstep(0, base.spacing_m, out_m)
        depth_m += slope * out_m / (1 + out_m / SHELVING_M)
        heights_m[is_wet] = np.where(
            lake_m > 0, np.maximum(lake_m - depth_m, lake_m / 10), datum_m - depth_m
        )
    return heights_m, inland_m, lakes_m


def dampness_of(level: Level) -> Grid:
    """About 1 on the floor of a great river's valley."""
    rivers, spacing_m = level.network.rivers, level.network.patch.spacing_m
    size = np.minimum(np.sqrt(np.sqrt(rivers.flow_km2 / GREAT_RIVER_KM2)), 1)
    size *= (rivers.flow_km2 >= STREAM_KM2) * np.minimum(
        0.15 + 2 * rivers.floor_m[0] / spacing_m, 1
    )
    return binomial(np.append(size, 0).astype(float32)[level.owners])


def rivers_near(whole: Whole, points: Points, margin_m: float, least_km2: float) -> Pieces:
    """The channels, from the coarsest level that has them all. Those under lakes are left out."""
    spacing_m, least_km2 = whole.network.patch.spacing_m, max(least_km2, STREAM_KM2)
    while spacing_m > 2 * FINEST_M and MOST_FLOW_CELLS * spacing_m * spacing_m / 4e6 >= least_km2:
        spacing_m /= 2
    network = network_on(whole, Patch.round(points, spacing_m, 3 + int(margin_m / spacing_m)))
    rivers = network.rivers.chosen(np.flatnonzero(network.rivers.flow_km2 >= least_km2))
    is_sunk = network.patch.at(network.inland_m, rivers.south_m, rivers.east_m) < -spacing_m
    rivers, key = (
        rivers.chosen(np.flatnonzero(~is_sunk.all(axis=0))),
        whole.region.seeded.key("bends"),
    )
    return pieces_of(rivers, spacing_m, key, points, margin_m, True)


def _features_m(whole: Whole, points: Points, heights_m: Grid) -> Grid:
    """The heights with the beds of canyons, and with towers and dunes."""
    region, base, forms = whole.region, whole.network.patch, whole.forms
    near = Patch.round(points, base.spacing_m, 2 + int(4000 / base.spacing_m))
    karst, dunes, canyons = (
        base.cut(grid, near) for grid in (forms.karst, forms.dunes, forms.canyons)
    )
    if points.spacing_m > FEATURED_M:
        if not (tallest_m := TOWER_M * karst + DUNE_M * dunes).any():
            return heights_m
        tops = np.clip(0.35 + region.noise("tops", points, 1.3 * points.spacing_m), 0, 1)
        return heights_m + near.linear(tallest_m, points) * tops * tops * smoothstep(
            0, 20, heights_m
        )
    region = replace(region, own_patches=(near,))
    if canyons.any():
        heights_m = heights_m + near.linear(canyons, points) * (
            stepped(heights_m, whole.beds) - heights_m
        )
    for vigour, features_m in (karst, towers_m), (dunes, sand_m):
        if vigour.any():
            share = near.linear(smoothstep(0, 0.2, vigour), points) * smoothstep(0, 4, heights_m)
            heights_m = heights_m + share * features_m(region, vigour, points)
    return heights_m


def coarse_surface(whole: Whole, points: Points, least_km2: float) -> Surface:
    level = carved_level_on(whole, Patch.round(points, spacing_for(whole, points), 4))
    patch, margin_m = level.network.patch, 0.6 * points.spacing_m
    heights_m, inland_m, lakes_m = ground_m(whole, level, points)
    heights_m = np.where(
        inland_m > patch.spacing_m, _features_m(whole, points, heights_m), heights_m
    )
    lakes_m *= inland_m < LAKE_SHORE_CELLS * patch.spacing_m
    pieces = rivers_near(whole, points, margin_m, least_km2)
    # A bed that went below the sea would show as a line of dots.
    pieces = pieces._replace(depth_m=np.minimum(pieces.depth_m, pieces.level_m / 2))
    heights_m, rivers_m = cut_channels(heights_m, pieces, points, margin_m, heights_m > lakes_m)
    own_m = level.network.heights_m
    hollows = patch.linear((binomial(own_m, 2) - own_m) * float32(4 / patch.spacing_m), points)
    seaside = np.clip(1 - np.abs(inland_m) / (3 * FINEST_M), 0, 1) * (lakes_m == 0)
    return Surface(
        heights_m.clip(*whole.height_range_m), lakes_m, rivers_m, hollows,
        patch.linear(dampness_of(level), points), seaside,
    )  # fmt: skip
