"""The finished ground at any grid of points: rock, what lies on it, and what water has cut."""

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.hydrology.channels import BANK_SLOPE, cut_channels, flood_plains, held_to_rivers
from generator.land.detailed import Surface
from generator.land.refined.base import Base
from generator.land.refined.coast import wave_cut
from generator.land.refined.levels import rock_at
from generator.land.refined.strata import stepped
from generator.land.refined.waters import SHORE_SHARE
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points

SCARP_M, BANK_M = 26.0, 7.0  # how far from a flood plain and from a channel their sides may reach
DEEPEST_TERRACE_M, THICKEST_PLAIN_M = 9.0, 6.0
PLAIN_SLOPE = 0.04  # at which a flood plain rises away from its river
RIM_M = 0.4  # above a lake
SHOAL_M, SHOALS_APART_M = 26.0, 260  # in a lake
HUMMOCKS_M = {90: 0.5, 24: 0.1, 7: 0.025, 1.7: 0.022}  # of the soil: each breadth, and its height


def _lakes(base: Base, points: Points, heights_m: Grid) -> tuple[Grid, Grid, Grid | float]:
    """The heights with shoals in the lakes, their levels, and the least height of their rims."""
    levels_m = base.patch.nearest(base.waters.lake_levels_m, points)
    if not levels_m.any():
        return heights_m, levels_m, -np.inf
    share = base.patch.linear(base.waters.lake_share, points)
    off_rim = np.maximum(np.abs(share - SHORE_SHARE) - 0.02, 0)
    # It falls away without limit on both sides, so that it shapes neither the land nor the bed.
    fall = off_rim * off_rim / (share * (1.001 - share * share) + 1e-6)
    rim_m = levels_m + RIM_M - base.patch.spacing_m * fall
    rim_m = np.where(levels_m > 0, rim_m, float32(-np.inf))
    heights_m = np.maximum(heights_m, rim_m)
    # Smooth sediment alone would give an oval shore.
    shoals_m = np.maximum(
        SHOAL_M * (base.region.noise("shoals", points, SHOALS_APART_M, 3) + 0.1), 0
    )
    shoals_m *= smoothstep(SHORE_SHARE, SHORE_SHARE + 0.2, share)
    shoals_m *= 1 - base.patch.linear(base.open_water, points)  # or islets would pepper it
    heights_m = np.maximum(heights_m, np.minimum(heights_m + shoals_m, levels_m + 0.12 * shoals_m))
    return heights_m, np.where(share > SHORE_SHARE, levels_m, float32(0)), rim_m


def _terraced(
    base: Base, points: Points, heights_m: Grid, lakes_m: Grid, fill_m: Grid, least_km2: float
) -> tuple[Grid, Grid]:
    """The heights with the rivers' present flood plains in them, and the distance from those."""
    margin_m = max(SCARP_M, 1.4 * points.spacing_m)
    pieces = base.pieces_near(points, margin_m, least_km2, is_channel=False)
    plains = flood_plains(pieces, points, margin_m)
    most_m = heights_m + np.clip(3 * (heights_m - lakes_m), 0, THICKEST_PLAIN_M)
    if margin_m > SCARP_M:  # a scarp narrower than a cell would show as dots, so it is spread out
        held_m = held_to_rivers(
            heights_m, most_m, plains, margin_m, (0, DEEPEST_TERRACE_M / margin_m)
        )
        return np.maximum(held_m, heights_m - DEEPEST_TERRACE_M), plains.gap_m
    if points.spacing_m < SCARP_M / 3:  # old loops of the river have bitten into the terraces
        is_near, gap_m = plains.gap_m < margin_m, plains.gap_m.copy()
        bites = base.region.noise("scarps", points, 2.2 * SCARP_M, 3)[is_near]
        near_m = np.maximum(gap_m[is_near] - 0.5 * np.abs(bites) * (margin_m - gap_m[is_near]), 0)
        near_m *= 1 - np.clip(0.5 + bites, 0, 0.8) * (1 - near_m / margin_m)
        gap_m[is_near] += smoothstep(-2, 2, fill_m[is_near]) * (near_m - gap_m[is_near])
        plains = plains._replace(gap_m=gap_m)
    return held_to_rivers(
        heights_m, most_m, plains, margin_m, (PLAIN_SLOPE, BANK_SLOPE)
    ), plains.gap_m


def _top_layer_m(base: Base, points: Points) -> Grid | float:
    if base.features and not base.features.is_rock:
        return base.features.heights_m(points)
    return sum(
        height_m * base.region.noise(f"soil {cell_m}", points, cell_m)
        for cell_m, height_m in HUMMOCKS_M.items()
        if cell_m > 1.6 * points.spacing_m
    )


def _within_range(base: Base, heights_m: Grid) -> Grid:
    """The highest crags are pressed down smoothly, so that none is cut off flat."""
    lowest_m, highest_m = base.height_range_m
    room_m = 1.3 * (highest_m - base.top_m)
    over_m = np.maximum(heights_m - (highest_m - room_m), 0)
    return np.clip(heights_m - over_m * over_m / (over_m + room_m), lowest_m, highest_m)


def surface_at(base: Base, points: Points, least_river_km2: float) -> Surface:
    rock, alluvium_m = rock_at(base, points), base.alluvium_at(points)
    fill_m = alluvium_m - rock.heights_m
    hollows = np.where(fill_m < 0, rock.hollows, float32(0.1))
    if base.has_sea:
        heights_m = wave_cut(base.coast, base.patch, points, rock.heights_m, alluvium_m)
    else:
        heights_m = np.maximum(rock.heights_m, alluvium_m)
    heights_m = base.weathered(points, heights_m)
    heights_m, lakes_m, rim_m = _lakes(base, points, heights_m)
    is_dry = heights_m > lakes_m
    heights_m, gap_m = _terraced(base, points, heights_m, lakes_m, fill_m, least_river_km2)
    heights_m = np.maximum(heights_m + _top_layer_m(base, points), rim_m)
    margin_m = max(BANK_M, 0.6 * points.spacing_m)
    pieces = base.pieces_near(points, margin_m, least_river_km2, is_channel=True)
    heights_m, rivers_m = cut_channels(heights_m, pieces, points, margin_m, is_dry)
    if base.beds is not None:
        heights_m, rivers_m, lakes_m = (
            stepped(h, base.beds) for h in (heights_m, rivers_m, lakes_m)
        )
    dampness = 0.7 * base.patch.linear(base.waters.dampness, points)
    dampness += 0.6 * smoothstep(SCARP_M, 0, gap_m)
    seaside = base.patch.linear(base.coast.nearness, points)
    return Surface(_within_range(base, heights_m), lakes_m, rivers_m, hollows, dampness, seaside)
